"""A suggestion, as the user gets it."""

from dataclasses import dataclass

from lexkin_semantics.results import Evidence


@dataclass(frozen=True)
class Suggestion:
    """A likely synonym or parent of a term."""

    term: str  # as it was asked for
    relation: str  # synonym or broader
    other: str
    confidence: float  # roughly the probability that it is right; 1 if the user has said so
    evidence: list[Evidence]
    id: str | None  # of the other's concept, if that is one of the user's
