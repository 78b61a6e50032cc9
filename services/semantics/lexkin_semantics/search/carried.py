"""The parts of the index that a run takes from the index of the run before."""

from functools import cached_property
from itertools import compress

import numpy as np
import pyarrow

from lexkin_semantics.search.index import NO_WORD, Index
from lexkin_semantics.search.parts import Part
from lexkin_semantics.store.change import Change
from lexkin_semantics.store.storage import read_table, write_scratch
from lexkin_semantics.store.tree_files import strings
from lexkin_semantics.store.workspace import CARRIED, IndexFiles, Run
from lexkin_shared.arrays.columns import Flags, Ints


class Carried:
    """Its parts share one table of types. Nothing is left of the batches that were dropped."""

    def __init__(self, base: Run, change: Change) -> None:
        self._base, self._index = base, Index(base.index)
        self._numbers = {name: at for at, name in enumerate(change.before) if name in change.now}
        self._dropped = change.dropped_numbers

    def has(self, batch: str) -> bool:
        return batch in self._numbers

    def _words(self, number: int) -> slice:
        return slice(*self._index.batch_words[number : number + 2])

    @cached_property
    def _counts(self) -> Ints:
        counts = self._index.type_counts.astype(np.int64)
        for number in self._dropped:
            counts -= np.bincount(self._index.type[self._words(number)], minlength=len(counts))
        return counts

    @property
    def is_left(self) -> Flags:
        """By type of the earlier index: whether it has a row in the table."""
        return self._counts > 0

    def write_types(self, index_files: IndexFiles) -> None:
        index, rows = self._index, np.flatnonzero(self.is_left)
        words, word = (
            read_table(self._base.thesaurus / "words.parquet", ["word"]),
            index.type_word[rows],
        )
        types = {
            "local": rows.astype(np.int32),
            "form": index.strings("word").take(index.type_form[rows]),
            "lemma": index.strings("lemma").take(index.type_lemma[rows]),
            "tag": strings(index.type_tag[rows], index.tags),
            "word": words["word"].take(pyarrow.array(word, mask=word == NO_WORD)),
            "count": self._counts[rows],
        }
        write_scratch(index_files.types_of(CARRIED), pyarrow.table(types))

    @cached_property
    def _is_arc_left(self) -> Flags:
        is_left = np.full(len(self._index.arcs), not self._dropped)
        for number in self._numbers.values() if self._dropped else ():
            is_left[self._index.arc[self._words(number)]] = True
        return is_left

    @cached_property
    def _arcs(self) -> list[str]:
        return list(compress(self._index.arcs, self._is_arc_left))

    def part(self, batch: str) -> Part:
        index, number = self._index, self._numbers[batch]
        words = self._words(number)
        sentences = slice(*index.batch_sentences[number : number + 2])
        # The first may have started in the batch before, which need not be kept.
        pieces = slice(
            index.stretches.searchsorted(words.start, "right") - 1,
            index.stretches.searchsorted(words.stop),
        )
        arc = index.arc[words]
        return Part(
            kind=index.type[words],
            head=index.head[words],
            arc=(np.cumsum(self._is_arc_left) - 1)[arc] if self._dropped else arc,
            arcs=self._arcs,
            sentences=index.sentences[sentences].astype(np.int64) - words.start,
            quality=index.quality[sentences],
            pieces=np.maximum(index.stretches[pieces] - words.start, 0),
            ids=index.document_ids.take(index.stretch_document[pieces]).to_pylist(),
        )
