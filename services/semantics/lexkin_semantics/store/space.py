"""A space of word vectors, with the weighted contexts that explain them."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from lexkin_semantics.store.evidence import Evidence, Reader, open_evidence, write_evidence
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


def context_code(relation: Ints, collocate: Ints) -> Ints:
    return relation.astype(np.int64) << 32 | collocate


def context_parts(code: int) -> tuple[int, int]:
    """(relation, collocate)"""
    return code >> 32, code & 0xFFFFFFFF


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

    @classmethod
    def open(cls, folder: Path, name: str) -> "Space":
        paths = (folder / f"{name}-{part}.npy" for part in _ARRAYS)
        vectors, words, rows, starts = (np.asarray(np.load(path, "r")) for path in paths)
        return cls(vectors, words, rows, starts, open_evidence(folder, name))

    def save(self, folder: Path, name: str, in_bytes: bool = False) -> None:
        """Write the vectors in 16 bits or, `in_bytes`, as whole numbers that keep the direction."""
        stored: np.ndarray = self.stored.astype(np.float16)
        if in_bytes:
            largest = np.abs(self.stored).max(axis=1, keepdims=True, initial=1e-6)
            stored = np.rint(self.stored * (127 / largest)).astype(np.int8)
        arrays = (stored, self.words, self.rows, self.starts)
        for part, array in zip(_ARRAYS, arrays, strict=True):
            write_array(folder / f"{name}-{part}.npy", array)
        write_evidence(folder, name, self.all_evidence())

    @cached_property
    def vectors(self) -> Floats:
        """Unit rows, grouped by part of speech so that a search reads only one group."""
        is_exact = self.stored.dtype == np.float32
        return self.stored if is_exact else unit(self.stored.astype(np.float32))

    def amended(self, words: Ints, vectors: Floats) -> "Space":
        """The space with other vectors for some words."""
        own = self.stored.copy()
        own[self.rows[words]] = vectors
        return replace(self, stored=own)

    def placed(self) -> Ints:
        """The words that have a vector. One without any context has only zeros."""
        return np.flatnonzero(np.diff(self.starts))

    def vector(self, word: int) -> Floats:
        vector: Floats = self.vectors[self.rows[word]]
        return vector

    def evidence(self, word: int) -> Evidence:
        """The word's most telling contexts, with their counts and weights."""
        return self.read(int(self.starts[word]), int(self.starts[word + 1]))

    def all_evidence(self) -> Evidence:
        return self.read(0, int(self.starts[-1]))
