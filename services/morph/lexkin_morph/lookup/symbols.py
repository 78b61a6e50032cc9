"""The transducer's special symbols, and how a form is spelt for it."""

from enum import StrEnum

FILES = {"analyser": "analyser.hfstol", "generator": "generator.hfstol", "symbols": "morph.json"}

OPEN, CLOSE, DOT = "⟨", "⟩", "·"
JOINT = "⟨+⟩"
GUESS = "⟨guess⟩"
AS_WRITTEN = "⟨as-written⟩"
FOREIGN = "¤"  # stands for any character outside the transducer's alphabet


class Shape(StrEnum):
    LOWER = "⟨lower⟩"
    TITLE = "⟨title⟩"
    UPPER = "⟨upper⟩"
    DIGITS = "⟨digits⟩"
    SYMBOL = "⟨symbol⟩"
    MIXED = "⟨mixed⟩"  # letters with marks other than a hyphen or an apostrophe: addresses, `U.S.`


def shape(form: str) -> Shape:
    if not form.isalpha():
        if any(c.isdigit() for c in form):
            return Shape.DIGITS
        if not any(c.isalpha() for c in form):
            return Shape.SYMBOL
        if any(c.isascii() and not c.isalpha() and c not in "-'`" for c in form):
            return Shape.MIXED
    if form.isupper() and len(form) > 1:
        return Shape.UPPER
    return Shape.LOWER if form == form.lower() else Shape.TITLE


def fold(form: str) -> str:
    """Lower case, one character for each of the form's."""
    lower = form.lower()
    return lower if len(lower) == len(form) else "".join(c.lower()[0] for c in form)


def tag_symbol(tag: str) -> str:
    return OPEN + tag.replace("\t", DOT) + CLOSE


def symbol_tag(symbol: str) -> str:
    return symbol.removeprefix(OPEN).removesuffix(CLOSE).replace(DOT, "\t")
