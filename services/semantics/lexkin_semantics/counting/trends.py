"""What rises and falls over a field: Theil and Sen's slope, and the Mann-Kendall test."""

import math

import numpy as np

from lexkin_semantics.corpus import asked, occurrences
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.counting.hits import per_million
from lexkin_semantics.counting.periods import periods
from lexkin_semantics.counting.results import Period, Trend
from lexkin_semantics.search.subcorpus import Subcorpus
from lexkin_semantics.store.words import THIN_COUNT
from lexkin_shared.arrays.columns import Floats
from lexkin_shared.errors import InputError

MIN_PERIODS = 3
MAX_WORDS = 20_000  # the most frequent
MIN_COUNT, MIN_PER_MILLION = 5, 10
LEVELS = {0: 1.0, 5: 0.05, 12: 0.01}  # the highest p that is listed, from this many periods


def trends(
    corpus: Corpus, by: str, part: Subcorpus | None, top: int, word: str | None = None
) -> list[Trend]:
    """The steepest of the trends that are unlikely to be chance, or else that of one word."""
    field, sizes = corpus.metadata.field(by), corpus.metadata.sizes
    usable = ~np.isnan(field.numbers[field.value])
    rows = np.flatnonzero(
        usable & part.required(corpus.metadata).documents[field.document] if part else usable
    )
    bins, bin_of_row = periods(field, rows)
    if len(bins) < MIN_PERIODS:
        raise InputError(f"{field.name} has {len(bins)} values here; a trend needs {MIN_PERIODS}")
    group = np.full(len(sizes), -1, np.int32)
    group[field.document[rows]] = bin_of_row
    words = np.bincount(group + 1, sizes, len(bins) + 1)[1:]
    ids = np.array([asked.content_word(corpus, word)]) if word else _frequent(corpus)
    column = np.full(len(corpus.words.frequencies), -1, np.int32)
    column[ids] = np.arange(len(ids))
    counts = np.zeros((len(bins), len(ids)), np.int64)
    counted = occurrences.counts_by_group(corpus, group, column)
    counts[: len(counted)] = counted
    rates, totals = (counts / np.maximum(words, 1)[:, None]).T, counts.sum(axis=0)
    slope, p = fitted(np.array([period.start for period in bins]), rates)
    slope /= np.maximum(rates.mean(axis=1), 1e-12)
    level = min(level for least, level in LEVELS.items() if len(bins) >= least)
    least = max(MIN_COUNT, MIN_PER_MILLION * words.sum() / 1e6)
    listed = np.flatnonzero((p <= level) & (totals >= least) & (slope != 0) | bool(word))
    found: list[Trend] = []
    for at in listed[np.lexsort((p[listed], -np.abs(slope[listed])))].tolist():
        if len(found) < top and not corpus.review.hides(ids[at]):
            name, where = corpus.words[ids[at]], part.conditions if part else []
            series = [
                Period(b.name, b.start, count, per_million(count, size), [*where, *b.where])
                for b, count, size in zip(bins, counts[:, at].tolist(), words, strict=True)
            ]
            figures = float(f"{slope[at]:.4g}"), float(f"{p[at]:.3g}")
            count = int(totals[at])
            found.append(Trend(name.lemma, name.upos, count, count < THIN_COUNT, *figures, series))
    return found


def _frequent(corpus: Corpus) -> np.ndarray:
    ids = corpus.words.content_ids
    return ids[np.argsort(-corpus.words.frequencies[ids], kind="stable")[:MAX_WORDS]]


def fitted(times: Floats, values: Floats) -> tuple[Floats, Floats]:
    """By row of `values`: the median of the slopes between its points, and the two-sided p."""
    earlier, later = np.triu_indices(n := len(times), 1)
    rises = values[:, later] - values[:, earlier]
    slope = np.median(rises / (times[later] - times[earlier]), axis=1)
    # A group of t equal values takes t(t - 1)(2t + 5) off the variance; each bears a t-th of that.
    ties = (values[:, :, None] == values[:, None, :]).sum(axis=2)
    variance = (n * (n - 1) * (2 * n + 5) - ((ties - 1) * (2 * ties + 5)).sum(axis=1)) / 18
    excess = np.maximum(np.abs(np.sign(rises).sum(axis=1)) - 1, 0)
    scores = excess / np.sqrt(2 * np.maximum(variance, 1e-9))
    return slope, np.array([math.erfc(score) for score in scores.tolist()])
