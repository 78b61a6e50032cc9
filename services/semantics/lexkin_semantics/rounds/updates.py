"""A small change of a corpus keeps the weights, and what was found under them."""

import json
from dataclasses import replace
from itertools import product
from pathlib import Path

from lexkin_semantics.store.manifest import Batch, Manifest, State
from lexkin_semantics.store.storage import link, read_table
from lexkin_semantics.store.workspace import CARRIED, RECENT, Run, Workspace
from lexkin_semantics.terms.edition import KEYS, KINDS

MAX_DRIFT = 0.1  # of the text, that may be added or removed before the rounds are made again
MAX_PATCHED = 0.02  # and before all the entries are
LARGE = 1_000_000  # words. A smaller corpus takes only seconds to sum and to make all its entries.
_PIECE = ["id", "offset", "digest", "text"]


def as_update(workspace: Workspace, before: Manifest, after: Manifest) -> Manifest:
    """A new run's manifest, made to build on the finished run if it can."""
    finished = before.finished
    if finished is None or not (before.state == State.DONE or before.base):
        return after
    base, old, new = workspace.run(finished.run), set(finished.batches), set(after.batches)
    room = MAX_DRIFT * sum(batch.characters for batch in old)
    if (
        (finished.model, finished.settings) != (after.model, after.settings)
        or max(sum(b.characters for b in changed) for changed in (old - new, new - old)) > room
        or not finished.rounds[-1].words  # its trees were given, so its weights say nothing
        or not base.round(len(finished.rounds) - 1).exists()  # as in a run of format 2
    ):
        return after
    if (drift := finished.drift + _changed_text(workspace, old - new, new - old)) > room:
        return after
    update = replace(after, base=finished.run, rounds=finished.rounds, drift=drift)
    change, entries = update.change, base.entries(after.edition)
    places = [number for number in change.numbers if number >= 0]
    is_large = finished.words >= LARGE
    is_in_order = change.only_appends or (is_large and change.dropped and places == sorted(places))
    kept = len(places) if is_in_order and base.index.facts.exists() else 0
    carried = kept if finished.edition == after.edition and entries.carried.exists() else 0
    patched = finished.patched + drift - finished.drift
    may_patch = (
        carried
        and entries.kept(KEYS).exists()
        and not after.added_terms
        and is_large
        and patched <= MAX_PATCHED * after.characters
    )
    return replace(update, kept=kept, carried=carried, patched=patched if may_patch else 0)


def _changed_text(workspace: Workspace, dropped: set[Batch], added: set[Batch]) -> int:
    """The characters that went or that came. The rest of a dropped batch is in an added one."""
    before, now = (
        {
            (row["id"], row["offset"], row["digest"], len(row["text"]))
            for batch in batches
            for row in read_table(workspace.text(batch.name), _PIECE).to_pylist()
        }
        for batches in (dropped, added)
    )
    return max(sum(size for *_, size in pieces) for pieces in (before - now, now - before))


def take_over(workspace: Workspace, manifest: Manifest) -> None:
    """Give the run its base's weights, and what was found of each batch under them."""
    base, run = workspace.run(manifest.base), workspace.run(manifest.run)
    last = len(manifest.rounds) - 1
    pairs = [(path, run.weights(last + 1) / path.name) for path in base.weights(last + 1).iterdir()]
    pairs += [(base.posteriors(last, b), run.posteriors(last, b)) for b in manifest.parsed_names]
    pairs += [(base.passages(batch), run.passages(batch)) for batch in manifest.numbers]
    if manifest.is_summed and manifest.change.only_appends:
        pairs.append((base.echoes, run.kept_echoes))
    _link(pairs)


def can_subtract(workspace: Workspace, manifest: Manifest) -> bool:
    """Whether the base's sums, less the dropped batches, are those of the batches that stay.

    They are not if, say, the text that went was the first copy of some text that stays.
    """
    base, run, change = workspace.run(manifest.base), workspace.run(manifest.run), manifest.change
    if not all(json.loads(run.retracted(batch).read_bytes()) for batch in change.dropped):
        return False
    before, now, kept = _echoes(base, change.before), _echoes(run, list(change.now)), {*change.kept}
    return all(batch not in kept for batch, _, _ in before ^ now)


def _echoes(run: Run, batches: list[str]) -> set[tuple[str, int, int]]:
    rows = read_table(run.echoes).to_pylist() if run.echoes.exists() else []
    return {(batches[row["batch"]], row["start"], row["length"]) for row in rows}


def take_over_sums(workspace: Workspace, manifest: Manifest) -> None:
    """Give the run the trees and the findings that it keeps."""
    base, run, change = workspace.run(manifest.base), workspace.run(manifest.run), manifest.change
    pairs = []
    if manifest.carried and change.only_appends:
        old, new = base.entries(manifest.edition), run.entries(manifest.edition)
        layers = product(KINDS, (CARRIED, RECENT))
        pairs += [(old.kept(kind, layer), new.mined(kind, layer)) for kind, layer in layers]
    if (manifest.is_summed or manifest.carried) and not change.dropped:
        pairs.append((base.lemmas, run.lemmas))
    if manifest.is_summed:
        pairs += [(base.trees(batch), run.trees(batch)) for batch in change.kept]
    _link(pairs)


def _link(pairs: list[tuple[Path, Path]]) -> None:
    for source, target in pairs:
        if source.exists() and not target.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            link(source, target)
