"""How near a text is to a name's exact spelling. It decides between two names that both fit."""

import re
from itertools import pairwise
from typing import NamedTuple

from lexkin_shared.linguistics.plain_forms import plain

# A hyphen that is there or not outweighs any capitals, and an ending outweighs one capital.
GAP, OTHER_GAP, ENDING, CAPITAL = 100.0, 50.0, 1.5, 1.0

_LETTER = re.compile(r"([\s-]*)([^\s-])")


class _Letter(NamedTuple):
    gap: str  # before it: nothing, a space, a hyphen, or a hyphen and a line's end
    letter: str


def distance(found: str, name: str, may_start_large: bool, is_heading: bool) -> float:
    """Capitals count for nothing where a sentence's start or a heading calls for them."""
    ours, theirs = _letters(found), _letters(name)
    total = 0.0 if len(ours) == len(theirs) else ENDING
    for at, (written, named) in enumerate(zip(ours, theirs, strict=False)):
        if written.letter.lower() != named.letter.lower():
            return max(total, ENDING)
        if written.gap != named.gap and (written.gap != "-\n" or named.gap == " "):
            total += OTHER_GAP if written.gap and named.gap else GAP
        starts_word = not at or written.gap != ""
        is_free = (not at and may_start_large) or (is_heading and (starts_word or found.isupper()))
        if written.letter != named.letter and not (is_free and written.letter.isupper()):
            total += CAPITAL
    return total


def is_camel_case(found: str, name: str) -> bool:
    """Whether it is the name as a programmer writes it, such as `whiteList` or `MasterNode`."""
    pairs = zip(_letters(found), _letters(name), strict=False)
    return any(
        before.letter.islower()
        and written.letter.isupper()
        and not written.gap
        and (named.gap or (found[0].islower() and named.letter.islower()))
        for (before, _), (written, named) in pairwise(pairs)
    )


def _letters(text: str) -> list[_Letter]:
    broken = re.sub(r"[-‐][ \t\r]*\n\s*", "- ", text)
    return [_Letter(_gap(gap), letter) for gap, letter in _LETTER.findall(plain(broken))]


def _gap(written: str) -> str:
    if written in ("", "-"):
        return written
    return "-\n" if "-" in written else " "
