"""Analysis: a token chart to an analysed chart. Each distinct form is looked up once."""

import json
import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lexkin_morph.symbols import (
    AS_WRITTEN,
    FILES,
    FOREIGN,
    GUESS,
    JOINT,
    OPEN,
    fold,
    shape,
    tag_symbol,
)
from lexkin_morph.transducer import open_transducer
from lexkin_shared.chart import WORD_BREAK, AnalysedChart, Analyses, TokenChart
from lexkin_shared.columns import intern, offsets_of
from lexkin_shared.model import Model
from lexkin_shared.spelling import plain

BEAM = 11.0  # an analysis that costs this much more than the best is hopeless
MAX_ANALYSES = 24
MAX_LETTERS = 48  # of a longer form, only the end is looked up
CACHED_FORMS = 100_000


class Reading(NamedTuple):
    """The analyses of one word, best first, as parallel tuples."""

    lemmas: tuple[str, ...]
    tags: tuple[int, ...]  # into `Analyser.tags`
    weights: tuple[float, ...]  # log-probabilities
    guessed: tuple[bool, ...]


class Split(NamedTuple):
    words: tuple[str, ...]
    weight: float


class Analyser:
    def __init__(self, model: Model) -> None:
        symbols = json.loads(model.file(FILES["symbols"]).read_bytes())
        self.tags: list[str] = symbols["tags"]
        self._alphabet = frozenset(symbols["alphabet"])
        self._tag_ids = {tag_symbol(tag): index for index, tag in enumerate(self.tags)}
        self._lookup = open_transducer(model.file(FILES["analyser"]))
        self._endings: dict[str, tuple[int, bool, bool]] = {}
        self._cached = lru_cache(maxsize=CACHED_FORMS)(self._look_up)

    def reading(self, word: str) -> Reading:
        return self._cached(word)[0]

    def splits(self, form: str) -> tuple[Split, ...]:
        """The ways to divide a token into words. One of them is to leave it whole."""
        return self._cached(form)[1]

    def analyse(self, chart: TokenChart) -> AnalysedChart:
        if chart.given:
            by_form = [(Split(tuple(form.split(WORD_BREAK)), 0.0),) for form in chart.forms]
        else:
            by_form = [self.splits(form) for form in chart.forms]
        splits = [split for options in by_form for split in options]
        words = [word for split in splits for word in split.words]
        readings = [self.reading(word) for word in words]
        lemma, lemmas = intern([lemma for reading in readings for lemma in reading.lemmas])
        analyses = Analyses(
            form_splits=offsets_of([len(options) for options in by_form]),
            split_weight=np.array([split.weight for split in splits], np.float32),
            split_words=offsets_of([len(split.words) for split in splits]),
            word_form=words,
            word_analyses=offsets_of([len(reading.tags) for reading in readings]),
            lemma=lemma,
            tag=np.array([tag for reading in readings for tag in reading.tags], np.int32),
            weight=np.array([w for reading in readings for w in reading.weights], np.float32),
            lemmas=lemmas,
            tags=self.tags,
        )
        return AnalysedChart(chart, analyses)

    def _look_up(self, form: str) -> tuple[Reading, tuple[Split, ...]]:
        written = plain(form)
        head, tail = written[:-MAX_LETTERS], written[-MAX_LETTERS:]
        folded = spelt = fold(tail)
        if not self._alphabet.issuperset(folded):
            spelt = "".join(c if c in self._alphabet else FOREIGN for c in folded)
        costs: dict[tuple[str, int], tuple[float, bool]] = {}
        divisions: dict[tuple[str, ...], float] = {}
        for result, cost in self._lookup(spelt + shape(tail)):
            if JOINT in result:
                words = _as_in_text(result.split(JOINT), form, head, spelt)
                divisions[words] = min(cost, divisions.get(words, math.inf))
                continue
            lemma, _, ending = result.partition(OPEN)
            tag, guessed, as_written = self._endings.get(ending) or self._read_ending(ending)
            if head and not guessed:
                continue
            if as_written:
                lemma = head + (tail if lemma == spelt else _restore(lemma, spelt, tail))
            elif head or spelt is not folded:
                lemma = fold(head) + _restore(lemma, spelt, folded)
            known = costs.get((lemma, tag))
            if lemma and (known is None or cost < known[0]):
                costs[lemma, tag] = (cost, guessed)
        # Costs are rounded so that hfst and pyhfst rank them alike.
        ranked = sorted([(round(c, 3), *key, guessed) for key, (c, guessed) in costs.items()])
        best = ranked[0][0]
        kept = [row for row in ranked[:MAX_ANALYSES] if row[0] <= best + BEAM]
        row_costs, lemmas, tags, guesses = zip(*kept, strict=True)
        weights, total = _normalised(row_costs)
        reading = Reading(lemmas, tags, weights, guesses)
        if not divisions:
            return reading, (Split((form,), 0.0),)
        options = [(form,), *sorted(divisions)]
        shares, _ = _normalised((total, *(round(divisions[words], 3) for words in options[1:])))
        return reading, tuple(map(Split, options, shares))

    def _read_ending(self, ending: str) -> tuple[int, bool, bool]:
        symbols = OPEN + ending
        tag = self._tag_ids[symbols.replace(GUESS, "").replace(AS_WRITTEN, "")]
        self._endings[ending] = (tag, GUESS in symbols, AS_WRITTEN in symbols)
        return self._endings[ending]


def _normalised(costs: tuple[float, ...]) -> tuple[tuple[float, ...], float]:
    """The log-probability of each option, and the cost of all together."""
    total = -math.log(sum([math.exp(-cost) for cost in costs]))
    return tuple([total - cost for cost in costs]), total


def _restore(lemma: str, spelt: str, original: str) -> str:
    """Give a lemma back the characters that its form lost in being spelt for the transducer."""
    shared = 0
    while shared < min(len(lemma), len(spelt)) and lemma[shared] == spelt[shared]:
        shared += 1
    return original[:shared] + lemma[shared:]


def _as_in_text(words: list[str], form: str, head: str, spelt: str) -> tuple[str, ...]:
    """The words of a contraction, cut from the token itself wherever they are parts of it."""
    if "".join(words) != spelt:
        return (words[0].capitalize() if form[0].isupper() else words[0], *words[1:])
    # Cut from the end, since a ligature or a soft hyphen changes the length of the first word.
    rest, clitics = form, []
    for word in reversed(words[1:]):
        if len(plain(rest[-len(word) :])) != len(word) or len(rest) <= len(word):
            return (head + words[0], *words[1:])
        clitics.append(rest[-len(word) :])
        rest = rest[: -len(word)]
    return (rest, *reversed(clitics))
