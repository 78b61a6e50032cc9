"""The entries and their relations as the user has decided them. Every answer is read from here."""

import json
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

import pyarrow
from pyarrow import compute

from lexkin_semantics.decisions.links_above import links_above
from lexkin_semantics.decisions.reached import Reached, Triple
from lexkin_semantics.store.entries import Entries
from lexkin_semantics.store.ids import EntryRow, WordId
from lexkin_semantics.store.storage import read_table
from lexkin_shared.linguistics.tags import kind_of, split_key
from lexkin_shared.settings.choices import RelationType, Verdict

USER = "user"  # the source of an accepted relation


class Link(NamedTuple):
    entry: EntryRow
    other: EntryRow
    relation: RelationType
    confidence: float
    sources: list[list[str]]  # pairs of a source and what it says

    @property
    def is_accepted(self) -> bool:
        return bool(self.sources) and self.sources[0][0] == USER


class Review:
    """A term that the user named and the corpus has no entry for is numbered after the entries."""

    def __init__(self, entries: Entries, reached: Reached) -> None:
        self._entries, self._reached = entries, reached
        self._names = {at: (a, b) for at, (a, b) in enumerate(reached.names, len(entries.ids))}
        self.verdicts = dict.fromkeys(reached.accepted, Verdict.ACCEPT)
        self.verdicts |= dict.fromkeys(reached.rejected, Verdict.REJECT)
        self._withdrawn = set(reached.withdrawn)
        self._unwanted = self._withdrawn.union(reached.rejected)

    @cached_property
    def _new(self) -> dict[str, list[EntryRow]]:
        found = defaultdict(list)
        for entry, (term, _) in self._names.items():
            found[term.lower()].append(EntryRow(entry))
        return found

    @cached_property
    def _accepted(self) -> dict[EntryRow, dict[EntryRow, RelationType]]:
        """Of several relations of one pair, the last holds."""
        found = defaultdict[EntryRow, dict[EntryRow, RelationType]](dict)
        for x, y, relation in _both_ways(self._reached.accepted_links):
            found[x][y] = relation
        return dict(found)

    @cached_property
    def _rejected(self) -> set[Triple]:
        return set(_both_ways(self._reached.rejected_links))

    def accepted_links(self) -> list[Triple]:
        """From both sides, and even if they contradict each other."""
        return [link for link in _both_ways(self._reached.accepted_links) if self.allows(*link)]

    def new_terms(self, text: str) -> list[EntryRow]:
        """The user's own terms that are written so, and that the corpus has no entry for."""
        if not self._names:
            return []
        term, upos = split_key(text)
        found = self._new.get(term.lower(), ())
        return [e for e in found if upos is None or kind_of(self.name(e)[1]) == kind_of(upos)]

    def accepted_terms(self) -> list[EntryRow]:
        """The best entry of each accepted term, the best first."""
        return list(self._reached.best)

    @property
    def new_entries(self) -> list[EntryRow]:
        return [*map(EntryRow, self._names)]

    def is_new(self, entry: EntryRow) -> bool:
        return entry in self._names

    def name(self, entry: EntryRow) -> tuple[str, str]:
        """Its display form and its part of speech."""
        return self._names.get(entry) or self._entries.name(entry)

    def forms(self, entry: EntryRow) -> list[str]:
        return [self._names[entry][0]] if self.is_new(entry) else self._entries.forms(entry)

    def count(self, entry: EntryRow) -> int:
        return 0 if self.is_new(entry) else int(self._entries.counts[entry])

    def score(self, entry: EntryRow) -> float:
        return 0.0 if self.is_new(entry) else round(float(self._entries.scores[entry]), 2)

    @property
    def rejections(self) -> int:
        return len(self._rejected) + len(self._unwanted)

    def is_rejected(self, entry: EntryRow) -> bool:
        """Whether it was rejected or withdrawn."""
        return entry in self._unwanted

    def is_withdrawn(self, entry: EntryRow) -> bool:
        """Whether it is an entry only because of a decision that has since been undone."""
        return entry in self._withdrawn

    def hides(self, word: WordId) -> bool:
        return self.is_rejected(self._entries.of(word))

    def rejects(self, entry: EntryRow, other: EntryRow, relation: RelationType) -> bool:
        """Whether the user rejected this relation itself."""
        return (entry, other, relation) in self._rejected

    def rejected_pairs(self, relations: Container[RelationType]) -> list[tuple[EntryRow, EntryRow]]:
        """The pairs for which the user rejected one of these relations, and accepted none."""
        return [
            (x, y)
            for x, y, relation in self._rejected
            if relation in relations and self._accepted.get(x, {}).get(y) not in relations
        ]

    def allows(self, entry: EntryRow, other: EntryRow, relation: RelationType) -> bool:
        """Whether the user rejected neither the relation nor one of its entries."""
        return not (self.rejects(entry, other, relation) or {entry, other} & self._unwanted)

    def links(self, entry: EntryRow) -> list[Link]:
        """An entry's relations."""
        rows = self._entries.table("relations").rows(entry)
        return list(
            self._decided({name: column.tolist() for name, column in rows.items()}, [entry])
        )

    def all_links(
        self,
        with_dictionary: bool = True,
        types: Iterable[RelationType] = RelationType,
        above: list[EntryRow] | None = None,
    ) -> Iterator[Link]:
        """Every relation of these types and every accepted one, once from each side.

        With `above`, only those that bear on those entries' names and on what lies above them.
        """
        table = read_table(
            self._entries.files.table("relations" if with_dictionary else "corpus-relations")
        )
        table = table.filter(compute.is_in(table["relation"], pyarrow.array(map(str, types))))
        if above is not None:
            table = links_above(table, [*above, *self._accepted])
        return self._decided(table.to_pydict(), list(self._accepted))

    def _decided(self, stored: dict[str, list[Any]], entries: list[EntryRow]) -> Iterator[Link]:
        """The stored links that stand, and then those that the user accepted for these entries."""
        supporting = {}
        for x, y, name, confidence, sources in zip(*stored.values(), strict=True):
            link = Link(x, y, RelationType(name), round(confidence, 3), json.loads(sources))
            if y in self._accepted.get(x, ()):
                supporting[link[:3]] = link.sources
            elif self.allows(*link[:3]):
                yield link
        for x in entries:
            for y, relation in self._accepted.get(x, {}).items():
                if self.allows(x, y, relation):
                    sources = [[USER, "accepted"], *supporting.get((x, y, relation), ())]
                    yield Link(x, y, relation, 1.0, sources)


def _both_ways(links: Iterable[tuple[EntryRow, EntryRow, str]]) -> Iterator[Triple]:
    for x, y, name in links:
        yield x, y, (relation := RelationType(name))
        yield y, x, relation.inverse
