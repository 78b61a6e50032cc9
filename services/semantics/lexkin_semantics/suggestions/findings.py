"""What the corpus's sentences and relations say of an entry, before any decision of the user."""

import json
from collections import Counter
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from lexkin_semantics.decisions.review import Link
from lexkin_semantics.store.entries import Entries
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.store.storage import read_table
from lexkin_shared.settings.choices import RelationType

# Kinds of pattern. In the second, X is a kind of Y. Any other kind sets X and Y side by side.
NAMING, CLASSING = ("alias", "gloss"), ("kind", "definition")
_KEPT = 20_000


class Found(NamedTuple):
    links: dict[EntryRow, list[Link]]
    listed: Counter[EntryRow]  # how often the two stand in one list
    named: Counter[EntryRow]  # how often one seems to explain the other
    classes: Counter[EntryRow]  # how often the entry seems to be called a kind of the other
    kinds: Counter[EntryRow]  # and the other way round
    genera: dict[EntryRow, float]  # the class that a definition names, and how likely that is one


class Findings:
    def __init__(self, entries: Entries) -> None:
        self._entries = entries
        self.of = lru_cache(_KEPT)(self._of)
        self._links = _ByEntry(
            entries, "relations", ["entry", "other", "relation", "confidence", "sources"]
        )
        self._stated = [
            _ByEntry(entries, "statements", columns)
            for columns in (["x", "y", "kind"], ["y", "x", "kind"])
        ]
        columns = ["entry", "genus", "probability"]
        self._defined = (
            _ByEntry(entries, "defining", columns) if entries.has_weighed_definitions else None
        )

    def _of(self, entries: tuple[EntryRow, ...]) -> Found:
        """Of a name's likeliest entry."""
        found = Found({}, Counter(), Counter(), Counter(), Counter(), {})
        for entry in entries[:1]:
            for other, relation, confidence, sources in self._links.rows(entry):
                link = Link(entry, other, RelationType(relation), confidence, _sources(sources))
                found.links.setdefault(other, []).append(link)
            for stated, classing in zip(self._stated, (found.classes, found.kinds), strict=True):
                for other, kind in stated.rows(entry):
                    counts = (
                        classing
                        if kind in CLASSING
                        else found.named
                        if kind in NAMING
                        else found.listed
                    )
                    counts[other] += 1
            for genus, probability in self._defined.rows(entry) if self._defined else ():
                if genus >= 0:
                    found.genera.setdefault(genus, probability)
        return found


@lru_cache(maxsize=1000)
def _sources(stored: str) -> Any:
    """Most links of a common word say the same: that it is the head."""
    return json.loads(stored)


class _ByEntry:
    """A table in memory, whose rows are found by its first column."""

    def __init__(self, entries: Entries, name: str, columns: list[str]) -> None:
        table = read_table(entries.files.table(name), columns).sort_by(columns[0])
        self._entry, self._rest = table[columns[0]].to_numpy(), table.select(columns[1:])

    def rows(self, entry: EntryRow) -> list[tuple[Any, ...]]:
        start, stop = self._entry.searchsorted(np.array([entry, entry + 1], self._entry.dtype))
        return list(zip(*self._rest.slice(start, stop - start).to_pydict().values(), strict=True))
