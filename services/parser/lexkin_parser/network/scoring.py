"""How the parts of a score are weighed against each other, and how much is pruned."""

import json
import math
from dataclasses import asdict, dataclass
from pathlib import Path

from lexkin_shared.settings.model import Model

FILE = "scoring.json"
NEGLIGIBLE = 10  # a score this far behind the best adds nothing to a sum, and exp is slow


@dataclass(frozen=True)
class Scoring:
    """Scales of log-probabilities. Training fits them on dev, starting from these."""

    sharpness: float = 0.35  # multiplies every score, so that posteriors are calibrated
    token: float = 3.0
    boundary: float = 1.0
    boundary_bias: float = 0.0
    tag: float = 1.0
    name_bias: float = 0.0  # added to the log-odds of a proper noun
    morph: float = 0.9
    stem: float = 1.0
    lemma: float = 0.5
    lemma_ending: float = 1.0  # the share of `lemma` for a lemma's letters, beside its capitals
    relation: float = 1.2
    rule: float = 0.45
    wrong_features: float = 3.0  # the cost of a tag that lacks a feature which morph gave
    unoffered: float = 7.0  # stands in for morph's cost of a category that it did not offer
    usual_unknown: float = 0.0  # the share of words that the lexicon lacks in ordinary text
    min_posterior: float = 0.01  # `Parsing.prune` takes its place

    @property
    def beam(self) -> float:
        """`min_posterior` as a distance between the network's own, overconfident, scores."""
        return -math.log(self.min_posterior) / self.sharpness

    def unusual(self, unknown_share: float) -> float:
        return max(unknown_share - self.usual_unknown, 0.0)

    @classmethod
    def load(cls, model: Model) -> "Scoring":
        return cls(**json.loads(model.file(FILE).read_bytes()))

    def save(self, folder: Path) -> None:
        (folder / FILE).write_text(json.dumps(asdict(self), indent=2) + "\n", encoding="utf-8")
