"""What shared contexts say of a pair. They confirm or veto other evidence, and propose nothing."""

import numpy as np

from lexkin_semantics.store.space import ALIKE, Space, unit
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_shared.arrays.columns import Flags, Floats, Ints, offsets_of, owners
from lexkin_shared.arrays.kernels import kernel

SAMPLED = 500  # words, whose cosines with each other show what chance gives
WELL_KNOWN = 50  # occurrences, from which a vector is trusted in full
TERMHOOD = -8, 1  # beyond these, a score as a term says no more
_BLOCK = 128  # pairs at once, whose vectors fit in the processor's cache


class EntryVectors:
    """One space, by entry. A rare term borrows its head's likeness, and its words' topic."""

    def __init__(
        self, edition: Edition, table: EntryTable, name: str, words: int, only: Ints | None = None
    ) -> None:
        """`only` are the entries that will be asked for, if those are known."""
        space, terms = (
            Space.open(folder, name) for folder in (edition.run.thesaurus, edition.files.folder)
        )
        size = len(space.rows)
        self._vectors = np.concatenate([space.vector(np.arange(size)), terms.vectors])
        self.by_word = self._vectors[:size]
        row = np.where(table.id < words, table.id, table.id - words + size)
        self.has_vector: Flags = row < np.where(table.id < words, size, len(self._vectors))
        holders, others = np.flatnonzero(self.has_vector), np.flatnonzero(~self.has_vector)
        others = others if only is None else np.intersect1d(others, only)
        if name == ALIKE:
            borrowers = others[table.head[others] < size]
            lenders = table.head[borrowers]
        else:
            parts = table.parts(others, size)
            borrowers, lenders = others[owners(parts.indptr)], parts.indices
        entries = np.append(holders, borrowers)
        # Each entry's vector is the sum of these rows of `_vectors`.
        rows = np.append(row[holders], lenders).astype(np.int32)
        self._rows = rows[np.argsort(entries, kind="stable")]
        self._starts = offsets_of(np.bincount(entries, minlength=len(row)))
        sample = self.by_word[:: max(size // SAMPLED, 1)]
        self._chance = np.sort((sample @ sample.T)[np.triu_indices(len(sample), 1)])

    def of(self, entries: Ints) -> Floats:
        return unit(self._sums(entries))

    def cosines(self, x: Ints, y: Ints) -> Floats:
        found = np.empty(len(x))
        for block in (slice(at, at + _BLOCK) for at in range(0, len(x), _BLOCK)):
            a, b = self._sums(x[block]), self._sums(y[block])
            lengths = np.sqrt(np.vecdot(a, a) * np.vecdot(b, b))
            found[block] = np.vecdot(a, b) / np.maximum(lengths, 1e-12)
        return found

    def _sums(self, entries: Ints) -> Floats:
        return _summed(self._vectors, self._starts, self._rows, entries.astype(np.int64))

    def surprise(self, cosines: Floats) -> Floats:
        """How seldom two random words are this near: 1 for one pair in 10, 2 in 100, up to 4."""
        nearer = len(self._chance) - np.searchsorted(self._chance, cosines)
        return np.asarray(np.minimum(-np.log10((nearer + 1) / (len(self._chance) + 1)), 4))


@kernel
def _summed(vectors: Floats, starts: Ints, rows: Ints, groups: Ints) -> Floats:
    sums = np.zeros((len(groups), vectors.shape[1]), np.float32)
    for at in range(len(groups)):
        total = sums[at]
        for row in rows[starts[groups[at]] : starts[groups[at] + 1]]:
            vector = vectors[row]
            for i in range(len(total)):
                total[i] += vector[i]
    return sums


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
        "X termhood": table.score[x].clip(*TERMHOOD),
        "Y termhood": table.score[y].clip(*TERMHOOD),
        "names": table.is_name[x] & table.is_name[y],
        "one name": table.is_name[x] != table.is_name[y],
    }
