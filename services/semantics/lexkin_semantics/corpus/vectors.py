"""The vectors of a corpus's words and terms, in its two spaces."""

import json
from typing import Any

from lexkin_semantics.store.entries import Entries
from lexkin_semantics.store.ids import WordId
from lexkin_semantics.store.space import ALIKE, RELATED, Space
from lexkin_semantics.store.words import Words
from lexkin_semantics.store.workspace import Run
from lexkin_shared.arrays.columns import Floats


class Vectors:
    """`related` chooses the space of topics, in place of that of likeness."""

    def __init__(self, run: Run, words: Words, entries: Entries) -> None:
        self._run, self._words, self._entries = run, words, entries
        self._spaces: dict[bool, Space] = {}
        self._facts: dict[bool, dict[str, Any]] = {}

    def space(self, related: bool = False) -> Space:
        """That of the single words."""
        if related not in self._spaces:
            moved = [] if related else self._entries.parted()
            self._spaces[related] = Space.open(self._run.thesaurus, _name(related), moved)
        return self._spaces[related]

    def of_terms(self, related: bool = False) -> Space:
        return self._entries.space(_name(related))

    def groups(self, related: bool = False) -> dict[str, list[int]]:
        """By part of speech: the range of its rows among the space's vectors."""
        return dict(self._facts_of(related)["groups"])

    @property
    def clusters(self) -> list[dict[str, Any]]:
        return list(self._facts_of(related=False)["clusters"])

    def placed(self, word: WordId, related: bool = False) -> tuple[Space, int] | None:
        """The space that has a vector for a word or a term, and its number there."""
        space, number = self.space(related), int(word)
        if self._words.is_term(word):
            space, number = self.of_terms(related), word - self._words.first_term
        return (space, number) if number < len(space.rows) else None

    def of(self, word: WordId, related: bool = False) -> Floats:
        """The vector of a word or a term that has one."""
        placed = self.placed(word, related)
        assert placed
        return placed[0].vector(placed[1])

    def _facts_of(self, related: bool) -> dict[str, Any]:
        if related not in self._facts:
            self._facts[related] = json.loads(self._run.built(_name(related)).read_bytes())
        return self._facts[related]


def _name(related: bool) -> str:
    return RELATED if related else ALIKE
