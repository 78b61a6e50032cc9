"""From a pair's features to the probability that it is right."""

import math
from collections.abc import Mapping

from lexkin_semantics.suggestions.pairs import Features
from lexkin_shared.settings.choices import RelationType

MOST_SURE = 0.99  # of anything that the user has not said
_NAMING_LINKS = ("link: abbreviation", "link: variant", "link: synonym")
_BROADER_LINKS = ("link: broader", "link: broader by head")


def probability(features: Features, weights: Mapping[str, float]) -> float:
    """By a logistic regression."""
    odds = sum(weights.get(name, 0.0) * value for name, value in features.items())
    return 0.5 + 0.5 * math.tanh((odds + weights.get("bias", 0.0)) / 2)


def confidence(features: Features, relation: RelationType, weights: Mapping[str, float]) -> float:
    """A relation that the corpus shows has a confidence of its own, from far more examples.

    For a parent it counts half, since a thesaurus leaves out many a true broader term.
    """
    fitted = probability(features, weights)
    if relation == RelationType.BROADER:
        linked = (fitted + max(features.get(name, 0) for name in _BROADER_LINKS)) / 2
    else:
        linked = max(features.get(name, 0) for name in _NAMING_LINKS)
    return min(max(fitted, linked), MOST_SURE)
