"""A space of word vectors, with the weighted contexts that explain them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from lexkin_semantics.store.contexts import (
    Contexts,
    Reader,
    open_contexts,
)
from lexkin_semantics.store.ids import WordId
from lexkin_semantics.store.storage import write_array
from lexkin_shared.arrays.columns import Floats, Ints

ALIKE, RELATED = "alike", "related"
NEAR = -1  # the relation of a context that is only a nearby word
_ARRAYS = ("vectors", "words", "rows", "starts")


def unit(vectors: Floats) -> Floats:
    """Scale each vector to length 1, in place. A zero vector stays, and is like nothing."""
    lengths = np.sqrt(np.einsum("...j,...j->...", vectors, vectors))[..., None]
    vectors *= (lengths > 1e-6) / np.maximum(lengths, 1e-6)
    return vectors


def _exact(stored: Floats) -> Floats:
    return stored if stored.dtype == np.float32 else unit(stored.astype(np.float32))


def context_code(relation: Ints, collocate: Ints) -> Ints:
    return relation.astype(np.int64) << 32 | collocate


def context_parts(code: int) -> tuple[int, WordId]:
    """(relation, collocate)"""
    return code >> 32, WordId(code & 0xFFFFFFFF)


@dataclass(frozen=True)
class Space:
    """Word vectors with their contexts.

    It holds the words with the ids 0 to N - 1, which are the most frequent content words.
    """

    stored: Floats  # the vectors, perhaps in fewer bits
    words: Ints  # each row's word
    rows: Ints  # each word's row
    starts: Ints  # by word: offsets into the evidence
    read: Reader
    origins: Ints | None = None  # by word: where its evidence is stored, if that is out of order
    _groups: dict[tuple[int, int], Floats] = field(default_factory=dict)

    @classmethod
    def open(cls, folder: Path, name: str, moved: Sequence[np.ndarray] = ()) -> "Space":
        """`moved` are some words, and the vectors that take the place of theirs."""
        paths = (folder / f"{name}-{part}.npy" for part in _ARRAYS)
        vectors, words, rows, starts = (np.asarray(np.load(path, "c")) for path in paths)
        if moved:
            vectors[rows[moved[0]]] = moved[1]  # only this process's copy of those pages changes
        origins = np.load(path) if (path := folder / f"{name}-origins.npy").exists() else None
        return cls(vectors, words, rows, starts, open_contexts(folder, name), origins)

    def save(self, folder: Path, name: str, in_bytes: bool = False) -> None:
        """Write the vectors in 16 bits or, `in_bytes`, as whole numbers that keep the direction."""
        stored: np.ndarray = self.stored.astype(np.float16)
        if in_bytes:
            largest = np.abs(self.stored).max(axis=1, keepdims=True, initial=1e-6)
            stored = np.rint(self.stored * (127 / largest)).astype(np.int8)
        arrays = (stored, self.words, self.rows, self.starts)
        for part, array in zip(_ARRAYS, arrays, strict=True):
            write_array(folder / f"{name}-{part}.npy", array)
        if self.origins is not None:
            write_array(folder / f"{name}-origins.npy", self.origins)

    @cached_property
    def vectors(self) -> Floats:
        """Unit rows, grouped by part of speech so that a search reads only one group."""
        return _exact(self.stored)

    def group(self, start: int, stop: int) -> Floats:
        """These rows of `vectors`, without the work of converting the others."""
        if (start, stop) not in self._groups:
            self._groups[start, stop] = _exact(self.stored[start:stop])
        return self._groups[start, stop]

    def placed(self) -> Ints:
        """The words that have a vector. One without any context has only zeros."""
        return np.flatnonzero(np.diff(self.starts))

    def vector(self, word: int | Ints) -> Floats:
        """A word's vector, or a row for each of several words."""
        return _exact(self.stored[self.rows[word]])

    def evidence(self, word: int) -> Contexts:
        """The word's most telling contexts, with their counts and weights."""
        start, stop = self.starts[word : word + 2].tolist()
        if self.origins is None:
            return self.read(start, stop)
        found = self.read(origin := int(self.origins[word]), origin + stop - start)
        return found.take(np.argsort(found.contexts))

    def all_evidence(self) -> Contexts:
        """Word after word. The contexts of one word may be in any order."""
        if self.origins is None:
            return self.read(0, int(self.starts[-1]))
        sizes = np.diff(self.starts)
        stored = self.read(0, int((self.origins + sizes).max(initial=0)))
        return stored.take(
            np.repeat(self.origins - self.starts[:-1], sizes) + np.arange(sizes.sum())
        )
