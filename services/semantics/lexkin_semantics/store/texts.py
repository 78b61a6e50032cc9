"""The stored text: one Parquet file a batch, one row a piece of a document."""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import pyarrow

from lexkin_semantics.store.manifest import Batch, distinguishing
from lexkin_semantics.store.storage import read_table, write_table
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.payloads.batching import Filler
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
        "language": pyarrow.string(),  # as stated or detected; if empty, that of its part
        "unit": pyarrow.string(),  # the same for all the sides of one translated segment
    }
)


def store_batches(
    workspace: Workspace, rows: Iterable[Row], part_of: Callable[[Row], str] = lambda _: ""
) -> Iterator[tuple[str, Batch]]:
    """Each batch with its part. A part's batches are what they would be if it were alone."""
    fillers: dict[str, tuple[str, Filler[Row]]] = {}  # by part, with the mode of its last row
    for row in rows:
        mode, filler = fillers.get(part := part_of(row)) or ("", Filler())
        if mode != row["mode"]:
            yield from ((part, store_batch(workspace, group)) for group in filler.rest())
            filler = Filler()
            fillers[part] = row["mode"], filler
        yield from ((part, store_batch(workspace, g)) for g in filler.add(row, len(row["text"])))
    for part, (_, filler) in fillers.items():
        yield from ((part, store_batch(workspace, group)) for group in filler.rest())


def store_batch(workspace: Workspace, rows: list[Row]) -> Batch:
    keys = ("id", "offset", "text", "mode", "digest")
    content = [[*map(row.get, keys), *distinguishing(row.get("language") or "")] for row in rows]
    name = hashlib.sha256(json.dumps(content).encode()).hexdigest()[:20]
    if not workspace.text(name).exists():
        write_table(workspace.text(name), pyarrow.Table.from_pylist(rows, SCHEMA), level=6)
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
