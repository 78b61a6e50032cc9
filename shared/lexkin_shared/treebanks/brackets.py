"""Phrase-structure trees in the Penn Treebank's brackets."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lexkin_shared.errors import InputError
from lexkin_shared.treebanks.conllu import read_utf8

MAX_DEPTH = 300
_PART = re.compile(r"[()]|[^\s()]+")
_ROOTS = ("", "ROOT", "TOP")
_ESCAPES = {ord("("): "-LRB-", ord(")"): "-RRB-"}


@dataclass(frozen=True)
class Phrase:
    """A tag over a word, or a label over phrases. A tree's top has an empty label."""

    label: str
    children: "tuple[Phrase, ...]" = ()
    word: str = ""

    def leaves(self) -> "list[Phrase]":
        return [self] if self.word else [leaf for child in self.children for leaf in child.leaves()]

    def spans(self, start: int = 0) -> "Iterator[tuple[Phrase, int, int]]":
        """Each phrase above the tags with its first word and its end, inner phrases first."""
        stop = start
        for child in self.children:
            yield from child.spans(stop)
            stop += len(child.leaves())
        if self.children:
            yield self, start, stop

    def __str__(self) -> str:
        return f"({self.label} {escaped(self.word) or ' '.join(map(str, self.children))})"


def escaped(word: str) -> str:
    return "_".join(word.split()).translate(_ESCAPES)


def is_bracketed(path: Path) -> bool:
    return path.suffix.lower() == ".mrg" or read_utf8(path).lstrip().startswith("(")


def read_brackets(path: Path) -> list[Phrase]:
    """A file's trees, without function labels, indices and empty elements."""
    if not (trees := list(parse_brackets(read_utf8(path), str(path)))):
        raise InputError(f"{path} holds no trees")
    return trees


def parse_brackets(text: str, name: str) -> Iterator[Phrase]:
    """Yield the trees in a text. A tree may take several lines."""
    open_: list[tuple[int, list[str], list[Phrase | None]]] = []  # line, label and word, children
    for number, line in enumerate(text.split("\n"), 1):
        for part in _PART.findall(line):
            place = f"{name}, line {number}"
            if part == "(":
                if len(open_) >= MAX_DEPTH or (len(open_) > 1 and not open_[-1][1]):
                    raise InputError(f"{name}, line {open_[0][0]}: the tree is not closed")
                open_.append((number, [], []))
            elif not open_:
                raise InputError(f"{place}: {part!r} stands outside a tree")
            elif part != ")":
                if open_[-1][2] or len(open_[-1][1]) > 1:
                    raise InputError(f"{place}: the word {part!r} has no tag of its own")
                open_[-1][1].append(part)
            else:
                _, names, children = open_.pop()
                if (len(names) == 2) == bool(children):
                    raise InputError(f"{place}: a bracket needs either a word or other brackets")
                phrase = _cleaned(names, [child for child in children if child])
                if open_:
                    open_[-1][2].append(phrase)
                elif phrase:
                    is_top = phrase.label in _ROOTS and not phrase.word
                    yield Phrase("", phrase.children if is_top else (phrase,))
    if open_:
        raise InputError(f"{name}, line {open_[0][0]}: the tree is not closed")


def _cleaned(names: list[str], children: list[Phrase]) -> Phrase | None:
    label, word = [*names, "", ""][:2]
    if label == "-NONE-" or not (word or children):
        return None
    return Phrase(
        label if label[:1] == "-" else re.split(r"(?<=.)[-=]", label)[0], tuple(children), word
    )
