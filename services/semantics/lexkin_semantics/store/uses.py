"""Where to find a word's occurrences: a single word's in the index, and a term's in a table."""

from lexkin_semantics.store.entries import Entries
from lexkin_semantics.store.ids import WordId
from lexkin_semantics.store.sorted_table import Columns, SortedTable
from lexkin_semantics.store.words import Words
from lexkin_semantics.store.workspace import IndexFiles
from lexkin_shared.arrays.columns import Ints

# Occurrences with the codes of their contexts, and occurrences with the words of their sentences.
Surroundings = tuple[tuple[Ints, Ints], tuple[Ints, Ints]]


class Uses:
    def __init__(self, index: IndexFiles, words: Words, entries: Entries) -> None:
        self._index, self._words, self._entries = index, words, entries

    @property
    def index(self) -> IndexFiles:
        return self._index

    def are_indexed(self, *words: WordId) -> bool:
        """Whether the index has all of these."""
        return not any(map(self._words.is_term, words))

    def table(self, *words: WordId) -> SortedTable:
        """The uses of these with each other, if they are not all indexed."""
        return self._entries.table("uses")

    def around(self, word: WordId, places: Columns) -> Surroundings | None:
        """The dependents at some of a word's places and the words near, if the index lacks them."""
        return None
