"""The stretches of a batch that a sentence may define."""

import bisect
import re
from collections.abc import Iterator
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from lexkin_semantics.terms.candidates import MAX_UNITS, Chunks, Span
from lexkin_semantics.terms.units import NOMINAL, Units
from lexkin_shared.arrays.columns import Flags, Ints
from lexkin_shared.linguistics.tags import CONTENT

QUOTES = ('"', "'")
SEPARATORS = (":", "-", "--", "=")  # between a glossary's term and its definition

_NUMBERING = re.compile(r"(?:[•◦▪*·–-]|\(?(?:\d[\d.]*|[^\W\d_]|[ivx]+)\)|\d+\.[\d.]*)\s+")


class Definiendum(NamedTuple):
    span: Span
    before: int  # the unit before it, its determiner and its quotation marks
    after: int
    is_quoted: bool
    is_set_off: bool  # by quotation marks or the layout, so that its tags do not matter

    @property
    def is_entry(self) -> bool:
        """Whether it heads a line, as in a glossary."""
        return self.is_set_off and not self.is_quoted


def sentences_of(units: Units) -> list[range]:
    """Each sentence's units, without the number or the bullet before it and the brackets around."""
    found = []
    for first, stop in pairwise(units.firsts):
        if numbering := _NUMBERING.match(units.text, units.start[first]):
            first = bisect.bisect_left(units.start, numbering.end(), first, stop - 1)
        if units.spelt[first] == "(" and stop - first > 2:
            inside = units.spelt[first + 1 : stop - 1]
            if inside.count("(") == inside.count(")"):
                first, stop = first + 1, stop - (units.spelt[stop - 1] == ")")
        found.append(range(first, stop))
    return found


class Definienda:
    """The whole noun phrases and adjectives, and what is set off. Its columns are by term."""

    def __init__(self, chunks: Chunks, loose: Ints, sentences: list[range]) -> None:
        """`loose` are the rows of `Span` that join noun phrases, whatever the tree says."""
        units, spans, set_off = (
            chunks.units,
            _spans(chunks, loose),
            _set_off(chunks.units, sentences),
        )
        by_ends = set_off | spans
        ends = np.fromiter(chain.from_iterable(by_ends), np.int64).reshape(-1, 2)
        (first, last), self.head = ends.T, np.fromiter(by_ends.values(), np.int64)
        opening = np.array([s.start for s in sentences], np.int64)[units.columns["sentence"][first]]
        is_quote = np.append(units.is_spelt(QUOTES), False)
        is_quoted = (first > opening) & is_quote[first - 1] & is_quote[last + 1]
        before, self.after = first - 1 - is_quoted, last + 1 + is_quoted
        is_determiner = units.is_among("upos", ["DET"]) | units.has("Poss=Yes")
        self.before = before - ((before >= opening) & is_determiner[before])
        self.opens, self.is_quoted = self.before < opening, is_quoted
        is_set_off = np.arange(len(first)) < len(set_off)
        self._rows = np.column_stack(
            [ends, self.head, self.before, self.after, is_quoted, is_set_off]
        )
        order = np.lexsort((last, first))
        self._longest = np.full(len(is_quote), -1)
        self._longest[first[order]] = order

    def chosen(self, terms: Flags) -> list[Definiendum]:
        return list(map(_definiendum, self._rows[terms].tolist()))

    def longest_at(self, first: int) -> Definiendum | None:
        row = self._longest[first]
        return _definiendum(self._rows[row].tolist()) if row >= 0 else None


def _definiendum(row: list[int]) -> Definiendum:
    first, last, head, before, after, is_quoted, is_set_off = row
    return Definiendum(Span(first, last, head), before, after, bool(is_quoted), bool(is_set_off))


def _spans(chunks: Chunks, loose: Ints) -> dict[tuple[int, int], int]:
    """Each one's head, by its first and last units."""
    units = chunks.units
    (words, is_word_whole), (phrases, is_whole) = chunks.words(), chunks.phrases()
    words = words[is_word_whole & units.is_among("upos", (*NOMINAL, "ADJ"))[words]]
    whole = np.concatenate([np.column_stack([words] * 3), phrases[is_whole]])
    joined = np.concatenate([loose, phrases[~is_whole]])
    joined = joined[np.isin(joined[:, 0], whole[:, 0]) & np.isin(joined[:, 1], whole[:, 1])]
    firsts, lasts, heads = np.concatenate([joined, whole]).T.tolist()
    spans = dict(zip(zip(firsts, lasts, strict=True), heads, strict=True))
    announcing = chunks.language.words("announcing")
    for first, last in [s for s in spans if units.spelt[s[0]] in announcing] if announcing else ():
        if first < last and units.upos[first + 1] in NOMINAL:  # `der Begriff Repowering`
            del spans[first, last]
            spans[first + 1, last] = first + 1
    return spans


def _set_off(units: Units, sentences: list[range]) -> dict[tuple[int, int], int]:
    found = (*_quoted(units), *_glossed(units, sentences))
    return {(span.first, span.last): span.head for span in found}


def headwords(units: Units, sentences: list[range]) -> Iterator[tuple[Span, range]]:
    """The terms that are a whole line or sentence, each with the sentence that follows."""
    for sentence, text in enumerate(sentences):
        first, stop = text.start, text.stop
        for at in range(first + 1, min(stop, first + MAX_UNITS + 1)):
            if "\n" in units.text[units.end[at - 1] : units.start[at]]:
                if units.text[units.start[at]].isupper() and opens_line(units, first):
                    yield from ((span, range(at, stop)) for span in _term(units, first, at - 1))
                break
        last = stop - 1 - (units.spelt[stop - 1] in (".", ":"))
        if (
            last - first < MAX_UNITS
            and units.piece[sentence + 1 : sentence + 2] == [units.piece[sentence]]
            and opens_line(units, first)
        ):
            yield from ((span, sentences[sentence + 1]) for span in _term(units, first, last))


def opens_line(units: Units, unit: int) -> bool:
    """Whether the unit's sentence does."""
    sentence = units.sentence[unit]
    first = units.firsts[sentence]
    if sentence == 0 or units.piece[sentence - 1] != units.piece[sentence]:
        return True
    return "\n" in units.text[units.end[first - 1] : units.start[first]]


def _quoted(units: Units) -> Iterator[Span]:
    marks = np.flatnonzero(units.is_among("upos", ["PUNCT"]) & units.is_spelt(QUOTES)).tolist()
    for opening, closing in pairwise(marks):
        if (
            1 < closing - opening <= MAX_UNITS + 1
            and units.sentence[opening] == units.sentence[closing]
            and _enclose(units, opening, closing)
        ):
            yield from _term(units, opening + 1, closing - 1)


def _enclose(units: Units, opening: int, closing: int) -> bool:
    """Whether two marks are a pair. Guillemets show it by their shape, and others by touching."""
    if units.text[units.start[opening]] + units.text[units.start[closing]] == "«»":
        return not _touches_word(units, opening)
    return (
        units.end[opening] == units.start[opening + 1]
        and units.end[closing - 1] == units.start[closing]
    )


def _touches_word(units: Units, mark: int) -> bool:
    """As the closing mark of `»Rotor«` does."""
    return units.text[max(units.start[mark] - 1, 0) : units.start[mark]].isalnum()


def _glossed(units: Units, sentences: list[range]) -> Iterator[Span]:
    """What opens a line, up to a colon or a dash."""
    for text in sentences:
        first = text.start
        for at in text[1 : MAX_UNITS + 1]:
            if units.spelt[at] in SEPARATORS:
                if opens_line(units, first):
                    yield from _term(units, first, at - 1)
                break


def _term(units: Units, first: int, last: int) -> list[Span]:
    """These units as a term, unless they are a clause or hold punctuation."""
    inside, tags = range(first, last + 1), units.upos[first : last + 1]
    if (
        not tags
        or tags[0] not in CONTENT
        or tags[-1] not in (*CONTENT, "NUM")
        or not {"PUNCT", "SYM", "AUX", "PRON", "SCONJ"}.isdisjoint(tags)
    ):
        return []
    nouns = [at for at in inside if units.upos[at] in NOMINAL]
    heads = [at for at in nouns if units.parent[at] not in inside] or nouns or inside
    return [Span(first, last, heads[-1])]
