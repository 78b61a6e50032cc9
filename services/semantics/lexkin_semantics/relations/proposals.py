"""What a source of evidence says of a pair of entries, and how much that is worth.

Each source has a logistic regression in `weights.tsv`. `bench/fit_relations.py` fits them.
"""

import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from lexkin_shared.linguistics.xfst import read_rows

WEIGHTS_FILE = Path(__file__).with_name("weights.tsv")


@dataclass(slots=True)
class Proposal:
    relation: str
    source: str
    x: int  # entries; in `broader`, y is the broader one, and in `abbreviation` the long form
    y: int
    detail: str  # for the reader
    features: dict[str, float]
    probability: float = 0.0

    @property
    def rule(self) -> str:
        """The name of its regression."""
        return f"{self.relation} by {self.source}"


@cache
def _weights() -> dict[str, dict[str, float]]:
    weights: dict[str, dict[str, float]] = {}
    for rule, feature, weight in read_rows(WEIGHTS_FILE):
        weights.setdefault(rule, {})[feature] = float(weight)
    return weights


def weigh(proposals: list[Proposal]) -> None:
    """Set each proposal's probability, from its features."""
    for proposal in proposals:
        weights = _weights().get(proposal.rule, {})
        odds = weights.get("bias", 0) + sum(
            weights.get(k, 0) * x for k, x in proposal.features.items()
        )
        proposal.probability = 1 / (1 + math.exp(-odds))
