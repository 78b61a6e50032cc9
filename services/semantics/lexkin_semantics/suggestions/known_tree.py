"""The user's concepts with their hierarchy, ready for look-up. A concept is known by its number."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from lexkin_semantics.concepts.known import KnownConcept
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.store.space import unit
from lexkin_semantics.suggestions.index import Index
from lexkin_semantics.suggestions.names import Name
from lexkin_semantics.suggestions.sources import Sources
from lexkin_shared.arrays.columns import Floats, offsets_of


class KnownTree:
    def __init__(
        self, sources: Sources, known: Sequence[KnownConcept], earlier: "KnownTree | None" = None
    ) -> None:
        """An `earlier` one lends its vectors."""
        self.concepts = known
        number_of = {concept.id: number for number, concept in enumerate(known)}
        self.parents = [[number_of[id_] for id_ in c.broader if id_ in number_of] for c in known]
        self.children = Counter(parent for parents in self.parents for parent in parents)
        self._by_entry: dict[EntryRow, int] = {}
        self.owners: list[int] = []  # by row of the index
        self.rows: list[range] = []  # by concept; the first has its preferred label
        names: list[Name] = []
        for number, concept in enumerate(known):
            for entry in concept.entries:
                self._by_entry.setdefault(entry, number)
            self.rows.append(range(len(names), len(names) + len(concept.labels)))
            self.owners += [number] * len(concept.labels)
            names += map(sources.names.of, concept.labels)
        self.index: Index = Index(sources, names, earlier.index if earlier else None)
        below = defaultdict[int, list[int]](list)  # the rows of the descendants' preferred labels
        for low, rows in enumerate(self.rows):
            for high in self.above(low):
                below[high] += rows[:1]
        self.sizes = {high: len(rows) for high, rows in below.items()}
        self._classes = list(below)
        columns = np.array([row for rows in below.values() for row in rows], np.int32)
        layout = (np.ones(len(columns), np.float32), columns, offsets_of([*self.sizes.values()]))
        self._centres = unit(
            sparse.csr_array(layout, (len(below), len(names))) @ self.index.general
        )

    def fits(self, vector: Floats) -> dict[int, float]:
        """By concept with kinds: how near a general vector is to the centre of those."""
        return dict(zip(self._classes, (self._centres @ vector).tolist(), strict=True))

    def called(self, name: Name) -> list[int]:
        """The concepts with this label. One that writes it just so, or prefers it, is first."""

        def fit(row: int) -> tuple[bool, bool]:
            return self.index.names[row].text != name.text, row != self.rows[self.owners[row]].start

        if rows := self.index.with_key(name.key):
            return list(dict.fromkeys(self.owners[row] for row in sorted(rows, key=fit)))
        return [self._by_entry[entry] for entry in name.entries[:1] if entry in self._by_entry]

    def names(self, concept: int) -> list[Name]:
        return [self.index.names[row] for row in self.rows[concept]]

    def above(self, concept: int) -> list[int]:
        """Its ancestors, the nearest first. An import may have cycles."""
        found = [concept]
        for low in found:  # it grows
            found += [high for high in self.parents[low] if high not in found]
        return found[1:]
