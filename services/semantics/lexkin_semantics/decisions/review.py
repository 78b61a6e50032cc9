"""The entries and their relations as the user has decided them. Every answer is read from here."""

import json
from collections import defaultdict
from collections.abc import Container, Hashable, Iterable, Iterator
from typing import Any, NamedTuple

from lexkin_semantics.decisions.table import Decision
from lexkin_semantics.store.entries import Entries
from lexkin_semantics.store.storage import read_table
from lexkin_shared.linguistics.tags import split_key
from lexkin_shared.settings.choices import RelationType, Verdict

USER = "user"  # the source of an accepted relation


class Link(NamedTuple):
    entry: int
    other: int
    relation: RelationType
    confidence: float
    sources: list[list[str]]  # pairs of a source and what it says

    @property
    def is_accepted(self) -> bool:
        return bool(self.sources) and self.sources[0][0] == USER


class Review:
    """A term that the user named and the corpus has no entry for is numbered after the entries."""

    def __init__(self, entries: Entries, decisions: Iterable[Decision]) -> None:
        self._entries = entries
        self._new: dict[str, int] = {}  # by lower case
        self._names: dict[int, tuple[str, str]] = {}
        self.verdicts: dict[int, Verdict] = {}
        self._accepted: dict[int, dict[int, RelationType]] = defaultdict(dict)
        self._rejected: set[tuple[int, int, RelationType]] = set()
        for decision in decisions:
            self._apply(decision)
        self._unwanted = {entry for entry, v in self.verdicts.items() if v == Verdict.REJECT}

    def _apply(self, decision: Decision) -> None:
        x, relation = self._numbered(decision.term), decision.relation
        if relation is None:
            self.verdicts[x] = decision.verdict
            return
        y = self._numbered(decision.other)
        for a, b, own in ((x, y, relation), (y, x, relation.inverse)) if x != y else ():
            if decision.verdict == Verdict.ACCEPT:
                self._accepted[a][b] = own
                self._rejected.discard((a, b, own))
            else:
                self._rejected.add((a, b, own))

    def _numbered(self, text: str) -> int:
        if found := self.find(text):
            return found[0]
        term, upos = split_key(text)
        number = self._new[term.lower()] = len(self._entries.ids) + len(self._new)
        self._names[number] = term, upos or "NOUN"
        return number

    def subject(self, decision: Decision) -> Hashable:
        """What a decision is about, however its terms are spelt and from whichever side."""
        x, y = (
            next(iter(self.find(text)), split_key(text)[0].lower())
            for text in (decision.term, decision.other)
        )
        if decision.relation is None:
            return x
        return frozenset([(x, decision.relation), (y, decision.relation.inverse)])

    def find(self, text: str) -> list[int]:
        """`Entries.find`, or else a term of the user's own."""
        new = self._new.get(split_key(text)[0].lower())
        return self._entries.find(text) or ([] if new is None else [new])

    def is_new(self, entry: int) -> bool:
        return entry in self._names

    def name(self, entry: int) -> tuple[str, str]:
        """Its display form and its part of speech."""
        return self._names.get(entry) or (self._entries.term(entry), self._entries.upos(entry))

    def forms(self, entry: int) -> list[str]:
        return [self._names[entry][0]] if self.is_new(entry) else self._entries.forms(entry)

    def count(self, entry: int) -> int:
        return 0 if self.is_new(entry) else int(self._entries.counts[entry])

    @property
    def rejections(self) -> int:
        return len(self._rejected) + len(self._unwanted)

    def is_rejected(self, entry: int) -> bool:
        return entry in self._unwanted

    def rejects(self, entry: int, other: int, relation: RelationType) -> bool:
        """Whether the user rejected this relation itself."""
        return (entry, other, relation) in self._rejected

    def rejected_pairs(self, relations: Container[RelationType]) -> list[tuple[int, int]]:
        """The pairs for which the user rejected one of these relations, and accepted none."""
        return [
            (x, y)
            for x, y, relation in self._rejected
            if relation in relations and self._accepted.get(x, {}).get(y) not in relations
        ]

    def allows(self, entry: int, other: int, relation: RelationType) -> bool:
        """Whether the user rejected neither the relation nor one of its entries."""
        return not (self.rejects(entry, other, relation) or {entry, other} & self._unwanted)

    def links(self, entry: int) -> list[Link]:
        """An entry's relations."""
        rows = self._entries.table("relations").rows(entry)
        return list(self._decided({name: own.tolist() for name, own in rows.items()}, [entry]))

    def all_links(self, with_dictionary: bool = True) -> Iterator[Link]:
        """Every relation, once from each side."""
        table = read_table(
            self._entries.files.table("relations" if with_dictionary else "corpus-relations")
        )
        return self._decided(table.to_pydict(), list(self._accepted))

    def _decided(self, stored: dict[str, list[Any]], entries: list[int]) -> Iterator[Link]:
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
