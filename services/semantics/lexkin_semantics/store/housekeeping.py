"""Delete what the manifest no longer needs. Always after the manifest is written, never before."""

import time

from lexkin_semantics.store.manifest import Manifest
from lexkin_semantics.store.readers import remove_unread
from lexkin_semantics.store.storage import UNFINISHED, remove
from lexkin_semantics.store.workspace import Run, Workspace
from lexkin_shared.arrays.codec import decode
from lexkin_shared.payloads.submission import Request

ABANDONED_SECONDS = 7 * 86_400  # the parcels of a client that never sent its request


def after_request(workspace: Workspace, manifest: Manifest, name: str) -> None:
    """Delete a request's files, and what it made needless."""
    request = decode(workspace.request(name).read_bytes(), Request)
    parcels = map(workspace.parcel, request.parcels + request.tables)
    remove([*parcels, workspace.plan(name), workspace.request(name)])
    oldest = time.time() - ABANDONED_SECONDS
    remove(path for path in workspace.inbox.glob("*.parquet") if path.stat().st_mtime < oldest)
    for part in manifest.parts:
        if finished := part.finished:
            run = workspace.run(finished.run)
            kept = {run.entries(edition).folder for edition in (part.edition, finished.edition)}
            remove(set(run.folder.glob("entries-*")) - kept)
    collect(workspace, manifest)


def collect(workspace: Workspace, manifest: Manifest) -> None:
    """Delete what neither the manifest nor a reader needs. Removed text waits for no reader."""
    parts, forests = manifest.parts, dict[str, set[str]]()
    finished = [part.finished for part in parts if part.finished]
    runs = {*(part.run for part in parts), *(state.run for state in finished)}
    texts = {*manifest.text_names, *(batch.name for state in finished for batch in state.batches)}
    for part in parts:
        forests.setdefault(part.forest_key, set()).update(part.numbers)
        if part.kept:  # what it drops is taken off the sums
            forests[part.forest_key].update(part.change.dropped)
    for folder in (path for path in (workspace.folder / "runs").glob("*") if path.name not in runs):
        if manifest.is_purging:
            remove([folder])
        elif not remove_unread(folder):
            texts |= {path.stem for path in Run(folder).trees("*").parent.glob("*")}
    wanted = {
        "text": texts,
        "skipped": {manifest.skipped},
        "metadata": {manifest.metadata},
        "marks": {manifest.marks, *(state.marks for state in finished)},
        "origins": {manifest.origins},
        "sources": {manifest.origins},
        "translations": {manifest.aligned, manifest.alignment},
        "forests": set(forests),
        **{f"forests/{key}": batches for key, batches in forests.items()},
    }
    for name, stems in wanted.items():
        remove(path for path in (workspace.folder / name).glob("*") if path.stem not in stems)
    if manifest.is_purging:  # a worker that is still writing one is given its job again
        remove(workspace.inbox.glob(f"*{UNFINISHED}"))


def after_round(run: Run, number: int) -> None:
    """Delete a finished round's tallies, and the round before.

    The next round needs only this one's posteriors, and the weights made from it.
    """
    remove(path for path in run.round(number).iterdir() if path.name != "votes")
    remove([run.round(number - 1), run.weights(number)])


def after_run(run: Run, last: int, edition: str) -> None:
    """Delete what only the building of the thesaurus needed. An update needs the posteriors."""
    remove(path for path in run.folder.glob("round-*/*") if path != run.round(last) / "votes")
    remove(
        [
            *(path for path in run.folder.glob("round-*") if path != run.round(last)),
            run.folder / "harvest",
            run.entries(edition).mining,
            run.index.parts,
            run.kept_echoes,
            *run.folder.rglob(f"*{UNFINISHED}"),
        ]
    )
