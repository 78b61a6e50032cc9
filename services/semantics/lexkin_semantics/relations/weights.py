"""How much a proposal is worth.

Each rule is a logistic regression in the model's `weights.tsv`. `bench/fit_relations.py` fits them.
"""

import math
from itertools import repeat
from operator import mul

import numpy as np

from lexkin_semantics.relations.proposals import Proposal
from lexkin_semantics.terms.language import WEIGHTS_FILE, Language
from lexkin_shared.arrays.columns import Flags, Floats, intern
from lexkin_shared.errors import ModelError
from lexkin_shared.settings.model import THESAURUS, bundled

_LEAST_ODDS = -100.0  # a weight that is meant to turn a rule off must not overflow
# The first models with weights of their own had none for these rules, and borrow the English ones.
_LATER_SOURCES = ("example", "predicate", "apposition", "definition", "ending", "name's head")
_LATER_RULES = {
    "broader": (*_LATER_SOURCES, "field's head", "field's sense"),
    "synonym": ("naming", "differing word", "ellipsis", "field's sense"),
}


class Weights:
    def __init__(self, language: Language) -> None:
        self._path = language.path_of(WEIGHTS_FILE)
        self._english = bundled() / THESAURUS / WEIGHTS_FILE
        self._by_rule: dict[str, dict[str, float]] = {}
        for rule, feature, written in language.table(WEIGHTS_FILE, 3):
            weight = language.weight(
                WEIGHTS_FILE, written, f"{rule!r} needs a number for {feature!r}"
            )
            self._by_rule.setdefault(rule, {})[feature] = weight

    def of(self, rule: str) -> dict[str, float]:
        """The weights of a rule's features. A feature that is not listed counts for nothing."""
        if rule not in self._by_rule:
            relation, _, source = rule.partition(" by ")
            if source not in _LATER_RULES.get(relation, ()) or self._path == self._english:
                raise ModelError(f"{self._path} has no weight for the rule {rule!r}")
            self._by_rule[rule] = Weights(Language(self._english.parent)).of(rule)
        return self._by_rule[rule]

    def feature_odds(self, proposal: Proposal) -> float:
        """What a proposal's features add to its log-odds, without those of its pair."""
        if not (features := proposal.features):
            return proposal.odds
        weights = map(self.of(proposal.rule).get, features, repeat(0.0))
        return float(proposal.odds + sum(map(mul, weights, features.values())))

    def weigh(self, proposals: list[Proposal], of_pairs: dict[str, Floats | Flags]) -> None:
        """Set each proposal's probability, from its features and those of its pair, in columns."""
        rule, rules = intern([proposal.rule for proposal in proposals])
        columns = {"bias": np.ones(len(rule)), **of_pairs}
        factors = np.array(
            [[self.of(name).get(feature, 0) for name in rules] for feature in columns]
        )
        shared = np.einsum("ij,ij->j", factors[:, rule], np.array([*columns.values()], np.float64))
        for proposal, pair_odds in zip(proposals, shared.tolist(), strict=True):
            odds = pair_odds + self.feature_odds(proposal)
            proposal.probability = 1 / (1 + math.exp(-max(odds, _LEAST_ODDS)))
