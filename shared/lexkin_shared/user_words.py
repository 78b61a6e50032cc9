"""A user's own words: additions to the lexicon, and the forms that select sentences."""

from dataclasses import dataclass, field

MAX_TERM = 120  # characters


@dataclass(frozen=True)
class UserWords:
    # Rows of a form, its lemma and its tag, for every inflected form. Without a tag, a row only
    # keeps the form in one token.
    lexicon: list[list[str]] = field(default_factory=list)
    only_forms: list[str] = field(default_factory=list)  # in plain lower case
