"""From the index's words back to the text: each word's offsets in its document."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np
from pyarrow import compute

from lexkin_semantics.search.index import Index
from lexkin_semantics.store.stored_text import StoredText, stored_text
from lexkin_semantics.store.tree_files import read_columns
from lexkin_shared.arrays.columns import Ints
from lexkin_shared.errors import UnknownWordError
from lexkin_shared.payloads.chart import Gap

CACHED_BATCHES = 48


@dataclass(frozen=True)
class BatchText:
    """Columns by word. The words of `don't` share that token's offsets, and have their own too."""

    source: StoredText
    piece: Ints
    token_start: Ints
    token_end: Ints
    start: Ints
    end: Ints
    gap: Ints  # a `Gap`

    @classmethod
    def read(cls, trees: Path, text: StoredText) -> "BatchText":
        names = ["piece", "start", "end", "part", "form", "gap"]
        columns = read_columns(trees, names, coded=["form"])
        piece, start, end, part = map(columns.numbers, names[:4])
        inside, forms = np.flatnonzero(part), columns.table["form"]  # the words of such tokens
        length = compute.utf8_length(forms.take(inside).cast("string")).to_numpy()
        token = np.cumsum(opens := part[inside] == 1) - 1
        before = np.cumsum(length) - length
        is_cut = np.bincount(token, length)[token] == end[inside] - start[inside]
        word_start, word_end, cut = start.copy(), end.copy(), inside[is_cut]
        word_start[cut] += (before - before[opens][token])[is_cut]
        word_end[cut] = word_start[cut] + length[is_cut]
        return cls(
            text,
            piece,
            start,
            end,
            word_start,
            word_end,
            columns.numbers("gap") & (Gap.FORCED - 1),
        )

    def text(self, piece: int, start: int, end: int) -> str:
        offset = self.source.offsets[piece]
        return self.source.of(piece)[start - offset : end - offset]


class Places:
    def __init__(
        self, index: Index, paths: Callable[[int], tuple[Path, Path]], prefix: str = ""
    ) -> None:
        """`paths` gives a batch's trees and its text. `prefix` begins each address."""
        self.index, self._prefix = index, prefix

        def read(number: int) -> BatchText:
            trees, text = paths(number)
            return BatchText.read(trees, stored_text(text))

        self.batch = lru_cache(CACHED_BATCHES)(read)

    def locate(self, place: int) -> tuple[int, int]:
        """A word's batch, and its row there."""
        batch = int(self.index.batch_words.searchsorted(place, "right")) - 1
        return batch, place - int(self.index.batch_words[batch])

    def address(self, place: int) -> str:
        """The name of a word's sentence."""
        batch, sentence = self.locate(place)[0], int(self.index.sentence_at(np.array([place]))[0])
        return f"{self._prefix}{batch}-{sentence - self.index.batch_sentences[batch]}"

    def sentence_named(self, address: str) -> int:
        """The number of the sentence that has this address."""
        firsts = self.index.batch_sentences.tolist()
        batch, _, within = address.removeprefix(self._prefix).partition("-")
        if batch.isdecimal() and within.isdecimal() and int(batch) < len(firsts) - 1:
            sentence: int = firsts[int(batch)] + int(within)
            if sentence < firsts[int(batch) + 1]:
                return sentence
        raise UnknownWordError(f"the corpus has no sentence {address!r}")

    def gap(self, place: int) -> Gap:
        """What follows a word."""
        number, row = self.locate(place)
        return Gap(int(self.batch(number).gap[row]))

    def offset(self, place: int) -> int:
        """Where a word begins in its document."""
        return self.offsets(place, place + 1)[0]

    def offsets(self, start: int, stop: int) -> tuple[int, int]:
        """Where the words `start:stop` begin and end in their document."""
        (first, a), (last, b) = self.locate(start), self.locate(stop - 1)
        return int(self.batch(first).start[a]), int(self.batch(last).end[b])

    def text(self, start: int, stop: int) -> tuple[int, str]:
        """The text of the words `start:stop` of one document, and its offset there."""
        origin, parts, done = self.offsets(start, stop)[0], [], 0
        while start < stop:
            number, row = self.locate(start)
            batch = self.batch(number)
            piece = int(batch.piece[row])
            last = min(int(batch.piece.searchsorted(piece, "right")), row + stop - start) - 1
            begin, end = int(batch.start[row]), int(batch.end[last])
            parts += [" " * (begin - origin - done), batch.text(piece, begin, end)]
            start, done = start + last + 1 - row, end - origin
        return origin, "".join(parts)
