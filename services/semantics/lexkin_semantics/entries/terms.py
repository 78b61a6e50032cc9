"""The corpus's terms, the best first."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from lexkin_semantics.corpus import occurrences
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.results import Term
from lexkin_semantics.search.subcorpus import Subcorpus
from lexkin_semantics.store.ids import EntryRow
from lexkin_shared.arrays.columns import Floats, Ints
from lexkin_shared.settings.choices import Verdict

SMOOTHING = 10.0  # occurrences, so that a rare term gains little from lying in one part


def terms(corpus: Corpus, top: int, skip: int = 0, part: Subcorpus | None = None) -> list[Term]:
    """Those that the user accepted come first, and those that the user rejected not at all."""
    if part is not None:
        return _best_within(corpus, part.required(corpus.metadata), top, skip)
    return [term_of(corpus, entry) for entry in islice(ranked(corpus), skip, skip + top)]


def listed_entries(corpus: Corpus, part: Subcorpus | None) -> Iterator[EntryRow]:
    """All that `terms` may give."""
    return ranked(corpus) if part is None else present(corpus, *within(corpus, part))


def present(corpus: Corpus, counts: Ints, scores: Floats) -> Iterator[EntryRow]:
    """The entries that have a count, ranked by these scores."""
    return (e for e in ranked(corpus, scores) if e < len(counts) and counts[e])


def within(corpus: Corpus, part: Subcorpus) -> tuple[Ints, Floats]:
    """By entry: its count there, and its score with the log of how much more frequent it is."""
    entries, listed = corpus.entries, np.flatnonzero(corpus.entries.of_id >= 0)
    inside, everywhere = (
        np.bincount(entries.of_id[listed], counts[listed], len(entries.scores))
        for counts in (occurrences.frequencies(corpus, part), corpus.words.counted)
    )
    # The part may hold the later copies of repeated text, so those count, up to the whole.
    share = np.minimum(inside / np.maximum(everywhere, 1), 1)
    counts = np.round(entries.counts * share).astype(np.int64)
    expected = entries.counts * min(part.words / corpus.finished.counted_words, 1)
    return counts, entries.scores + np.log((counts + SMOOTHING) / (expected + SMOOTHING))


def _best_within(corpus: Corpus, part: Subcorpus, top: int, skip: int) -> list[Term]:
    counts, scores = within(corpus, part)
    return [
        replace(term_of(corpus, e), count=int(counts[e]), score=round(float(scores[e]), 2))
        for e in islice(present(corpus, counts, scores), skip, skip + top)
    ]


def ranked(corpus: Corpus, scores: Floats | None = None) -> Iterator[EntryRow]:
    """In the order of `terms`. Of the undecided entries with one display form, only the best."""
    review = corpus.review
    order = corpus.entries.by_score if scores is None else np.argsort(-scores, kind="stable")
    yield from review.accepted_terms()
    shown = set()
    for entry in map(EntryRow, map(int, order)):
        if not review.is_rejected(entry) and (term := corpus.entries.term(entry)) not in shown:
            shown.add(term)
            if entry not in review.verdicts:
                yield entry


def term_of(corpus: Corpus, entry: EntryRow) -> Term:
    review = corpus.review
    verdict = review.verdicts.get(entry, Verdict.ACCEPT if entry in corpus.usage.accepted else None)
    return Term(
        *review.name(entry),
        review.forms(entry),
        review.count(entry),
        review.score(entry),
        verdict and verdict.value,
        category="term" if review.is_new(entry) else corpus.entries.category(entry),
        gender=None if review.is_new(entry) else corpus.entries.gender(entry),
    )
