"""The model's `patterns.tsv`: the ways in which writers state a relation."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from lexkin_semantics.definitions.word_sets import spelt_out
from lexkin_semantics.terms.language import Language
from lexkin_shared.errors import ModelError
from lexkin_shared.linguistics.xfst import read_rows

FILE = "patterns.tsv"
KINDS = ("kind", "definition", "alias", "gloss", "contrast", "choice", "list")


class Item(NamedTuple):
    slot: str  # X or Y; empty for a word
    words: frozenset[str]
    is_optional: bool
    is_list: bool
    is_plural: bool = False


@dataclass(frozen=True)
class Pattern:
    kind: str
    name: str  # as evidence shows it
    before: list[Item]  # the anchor, nearest first
    anchor: Item
    after: list[Item]

    @cached_property
    def has_word(self) -> bool:
        """Whether it needs more than punctuation."""
        items = (self.anchor, *self.before, *self.after)
        return any(min(i.words)[0].isalpha() for i in items if i.words and not i.is_optional)

    @cached_property
    def needs_plural(self) -> bool:
        """Its words have other uses, as `comme` has, and only a plural Y makes examples likely."""
        return any(item.is_plural for item in (*self.before, *self.after))

    @cached_property
    def lists(self) -> set[str]:
        """The slots that take a list."""
        return {item.slot for item in (*self.before, *self.after) if item.is_list}


def read_patterns(language: Language) -> dict[str, list[Pattern]]:
    """The language's patterns, under each word that may anchor one."""
    by_anchor = defaultdict(list)
    for kind, text, _ in _rows(language):
        items = [_item(part) for part in text.split()]
        required = [at for at, item in enumerate(items) if item.words and not item.is_optional]
        if (
            kind not in KINDS
            or not required
            or sorted(i.slot for i in items if i.slot) != ["X", "Y"]
        ):
            raise ModelError(
                f"{language.folder / FILE}: {text!r} needs an X, a Y, a word, "
                f"and one of the kinds {', '.join(KINDS)}"
            )
        at = max(required, key=lambda at: min(map(len, items[at].words)))  # long words are rare
        for word in items[at].words:
            by_anchor[word].append(
                Pattern(kind, _name(text), items[:at][::-1], items[at], items[at + 1 :])
            )
    return dict(by_anchor)


def weighed_names(language: Language) -> dict[str, str]:
    """By a pattern's name: that of the pattern whose weights it takes, if it takes another's."""
    return {_name(text): other for _, text, other in _rows(language) if other}


def _rows(language: Language) -> list[tuple[str, str, str]]:
    """The kind, the pattern, and the third column, which may be left out."""
    rows = read_rows(language.folder / FILE)
    if wrong := [row for row in rows if len(row) not in (2, 3)]:
        raise ModelError(f"{language.folder / FILE}: {wrong[0][0]!r} needs 2 columns or 3")
    patterns = spelt_out([row[1] for row in rows], language)
    return [(row[0], text, "".join(row[2:])) for row, text in zip(rows, patterns, strict=True)]


def _name(text: str) -> str:
    parts = ("Y" if part == "Ys" else part for part in text.split() if part[-1] != "?")
    return " ".join(part.split("|")[0].rstrip("+") for part in parts)


def _item(text: str) -> Item:
    if text.rstrip("+") in ("X", "Y"):
        return Item(text[0], frozenset(), False, text.endswith("+"))
    if text == "Ys":
        return Item("Y", frozenset(), False, False, is_plural=True)
    is_optional = len(text) > 1 and text.endswith("?")
    return Item("", frozenset((text[:-1] if is_optional else text).split("|")), is_optional, False)
