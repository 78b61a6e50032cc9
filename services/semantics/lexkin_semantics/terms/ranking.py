"""Rank the candidates, by two weighted sums whose weights are in the model's `ranking.tsv`.

One says how much a candidate belongs to the field. The other is the log-odds that the text
introduces it, as a textbook does its key terms. That one can only raise a score.
"""

from dataclasses import dataclass

import numpy as np

from lexkin_semantics.store.database import Database
from lexkin_semantics.terms.categories import Category, categories
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.features import NO_OTHERS, Others, features
from lexkin_semantics.terms.gathering import Candidate
from lexkin_semantics.terms.language import RANKING_FILE, Language
from lexkin_semantics.terms.usage import Usage
from lexkin_shared.arrays.columns import Flags, Floats
from lexkin_shared.errors import ModelError
from lexkin_shared.settings.model import THESAURUS, bundled

# `bench/fit_ranking.py` shows what these three trade: textbooks against manuals and ACTER.
INTRODUCED_WEIGHT, INTRODUCED_LEAD = 1.5, 1.8
HIGHEST_NAME = -0.9  # the score that names approach, however common they are
HIGHEST_FURNITURE = -3.0
LENDER = "fr"  # the model whose weights serve a language that inflects, where it has none

Weights = dict[str, tuple[float, float]]  # by feature: in the field's sum, and in the other


@dataclass(frozen=True)
class Ranking:
    """Each of its columns is by candidate."""

    categories: list[Category]
    features: dict[str, Floats]
    is_marked: Flags

    @classmethod
    def of(
        cls,
        database: Database,
        edition: Edition,
        found: list[Candidate],
        words: int,
        others: Others = NO_OTHERS,
    ) -> "Ranking":
        usage = Usage.of(database, edition, found)
        kinds = categories(found, usage, edition.language)
        return cls(
            kinds, features(found, usage, kinds, words, edition.language, others), usage.is_marked
        )

    def scores(self, weights: Weights) -> Floats:
        """Roughly the log-odds that a terminologist would keep it."""
        if lacking := self.features.keys() - weights.keys():
            raise ModelError(f"the model's {RANKING_FILE} has no weights for {min(lacking)!r}")
        of_field, introduced = (
            sum(weights[name][side] * values for name, values in self.features.items())
            for side in (0, 1)
        )
        score = of_field + INTRODUCED_WEIGHT * np.logaddexp(0, introduced + INTRODUCED_LEAD)
        for category, highest in (("name", HIGHEST_NAME), ("furniture", HIGHEST_FURNITURE)):
            score = np.where(self.features[category], -np.logaddexp(-score, -highest), score)
        return np.asarray(score)


def read_weights(language: Language) -> Weights:
    def number(feature: str, written: str) -> float:
        return language.weight(RANKING_FILE, written, f"{feature!r} needs two numbers")

    rows = language.table(RANKING_FILE, 3)
    if language.morphology:  # its own table may be one for English, which has fewer features
        lent = Language(bundled(LENDER) / THESAURUS).rows(RANKING_FILE, 3)
        rows = [*lent, *language.rows(RANKING_FILE, 3)]
    return {name: (number(name, first), number(name, second)) for name, first, second in rows}
