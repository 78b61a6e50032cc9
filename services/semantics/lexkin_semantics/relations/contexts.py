"""What shared contexts say of a pair. They confirm or veto other evidence, and propose nothing."""

import numpy as np
from scipy import sparse

from lexkin_semantics.store.space import ALIKE, Space, unit
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_shared.arrays.columns import Flags, Floats, Ints

SAMPLED = 500  # words, whose cosines with each other show what chance gives
WELL_KNOWN = 50  # occurrences, from which a vector is trusted in full
_BLOCK = 512  # pairs at once, whose vectors fit in the processor's cache


class EntryVectors:
    """One space, by entry. A rare term borrows its head's likeness, and its words' topic."""

    def __init__(self, edition: Edition, table: EntryTable, name: str, words: int) -> None:
        self._table, self._words = table, words
        space = Space.open(edition.run.thesaurus, name)
        self._of_terms = Space.open(edition.files.folder, name).vectors
        size = len(space.rows)
        self.by_word = space.vector(np.arange(size))
        self.is_own: Flags = (table.id < size) | (
            (table.id >= words) & (table.id < words + len(self._of_terms))
        )
        if name == ALIKE:
            has_head = np.flatnonzero(table.head < size)
            layout = (np.ones(len(has_head), np.float32), (has_head, table.head[has_head]))
            self._borrowed = sparse.csr_array(layout, (len(table.id), size))
        else:
            self._borrowed = table.parts(np.arange(len(table.id)), size)
        sample = self.by_word[:: max(size // SAMPLED, 1)]
        self._chance = np.sort((sample @ sample.T)[np.triu_indices(len(sample), 1)])

    def of(self, entries: Ints) -> Floats:
        ids, is_own = self._table.id[entries], self.is_own[entries]
        vectors = np.zeros((len(entries), self.by_word.shape[1]), np.float32)
        vectors[~is_own] = unit(self._borrowed[entries[~is_own]] @ self.by_word)
        is_word, is_term = is_own & (ids < self._words), is_own & (ids >= self._words)
        vectors[is_word], vectors[is_term] = (
            self.by_word[ids[is_word]],
            self._of_terms[ids[is_term] - self._words],
        )
        return vectors

    def cosines(self, x: Ints, y: Ints) -> Floats:
        blocks = [slice(at, at + _BLOCK) for at in range(0, len(x), _BLOCK)]
        return np.concatenate(
            [[], *(np.einsum("ij,ij->i", self.of(x[b]), self.of(y[b])) for b in blocks)]
        )

    def surprise(self, cosines: Floats) -> Floats:
        """How seldom two random words are this near: 1 for one pair in 10, 2 in 100, up to 4."""
        nearer = len(self._chance) - np.searchsorted(self._chance, cosines)
        return np.asarray(np.minimum(-np.log10((nearer + 1) / (len(self._chance) + 1)), 4))


def context_features(
    x: Ints, y: Ints, table: EntryTable, alike: EntryVectors, related: EntryVectors
) -> dict[str, Floats | Flags]:
    """By pair of entries: its likeness and topic, and how far those can be trusted."""
    likeness, topic = alike.cosines(x, y), related.cosines(x, y)
    rarer = np.minimum(table.count[x], table.count[y])
    return {
        "alike": alike.surprise(likeness),
        "topic": related.surprise(topic),
        "cosine": likeness,
        "known": np.log(np.minimum(rarer, WELL_KNOWN)) / np.log(WELL_KNOWN),
        "names": table.is_name[x] & table.is_name[y],
        "one name": table.is_name[x] != table.is_name[y],
    }
