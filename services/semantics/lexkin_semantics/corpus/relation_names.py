"""Relations under plain names, from `relations.tsv`."""

from functools import cache
from importlib.resources import files
from typing import NamedTuple

from lexkin_semantics.words.links import INVERSE

NEARBY = "near"


class Name(NamedTuple):
    heading: str
    phrase: str


@cache
def _names() -> dict[str, Name]:
    lines = files(__package__).joinpath("relations.tsv").read_text(encoding="utf-8").splitlines()
    rows = [line.split("\t") for line in lines if not line.startswith("#")]
    return {relation: Name(*texts) for relation, *texts in rows}


def name_of(relation: str) -> Name | None:
    base, slash, _ = relation.partition("/")
    return _names().get(base + slash)


def is_sketched(relation: str) -> bool:
    return bool((name := name_of(relation)) and name.heading)


def heading(relation: str, word: str) -> str:
    name = name_of(relation)
    return (
        name.heading.format(w=word, p=relation.partition("/")[2])
        if name and name.heading
        else relation
    )


def phrase(relation: str, collocate: str) -> str:
    if name := name_of(relation):
        return name.phrase.format(c=collocate, p=relation.partition("/")[2])
    if relation == NEARBY:
        return collocate
    bare = relation.removeprefix(INVERSE)
    return f"{collocate} →{bare} ~" if relation.startswith(INVERSE) else f"~ →{bare} {collocate}"
