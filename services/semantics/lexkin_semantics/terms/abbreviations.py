"""Definitions of abbreviations in a text: `heart failure (HF)`, or `HF (heart failure)`.

The short form's characters are aligned with the words beside it. The cheapest alignment wins, if it
is cheap enough. The costs were set on half of the Ab3P corpus.
"""

import re
from collections.abc import Callable, Container, Iterator
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

from lexkin_semantics.terms.orthography import Orthography, singular
from lexkin_shared.linguistics.plain_forms import is_acronym, unaccented

COSTS = {
    "next letter": 0.25,  # a letter right after the one matched before it
    "inner letter": 0.6,  # a later letter of a word whose first was matched
    "hidden letter": 1.6,  # the first matched letter of a word is not its first
    "hidden start": 1.0,  # more, if that is the long form's first word
    "missing letter": 2.6,
    "missing digit": 1.2,
    "skipped word": 1.2,
    "skipped part": 0.4,  # of a hyphenated word
    "skipped function word": 0.15,
    "function word first": 2.5,
    "punctuation": 0.8,  # inside the long form
    "turned": 1.4,  # the short form's end comes first, as in `intracellular pH (pHi)`
    "no capital": 0.9,  # in the short form
    "plain word": 1.2,  # it has four letters or more, and no capital after the first
    "one letter": 0.9,
    "long form in brackets": 0.6,
    "no brackets": 1.0,
}
LIMIT, LIMIT_PER_LETTER = 0.4, 0.65  # the most that a definition may cost
MAX_SHORT, MAX_SHORT_WORDS, MAX_LONG = 14, 2, 160  # characters, words, characters
_NO_MATCH, _SLACK = 1e3, 1e-9  # the slack is for rounding

_BRACKETS = re.compile(
    r"\((?<=\s.)(?=((?:[^()]|\([^()]{1,20}\)){1,200})\))|\[(?<=\s.)(?=([^\[\]]{1,200})\])"
)
_LEGEND = re.compile(r"[;:.] ([^\W\d_][\w-]{1,9})(?:,| =|:) ([^\W\d_][^;:.,()]{3,80})(?=[;.])")
_CLAUSE_END = re.compile(r"(?s).*(?:[.?!;:]\s|\n\s*\n|[\"“”])")
_ELISION = re.compile(r"(?<=[^\W\d_]['’])[^\W\d_]{2}")  # as in `l'héparine`
_PART = re.compile(r"[^\W\d_]+|\d+")


class Definition(NamedTuple):
    short: tuple[int, int]  # offsets into the text
    long: tuple[int, int]
    margin: float  # how far its cost stays under the limit


def definitions(
    text: str, function_words: Container[str], orthography: Orthography
) -> Iterator[Definition]:
    """The definitions in a text. `function_words` are cheap to skip."""
    aligned = partial(_aligned, text, function_words, orthography)
    for found in _BRACKETS.finditer(text):
        start, end = found.span(found.lastindex or 0)
        before = _clause_before(text, found.start())
        first, *rest = (
            m.span() for m in re.compile(r"(?:[^;,]|,(?!\s))+|$").finditer(text, start, end)
        )
        first = _stripped(text, *first)
        last_word = (
            max(text.rfind(" ", *before), text.rfind("\n", *before), before[0] - 1) + 1,
            before[1],
        )
        options = [
            aligned(first, before, 0),
            aligned(last_word, first, COSTS["long form in brackets"], whole=True),
            *(
                aligned(_stripped(text, *second), first, COSTS["no brackets"], whole=True)
                for second in rest[:1]
            ),
        ]
        if best := max(filter(None, options), key=lambda option: option.margin, default=None):
            yield best
    for found in _LEGEND.finditer(text):
        if best := aligned(found.span(1), found.span(2), COSTS["no brackets"], whole=True):
            yield best


def _clause_before(text: str, end: int) -> tuple[int, int]:
    start, end = _stripped(text, max(end - MAX_LONG, 0), end)
    boundary = _CLAUSE_END.match(text, start, end)
    return _stripped(text, boundary.end() if boundary else start, end)


def _stripped(text: str, start: int, end: int) -> tuple[int, int]:
    while start < end and (text[start].isspace() or text[start] in '"“‘'):
        start += 1
    while start < end and (text[end - 1].isspace() or text[end - 1] in '"”’,;:'):
        end -= 1
    return start, end


@cache
def _not_short(small_letter: str) -> re.Pattern[str]:
    """Matches a formula, a number with its unit, and the likes of `e.g.`."""
    measure, dotted = rf"^\W*[\d.,\s-]+{small_letter}{{0,3}}$", rf"^(?:{small_letter}\.){{2}}$"
    return re.compile(rf"[=<>%±*\"@]|{measure}|{dotted}|\s\d{{3}}|\d\.\d|^\d+ ")


def _may_be_short(short: str, orthography: Orthography) -> bool:
    return (
        0 < len(short) <= MAX_SHORT
        and len(words := short.split()) <= MAX_SHORT_WORDS
        and any(map(str.isalpha, short))
        and short.count("(") == short.count(")")
        and not _not_short(orthography.small_letter).search(short)
        and not (len(words) > 1 and short[1:].islower() and max(map(len, words)) > 4)
    )


def _aligned(
    text: str,
    function_words: Container[str],
    orthography: Orthography,
    short: tuple[int, int],
    room: tuple[int, int],
    cost: float,
    whole: bool = False,
) -> Definition | None:
    """The best long form that ends where `room` does. With `whole`, it must fill the room."""
    written = text[slice(*short)]
    if (whole and not is_acronym(written)) or not _may_be_short(written, orthography):
        return None
    stem = singular(written, orthography.plurals)
    letters = "".join(
        filter(str.isalnum, unaccented(stem if stem[-1].isupper() else written).lower())
    )
    if len(letters) == 1 and (whole or not written[0].isupper()):
        return None
    cost += COSTS["no capital"] * written.islower() + COSTS["one letter"] * (len(letters) == 1)
    parts = list(_PART.finditer(text, *room))
    if whole and len(parts) > 2 * len(letters) + 2:
        return None
    parts = parts[-2 * len(letters) - 4 :]
    cost += COSTS["plain word"] * (
        len(letters) > 3 and written.isalpha() and not is_acronym(written)
    )
    limit = LIMIT + LIMIT_PER_LETTER * min(len(letters), 5)
    present = set(unaccented(text[parts[0].start() : room[1]]).lower() if parts else "")
    least = cost + sum(_missing(letter) for letter in letters if letter not in present) - _SLACK
    if least >= limit:
        return None
    aligner = partial(_aligner, text, parts, function_words, orthography)
    cheapest, skips = aligner(letters)
    tail = re.search(f"{orthography.small_letter}+$|.$", "".join(filter(str.isalnum, written)))
    turn = len(tail[0]) if tail and is_acronym(written) and len(letters) > 2 else 0
    turned = None
    best, matched = (limit, 0), sum(map(present.__contains__, letters))
    for at in reversed(range(min(len(parts), 1) if whole else len(parts))):
        # A word without a letter is skipped, so no longer form can cost less than this.
        bound = least + sum(sorted(skips[at:])[: max(len(parts) - at - matched, 0)])
        if bound > best[0]:
            break
        part = parts[at]
        start = _word_start(text, part.start(), room[0])
        long = text[start : room[1]]
        is_balanced = long.count("(") == long.count(")") and long.count("[") == long.count("]")
        digits = set(filter(str.isdigit, long))
        if digits and digits.isdisjoint(letters) and not letters.isalpha():
            continue
        if (
            is_balanced
            and long[0] != "-"
            and len(long) > len(written) + 1
            and written.lower() not in long.lower().split()
        ):
            opening = COSTS["function word first"] * (
                part[0].lower() in function_words and part[0] not in orthography.labels
            )
            alignment = cheapest(0, at)
            if turn and bound + opening + COSTS["turned"] <= best[0]:
                turned = turned or aligner(letters[-turn:] + letters[:-turn])[0]
                alignment = min(alignment, COSTS["turned"] + turned(0, at))
            best = min(best, (cost + opening + alignment, -start))
    total, start = best
    return Definition(short, (-start, room[1]), limit - total) if total < limit else None


def _missing(letter: str) -> float:
    return COSTS["missing digit" if letter.isdigit() else "missing letter"]


def _word_start(text: str, at: int, limit: int) -> int:
    """Where the word that holds this place starts. A slash, a bracket or an elision parts words."""
    depth = 0
    while at > limit and not text[at - 1].isspace():
        depth += (text[at - 1] in ")]") - (text[at - 1] in "([")
        if depth < 0 or text[at - 1] in "/—–" or text[at - 2 : at] == "--":
            break
        if _ELISION.match(text, at):
            break
        at -= 1
    return at


def _aligner(
    text: str,
    parts: list[re.Match[str]],
    function_words: Container[str],
    orthography: Orthography,
    letters: str,
) -> tuple[Callable[[int, int], float], list[float]]:
    """A function for the least cost of the letters from `i` over the parts from `at`.

    With it comes the cost of skipping each part.
    """
    words = [unaccented(part[0]).lower() for part in parts]
    gaps = ["", *(text[a.end() : b.start()] for a, b in pairwise(parts)), ""]
    endings = [ending.lstrip("'") for ending in orthography.possessives]

    def skipped(at: int) -> float:
        if words[at] in function_words or words[at] in endings or words[at].isdigit():
            return COSTS["skipped function word"]
        stands_alone = all(gap != "-" for gap in gaps[at : at + 2])
        return COSTS["skipped word" if stands_alone else "skipped part"]

    skips, missing = list(map(skipped, range(len(words)))), list(map(_missing, letters))

    @cache
    def at_word(i: int, at: int) -> float:
        if at == len(words):
            return sum(missing[i:])
        options = [skips[at] + after_word(i, at) if i else _NO_MATCH]
        if i < len(letters):
            if i or letters[i].isdigit():
                options.append(missing[i] + at_word(i + 1, at))
            if (place := words[at].find(letters[i])) >= 0:
                hidden = COSTS["hidden letter"] + COSTS["hidden start"] * (i == 0)
                options.append(hidden * (place > 0) + in_word(i + 1, at, place))
        return min(options)

    def after_word(i: int, at: int) -> float:
        return COSTS["punctuation"] * (
            gaps[at + 1].strip() in (",", "(") and gaps[at + 1] != ","
        ) + at_word(i, at + 1)

    @cache
    def in_word(i: int, at: int, place: int) -> float:
        options = [after_word(i, at)]
        if i < len(letters):
            options.append(missing[i] + in_word(i + 1, at, place))
            if (later := words[at].find(letters[i], place + 1)) >= 0:
                step = COSTS["next letter" if later == place + 1 else "inner letter"]
                options.append(step + in_word(i + 1, at, later))
        return min(options)

    return at_word, skips
