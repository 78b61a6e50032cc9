"""What a source of evidence says of a pair of entries, and how much that is worth.

Each source has a logistic regression in `weights.tsv`. `bench/fit_relations.py` fits them.
"""

import math
from dataclasses import dataclass
from functools import cache
from itertools import repeat
from operator import mul
from pathlib import Path

import numpy as np

from lexkin_shared.arrays.columns import Flags, Floats, intern
from lexkin_shared.linguistics.xfst import read_rows
from lexkin_shared.settings.choices import RelationType

WEIGHTS_FILE = Path(__file__).with_name("weights.tsv")


@dataclass(slots=True)
class Proposal:
    relation: RelationType
    source: str
    x: int  # entries; in `broader`, y is the broader one, and in `abbreviation` the long form
    y: int
    detail: str  # for the reader
    features: dict[str, float]
    probability: float = 0.0
    alike: float = 0.0  # these two features of the pair are needed after the weighing
    cosine: float = 0.0
    odds: float = 0.0  # the log-odds from features that are no longer listed

    @property
    def pair(self) -> tuple[int, int]:
        """Its entries, the more frequent first."""
        return (self.x, self.y) if self.x < self.y else (self.y, self.x)

    @property
    def rule(self) -> str:
        """The name of its regression."""
        return _rule(self.relation, self.source)


@cache
def _rule(relation: RelationType, source: str) -> str:
    return f"{relation} by {source}"


@cache
def _weights() -> dict[str, dict[str, float]]:
    weights: dict[str, dict[str, float]] = {}
    for rule, feature, weight in read_rows(WEIGHTS_FILE):
        weights.setdefault(rule, {})[feature] = float(weight)
    return weights


def own_odds(own: Proposal) -> float:
    """What a proposal's own features add to its log-odds."""
    if not own.features:
        return own.odds
    weights = map(_weights().get(own.rule, {}).get, own.features, repeat(0.0))
    return own.odds + sum(map(mul, weights, own.features.values()))


def weigh(proposals: list[Proposal], of_pairs: dict[str, Floats | Flags]) -> None:
    """Set each proposal's probability, from its own features and those of its pair, in columns."""
    rule, rules = intern([own.rule for own in proposals])
    weights = [_weights().get(name, {}) for name in rules]
    columns = {"bias": np.ones(len(rule)), **of_pairs}
    factors = np.array([[own.get(name, 0) for own in weights] for name in columns])
    shared = np.einsum("ij,ij->j", factors[:, rule], np.array([*columns.values()], np.float64))
    for own, odds in zip(proposals, shared.tolist(), strict=True):
        own.probability = 1 / (1 + math.exp(-odds - own_odds(own)))
