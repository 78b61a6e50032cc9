"""A space of word vectors, with the weighted contexts that explain them. Stored as `.npy` files."""

from dataclasses import dataclass, fields, replace
from pathlib import Path

import numpy as np

from lexkin_semantics.store.storage import write_array
from lexkin_shared.arrays.columns import Floats, Ints

ALIKE, RELATED = "alike", "related"
NEAR = -1  # the relation of a context that is only a nearby word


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

    vectors: Floats  # unit rows, grouped by part of speech so that a search reads only one group
    words: Ints  # each row's word
    rows: Ints  # each word's row
    starts: Ints  # by word: offsets into the next three
    contexts: Ints  # sorted within a word
    counts: Floats
    weights: Floats

    @classmethod
    def open(cls, folder: Path, name: str) -> "Space":
        paths = (folder / f"{name}-{field.name}.npy" for field in fields(cls))
        return cls(*(np.asarray(np.load(path, "r")) for path in paths))

    @classmethod
    def amended(cls, folder: Path, name: str, words: Ints, vectors: Floats) -> "Space":
        """The stored space with other vectors for some words. Its files stay as they are."""
        space = cls.open(folder, name)
        private = np.asarray(np.load(folder / f"{name}-vectors.npy", "c"))  # copied on writing
        private[space.rows[words]] = vectors
        return replace(space, vectors=private)

    def save(self, folder: Path, name: str) -> None:
        for field in fields(self):
            write_array(folder / f"{name}-{field.name}.npy", getattr(self, field.name))

    def placed(self) -> Ints:
        """The words that have a vector. One without any context has only zeros."""
        return np.flatnonzero(np.diff(self.starts))

    def vector(self, word: int) -> Floats:
        vector: Floats = self.vectors[self.rows[word]]
        return vector

    def evidence(self, word: int) -> tuple[Ints, Floats, Floats]:
        """The word's most telling contexts, with their counts and weights."""
        own = slice(self.starts[word], self.starts[word + 1])
        return self.contexts[own], self.counts[own], self.weights[own]
