"""The corpus's terms, the best first."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from lexkin_semantics.questions.corpus import Corpus
from lexkin_semantics.questions.results import Term
from lexkin_shared.settings.choices import Verdict


def terms(corpus: Corpus, top: int, skip: int = 0) -> list[Term]:
    """Those that the user accepted come first, and those that the user rejected not at all."""
    return [term_of(corpus, entry) for entry in islice(ranked(corpus), skip, skip + top)]


def ranked(corpus: Corpus) -> Iterator[int]:
    """The entries in the order of `terms`. Of those with one display form, only the best."""
    review, order = corpus.review, np.argsort(-corpus.entries.scores, kind="stable")
    accepted = [entry for entry, verdict in review.verdicts.items() if verdict == Verdict.ACCEPT]
    accepted.sort(key=lambda entry: -term_of(corpus, entry).score)
    shown = {review.name(entry)[0] for entry in review.verdicts}
    yield from accepted
    for entry in map(int, order):
        if (term := corpus.entries.term(entry)) not in shown:
            shown.add(term)
            yield entry


def term_of(corpus: Corpus, entry: int) -> Term:
    review = corpus.review
    score = 0.0 if review.is_new(entry) else round(float(corpus.entries.scores[entry]), 2)
    verdict = review.verdicts.get(entry)
    return Term(
        *review.name(entry),
        review.forms(entry),
        review.count(entry),
        score,
        verdict and verdict.value,
    )
