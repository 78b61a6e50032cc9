"""Take documents out of a corpus's batches, by request or because others replace them."""

from collections.abc import Mapping
from dataclasses import replace

import pyarrow

from lexkin_semantics.store.database import Database, files, write_query
from lexkin_semantics.store.manifest import Batch, Manifest
from lexkin_semantics.store.storage import read_table, write_table
from lexkin_semantics.store.texts import read_rows, store_batch
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.arrays.codec import decode
from lexkin_shared.payloads.submission import Request


def without_ids(
    workspace: Workspace, database: Database, manifest: Manifest, request: str, ids: list[str]
) -> tuple[Manifest, list[str]]:
    """The manifest without these documents, and the unknown ids. If there is one, nothing goes."""
    database.register("unwanted", pyarrow.table({"id": pyarrow.array(ids, pyarrow.string())}))
    by_batch: dict[str, set[str]] = {}
    if names := manifest.text_names:
        texts = files(map(workspace.text, names), ", filename = true, union_by_name = true")
        found = database.execute(f"""SELECT parse_filename(filename, true), list(id) FROM {texts}
            WHERE id IN (FROM unwanted) GROUP BY 1""")
        by_batch = {batch: set(own) for batch, own in found.fetchall()}
    listed = set[str]()
    if manifest.skipped:
        listed = set(read_table(workspace.skipped(manifest.skipped))["id"].to_pylist()) & set(ids)
    known = listed.union(*by_batch.values())
    if unknown := [id_ for id_ in ids if id_ not in known]:
        return manifest, unknown
    if listed:
        rest = f"FROM {files([workspace.skipped(manifest.skipped)])} ANTI JOIN unwanted USING (id)"
        write_query(database, f"{rest} ORDER BY file, line, id", workspace.skipped(request))
        manifest = replace(manifest, skipped=request)
    return without(workspace, manifest, request, by_batch), []


def without(
    workspace: Workspace, manifest: Manifest, request: str, ids: Mapping[str, set[str]]
) -> Manifest:
    """`ids` are by batch. What is left of such a batch becomes a new one in its place."""
    kept: dict[str, list[Batch]] = {}
    gone: set[str] = set()
    for name, own in ids.items():
        rows = read_rows(workspace, name)
        rest = [row for row in rows if row["id"] not in own]
        kept[name] = [store_batch(workspace, rest)] if rest else []
        gone.update(row["text"] for row in rows if row["id"] in own)
    if gone:
        _blank_abandoned(workspace, request, gone)
    return replace(
        manifest,
        batches=[new for old in manifest.batches for new in kept.get(old.name, [old])],
        failed=[failure for failure in manifest.failed if failure.batch not in ids],
        is_purging=manifest.is_purging or bool(ids),
    )


def _blank_abandoned(workspace: Workspace, request: str, texts: set[str]) -> None:
    """A client that was killed may have left the same text in the inbox."""
    waiting = (workspace.request(name).read_bytes() for name in workspace.pending_requests())
    named = {parcel for data in waiting for parcel in decode(data, Request).parcels}
    blank = {"text": "", "trees": "", "fields": "", "problem": "empty", "detail": "it was removed"}
    for path in workspace.inbox.glob("*.parquet"):
        if path.stem < request and path.stem not in named:
            rows = (table := read_table(path)).to_pylist()
            if any(row["text"] in texts for row in rows):
                rows = [row | blank if row["text"] in texts else row for row in rows]
                write_table(path, pyarrow.Table.from_pylist(rows, table.schema))
