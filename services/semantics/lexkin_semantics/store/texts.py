"""The stored text: one Parquet file a batch, one row a piece of a document."""

import hashlib
import json
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import pyarrow

from lexkin_semantics.store.manifest import Batch
from lexkin_semantics.store.storage import read_table, write_table
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.payloads.batching import batched
from lexkin_shared.payloads.chart import Texts

Row = dict[str, Any]

SCHEMA = pyarrow.schema(
    {
        "id": pyarrow.string(),
        "offset": pyarrow.int64(),
        "text": pyarrow.string(),
        "digest": pyarrow.string(),  # of the whole document
        "file": pyarrow.string(),
        "line": pyarrow.int64(),
        "mode": pyarrow.string(),
        "trees": pyarrow.string(),
        "given_id": pyarrow.string(),  # as the user sent it, before a repeated id was numbered
    }
)


def store_batches(workspace: Workspace, rows: Iterable[Row]) -> Iterator[Batch]:
    for _, of_one_mode in groupby(rows, key=lambda row: row["mode"]):
        for group in batched(of_one_mode, lambda row: len(row["text"])):
            yield store_batch(workspace, group)


def store_batch(workspace: Workspace, rows: list[Row]) -> Batch:
    content = [[row[key] for key in ("id", "offset", "text", "mode", "digest")] for row in rows]
    name = hashlib.sha256(json.dumps(content).encode()).hexdigest()[:20]
    if not workspace.text(name).exists():
        write_table(workspace.text(name), pyarrow.Table.from_pylist(rows, SCHEMA))
    documents = sum(row["offset"] == 0 for row in rows)
    return Batch(name, rows[0]["mode"], documents, sum(len(row["text"]) for row in rows))


def read_rows(workspace: Workspace, batch: str) -> list[Row]:
    return list(read_table(workspace.text(batch)).to_pylist())


def as_texts(rows: list[Row]) -> Texts:
    return Texts(*([row[key] for row in rows] for key in ("id", "text", "offset")))


def read_source(path: Path) -> Texts:
    """The text of a stored batch."""
    table = read_table(path, ["id", "text", "offset"])
    return Texts(*(column.to_pylist() for column in table.columns))
