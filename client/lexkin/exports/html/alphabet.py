"""The index from A to Z, in pages that stay quick to load."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import Generic, NamedTuple, TypeVar

from lexkin.exports.html.file_names import folded, numbered
from lexkin_semantics.concepts.scheme import Glossary
from lexkin_semantics.results import Concept
from lexkin_semantics.vocabulary.records import DEPRECATED, is_language

PAGE_LINES = 1000
_SIGNS = "#"  # the letter of the names that begin with no letter of an alphabet
_CAPTION = 12  # characters

Line = TypeVar("Line")


class Name(NamedTuple):
    """A line of the index."""

    text: str
    concept: Concept
    is_deprecated: bool


@dataclass(frozen=True)
class Part(Generic[Line]):
    """One page of an alphabetical list."""

    page: str
    caption: str  # how its first line begins
    lines: list[Line]


def letters(glossary: Glossary) -> dict[str, list[Part[Name]]]:
    """Every name in the glossary's language under its first letter, and every concept's label."""
    names = (name for concept in glossary.concepts for name in _names(concept, glossary.language))
    found = defaultdict(list)
    for name in sorted(names, key=lambda name: alphabetical(name.text)):
        first = "".join(alphabetical(name.text)[0])[:1]
        found[first.upper()[0] if first.islower() else _SIGNS].append(name)
    return {
        letter: in_parts(found[letter], partial(numbered, _page(letter)), attrgetter("text"))
        for letter in sorted(found, key=lambda letter: (letter == _SIGNS, letter))
    }


def alphabetical(text: str) -> tuple[list[str], str]:
    return re.findall(r"[^\W_]+", folded(text)), text


def in_parts(
    lines: list[Line], page_of: Callable[[int], str], text_of: Callable[[Line], str]
) -> list[Part[Line]]:
    """They are of one length, so that no page has only a few lines."""
    size = -(-len(lines) // -(-len(lines) // PAGE_LINES))
    return [
        Part(page_of(number), text_of(lines[start])[:_CAPTION].strip(), lines[start : start + size])
        for number, start in enumerate(range(0, len(lines), size), 1)
    ]


def _names(concept: Concept, language: str) -> list[Name]:
    found = dict[str, Name]()
    for label in sorted(concept.labels, key=lambda label: label.status == DEPRECATED):
        if label.text == concept.label or is_language(label.language or language, language):
            found.setdefault(label.text, Name(label.text, concept, label.status == DEPRECATED))
    return list(found.values()) or [Name(concept.label, concept, False)]


def _page(letter: str) -> str:
    if letter == _SIGNS:
        return "letters/other.html"
    return f"letters/{letter.lower() if letter.isascii() else f'u{ord(letter):04x}'}.html"
