"""A name's three vectors: its general meaning, and its likeness and topic in the corpus."""

from collections.abc import Sequence
from functools import lru_cache
from zlib import crc32

import numpy as np

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.store.space import unit
from lexkin_semantics.suggestions.general_vectors import GeneralVectors
from lexkin_semantics.suggestions.names import Name, Names
from lexkin_shared.arrays.columns import Floats

LETTER_BUCKETS = 256  # of the vectors that stand in for the general ones
_KEPT = 20_000


def trigrams(text: str) -> set[str]:
    padded = f" {text} "
    return {padded[at : at + 3] for at in range(len(text))}


class Spaces:
    def __init__(self, corpus: Corpus, names: Names, general: GeneralVectors | None) -> None:
        self._corpus, self._names, self._general = corpus, names, general
        self._of_name = lru_cache(_KEPT)(self._in_corpus)

    def general(self, texts: Sequence[str]) -> Floats:
        """Without the model's vectors, texts are near if they share runs of letters."""
        if self._general:
            return self._general.of(texts)
        found = np.zeros((len(texts), LETTER_BUCKETS), np.float32)
        for row, text in enumerate(texts):
            for code in (crc32(run.encode(errors="replace")) for run in trigrams(text.lower())):
                found[row, code % LETTER_BUCKETS] += 1 if code >> 31 else -1
        return unit(found)

    def general_of(self, names: Sequence[Name]) -> Floats:
        return self.general([name.text for name in names])

    def in_corpus(self, names: Sequence[Name], related: bool) -> Floats:
        """A name without a vector borrows its head's likeness, and its words' topic."""
        width = self._corpus.vectors.space(related).stored.shape[1]
        rows = [self._of_name(name, related) for name in names]
        return np.array(rows, np.float32).reshape(len(names), width)

    def has_own(self, name: Name) -> bool:
        return bool(name.entries) and self._is_placed(name.entries[0], False)

    def _is_placed(self, entry: EntryRow, related: bool) -> bool:
        return self._corpus.vectors.placed(self._corpus.entries.word(entry), related) is not None

    def _in_corpus(self, name: Name, related: bool) -> Floats:
        vectors, entries = self._corpus.vectors, name.entries[:1]
        if not (entries and self._is_placed(entries[0], related)):
            words = name.key if related else (name.head,)
            entries = tuple(entry for word in words for entry in self._names.of(word).entries[:1])
        found = np.zeros(vectors.space(related).stored.shape[1], np.float32)
        for entry in entries:
            if self._is_placed(entry, related):
                found += vectors.of(self._corpus.entries.word(entry), related)
        return unit(found)
