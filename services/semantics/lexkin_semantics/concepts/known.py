"""The user's own concepts in outline, for work that needs them all at once."""

from typing import NamedTuple

from lexkin_semantics.store.ids import EntryRow


class KnownConcept(NamedTuple):
    id: str
    labels: list[str]  # in the corpus's language, the preferred one first
    entries: list[EntryRow]  # those that its labels reach
    broader: list[str]  # ids
