"""What a source of evidence says of a pair of entries."""

from dataclasses import dataclass
from functools import cache

from lexkin_shared.settings.choices import RelationType

STATED = ("definition", "pattern", "gloss")  # the sources that are sentences
BY_FORM = ("head", "ending")  # the sources that read a broader term off the term itself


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
    named: str = ""  # its rule, where a source has several
    statement: int = -1  # of the proposals that are construals of one statement, only one is right

    @property
    def pair(self) -> tuple[int, int]:
        """Its entries, the more frequent first."""
        return (self.x, self.y) if self.x < self.y else (self.y, self.x)

    @property
    def rule(self) -> str:
        """The name of its regression."""
        return self.named or _rule(self.relation, self.source)


@cache
def _rule(relation: RelationType, source: str) -> str:
    return f"{relation} by {source}"
