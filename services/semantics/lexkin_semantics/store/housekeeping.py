"""Delete what the manifest no longer needs. Always after the manifest is written, never before."""

import time

from lexkin_semantics.store.manifest import Manifest
from lexkin_semantics.store.storage import UNFINISHED, remove
from lexkin_semantics.store.workspace import Run, Workspace
from lexkin_shared.arrays.codec import decode
from lexkin_shared.payloads.submission import Request

ABANDONED_SECONDS = 7 * 86_400  # the parcels of a client that never sent its request


def after_request(workspace: Workspace, manifest: Manifest, name: str) -> None:
    """Delete a request's files, and what it made needless.

    The finished run stays until a later one has finished and another request has come. A query that
    is under way when a run finishes can so read on.
    """
    request = decode(workspace.request(name).read_bytes(), Request)
    parcels = map(workspace.parcel, request.parcels + request.tables)
    remove([*parcels, workspace.plan(name), workspace.request(name)])
    oldest = time.time() - ABANDONED_SECONDS
    remove(path for path in workspace.inbox.glob("*.parquet") if path.stat().st_mtime < oldest)

    finished = manifest.finished
    parsed = {batch.name for batch in manifest.batches}
    texts = parsed | {failure.batch for failure in manifest.failed}
    wanted = {
        "runs": {manifest.run, finished.run if finished else ""},
        "text": texts | {batch.name for batch in (finished.batches if finished else [])},
        "skipped": {manifest.skipped},
        "metadata": {manifest.metadata},
        "forests": {manifest.reading},
        f"forests/{manifest.reading}": parsed,
    }
    if finished:
        run = workspace.run(finished.run)
        kept = {run.entries(edition).folder for edition in (manifest.edition, finished.edition)}
        remove(set(run.folder.glob("entries-*")) - kept)
    for folder, names in wanted.items():
        remove(path for path in (workspace.folder / folder).glob("*") if path.stem not in names)


def after_round(run: Run, number: int) -> None:
    """Delete a finished round's tallies, and the round before.

    The next round needs only this one's posteriors, and the weights made from it.
    """
    remove(path for path in run.round(number).iterdir() if path.name != "votes")
    remove([run.round(number - 1), run.weights(number)])


def after_run(run: Run, last: int, edition: str) -> None:
    """Delete what only the building of the thesaurus needed."""
    remove(
        [
            run.round(last),
            run.folder / "harvest",
            run.entries(edition).mining,
            run.index.parts,
            *run.folder.rglob(f"*{UNFINISHED}"),
        ]
    )
