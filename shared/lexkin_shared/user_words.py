"""A user's own words: additions to the lexicon, and the forms that select sentences."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class UserWords:
    lexicon: list[list[str]] = field(default_factory=list)  # form, UPOS or "", lemma or ""
    only_forms: list[str] = field(default_factory=list)  # in plain lower case
