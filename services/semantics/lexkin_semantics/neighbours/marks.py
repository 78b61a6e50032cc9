"""Mark a word's neighbours with their relations, and leave out those that the user rejected."""

from functools import cached_property

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.store.ids import NO_ENTRY, EntryRow, WordId
from lexkin_semantics.store.space import ALIKE, RELATED
from lexkin_shared.settings.choices import RelationType


class Marks:
    """How a word stands to its neighbours."""

    def __init__(self, corpus: Corpus, word: WordId, related: bool) -> None:
        self._corpus, self._plain = corpus, RELATED if related else ALIKE
        self._entry = corpus.entries.of(word)
        # At most this many neighbours go: a noun and a name can be one entry.
        self.rejections = 2 * corpus.review.rejections

    @cached_property
    def _typed(self) -> dict[EntryRow, str]:
        links = [] if self._entry == NO_ENTRY else self._corpus.review.links(self._entry)
        return {link.other: link.relation.value for link in links if link.relation != ALIKE}

    def allows(self, number: WordId) -> bool:
        """Whether the user has rejected neither the neighbour nor its being alike."""
        return not self.rejections or self.of(number) != ""

    def of(self, number: WordId) -> str:
        """The neighbour's relation, or nothing if the user has rejected it."""
        other, review = self._corpus.entries.of(number), self._corpus.review
        if other in self._typed:
            return self._typed[other]
        return (
            ""
            if review.is_rejected(other) or review.rejects(self._entry, other, RelationType.ALIKE)
            else self._plain
        )
