"""The entries and their relations as the user has decided them. Every answer is read from here."""

import json
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

import pyarrow
from pyarrow import compute

from lexkin_semantics.decisions.links_above import links_above
from lexkin_semantics.decisions.table import Decision, Stored
from lexkin_semantics.lookup.resolver import Resolver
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

    def __init__(self, entries: Entries, resolver: Resolver, stored: Iterable[Stored]) -> None:
        self._entries, self._resolver = entries, resolver
        self._new = defaultdict[str, dict[tuple[str, str], EntryRow]](dict)  # by lower case
        self._names: dict[EntryRow, tuple[str, str]] = {}
        self._named: set[EntryRow] = set()
        self.verdicts: dict[EntryRow, Verdict] = {}
        self._accepted_terms: list[list[EntryRow]] = []  # by decision
        self._accepted: dict[EntryRow, dict[EntryRow, RelationType]] = defaultdict(dict)
        self._rejected: set[tuple[EntryRow, EntryRow, RelationType]] = set()
        for decided in stored:
            self._apply(decided.decision, *(self._numbered(*end) for end in decided.ends))
        self._withdrawn: set[EntryRow] = set(entries.facts["only_added"]) - self._named
        self._unwanted = {entry for entry, v in self.verdicts.items() if v == Verdict.REJECT}
        self._unwanted |= self._withdrawn

    def _apply(
        self, decision: Decision, terms: list[EntryRow], others: Sequence[EntryRow] = ()
    ) -> None:
        """A term without a part of speech has several entries, and the decision is on them all."""
        self._named.update(terms, others)
        is_accepted, relation = decision.verdict == Verdict.ACCEPT, decision.relation
        if relation is None:
            self.verdicts.update(dict.fromkeys(terms, decision.verdict))
            if is_accepted:
                self._accepted_terms.append(terms)
            return
        pairs = [(x, y) for x, y in product(terms, others) if x != y]
        if is_accepted:  # it adds one link, between two of one part of speech if there are such
            pairs = sorted(pairs, key=lambda pair: len({self._kind(end) for end in pair}))[:1]
        for x, y in pairs:
            for a, b, seen_from_a in ((x, y, relation), (y, x, relation.inverse)):
                if is_accepted:
                    self._accepted[a][b] = seen_from_a
                    self._rejected.discard((a, b, seen_from_a))
                else:
                    self._rejected.add((a, b, seen_from_a))

    def _kind(self, entry: EntryRow) -> str:
        return kind_of(self.name(entry)[1])

    def _numbered(self, text: str, meant: str) -> list[EntryRow]:
        if found := self._resolver.exact(text, meant):
            return found
        (term, upos), (base, kind) = split_key(text), split_key(meant)
        alike = self._new[term.lower()]
        if upos is None and not meant and alike:
            return list(alike.values())
        name = base or term.lower(), kind_of(upos or kind or "NOUN")
        if name not in alike:
            alike[name] = EntryRow(len(self._entries.ids) + len(self._names))
            self._names[alike[name]] = term, upos or kind or "NOUN"
        return [alike[name]]

    def new_terms(self, text: str) -> list[EntryRow]:
        """The user's own terms that are written so, and that the corpus has no entry for."""
        term, upos = split_key(text)
        found = self._new.get(term.lower(), {}).values()
        return [entry for entry in found if upos is None or self._kind(entry) == kind_of(upos)]

    def accepted_terms(self) -> list[EntryRow]:
        """The best entry of each accepted term, the best first."""
        standing = (
            [entry for entry in entries if self.verdicts[entry] == Verdict.ACCEPT]
            for entries in self._accepted_terms
        )
        best = dict.fromkeys(max(entries, key=self.score) for entries in standing if entries)
        return sorted(best, key=lambda entry: -self.score(entry))

    def is_new(self, entry: EntryRow) -> bool:
        return entry in self._names

    def name(self, entry: EntryRow) -> tuple[str, str]:
        """Its display form and its part of speech."""
        return self._names.get(entry) or (self._entries.term(entry), self._entries.upos(entry))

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
        above: EntryRow | None = None,
    ) -> Iterator[Link]:
        """Every relation of these types and every accepted one, once from each side.

        With `above`, only those that bear on that entry's names and on what lies above it.
        """
        table = read_table(
            self._entries.files.table("relations" if with_dictionary else "corpus-relations")
        )
        table = table.filter(compute.is_in(table["relation"], pyarrow.array(map(str, types))))
        if above is not None:
            table = links_above(table, [above, *self._accepted])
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
