"""A corpus's status, as `lexkin status --json` prints it."""

from dataclasses import asdict
from functools import lru_cache
from pathlib import Path
from typing import Any

from lexkin_semantics.store.manifest import LISTED, Manifest, State
from lexkin_semantics.store.workspace import Workspace

Status = dict[str, Any]


def describe(workspace: Workspace, manifest: Manifest, corpus: str) -> Status:
    """What the files say. A driver adds the progress of the phase that it is in."""
    finished = manifest.finished if manifest.state == State.DONE else None
    totals = finished or (manifest.rounds[-1] if manifest.rounds else None)
    skipped, by_reason = (
        _skipped(workspace.skipped(manifest.skipped)) if manifest.skipped else ([], {})
    )
    characters = sum(batch.characters for batch in manifest.batches)
    is_waiting = workspace.pending_requests() or manifest.must_purge
    return {
        "corpus": corpus,
        "state": State.RUNNING if is_waiting else manifest.state,
        "error": None,
        "documents": finished.documents if finished else sum(b.documents for b in manifest.batches),
        "sentences": totals.sentences if totals else 0,
        "words": totals.words if totals else 0,
        "unknown_share": finished.unknown_share if finished else None,
        "vectors_left_out": finished.vectors_left_out if finished else 0,
        "has_terms": bool(manifest.finished and manifest.finished.edition),
        "fields": _fields(workspace, manifest),
        "unmatched": manifest.unmatched,
        "unknown_ids": manifest.unknown,
        "notices": manifest.current_notices,
        "changed_since_rounds": round(manifest.drift / max(characters, 1), 4),
        "rounds": [asdict(figures) for figures in manifest.rounds],
        "progress": None,
        "failed": [asdict(failure) for failure in manifest.failed[:LISTED]],
        "skipped": skipped,
        "skipped_by_reason": by_reason,
        "model": manifest.model,
        "reparsing": bool(manifest.finished and manifest.finished.model != manifest.model),
        "requests": manifest.requests,
    }


def on_disk(workspace: Workspace) -> Status:
    """The status of a workspace, which may be in the middle of a run."""
    manifest = workspace.read()
    status = describe(workspace, manifest, workspace.folder.resolve().name)
    if manifest.state in (State.RUNNING, State.CANCELLED):
        run, number = workspace.run(manifest.run), len(manifest.rounds)
        if manifest.converged:
            phase, number = "writing trees", number - 1
            paths = [run.trees(batch.name) for batch in manifest.batches]
        else:
            phase = "rescoring" if number else "parsing"
            paths = [run.posteriors(number, batch.name) for batch in manifest.parsed_batches]
        done = sum(path.exists() for path in paths)
        status["progress"] = {"phase": phase, "round": number, "done": done, "total": len(paths)}
    return status


def _fields(workspace: Workspace, manifest: Manifest) -> list[dict[str, Any]]:
    """The metadata of the last finished run's documents. Without an index, it is not known."""
    if not (manifest.finished and manifest.metadata):
        return []
    from lexkin_semantics.store.metadata import summary

    index = workspace.run(manifest.finished.run).index
    return (
        summary(workspace.metadata(manifest.metadata), index.documents)
        if index.facts.exists()
        else []
    )


@lru_cache(maxsize=64)
def _skipped(path: Path) -> tuple[list[dict[str, Any]], dict[str, int]]:
    from lexkin_semantics.store.storage import read_table

    table = read_table(path)
    counts = {row["values"]: row["counts"] for row in table["reason"].value_counts().to_pylist()}
    return table.slice(0, LISTED).to_pylist(), counts
