"""Each word's most telling contexts, end to end, stored in compressed blocks."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lexkin_semantics.store.older.contexts import plain_contexts
from lexkin_semantics.store.storage import atomic, write_array
from lexkin_shared.arrays.codec import compress, decompress
from lexkin_shared.arrays.columns import Floats, Ints, in_use

BLOCK, CACHED_BLOCKS = 8192, 512  # entries of a block; blocks
STEPS = 32  # in one unit of a stored weight


class Contexts(NamedTuple):
    contexts: Ints  # codes, sorted within a word
    counts: Floats
    weights: Floats

    def between(self, start: int, stop: int) -> "Contexts":
        rows = slice(start, stop)
        return Contexts(self.contexts[rows], self.counts[rows], self.weights[rows])

    def take(self, rows: Ints) -> "Contexts":
        return Contexts(self.contexts[rows], self.counts[rows], self.weights[rows])


class CodedContexts(NamedTuple):
    """Contexts whose contexts are given as places in a table of codes."""

    codes: Ints  # ascending
    places: Ints
    counts: Floats
    weights: Floats

    def between(self, start: int, stop: int) -> Contexts:
        rows = slice(start, stop)
        return Contexts(self.codes[self.places[rows]], self.counts[rows], self.weights[rows])


Reader = Callable[[int, int], Contexts]  # of the entries `start:stop`


@dataclass(frozen=True)
class _Block:
    steps: Ints  # from each context's place among all the codes to the next one's
    counts: Floats  # the distinct ones
    count: Ints
    weight: Ints


def write_contexts(folder: Path, name: str, evidence: CodedContexts) -> None:
    _write(folder, name, evidence, b"", [0], evidence.codes[:0])


def can_extend(folder: Path, name: str) -> bool:
    return _blocks(folder, name).exists()


def extend_contexts(
    folder: Path, name: str, earlier: Path, recoded: Callable[[Ints], Ints], more: Contexts
) -> int:
    """Write the contexts of the folder `earlier`, and `more` after them. Return where those start.

    Its blocks are copied as they are, since only the table of codes has to be `recoded`.
    """
    codes, offsets = (np.load(earlier / f"{name}-{part}.npy") for part in ("codes", "blocks"))
    full = max(len(offsets) - 2, 0)
    last = open_contexts(earlier, name)(full * BLOCK, (len(offsets) - 1) * BLOCK)
    contexts = np.append(recoded(last.contexts), more.contexts)
    used, places = np.unique(contexts, return_inverse=True)
    counts, weights = np.append(last.counts, more.counts), np.append(last.weights, more.weights)
    tail = CodedContexts(used, places, counts, weights)
    data = _blocks(earlier, name).read_bytes()[: offsets[full]]
    _write(folder, name, tail, data, offsets[: full + 1].tolist(), recoded(codes))
    return full * BLOCK + len(last.counts)


def _write(
    folder: Path, name: str, evidence: CodedContexts, data: bytes, offsets: list[int], codes: Ints
) -> None:
    """The last three are the blocks that come before the evidence."""
    is_used, renumbered = in_use(evidence.places, len(evidence.codes))
    renumbered += len(codes)
    with atomic(_blocks(folder, name)) as temporary, temporary.open("wb") as stream:
        stream.write(data)
        for start in range(0, len(evidence.counts), BLOCK):
            rows = slice(start, start + BLOCK)
            counts, count = np.unique(evidence.counts[rows], return_inverse=True)
            block = _Block(
                steps=np.diff(renumbered[evidence.places[rows]], prepend=np.int32(0)),
                counts=counts,
                count=count.astype(np.int16),
                weight=np.ceil(evidence.weights[rows] * STEPS).astype(np.int32),
            )
            offsets.append(offsets[-1] + stream.write(compress(block)))
    write_array(folder / f"{name}-codes.npy", np.append(codes, evidence.codes[is_used]))
    write_array(folder / f"{name}-blocks.npy", np.array(offsets, np.int64))


def open_contexts(folder: Path, name: str) -> Reader:
    def array(part: str) -> np.ndarray:
        return np.asarray(np.load(folder / f"{name}-{part}.npy", "r"))

    if plain := plain_contexts(folder, name):
        return Contexts(*plain).between
    codes, offsets, path = array("codes"), array("blocks"), _blocks(folder, name)
    data = np.memmap(path, mode="r") if offsets[-1] else np.zeros(0, np.uint8)
    nothing = Contexts(codes[:0], *np.zeros((2, 0), np.float32))

    @lru_cache(CACHED_BLOCKS)
    def block(number: int) -> Contexts:
        stored = decompress(data[offsets[number] : offsets[number + 1]].tobytes(), _Block)
        weights = stored.weight.astype(np.float32) / STEPS
        return Contexts(codes[np.cumsum(stored.steps)], stored.counts[stored.count], weights)

    def read(start: int, stop: int) -> Contexts:
        numbers = range(start // BLOCK, -(-stop // BLOCK))
        parts = (block(n).between(max(start - n * BLOCK, 0), stop - n * BLOCK) for n in numbers)
        return Contexts(*map(np.concatenate, zip(nothing, *parts, strict=True)))

    return read


def _blocks(folder: Path, name: str) -> Path:
    return folder / f"{name}-evidence.blocks"
