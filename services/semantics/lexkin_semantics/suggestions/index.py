"""Many names, among which the few that may be related to a term are quickly found."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.suggestions.names import Key, Name
from lexkin_semantics.suggestions.sources import Sources
from lexkin_shared.arrays.columns import Floats

MAX_STEPS = 6  # up the dictionary's tree
MAX_SPAN = 6  # words of a name that stands inside another


class Index:
    """A name is known by its row."""

    def __init__(self, sources: Sources, names: list[Name], earlier: "Index | None" = None) -> None:
        """An `earlier` one lends its vectors, since an edit leaves most names as they were."""
        self._sources, self.names, spaces = sources, names, sources.spaces
        self._by_key = defaultdict[Key, list[int]](list)
        self._by_entry = defaultdict[EntryRow, list[int]](list)
        self._by_initials = defaultdict[str, list[int]](list)
        for row, name in enumerate(names):
            self._by_key[name.key].append(row)
            for entry in name.entries:
                self._by_entry[entry].append(row)
            if len(name.key) > 1:
                self._by_initials[initials(name, sources)].append(row)
        self._placed = np.flatnonzero([spaces.has_own(name) for name in names])
        placed = [names[row] for row in self._placed]
        self._in_corpus = {related: spaces.in_corpus(placed, related) for related in (False, True)}
        if earlier and earlier.names:
            lent = {name.text: row for row, name in enumerate(earlier.names)}
            rows = np.array([lent.get(name.text, -1) for name in names], np.int64)
            self.general: Floats = earlier.general[rows]
            self.general[rows < 0] = spaces.general_of([names[r] for r in np.flatnonzero(rows < 0)])
        else:
            self.general = spaces.general_of(names)

    def with_key(self, key: Key) -> list[int]:
        return self._by_key.get(key, [])

    def with_entries(self, entries: Iterable[EntryRow]) -> list[int]:
        return [row for entry in entries for row in self._by_entry.get(entry, ())]

    def near(self, term: Name, most: int) -> list[int]:
        """The `most` nearest in meaning, fewer by the corpus's vectors, and all that are linked."""
        spaces, found = self._sources.spaces, self._sources.findings.of(term.entries)
        rows = _best(self.general @ spaces.general_of([term])[0], most)
        for related, vectors in self._in_corpus.items():
            best = _best(vectors @ spaces.in_corpus([term], related)[0], most // 4)
            rows += self._placed[best].tolist()
        stated = (found.listed, found.named, found.classes)
        rows += self.with_entries(
            entry for counts in stated for entry, _ in counts.most_common(most)
        )
        rows += self.with_entries(found.genera)
        rows += self.with_entries(
            entry for entry, links in found.links.items() if links[0].relation != "narrower"
        )
        return list(
            dict.fromkeys([*rows, *self._by_wording(term, most), *self._by_dictionary(term)])
        )

    def _by_wording(self, term: Name, most: int) -> list[int]:
        """The names inside it, and those that it shortens or that shorten it."""
        key = term.key
        spans = [key[at : at + size] for at in range(len(key)) for size in range(1, MAX_SPAN + 1)]
        spans += [("".join(key),), (initials(term, self._sources),)]
        long_forms = self._by_initials.get(key[0], []) if term.text.isupper() else []
        return [row for span in spans for row in self.with_key(span)] + long_forms[:most]

    def _by_dictionary(self, term: Name) -> list[int]:
        meanings, names = self._sources.meanings, self._sources.names
        near = (high for high, (_, steps) in meanings.of(term).above.items() if steps <= MAX_STEPS)
        words = (word for synset in near for word in meanings.words(synset))
        return [row for word in words for row in self.with_key(names.of(word).key)]


def initials(name: Name, sources: Sources) -> str:
    return "".join(word[:1] for word in name.key if not sources.names.is_stop_word(word))


def _best(cosines: Floats, most: int) -> list[int]:
    """The places of the highest that are above 0."""
    best = (
        np.argpartition(-cosines, most)[:most] if most < len(cosines) else np.arange(len(cosines))
    )
    return list(best[cosines[best] > 0].tolist())
