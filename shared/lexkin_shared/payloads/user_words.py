"""A user's own words: additions to the lexicon, the forms that select sentences, and choices."""

from dataclasses import dataclass, field
from typing import Any

MAX_TERM = 120  # characters


@dataclass(frozen=True)
class UserWords:
    # Rows of a form, its lemma and its tag, for every inflected form. Without a tag, a row only
    # keeps the form in one token.
    lexicon: list[list[str]] = field(default_factory=list)
    only_forms: list[str] = field(default_factory=list)  # in plain lower case
    parsing: dict[str, Any] = field(default_factory=dict)  # see `parsing.Parsing`
