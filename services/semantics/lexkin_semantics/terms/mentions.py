"""A batch's candidates and definitions of abbreviations, as tables."""

import bisect
from collections.abc import Iterator
from itertools import chain, compress, pairwise
from typing import Any

import numpy as np
import pyarrow

from lexkin_semantics.store.storage import table_of
from lexkin_semantics.terms.abbreviations import definitions
from lexkin_semantics.terms.candidates import MAX_CHARACTERS, Chunks, Span
from lexkin_semantics.terms.units import NOMINAL, Units
from lexkin_shared.arrays.columns import Flags, Ints, intern
from lexkin_shared.linguistics.plain_forms import is_acronym
from lexkin_shared.payloads.chart import Texts

_FUNCTIONAL = frozenset(("ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ"))
_TEXT, _NUMBER = pyarrow.string(), pyarrow.int32()
# Where something stands, as in the concordance: `at` counts from the start of the sentence.
PLACE = dict.fromkeys(("batch", "sentence", "start", "length", "quality"), _NUMBER)
FORMS = pyarrow.schema(
    {"key": _TEXT, "form": _TEXT, "word": _TEXT}
    | dict.fromkeys(("count", "pieces", "whole", "opening", "named", "plain"), _NUMBER)
)
PLACES = pyarrow.schema({"key": _TEXT, **PLACE} | dict.fromkeys(("at", "size", "head_at"), _NUMBER))
DEFINITIONS = pyarrow.schema(
    dict.fromkeys(("document", "short", "long", "x", "y"), _TEXT)
    | {"margin": pyarrow.float32(), **PLACE}
    | dict.fromkeys(("x_at", "x_size", "y_at", "y_size"), _NUMBER)
)


class Mentions:
    """Collects the spans of one batch that may be entries."""

    def __init__(self, units: Units, batch: int) -> None:
        self._units = units
        self._sentences = [
            (
                batch,
                number,
                units.start[first],
                units.end[stop - 1] - units.start[first],
                units.quality[number],
            )
            for number, (first, stop) in enumerate(pairwise(units.firsts))
        ]
        self._is_opening = [False, *(spelt in ('"', ":") for spelt in units.spelt)]
        for first in units.firsts:
            self._is_opening[first] = True
        self._word_keys: tuple[dict[int, int], list[str]] = (
            {},
            [],
        )  # by unit, as an index into a list
        self._keys: dict[Span, str] = {}
        self._counts: list[tuple[Any, ...]] = []
        self._last_piece: dict[str, int] = {}
        self._places: list[tuple[Any, ...]] = []

    @classmethod
    def of(cls, chunks: Chunks, batch: int) -> "Mentions":
        """With every candidate of the batch counted."""
        mentions = cls(chunks.units, batch)
        mentions._add_words(*chunks.words())
        for span, is_whole in chunks.phrases():
            mentions.add(span, is_whole)
        return mentions

    def _add_words(self, words: Ints, is_whole: Flags) -> None:
        """Count all the content words. The plain ones, which are most, are counted by kind."""
        units = self._units
        kinds, first, kind = np.unique(units.kind[words], return_index=True, return_inverse=True)
        examples = words[first].tolist()
        rows = [(units.key(at, at, at), units.written(at, at), units.word[at]) for at in examples]
        is_plain = (kinds >= 0) & np.array(
            [len(key) <= MAX_CHARACTERS and not is_acronym(form) for key, form, _ in rows], np.bool_
        )
        for at, whole in zip(
            *(c[~is_plain[kind]].tolist() for c in (words, is_whole)), strict=True
        ):
            self.add(Span(at, at, at), whole)

        sentence = np.array(units.sentence, np.int32)[words]
        key, keys = intern(key for key, _, _ in rows)
        opens_piece = np.zeros(len(words), np.bool_)
        opens_piece[
            np.unique(
                np.array(units.piece, np.int64)[sentence] * len(keys) + key[kind], return_index=True
            )[1]
        ] = True
        is_opening = np.array(self._is_opening, np.bool_)[words]
        marks = (None, opens_piece, is_whole, is_opening)
        sums = np.column_stack([np.bincount(kind, mark, len(rows)) for mark in marks]).astype(
            np.int32
        )
        for row, at, counts, plain in zip(
            rows, examples, sums.tolist(), is_plain.tolist(), strict=True
        ):
            if plain:
                self._counts.append(
                    (*row, *counts, counts[0] * (units.upos[at] == "PROPN"), counts[0])
                )
        self._word_keys = (
            dict(
                zip(words[is_plain[kind]].tolist(), key[kind[is_plain[kind]]].tolist(), strict=True)
            ),
            keys,
        )

    def add(self, span: Span, is_whole: bool = True) -> str:
        """Count a span, unless it was counted before, and return its key."""
        units, (first, last, head) = self._units, span
        if first == last and first in self._word_keys[0]:
            return self._word_keys[1][self._word_keys[0][first]]
        if span in self._keys:
            return self._keys[span]
        key = self._keys[span] = units.key(first, last, head)
        if len(key) <= MAX_CHARACTERS:
            place = self._sentences[units.sentence[first]]
            piece = units.piece[place[1]]
            marks = (
                self._last_piece.get(key) != piece,
                is_whole,
                self._is_opening[first],
                units.upos[head] == "PROPN",
                first == last and units.is_word[first],
            )
            self._counts.append((key, units.written(first, last), units.word[head], 1, *marks))
            self._last_piece[key], start = piece, units.start[first]
            self._places.append(
                (
                    key,
                    *place,
                    start - place[2],
                    units.bare_end[last] - start,
                    units.head_start[head] - place[2],
                )
            )
        return key

    def place(self, unit: int) -> tuple[int, ...]:
        """The columns of `PLACE` for a unit's sentence."""
        return self._sentences[self._units.sentence[unit]]

    def extent(self, span: Span) -> tuple[int, int]:
        """Where a span starts in its sentence, and its length."""
        units, start = self._units, self._units.start[span.first]
        return start - units.start[units.firsts[units.sentence[span.first]]], units.bare_end[
            span.last
        ] - start

    def forms(self) -> Any:
        return table_of(self._counts, FORMS)

    def places(self) -> Any:
        return table_of(self._places, PLACES)

    def definitions(self, source: Texts) -> Any:
        """The table of the abbreviations that the batch defines. Both forms become mentions."""
        units, rows = self._units, []
        functional = compress(units.spelt, map(_FUNCTIONAL.__contains__, units.upos))
        function_words = set(filter(str.islower, set(functional)))
        for document, text, shift in zip(
            source.ids, source.texts, source.starts.tolist(), strict=True
        ):
            for found in definitions(text, function_words):
                short, long = (
                    self._covering(a + shift, b + shift) for a, b in (found.short, found.long)
                )
                if short and long:
                    written = (
                        " ".join(text[slice(*own)].split()) for own in (found.short, found.long)
                    )
                    keys = self.add(short), self.add(long)
                    place = self._shared_place(short, long)
                    rows.append((document, *written, *keys, found.margin, *place))
        return table_of(rows, DEFINITIONS)

    def _shared_place(self, x: Span, y: Span) -> tuple[int, ...]:
        """The place of two spans, which the parser may have put into neighbouring sentences."""
        units = self._units
        batch, sentence, start, _, quality = self.place(min(x.first, y.first))
        end = sum(self.place(max(x.last, y.last))[2:4])
        extents = (
            (units.start[s.first] - start, units.bare_end[s.last] - units.start[s.first])
            for s in (x, y)
        )
        return batch, sentence, start, end - start, quality, *chain.from_iterable(extents)

    def _covering(self, start: int, end: int) -> Span | None:
        """The units over these characters. `--only-lemmas` may have left them unparsed."""
        units = self._units
        inside = range(bisect.bisect_right(units.end, start), bisect.bisect_left(units.start, end))
        if not inside:
            return None
        nouns = [at for at in inside if units.upos[at] in NOMINAL]
        heads = [at for at in nouns if units.parent[at] not in inside] or nouns or inside
        return Span(inside[0], inside[-1], heads[-1])

    def listed(self, wanted: list[str]) -> Iterator[Span]:
        """The spans that spell one of the user's terms, whatever their tags."""
        units, terms = self._units, dict[str, list[list[str]]]()
        for words in map(str.split, wanted):
            terms.setdefault(words[0], []).append(words)
        for first in range(len(units.spelt) if terms else 0):
            spelt, base = units.spelt[first].lower(), units.base[first].lower()
            for words in terms.get(spelt) or terms.get(base, []):
                own = range(first, min(first + len(words), units.firsts[units.sentence[first] + 1]))
                spellings = [(units.spelt[at].lower(), units.base[at].lower()) for at in own]
                if len(own) == len(words) and all(map(tuple.__contains__, spellings, words)):
                    yield from filter(
                        None, [self._covering(units.start[first], units.end[own[-1]])]
                    )
