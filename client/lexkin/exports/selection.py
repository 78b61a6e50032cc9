"""What a user may choose for an export."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, kw_only=True)
class Selection:
    """The options of an export. Each format reads those that it has a use for."""

    related: bool
    top: int | None
    min_score: float | None
    model: Path | None
    weighted: bool
    dictionary: bool
    base_iri: str | None = None
    accepted: bool = False
