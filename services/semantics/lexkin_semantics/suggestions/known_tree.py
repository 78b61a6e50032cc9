"""The user's concepts with their hierarchy, ready for look-up. A concept is known by its number."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from lexkin_semantics.concepts.known import KnownConcept
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.suggestions.index import Index
from lexkin_semantics.suggestions.names import Name
from lexkin_semantics.suggestions.sources import Sources


class KnownTree:
    def __init__(self, sources: Sources, known: Sequence[KnownConcept]) -> None:
        self.concepts = known
        number_of = {concept.id: number for number, concept in enumerate(known)}
        self.parents = [[number_of[id_] for id_ in c.broader if id_ in number_of] for c in known]
        self.children = defaultdict[int, list[int]](list)
        self._by_entry: dict[EntryRow, int] = {}
        self.owners: list[int] = []  # by row of the index
        self.rows: list[range] = []  # by concept; the first has its preferred label
        names: list[Name] = []
        for number, concept in enumerate(known):
            for parent in self.parents[number]:
                self.children[parent].append(number)
            for entry in concept.entries:
                self._by_entry.setdefault(entry, number)
            self.rows.append(range(len(names), len(names) + len(concept.labels)))
            self.owners += [number] * len(concept.labels)
            names += map(sources.names.of, concept.labels)
        self.index = Index(sources, names)
        self.sizes = Counter(high for low in range(len(known)) for high in self.above([low]))

    def called(self, name: Name) -> list[int]:
        """The concepts with this label. One that writes it just so, or prefers it, is first."""

        def fit(row: int) -> tuple[bool, bool]:
            return self.index.names[row].text != name.text, row != self.rows[self.owners[row]].start

        if rows := self.index.with_key(name.key):
            return list(dict.fromkeys(self.owners[row] for row in sorted(rows, key=fit)))
        return [self._by_entry[entry] for entry in name.entries[:1] if entry in self._by_entry]

    def names(self, concept: int) -> list[Name]:
        return [self.index.names[row] for row in self.rows[concept]]

    def above(self, concepts: Iterable[int]) -> dict[int, int]:
        """Their ancestors, each with the fewest steps up to it. An import may have cycles."""
        found: dict[int, int] = {}
        level, steps = list(concepts), 1
        while level := [high for low in level for high in self.parents[low] if high not in found]:
            found |= dict.fromkeys(level, steps)
            level, steps = list(dict.fromkeys(level)), steps + 1
        return found
