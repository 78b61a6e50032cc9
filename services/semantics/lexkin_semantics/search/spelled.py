"""The stretches of words that spell one of many strings, all found in one pass over the index.

A string is a polynomial of its bytes, so a stretch grows by a word with one multiplication. The
words may be taken by their forms or their lemmas, and the caller checks what is found.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lexkin_semantics.search.index import Index
from lexkin_shared.arrays.columns import Flags, Ints

MAX_BYTES, MAX_WORDS = 1000, 40  # of a string; of a stretch
_CHUNK = 1 << 21  # words
_POWERS = np.cumprod(np.full(MAX_BYTES + 1, 0x9E3779B97F4A7C15, np.uint64))

Hashes = NDArray[np.uint64]


class _Hashed(NamedTuple):
    whole: Hashes
    sizes: Ints
    beginnings: Hashes  # of every length, of all the strings


@dataclass
class Stretch:
    """All the places that have the same words."""

    types: tuple[int, ...]
    count: int
    place: int  # where it starts in its best sentence
    quality: int  # of that sentence


def _hashed(strings: list[str]) -> _Hashed:
    encoded = [text.encode(errors="replace")[:MAX_BYTES] for text in strings]
    sizes = np.fromiter(map(len, encoded), np.int64, len(encoded))
    ends = np.cumsum(sizes)
    within = np.arange(sizes.sum()) - np.repeat(ends - sizes, sizes)
    sums = np.zeros(len(within) + 1, np.uint64)
    np.cumsum(np.frombuffer(b"".join(encoded), np.uint8) * _POWERS[within], out=sums[1:])
    before = sums[ends - sizes]
    return _Hashed(sums[ends] - before, sizes, sums[1:] - np.repeat(before, sizes))


def _among(hashes: Hashes, ordered: Hashes) -> Flags:
    return np.asarray(ordered.take(ordered.searchsorted(hashes), mode="clip") == hashes)


class Speller:
    def __init__(self, index: Index, folded: Callable[[str], str]) -> None:
        """A word that is `folded` to nothing, such as a hyphen, may stand inside a stretch."""
        self._index = index
        self._ways = []  # by form and by lemma: each type's hash and size
        for name, value in (("word", index.type_form), ("lemma", index.type_lemma)):
            hashed = _hashed([*map(folded, index.lexicons[name].strings.to_pylist())])
            self._ways.append((hashed.whole[value], hashed.sizes[value]))

    def stretches(
        self, strings: list[str], documents: Flags | None = None
    ) -> dict[str, list[Stretch]]:
        """By string, in all the documents or in those that are marked."""
        wanted = _hashed(strings := [text for text in dict.fromkeys(strings) if text])
        if not strings:
            return {}
        named = dict(zip(wanted.whole.tolist(), strings, strict=True))
        wholes, beginnings = np.sort(wanted.whole), np.sort(wanted.beginnings)
        found: dict[str, dict[tuple[int, ...], Stretch]] = {}
        for starts in self._starts(beginnings):
            kept = (
                starts if documents is None else starts[documents[self._index.document_at(starts)]]
            )
            for size, places, hashes in self._grown(kept, beginnings, wholes):
                for hashed, new in self._grouped(size, places, hashes):
                    old = found.setdefault(named[hashed], {}).setdefault(new.types, new)
                    if old is not new:
                        old.count += new.count
                        if new.quality > old.quality:
                            old.place, old.quality = new.place, new.quality
        return {text: list(stretches.values()) for text, stretches in found.items()}

    def _starts(self, beginnings: Hashes) -> Iterator[Ints]:
        index = self._index
        may_start = np.any([_among(h, beginnings) & (n > 0) for h, n in self._ways], axis=0)
        if index.count(types := np.flatnonzero(may_start)) <= _CHUNK:
            yield index.places(types)
            return
        for at in range(0, index.size, _CHUNK):
            yield np.flatnonzero(may_start[index.type[at : at + _CHUNK]]) + at

    def _grown(
        self, starts: Ints, beginnings: Hashes, wholes: Hashes
    ) -> Iterator[tuple[int, Ints, Hashes]]:
        """For each number of words: where such stretches start, and what they spell."""
        index = self._index
        (form, form_size), (lemma, lemma_size) = self._ways
        hashes, sizes = np.zeros(len(starts), np.uint64), np.zeros(len(starts), np.int64)
        stops = index.sentences[index.sentence_at(starts) + 1].astype(np.int64)
        for size in range(1, MAX_WORDS + 1):
            rows = np.flatnonzero(starts + size <= stops)
            types = index.type[starts[rows] + size - 1]
            differs = lemma[types] != form[types]
            added = np.append(form[types], lemma[types[differs]])
            longer = np.append(form_size[types], lemma_size[types[differs]])
            rows = np.append(rows, rows[differs])
            shift = np.where(sizes[rows] > 0, _POWERS.take(sizes[rows] - 1, mode="clip"), 1)
            hashes, sizes = hashes[rows] + added * shift, sizes[rows] + longer
            kept = _among(hashes, beginnings) & (sizes > 0)
            rows, hashes, sizes = rows[kept], hashes[kept], sizes[kept]
            starts, stops = starts[rows], stops[rows]
            if not len(starts):
                return
            is_whole = _among(hashes, wholes) & (longer[kept] > 0)
            yield size, starts[is_whole], hashes[is_whole]

    def _grouped(self, size: int, places: Ints, hashes: Hashes) -> Iterator[tuple[int, Stretch]]:
        index, signature = self._index, hashes.copy()
        for step in range(size):
            signature = signature * _POWERS[0] + index.type[places + step].astype(np.uint64)
        quality = index.quality[index.sentence_at(places)].astype(np.int64)
        order = np.lexsort((-quality, signature))
        _, first, counts = np.unique(signature[order], return_index=True, return_counts=True)
        best = order[first]
        types = index.type[places[best, None] + np.arange(size)].tolist()
        columns = (
            column.tolist() for column in (hashes[best], counts, places[best], quality[best])
        )
        for words, hashed, *figures in zip(types, *columns, strict=True):
            yield hashed, Stretch(tuple(words), *figures)
