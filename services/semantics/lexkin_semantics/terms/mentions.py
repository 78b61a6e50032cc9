"""A batch's candidates and definitions of abbreviations, as tables."""

import bisect
from collections.abc import Iterator, Sequence
from itertools import chain, compress, pairwise
from typing import Any

import numpy as np
import pyarrow

from lexkin_semantics.store.storage import table_of
from lexkin_semantics.terms.abbreviations import definitions
from lexkin_semantics.terms.candidates import MAX_CHARACTERS, Chunks, Span
from lexkin_semantics.terms.units import NOMINAL, Units
from lexkin_shared.arrays.columns import Flags, Ints, grouped, intern
from lexkin_shared.linguistics.plain_forms import is_acronym
from lexkin_shared.linguistics.tags import CONTENT
from lexkin_shared.payloads.chart import Texts

_FUNCTIONAL = frozenset(("ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "SCONJ"))
_OPENERS = frozenset(('"', ":"))  # after these, a capital says as little as at the start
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

    def __init__(self, units: Units, batch: int, spans: Ints, is_whole: Flags) -> None:
        """`spans` are rows of `Span`, and `is_whole` marks those that are a whole chunk."""
        self._units, self._candidates = units, (spans, is_whole)
        self._sentences = [
            (batch, number, units.start[first], units.end[stop - 1] - units.start[first], quality)
            for number, ((first, stop), quality) in enumerate(
                zip(pairwise(units.firsts), units.quality, strict=True)
            )
        ]
        self._added: list[Span] = []

    @classmethod
    def of(cls, chunks: Chunks, batch: int, added: Sequence[str] = ()) -> "Mentions":
        """With every candidate of the batch counted."""
        (words, is_word_whole), (phrases, is_whole) = chunks.words(), chunks.phrases()
        spans = np.concatenate([np.column_stack([words] * 3), phrases])
        mentions = cls(chunks.units, batch, spans, np.append(is_word_whole, is_whole))
        for span in mentions.listed(added):
            mentions.add(span)
        return mentions

    def add(self, span: Span) -> str:
        """Count a span, unless it was counted before, and return its key."""
        self._added.append(span)
        return self._units.key(*span)

    def tables(self) -> dict[str, Any]:
        """The tables `places` and `forms`. Plain words, which are most, need no places."""
        units, (spans, is_whole) = self._units, self._distinct()
        first, last, head = spans.T
        kind = np.where(first == last, units.columns["kind"][first], -1)
        # Content words of one kind share a row of the forms. Every other span has its own.
        shares = (kind >= 0) & units.is_among("upos", CONTENT)[head]
        codes = np.where(shares, kind, np.arange(-len(kind), 0))
        _, examples, row = grouped(codes)
        ends = spans[examples].T.tolist()
        keys, forms = list(map(units.key, *ends)), list(map(units.written, *ends[:2]))
        fits = np.fromiter(map(len, keys), np.int32) <= MAX_CHARACTERS

        piece = np.array(units.piece, np.int64)[units.columns["sentence"][first]]
        opens_piece = np.zeros(len(row), np.bool_)
        opens_piece[grouped(piece << 32 | intern(keys)[0][row])[1]] = True
        is_opening = np.fromiter(map(_OPENERS.__contains__, [":", *units.spelt]), np.bool_)
        is_opening[units.firsts] = True
        is_name = units.is_among("upos", ["PROPN"])[head]
        marks = (None, opens_piece, is_whole, is_opening[first], is_name, kind >= 0)
        sums = (np.bincount(row, mark, len(keys)).astype(np.int32) for mark in marks)
        words = list(map(units.word.__getitem__, ends[2]))
        counted = pyarrow.table([keys, forms, words, *sums], schema=FORMS)

        is_plain = shares[examples]
        is_plain[is_plain] = [not is_acronym(form) for form in compress(forms, is_plain.tolist())]
        placed = (fits & ~is_plain)[row]
        places = [counted["key"].take(row[placed]), *self._places(spans[placed])]
        return {"places": pyarrow.table(places, schema=PLACES), "forms": counted.filter(fits)}

    def _distinct(self) -> tuple[Ints, Flags]:
        """The candidates and the added spans, once each, and whether each is whole."""
        spans, is_whole = self._candidates
        spans = np.concatenate([spans, np.array(self._added, np.int64).reshape(-1, 3)])
        is_whole = np.append(is_whole, np.ones(len(self._added), np.bool_))
        codes = np.ravel_multi_index(spans.T, (len(self._units.spelt) + 1,) * 3)
        once = grouped(np.asarray(codes))[1]
        return spans[once], is_whole[once]

    def _places(self, spans: Ints) -> list[Ints]:
        """The columns of `PLACES`, after the key."""
        columns, (first, last, head) = self._units.columns, spans.T
        by_sentence = np.array(self._sentences, np.int32).reshape(-1, len(PLACE))
        place = by_sentence[columns["sentence"][first]]
        start, opening = columns["start"][first], place[:, list(PLACE).index("start")]
        own = (
            start - opening,
            columns["bare_end"][last] - start,
            columns["head_start"][head] - opening,
        )
        return [column.astype(np.int32) for column in (*place.T, *own)]

    def place(self, unit: int) -> tuple[int, ...]:
        """The columns of `PLACE` for a unit's sentence."""
        return self._sentences[self._units.sentence[unit]]

    def extent(self, span: Span) -> tuple[int, int]:
        """Where a span starts in its sentence, and its length."""
        units, start = self._units, self._units.start[span.first]
        opening = units.start[units.firsts[units.sentence[span.first]]]
        return start - opening, units.bare_end[span.last] - start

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

    def listed(self, wanted: Sequence[str]) -> Iterator[Span]:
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
