"""Capitals that belong to a word, and so to its lemma: `mRNA`, `CO2`, `CPUs`, `the LED`."""

import re
from collections.abc import Container

import numpy as np

from lexkin_morph.lookup.guesses import Reading
from lexkin_morph.lookup.symbols import fold
from lexkin_shared.arrays.columns import Flags, owners
from lexkin_shared.linguistics.plain_forms import shared_prefix
from lexkin_shared.payloads.chart import TokenChart

LONGEST_ACRONYM = 4  # letters; a longer known word in capitals is only stressed
AS_ACRONYM = 1.0  # the cost of reading a short word as an acronym, over its best reading's
REACH = 3  # the words on each side that tell whether a text is all in capitals

_TECHNICAL = re.compile(r"[^\W_]+(?:\+\+?|#)?|(?:[^\W_]{2,}\.)+[A-Z][^\W_]+|[^\W_]{2,}\.[a-z]{2,4}")


def has_own_capitals(form: str) -> bool:
    """Whether no sentence start, title or stress could explain the form's capitals.

    A single letter, as a noun, is a symbol in either case: `77 K`, `n = 12`.
    """
    if len(form) == 1:
        return form.lower() != form.upper()
    if form.isalpha():
        return not (form[1:] == form[1:].lower() or form.isupper())
    return form != form.lower() and _TECHNICAL.fullmatch(form) is not None


def with_own_capitals(form: str, readings: list[Reading], nouns: Container[int]) -> list[Reading]:
    """The readings with the form's capitals. An ending in small letters after them inflects."""
    kept = []
    for reading in readings:
        shared = shared_prefix(fold(form), fold(reading.lemma))
        if form.isalpha() and not reading.guessed and reading.tag_set not in nouns:
            kept.append(reading)
        elif form[shared:] == form[shared:].lower() and shared == len(reading.lemma):
            kept.append(reading._replace(lemma=form[:shared]))
    acronyms = {
        lemma
        for _, lemma, tag_set, _ in kept
        if tag_set in nouns and 1 < len(lemma) < len(form) and lemma[-2:].isupper()
    }
    return [r for r in kept if not acronyms or r.lemma == max(acronyms)] or readings


def as_acronym(form: str, readings: list[Reading], nouns: Container[int]) -> list[Reading]:
    """The readings of a word in capitals that stands among words in small letters."""
    is_short, best, kept = len(form) <= LONGEST_ACRONYM, min(readings).cost, []
    for reading in readings:
        if not (reading.guessed or (is_short and reading.tag_set in nouns)):
            kept.append(reading)
        elif fold(reading.lemma) == fold(form):
            is_offered = is_short and reading.lemma == form
            cost = min(reading.cost, best + AS_ACRONYM) if is_offered else reading.cost
            kept.append(reading._replace(cost=cost, lemma=form))
        elif fold(reading.lemma).replace(".", "") == fold(form):  # `5 PM`, or `the PM`
            kept += [reading, reading._replace(lemma=form)]
    return sorted(kept or readings)


def standing_out(chart: TokenChart) -> Flags:
    """By edge: it begins with a word in capitals, in a stretch that is not all in capitals."""
    case = [len(form) > 1 and form.isupper() - (form != form.upper()) for form in chart.forms]
    sign = np.array(case, np.int32)[chart.atom_form]  # 1 in capitals, -1 with a small letter
    words = np.flatnonzero(sign)
    span, sign = owners(chart.spans)[words], sign[words]
    at = np.flatnonzero(sign > 0)
    start = np.maximum(at - REACH, np.searchsorted(span, span[at]))
    stop = np.minimum(at + REACH + 1, np.searchsorted(span, span[at], "right"))
    small = np.append(0, np.cumsum(sign < 0))
    found = np.zeros(len(chart.atom_form), np.bool_)
    found[words[at]] = 2 * (small[stop] - small[start]) >= np.maximum(stop - start - 1, 1)
    return found[chart.edge_first]
