"""Where a corpus uses its words, and whether it uses two of them for the same things."""

from collections import Counter
from functools import cached_property

import numpy as np

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.store.storage import read_table
from lexkin_shared.arrays.columns import Ints

PASSAGE = 150  # words on either side
_SAMPLE = 2000  # places, from which a share is estimated


class WordCompany:
    def __init__(self, corpus: Corpus) -> None:
        self._corpus = corpus

    def cosine(self, entry: EntryRow, other: EntryRow) -> float | None:
        """Of their window vectors. None if one of the two is too rare to have one."""
        vectors, words = self._corpus.vectors, self._corpus.entries.ids[[entry, other]].tolist()
        if not all(vectors.placed(word, related=True) for word in words):
            return None
        first, second = (vectors.of(word, related=True) for word in words)
        return float(first @ second)

    def company(self, entry: EntryRow, other: EntryRow) -> float:
        """The share of the rarer word's passages that have the other, less what chance gives.

        Xu and Croft (1998) chose so which words of one stem to join. It needs only one occurrence.
        It is 0 for a phrase, and in a workspace without an index.
        """
        if not self._corpus.run.index.facts.exists():
            return 0
        rarer, commoner = sorted(map(self._places, (entry, other)), key=len)
        if not len(rarer):
            return 0
        anywhere = np.linspace(0, self._corpus.index.size - 1, _SAMPLE).astype(np.int64)
        seen = self._share_near(rarer[:: len(rarer) // _SAMPLE + 1], commoner)
        return seen - self._share_near(anywhere, commoner)

    def stands_alone(self, short: EntryRow) -> bool:
        """False if an abbreviation is known to occur only in the documents that define it."""
        if not self._corpus.run.index.facts.exists() or not len(places := self._places(short)):
            return True
        return len(np.unique(self._corpus.index.document_at(places))) > self._defining[short]

    @cached_property
    def _defining(self) -> Counter[EntryRow]:
        """By abbreviation: the number of documents that define it."""
        table = read_table(self._corpus.entries.files.table("definitions"), ["document", "x"])
        return Counter(short for _, short in set(zip(*table.to_pydict().values(), strict=True)))

    def _share_near(self, places: Ints, others: Ints) -> float:
        document_at, after = self._corpus.index.document_at, np.searchsorted(others, places)
        nearest = others[np.stack([after - 1, after]).clip(0, len(others) - 1)]
        is_near = (abs(nearest - places) <= PASSAGE) & (document_at(nearest) == document_at(places))
        return float(is_near.any(axis=0).mean())

    def _places(self, entry: EntryRow) -> Ints:
        return self._corpus.index.places(np.flatnonzero(self._entry_of_type == entry))

    @cached_property
    def _entry_of_type(self) -> Ints:
        words = self._corpus.index.type_word
        return np.where(words >= 0, self._corpus.entries.of_id[words], -1)
