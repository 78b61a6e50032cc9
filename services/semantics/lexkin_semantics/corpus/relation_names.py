"""Grammatical relations under the plain names that the model gives them."""

from typing import NamedTuple

from lexkin_semantics.words.links import INVERSE

NEARBY = "near"


class Name(NamedTuple):
    heading: str
    phrase: str


class RelationNames:
    def __init__(self, rows: list[list[str]]) -> None:
        self._names = {relation: Name(heading, phrase) for relation, heading, phrase in rows}

    def of(self, relation: str) -> Name | None:
        base, slash, _ = relation.partition("/")
        return self._names.get(base + slash)

    def is_sketched(self, relation: str) -> bool:
        return bool((name := self.of(relation)) and name.heading)

    def heading(self, relation: str, word: str) -> str:
        if (name := self.of(relation)) and name.heading:
            return name.heading.format(w=word, p=relation.partition("/")[2])
        return relation

    def phrase(self, relation: str, collocate: str) -> str:
        if name := self.of(relation):
            return name.phrase.format(c=collocate, p=relation.partition("/")[2])
        if relation == NEARBY:
            return collocate
        bare = relation.removeprefix(INVERSE)
        return (
            f"{collocate} →{bare} ~" if relation.startswith(INVERSE) else f"~ →{bare} {collocate}"
        )
