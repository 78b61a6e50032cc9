"""How the automata see characters: by themselves, or by their class."""

import unicodedata
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

import numpy as np

from lexkin_shared.arrays.columns import Ints, in_use
from lexkin_shared.linguistics.plain_forms import INVISIBLE, PLAIN


class Kind(IntEnum):
    """The character classes. The source files use these names."""

    Upper = 0
    Lower = 1
    Caseless = 2
    Digit = 3
    Unspaced = 4
    Currency = 5
    Emoji = 6
    Flag = 7
    Other = 8
    Space = 9
    Newline = 10
    Paragraph = 11
    Mark = 12  # an accent: part of the character before it
    Invisible = 13


FILLER = "\x01"  # takes the place of a character that is to be passed over
_JOINER = 0x200D
_UNSPACED = ("CJK", "HIRAGANA", "KATAKANA", "THAI", "LAO", "KHMER", "MYANMAR", "IDEOGRAPHIC")
_BY_CATEGORY = {
    "Lu": Kind.Upper,
    "Lt": Kind.Upper,
    "Ll": Kind.Lower,
    "Lm": Kind.Caseless,
    "Lo": Kind.Caseless,
    "Nd": Kind.Digit,
    "No": Kind.Digit,
    "Sc": Kind.Currency,
    "Mn": Kind.Mark,
    "Mc": Kind.Mark,
    "Me": Kind.Mark,
    "Cc": Kind.Invisible,
    "Cf": Kind.Invisible,
}


@lru_cache(maxsize=1 << 16)
def classify(character: str) -> tuple[str, Kind]:
    """The character's base (no accent, straight, not full-width) and its class."""
    code = ord(character)
    if character in "\n\r\x85\u2028":
        return "", Kind.Newline
    if character == "\u2029":
        return "", Kind.Paragraph
    if character.isspace():
        return "", Kind.Space
    if character in PLAIN:
        return PLAIN[character].replace("--", "—"), Kind.Other
    if character in INVISIBLE:
        return "", Kind.Invisible
    if 0x1F3FB <= code <= 0x1F3FF:  # skin tones
        return "", Kind.Mark
    if 0x1F1E6 <= code <= 0x1F1FF:
        return character, Kind.Flag
    if 0x1F000 <= code <= 0x1FAFF or 0x2600 <= code <= 0x27BF or 0x2B00 <= code <= 0x2BFF:
        return character, Kind.Emoji
    kind = _BY_CATEGORY.get(unicodedata.category(character), Kind.Other)
    if kind == Kind.Caseless and unicodedata.name(character, "").startswith(_UNSPACED):
        kind = Kind.Unspaced
    base = [c for c in unicodedata.normalize("NFKD", character) if not unicodedata.combining(c)]
    return (base[0] if len(base) == 1 and not base[0].isspace() else character), kind


def lexicon_symbols(form: str) -> list[str]:
    classified = map(classify, form)
    return [base.lower() or kind.name for base, kind in classified if kind < Kind.Mark]


@dataclass(frozen=True)
class Visible:
    """A text without its accents and invisible characters, which the automata skip."""

    offset: Ints  # each visible character's place in the text, and then the text's length
    character: Ints  # an index into `characters`
    characters: list[str]
    kind: Ints


def visible(text: str) -> Visible:
    codes = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32).copy()
    codes[:-1][(codes[:-1] == ord("\r")) & (codes[1:] == ord("\n"))] = ord(" ")
    present, renumbered = in_use(codes, int(codes.max(initial=0)) + 1)
    characters = [chr(code) for code in np.flatnonzero(present).tolist()]
    character = renumbered[codes]
    kind = np.array([classify(c)[1] for c in characters], np.uint8)[character]

    kind[1:][(codes[:-1] == _JOINER) & (kind[1:] == Kind.Emoji)] = Kind.Mark
    shown = np.flatnonzero(kind != Kind.Invisible)
    before = np.append(Kind.Space, kind[shown[:-1]])[: len(shown)]
    stray = (kind[shown] == Kind.Mark) & (before >= Kind.Space) & (before <= Kind.Paragraph)
    kind[shown[stray]] = Kind.Other  # an accent with nothing to sit on is a symbol

    kept = np.flatnonzero(kind < Kind.Mark)
    return Visible(
        np.append(kept, len(codes)).astype(np.int32), character[kept], characters, kind[kept]
    )
