"""The M-step: keep each batch's counts, and seal their sums as a version of the weights."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lexkin_semantics.store.storage import link, together, write_array, write_bytes, write_json
from lexkin_semantics.store.workspace import TALLIES, Run
from lexkin_shared.arrays.codec import compress, decompress
from lexkin_shared.arrays.columns import Hashes
from lexkin_shared.arrays.tallies import (
    COUNT_BITS,
    COUNT_MASK,
    KEY_MASK,
    table_counts,
)
from lexkin_shared.linguistics.grammar import Grammar
from lexkin_shared.payloads.expected_counts import ONE, ExpectedCounts, Figures, Posteriors

# The entries of a table, at 8 bytes each. Past these, the rarest go: that bounds the memory of
# Redis and of every parser, however large the corpus.
MAX_ENTRIES = {"arcs": 12_000_000, "windows": 3_000_000}

_CHUNK = 1 << 20  # entries


@dataclass(frozen=True)
class StoredEStep:
    """What is kept of a batch's E-step, besides its tallies."""

    posteriors: Posteriors
    figures: Figures
    seconds: dict[str, float]


def read_e_step(run: Run, number: int, batch: str) -> StoredEStep:
    return decompress(run.posteriors(number, batch).read_bytes(), StoredEStep)


def prepare(run: Run, number: int) -> None:
    for folder in ("votes", "sums", *tables_of(number)):
        (run.round(number) / folder).mkdir(parents=True, exist_ok=True)


def keep(
    run: Run, number: int, batch: str, found: ExpectedCounts, seconds: dict[str, float]
) -> None:
    stored = compress(StoredEStep(found.posteriors, found.figures, seconds))
    with together():
        for name in tables_of(number):
            write_array(run.tally(number, name, batch), getattr(found, name))
        write_bytes(run.posteriors(number, batch), stored)


def tables_of(number: int) -> tuple[str, ...]:
    """The tables that a round counts.

    Windows owe nothing to the weights, so they are counted only in round 0.
    """
    return TALLIES if number == 0 else TALLIES[:2]


def seal(run: Run, number: int, items: list[str], batches: list[str], grammar: Grammar) -> None:
    """Make version `number + 1` from the round's shards, and record the round's figures."""
    before, folder = run.weights(number), run.weights(number + 1)
    folder.mkdir(exist_ok=True)
    rules = np.concatenate([np.load(run.shard(number, i)) for i in items if i.startswith("rules")])
    corpus = np.zeros(grammar.counts.size, np.float32)
    corpus[rules >> COUNT_BITS] = table_counts(rules) / ONE
    write_array(folder / "rules.npy", grammar.weights(corpus.reshape(grammar.counts.shape)).ravel())
    for name in tables_of(number)[1:]:
        parts = [run.shard(number, item) for item in items if item.startswith(name)]
        write_array(folder / f"{name}.npy", _most_frequent(parts, MAX_ENTRIES[name]))
    if number:
        link(before / "windows.npy", folder / "windows.npy")

    totals: Counter[str] = Counter()
    seconds: Counter[str] = Counter()
    for batch in batches:
        stored = read_e_step(run, number, batch)
        totals.update(vars(stored.figures))
        seconds.update(stored.seconds)
    words = max(totals["words"], 1)
    figures = {
        "round": number,
        "words": totals["words"],
        "sentences": totals["sentences"],
        "log_likelihood": totals["log_likelihood"] / words,
        "change": _change(before / "arcs.npy", folder / "arcs.npy") if number else None,
        "heads_changed": totals["heads_changed"] / words if number else None,
        "processor_seconds": {stage: round(value, 3) for stage, value in seconds.items()},
    }
    write_json(run.seal(number + 1), figures)


def _chunks(paths: list[Path]) -> Iterator[Hashes]:
    for path in paths:
        for start in range(0, len(np.load(path, "r")), _CHUNK):
            yield np.array(np.load(path, "r")[start : start + _CHUNK])


def _most_frequent(paths: list[Path], most: int) -> Hashes:
    """The shards end to end, less the entries under the lowest threshold that leaves `most`."""

    def level(entries: Hashes) -> np.ndarray:
        return ((entries & COUNT_MASK) >> np.uint64(8)).astype(np.int64)  # grows with the count

    histogram = np.zeros(1 << 16, np.int64)
    for entries in _chunks(paths):
        histogram += np.bincount(level(entries), minlength=len(histogram))
    at_least = np.cumsum(histogram[::-1])[::-1]
    threshold = int(np.argmax(at_least <= most))
    joined, filled = np.empty(at_least[threshold], np.uint64), 0
    for entries in _chunks(paths):
        kept = entries[level(entries) >= threshold]
        joined[filled : filled + len(kept)], filled = kept, filled + len(kept)
    return joined


def _change(before: Path, after: Path) -> float:
    """The share of the counts that moved between two tables."""
    old = np.load(before, "r")
    shared = total = 0.0
    for new in _chunks([after]):
        counts = table_counts(new)
        total += counts.sum(dtype=np.float64)
        if len(old):
            match = old[old.searchsorted(new & KEY_MASK).clip(max=len(old) - 1)]
            same = (match & KEY_MASK) == (new & KEY_MASK)
            shared += np.minimum(counts, table_counts(match))[same].sum(dtype=np.float64)
    return float(1 - shared / total) if total else 0.0
