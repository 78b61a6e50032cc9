"""Find a query's hits, a stretch of the corpus at a time, so that memory does not follow them.

A query starts from its rarest word, by that word's posting lists, and grows to both sides. If it
has no rare word, its longest row of single words is found by comparing whole columns.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property, partial
from itertools import groupby

import numpy as np
from pyarrow import compute

from lexkin_semantics.search import subcorpus
from lexkin_semantics.search.budget import MAX_PARTIAL, Budget, Crowded
from lexkin_semantics.search.growing import LABELS, LEFT, RIGHT, UNSET, Grower, Window, spans_once
from lexkin_semantics.search.index import Index
from lexkin_semantics.search.query import (
    Comparison,
    Pattern,
    Query,
    Repeat,
    Sequence,
    Word,
    labels,
    lengths,
)
from lexkin_semantics.search.words import MAX_LISTED, prepared
from lexkin_semantics.store.metadata import Metadata
from lexkin_shared.arrays.columns import Flags, Ints, distinct
from lexkin_shared.errors import InputError

CHUNK = 1 << 19  # words that are scanned at once; their columns fit the processor's cache
LISTED_CHUNK = 1 << 22  # words whose hits are grown at once from posting lists
RARE = 60  # words of the corpus for each place, from which a posting list beats a scan
MAX_SPAN = 1 << 23  # words


@dataclass(frozen=True)
class Found:
    """The hits that start in one stretch. They are listed only if someone asks."""

    count: int
    spans: Callable[[], Ints]  # (2, hits): starts and stops, in order


class Search:
    def __init__(
        self, query: Query, index: Index, metadata: Callable[[], Metadata], documents: Flags | None
    ) -> None:
        self.budget = budget = Budget(index.size)
        self._query, self._index = query, index
        for name, sign, value in query.fields:
            fitting = subcorpus.within(metadata(), name, sign, value, budget)
            documents = fitting if documents is None else documents & fitting
        self.documents = None if documents is None or documents.all() else documents
        self._ready = cache(partial(prepared, index=index, budget=budget))
        self._labels = sorted(set(labels(query.pattern)))
        parts = _unrolled(query.pattern)
        first, stop, self._is_listed = self._anchor(parts)
        self._before, self._after = Sequence(parts[:first]), Sequence(parts[stop:])
        self._row = [part for part in parts[first:stop] if isinstance(part, Word)]
        is_bare = not (self._labels or query.also or query.gives_sentences)
        self._is_row = is_bare and len(self._row) == len(parts)

    def first(self, most: int) -> tuple[int, Ints]:
        """The number of hits, and the first of them."""
        is_word = self._is_row and len(self._row) == 1 and self.documents is None
        if is_word and (types := self._ready(self._row[0].test).types) is not None:
            places = self._index.places(types, most)
            return self._index.count(types), np.stack([places, places + 1])
        kept: list[Ints] = [np.zeros((2, 0), np.int64)]
        total = 0
        for found in self.found():
            if total < most and found.count:
                kept.append(found.spans()[:, : most - total])
            total += found.count
        return total, np.concatenate(kept, axis=1)

    def spans(self) -> Iterator[Ints]:
        return (found.spans() for found in self.found() if found.count)

    def found(self) -> Iterator[Found]:
        index, start = self._index, 0
        size = LISTED_CHUNK if self._is_listed else CHUNK
        while start < index.size:
            stop = min(start + size, index.size)
            if self._query.gives_sentences:
                stop = int(index.sentences[index.sentence_at(np.array([stop - 1]))[0] + 1])
            try:
                self.budget.check()
                if self._has_documents(start, stop):
                    yield self._between(start, stop)
            except Crowded:
                if size == 1:
                    raise InputError(
                        f"the query is over its budget of {MAX_PARTIAL:,} matches under way at "
                        "one place: give it fewer labels or shorter repeats"
                    ) from None
                size = max(size // 8, 1)
            else:
                start = stop

    def _anchor(self, parts: tuple[Pattern, ...]) -> tuple[int, int, bool]:
        """The parts that the search starts from, and whether their places are listed."""
        ready = {at: self._ready(p.test) for at, p in enumerate(parts) if isinstance(p, Word)}
        listed = [(test.cost, at) for at, test in ready.items() if test.places]
        if listed and min(listed)[0] <= min(self._index.size // RARE, MAX_LISTED):
            return min(listed)[1], min(listed)[1] + 1, True
        runs = groupby(range(len(parts)), ready.__contains__)
        rows = [list(numbers) for is_word, numbers in runs if is_word]
        row = max(
            rows,
            key=lambda numbers: (-min(ready[at].cost for at in numbers), len(numbers)),
            default=[],
        )
        return (row[0], row[-1] + 1, False) if row else (0, 0, False)

    def _has_documents(self, start: int, stop: int) -> bool:
        first, last = np.searchsorted(self._index.stretches, [start + 1, stop])
        in_range = self._index.stretch_document[first - 1 : last]
        return self.documents is None or bool(self.documents[in_range].any())

    @cached_property
    def _reach(self) -> tuple[int, int, int]:
        """The fewest and the most words before the anchor, and the most in a whole hit."""
        least, most = lengths(self._before)
        return least, min(most, MAX_SPAN), min(lengths(self._query.pattern)[1], MAX_SPAN)

    @property
    def _walls(self) -> Ints:
        return self._index.sentences if self._query.within_sentence else self._index.stretches

    def _between(self, start: int, stop: int) -> Found:
        index, (least, most, longest), width = self._index, self._reach, len(self._row)
        low, high = start + least, min(stop + most, index.size - width + 1)
        if low >= high:
            return Found(0, lambda: np.zeros((2, 0), np.int64))
        if self._is_listed and (listed := self._ready(self._row[0].test).places):
            places = listed()[slice(*np.searchsorted(listed(), [low, high]))]
            if self.documents is not None:
                places = places[self.documents[index.document_at(places)]]
        else:
            starts = self._scanned(low, high)
            if self._is_row:
                spans = np.array([[low], [low + width]])
                return Found(int(np.count_nonzero(starts)), lambda: np.flatnonzero(starts) + spans)
            places = np.flatnonzero(starts) + low
        matches: Ints = np.full((LABELS + len(self._labels), len(places)), UNSET, np.int64)
        matches[LEFT], matches[RIGHT] = places, places + width
        for at, word in enumerate(self._row):
            if word.label:
                matches[LABELS + self._labels.index(word.label)] = places + at
        if len(places) and not self._is_row:
            end = min(stop + longest, index.size)
            sentences = cache(partial(_flags, index.sentences, start, end))
            window = Window(start, end, _flags(self._walls, start, end), sentences, index.size)
            grower = Grower(window, self._ready, self._labels, self.budget)
            matches = grower.grown(matches, self._before, LEFT)
            matches = grower.grown(matches[:, matches[LEFT] < stop], self._after, RIGHT)
            matches = self._finished(matches)
        return Found(matches.shape[1], lambda: matches[:LABELS])

    def _scanned(self, low: int, high: int) -> Flags:
        """For the places `low:high`: whether the anchor's row of words starts there."""
        index, starts = self._index, np.ones(high - low, np.bool_)
        if self.documents is not None:
            starts = index.in_documents(self.documents, low, min(high, index.size))
            starts = np.append(starts, np.zeros(high - low - len(starts), np.bool_))
        walls = _within(self._walls, low, high + len(self._row))
        for at, word in enumerate(self._row):
            self.budget.check()
            starts &= self._ready(word.test).holds(slice(low + at, high + at))
            if at:
                before = walls - at - low
                starts[before[(before >= 0) & (before < len(starts))]] = False
        return starts

    def _finished(self, matches: Ints) -> Ints:
        """The distinct spans of the matches that meet the query's other conditions."""
        matches = matches[:, matches[RIGHT] > matches[LEFT]]
        for comparison in self._query.comparisons:
            matches = self._compared(matches, comparison)
        spans = spans_once(matches)
        if self._query.gives_sentences:
            sentences = distinct(self._index.sentence_at(spans[LEFT]))
            spans = self._index.sentences[np.stack([sentences, sentences + 1])].astype(np.int64)
        for row in self._query.also:
            spans = spans[:, spans[RIGHT] - spans[LEFT] == len(row)]
            for at, test in enumerate(row):
                spans = spans[:, self._ready(test).holds(spans[LEFT] + at)]
        return spans

    def _compared(self, matches: Ints, comparison: Comparison) -> Ints:
        sides = comparison.first, comparison.second
        rows = [LABELS + self._labels.index(label) for label, _ in sides]
        matches, names = matches[:, (matches[rows] != UNSET).all(axis=0)], [n for _, n in sides]
        a, b = (self._index.values(n, matches[row]) for n, row in zip(names, rows, strict=True))
        if names[0] == names[1]:
            return matches[:, (a == b) == comparison.is_equal]
        texts = self._index.strings(names[0]).take(a), self._index.strings(names[1]).take(b)
        same = compute.equal(*texts).to_numpy(zero_copy_only=False)
        return matches[:, same == comparison.is_equal]


def _unrolled(pattern: Pattern) -> tuple[Pattern, ...]:
    """The pattern as a row of parts, with the first words of each repeat written out."""
    match pattern:
        case Sequence(parts):
            return tuple(inner for part in parts for inner in _unrolled(part))
        case Repeat(Word() as word, least, most) if least:
            optional = (Repeat(word, 0, most - least),) if most > least else ()
            return (word,) * least + optional
    return (pattern,)


def _within(places: Ints, start: int, stop: int) -> Ints:
    """Of places in order, those from `start` to `stop`, both included."""
    bounds = np.array([start, min(stop, int(places[-1]))], places.dtype)
    first, last = places.searchsorted(bounds[0]), places.searchsorted(bounds[1], "right")
    return places[first:last].astype(np.int64)


def _flags(places: Ints, start: int, stop: int) -> Flags:
    flags = np.zeros(stop - start + 1, np.bool_)
    flags[_within(places, start, stop) - start] = True
    return flags
