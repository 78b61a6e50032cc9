"""Offer known words in place of an unknown one. The parser chooses, and may keep the guess.

A correction's weight is its log-odds against the word as it is written. It grows with the known
word's frequency and its fit between the neighbours, and falls with the size of the edit.
"""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA, DamerauLevenshtein

from lexkin_morph.lookup.symbols import fold
from lexkin_shared.arrays.codec import load
from lexkin_shared.arrays.columns import Ints
from lexkin_shared.errors import ModelError
from lexkin_shared.linguistics.plain_forms import (
    FREQUENT,
    is_letters,
    plain,
    shared_prefix,
    unaccented,
)
from lexkin_shared.payloads.chart import Gap, TokenChart
from lexkin_shared.settings.model import Model

FILE = "spelling.bin"
MAX_DISTANCE = 2
MIN_LETTERS, MAX_LETTERS = 3, 30
MAX_CORRECTIONS = 3

# Fitted by bench/fit_speller.py, on EWT's typos and on the unknown words of edited text.
WEIGHTS = {
    "bias": 1.74,
    "capital": 0.81,
    "context": 0.29,
    "extra letter": 0.72,
    "first letter": -2.34,
    "frequency": 0.52,
    "last letter": -1.53,
    "length": 0.38,
    "missing letter": 1.76,
    "repeated": -0.52,
    "same letters": 3.71,
    "slight": 2.35,
    "two edits": -3.28,
    "unknown nearby": -2.83,
    "wrong letter": 0.18,
}
FITTED_WORDS = 20_000_000  # in the counts that the weights were fitted with
LEAST_ODDS, MOST_ODDS = -2.0, 4.0

Features = dict[str, float]


@dataclass(frozen=True)
class WordCounts:
    """Counts of words and of pairs of neighbours.

    From the treebank, and from the raw text given at training.
    """

    words: list[str]  # in lower case; the first stands for every other
    counts: Ints
    is_common: Ints  # it is mostly written in lower case, so it may be a correction
    pair_starts: Ints  # by word: offsets into the next two
    pair_second: Ints
    pair_count: Ints
    slips: dict[str, str]  # forms that the treebank always corrects


@dataclass(frozen=True)
class Correction:
    edge: int
    form: str
    weight: float


class Speller:
    def __init__(self, model: Model) -> None:
        if FILE not in model.checksums:
            raise ModelError(f"the model in {model.folder} cannot correct spelling")
        self._known = load(model.file(FILE), WordCounts)
        self._ids = {word: index for index, word in enumerate(self._known.words)}
        self._share = self._known.counts / self._known.counts.sum()
        # The less text was counted, the more of the unknown words are sound.
        self._doubt = 0.5 * max(math.log(FITTED_WORDS / self._known.counts.sum()), 0)
        self._near = lru_cache(maxsize=50_000)(self._find_near)

    def corrections(self, chart: TokenChart, is_guess: list[bool]) -> list[Correction]:
        """Known words that a chart's unknown tokens may stand for.

        `is_guess` says, by form, that morph knows no stem for it.
        """
        found = []
        for edge, options in self.evidence(chart, is_guess):
            form = chart.forms[chart.edge_form[edge]]
            odds = [
                (sum(WEIGHTS[name] * x for name, x in features.items()) - self._doubt, word)
                for word, features in options.items()
            ]
            if slip := self._known.slips.get(fold(plain(form))):
                odds = [(MOST_ODDS, slip)]
            odds = sorted(odds, reverse=True)[:MAX_CORRECTIONS]
            excess = max(odds[0][0] - MOST_ODDS, 0) if odds else 0
            found += [
                Correction(edge, word if form.islower() else word.capitalize(), weight - excess)
                for weight, word in odds
                if weight - excess > LEAST_ODDS
            ]
        return found

    def evidence(
        self, chart: TokenChart, is_guess: list[bool]
    ) -> Iterator[tuple[int, dict[str, Features]]]:
        """Each edge that may be a slip, with the features of each word that it may stand for."""
        keys = [fold(plain(form)) for form in chart.forms]
        ids = np.array([self._ids.get(key, 0) for key in keys], np.int32)
        is_new = np.array(is_guess, np.bool_) & (ids == 0)
        is_open = is_new | np.array([key in self._known.slips for key in keys], np.bool_)
        is_open &= np.array([_may_be_misspelt(form) for form in chart.forms], np.bool_)
        single = chart.edge_first == chart.edge_last
        edges = np.flatnonzero(is_open[chart.edge_form] & single).tolist()
        counts = Counter(keys[chart.edge_form[edge]] for edge in edges)
        around = np.concatenate([[0], ids[chart.atom_form], [0]])
        is_new &= np.array([key.isalpha() for key in keys], np.bool_)
        is_clipped = np.array([name == "abbreviation" for name in chart.classes], np.bool_)
        titles = set(chart.edge_last[is_clipped[chart.edge_class]].tolist())
        for edge in edges:
            atom, number = chart.edge_first[edge], chart.edge_form[edge]
            key, capital = keys[number], not chart.forms[number].islower()
            is_name = capital and atom > 0 and (chart.boundary[atom - 1] <= 0 or atom - 1 in titles)
            if is_name or counts[key] >= FREQUENT or _is_glued(chart, atom):
                continue
            nearby = is_new[chart.atom_form[max(atom - 3, 0) : atom + 4]].sum() - is_new[number]
            place = {"capital": capital, "repeated": counts[key] > 1, "unknown nearby": nearby > 0}
            yield (
                edge,
                {
                    self._known.words[word]: {
                        **features,
                        **place,
                        "context": self._affinity(around[atom], word)
                        + self._affinity(word, around[atom + 2]),
                    }
                    for word, features in self._near(key)
                },
            )

    def _affinity(self, first: int, second: int) -> float:
        """How much likelier two words are side by side than apart, as a log."""
        if not (first and second):
            return 0.0
        known = self._known
        start, stop = known.pair_starts[first : first + 2]
        at = start + np.searchsorted(known.pair_second[start:stop], second)
        seen = int(known.pair_count[at]) if at < stop and known.pair_second[at] == second else 0
        expected = known.counts[first] * self._share[second]
        return math.log((seen + 1) / (expected + 1))

    def _find_near(self, key: str) -> list[tuple[int, Features]]:
        """The known words within reach, each with its features out of context."""
        ids, letters, lengths = self._targets
        # An edit changes the set of a word's letters by at most two.
        start, stop = np.searchsorted(
            lengths, [len(key) - MAX_DISTANCE, len(key) + MAX_DISTANCE + 1]
        )
        apart = np.bitwise_count(letters[start:stop] ^ np.uint32(_letter_set(key)))
        close = ids[start:stop][apart <= 2 * MAX_DISTANCE].tolist()
        words = [self._known.words[word] for word in close]
        # OSA is quick, and at most one more than the full distance at this range.
        rough = process.extract(key, words, scorer=OSA.distance, score_cutoff=3, limit=None)
        near = [
            (word, close[at])
            for word, distance, at in rough
            if distance <= MAX_DISTANCE or DamerauLevenshtein.distance(key, word) <= MAX_DISTANCE
        ]
        of_typed = {"bias": 1.0, "length": len(key)}
        found = [
            (i, {**of_typed, **edit_features(word, key), "frequency": math.log(self._share[i])})
            for word, i in near
        ]
        found.sort(key=lambda item: 5 * ("two edits" in item[1]) - item[1]["frequency"])
        return found[:10]

    @cached_property
    def _targets(self) -> tuple[Ints, Ints, Ints]:
        """The words that may be corrections, shortest first: ids, sets of letters, lengths."""
        words = self._known.words
        ids = sorted(np.flatnonzero(self._known.is_common).tolist(), key=lambda i: len(words[i]))
        letters = np.array([_letter_set(words[i]) for i in ids], np.uint32)
        return np.array(ids, np.int32), letters, np.array([len(words[i]) for i in ids])


def edit_features(meant: str, typed: str) -> Features:
    """The slips that turn one word into the other, which are at most MAX_DISTANCE."""
    if unaccented(meant) == unaccented(typed):
        return {"slight" if typed.isascii() else "two edits": 1}
    at, longer = shared_prefix(meant, typed), max(meant, typed, key=len)
    if DamerauLevenshtein.distance(meant, typed) > 1:
        kinds = ["two edits", "same letters"] if set(meant) == set(typed) else ["two edits"]
    elif len(meant) == len(typed):
        kinds = ["slight" if sorted(meant) == sorted(typed) else "wrong letter"]
    elif at and longer[at] == longer[at - 1]:
        kinds = ["slight"]  # a doubling, like a swap or a missing accent
    else:
        kinds = ["missing letter" if longer == meant else "extra letter"]
    if at == 0:
        kinds.append("first letter")
    if meant[-1] != typed[-1]:  # another ending usually makes another word of the same family
        kinds.append("last letter")
    return dict.fromkeys(kinds, 1)


def _may_be_misspelt(form: str) -> bool:
    """Whether the form is a plain word: no acronym, code or word with inner capitals."""
    return MIN_LETTERS <= len(form) <= MAX_LETTERS and is_letters(form) and form[1:].islower()


def _is_glued(chart: TokenChart, atom: int) -> bool:
    """Whether it is part of a compound, a path or an identifier, as `foo` in `foo_bar.py`."""
    gap, last = chart.atom_gap, len(chart.atom_gap) - 1
    after = atom + 1 < last and gap[atom] == gap[atom + 1] == Gap.NONE
    before = atom > 1 and gap[atom - 1] == gap[atom - 2] == Gap.NONE
    return any(
        joined and chart.forms[chart.atom_form[other]][0].isalnum()
        for joined, other in ((before, atom - 2), (after, atom + 2))
    )


def _letter_set(word: str) -> int:
    return sum({1 << (ord(letter) & 31) for letter in word})
