"""A batch's candidates and definitions of abbreviations, as tables."""

import bisect
from collections import defaultdict
from collections.abc import Sequence
from itertools import compress, pairwise
from typing import Any, NamedTuple

import numpy as np
import pyarrow

from lexkin_semantics.store.echoes import ECHO
from lexkin_semantics.terms.abbreviation_cues import AbbreviationCues
from lexkin_semantics.terms.abbreviations import definitions
from lexkin_semantics.terms.added_spans import AddedSpan, AddedTerms
from lexkin_semantics.terms.candidates import MAX_CHARACTERS, Chunks, Span
from lexkin_semantics.terms.loose_phrases import loose_phrases
from lexkin_semantics.terms.roles import ROLES, roles
from lexkin_semantics.terms.shapes import shapes
from lexkin_semantics.terms.units import FUNCTIONAL, NOMINAL
from lexkin_shared.arrays.columns import Flags, Ints, grouped, intern
from lexkin_shared.linguistics.plain_forms import is_acronym
from lexkin_shared.linguistics.tags import CONTENT
from lexkin_shared.payloads.chart import Texts

_OPENERS = frozenset(('"', ":"))  # after these, a capital says as little as at the start
_TEXT, _NUMBER = pyarrow.string(), pyarrow.int32()


class Place(NamedTuple):
    """A sentence, as in the concordance. A column `at` beside these counts from its start."""

    batch: int
    sentence: int
    start: int
    length: int
    quality: int


PLACE = dict.fromkeys(Place._fields, _NUMBER)
COUNTS = ("count", "pieces", "whole", "opening", "named", "plain", "loose")
FORMS = pyarrow.schema(
    {"key": _TEXT, "form": _TEXT, "word": _TEXT} | dict.fromkeys((*COUNTS, *ROLES), _NUMBER)
)
PLACES = pyarrow.schema({"key": _TEXT, **PLACE} | dict.fromkeys(("at", "size", "head_at"), _NUMBER))
# The occurrences that may be added terms. They hold only the corpus's words, and not the user's.
ADDED = pyarrow.schema(
    dict.fromkeys(("form", "base", "inflected", "upos", "word"), _TEXT)
    | {"keys": pyarrow.list_(_TEXT)}  # under which the same characters are a candidate
    | dict.fromkeys(("named", "plain", "opening"), pyarrow.bool_())
    | dict.fromkeys(("piece", *PLACE, "at", "size", "head_at"), _NUMBER)
)
DEFINITIONS = pyarrow.schema(
    dict.fromkeys(("document", "short", "long", "x", "y"), _TEXT)
    | {"margin": pyarrow.float32(), **PLACE}
    | dict.fromkeys(("x_at", "x_size", "y_at", "y_size"), _NUMBER)
)


class Mentions:
    """Collects the spans of one batch that may be entries."""

    def __init__(
        self, chunks: Chunks, batch: int, spans: Ints, is_whole: Flags, added: list[AddedSpan]
    ) -> None:
        """`spans` are rows of `Span`, and `is_whole` marks those that are a whole chunk."""
        units, self._language = chunks.units, chunks.language
        self._loose = loose_phrases(chunks, chunks.language)
        self._units, self._candidates, self._added = units, (spans, is_whole), added
        self._sentences = [
            Place(
                batch, number, units.start[first], units.end[stop - 1] - units.start[first], quality
            )
            for number, ((first, stop), quality) in enumerate(
                zip(pairwise(units.firsts), units.quality, strict=True)
            )
        ]
        self._others: list[Span] = []

    @classmethod
    def of(cls, chunks: Chunks, batch: int, added: Sequence[str] = ()) -> "Mentions":
        """With every candidate of the batch counted, and the user's `added` terms looked for."""
        (words, is_word_whole), (phrases, is_whole) = chunks.words(), chunks.phrases()
        spans = np.concatenate([np.column_stack([words] * 3), phrases])
        of_added = list(AddedTerms(added).spans(chunks.units))
        return cls(chunks, batch, spans, np.append(is_word_whole, is_whole), of_added)

    @property
    def loose_spans(self) -> Ints:
        return self._loose[0]

    def add(self, span: Span) -> str:
        """Count a span, unless it was counted before, and return its key."""
        self._others.append(span)
        return self._units.key(*span)

    def tables(self) -> dict[str, Any]:
        """The tables `added`, `places` and `forms`. Plain words, which are most, need no places.

        A language that inflects has `shapes` too.
        """
        units, (spans, is_whole, is_loose) = self._units, self._distinct()
        first, last, head = spans.T
        kind = np.where(first == last, units.columns["kind"][first], -1)
        # Content words of one kind share a row of the forms. Every other span has its own.
        shares = (kind >= 0) & units.is_among("upos", CONTENT)[head]
        codes = np.where(shares, kind, np.arange(-len(kind), 0))
        _, examples, row = grouped(codes)
        firsts, lasts, heads = spans[examples].T.tolist()
        keys = list(map(units.key, firsts, lasts, heads))
        forms = list(map(units.written, firsts, lasts))
        fits = np.fromiter(map(len, keys), np.int32) <= MAX_CHARACTERS

        piece = np.array(units.piece, np.int64)[units.columns["sentence"][first]]
        opens_piece = np.zeros(len(row), np.bool_)
        key = intern(keys)[0][row]
        counts = np.flatnonzero(~units.is_echo[head])  # an echo has only its place
        opens_piece[counts[grouped((piece << 32 | key)[counts])[1]]] = True
        is_opening = np.append(True, units.is_spelt(_OPENERS))
        is_opening[units.firsts] = True
        is_named = units.is_among("upos", ["PROPN"])
        if units.inflects:
            is_named &= np.array([not units.text[at].islower() for at in units.start], np.bool_)
        marks = {
            "count": np.ones(len(row), np.bool_),
            "pieces": opens_piece,
            "whole": is_whole,
            "opening": is_opening[first],
            "named": is_named[head],
            "plain": kind >= 0,
            "loose": is_loose,
            **roles(units, spans, is_whole, key),
        }
        sums = {
            name: np.bincount(row[counts], mark[counts], len(keys)).astype(np.int32)
            for name, mark in marks.items()
        }
        words = [units.word[at] for at in heads]
        counted = pyarrow.table({"key": keys, "form": forms, "word": words, **sums}, FORMS)

        is_plain = shares[examples]
        is_plain[is_plain] = [not is_acronym(form) for form in compress(forms, is_plain.tolist())]
        placed = (fits & ~is_plain)[row]
        places = {"key": counted["key"].take(row[placed]), **self._places(spans[placed])}
        inflections = (
            {"shapes": shapes(units, spans, examples, row, counted)} if units.inflects else {}
        )
        return inflections | {
            "added": self._added_table(spans, is_opening),
            "places": pyarrow.table(places, schema=PLACES),
            "forms": counted.filter(fits & (sums["count"] > 0)),
        }

    def _added_table(self, counted: Ints, is_opening: Flags) -> Any:
        """The table `added`. `counted` are the spans of the table `forms`."""
        units, keys, rows = self._units, defaultdict(list), []
        firsts = [found.span.first for found in self._added]
        for first, last, head in counted[np.isin(counted[:, 0], firsts)].tolist():
            keys[first, units.bare_end[last]].append(units.key(first, last, head))
        for found in self._added:
            (first, last, head), place = found.span, self.place(found.span.first)
            row = {
                "form": found.form,
                "base": found.base,
                "inflected": found.inflected,
                "upos": found.upos,
                "word": units.word[head],
                "keys": keys[first, found.end],
                "named": units.upos[head] == "PROPN",
                "plain": first == last
                and units.is_word[head]
                and found.end == units.bare_end[last],
                "opening": bool(is_opening[first]),
                "piece": units.piece[place.sentence],
                **place._asdict(),
                "quality": ECHO if units.is_echo[head] else max(place.quality, ECHO + 1),
                "at": units.start[first] - place.start,
                "size": found.end - units.start[first],
                "head_at": int(units.columns["head_start"][head]) - place.start,
            }
            rows.append(row)
        return pyarrow.Table.from_pylist(rows, ADDED)

    def _distinct(self) -> tuple[Ints, Flags, Flags]:
        """All the spans, once each, with whether each is whole, and only a loose phrase."""
        spans, is_whole = self._candidates
        spans = np.concatenate([spans, np.array(self._others, np.int64).reshape(-1, 3)])
        is_whole = np.append(is_whole, np.ones(len(self._others), np.bool_))
        codes = np.ravel_multi_index(spans.T, (len(self._units.spelt) + 1,) * 3)
        once = grouped(np.asarray(codes))[1]
        spans, is_whole, (loose, is_loose_whole) = spans[once], is_whole[once], self._loose
        extent = np.array([len(self._units.spelt), 1, 0])
        known = np.append(np.sort(spans @ extent), -1)
        is_new = known[known[:-1].searchsorted(loose @ extent)] != loose @ extent
        is_whole = np.append(is_whole, is_loose_whole[is_new])
        return (
            np.concatenate([spans, loose[is_new]]),
            is_whole,
            np.arange(len(is_whole)) >= len(spans),
        )

    def _places(self, spans: Ints) -> dict[str, Ints]:
        """The columns of `PLACES`, after the key."""
        columns, (first, last, head) = self._units.columns, spans.T
        by_sentence = np.array(self._sentences, np.int32).reshape(-1, len(PLACE))
        places = dict(zip(Place._fields, by_sentence[columns["sentence"][first]].T, strict=True))
        start = columns["start"][first]
        quality = places["quality"].clip(min=ECHO + 1)
        places |= {
            "quality": np.where(self._units.is_echo[head], ECHO, quality),
            "at": start - places["start"],
            "size": columns["bare_end"][last] - start,
            "head_at": columns["head_start"][head] - places["start"],
        }
        return {name: column.astype(np.int32) for name, column in places.items()}

    def place(self, unit: int) -> Place:
        """A unit's sentence."""
        return self._sentences[self._units.sentence[unit]]

    def extent(self, span: Span) -> tuple[int, int]:
        """Where a span starts in its sentence, and its length."""
        units, start = self._units, self._units.start[span.first]
        opening = units.start[units.firsts[units.sentence[span.first]]]
        return start - opening, units.bare_end[span.last] - start

    def definitions(self, source: Texts) -> Any:
        """The table of the abbreviations that the batch defines. Both forms become mentions."""
        units, rows = self._units, []
        functional = compress(units.spelt, units.is_among("upos", FUNCTIONAL).tolist())
        function_words = set(filter(str.islower, set(functional)))
        cues = AbbreviationCues.of(self._language)
        is_verb = units.has("VerbForm=Fin") | units.has("VerbForm=Inf")
        verbs = set(compress(units.spelt, is_verb.tolist()))
        for document, text, shift in zip(
            source.ids, source.texts, source.starts.tolist(), strict=True
        ):
            for found in definitions(text, function_words, units.orthography, cues, verbs):
                short, long = (
                    self._covering(a + shift, b + shift) for a, b in (found.short, found.long)
                )
                if short and long:
                    row = {
                        "document": document,
                        "short": " ".join(text[slice(*found.short)].split()),
                        "long": " ".join(text[slice(*found.long)].split()),
                        "x": self.add(short),
                        "y": self.add(long),
                        "margin": found.margin,
                    }
                    rows.append(row | self._shared_place(short, long))
        return pyarrow.Table.from_pylist(rows, DEFINITIONS)

    def _shared_place(self, x: Span, y: Span) -> dict[str, int]:
        """The place of two spans, which the parser may have put into neighbouring sentences."""
        units = self._units
        first, last = self.place(min(x.first, y.first)), self.place(max(x.last, y.last))
        place = first._replace(length=last.start + last.length - first.start)._asdict()
        for name, span in (("x", x), ("y", y)):
            place[f"{name}_at"] = units.start[span.first] - first.start
            place[f"{name}_size"] = units.bare_end[span.last] - units.start[span.first]
        return place

    def _covering(self, start: int, end: int) -> Span | None:
        """The units over these characters. `--only-lemmas` may have left them unparsed."""
        units = self._units
        inside = range(bisect.bisect_right(units.end, start), bisect.bisect_left(units.start, end))
        if not inside:
            return None
        nouns = [at for at in inside if units.upos[at] in NOMINAL]
        heads = [at for at in nouns if units.parent[at] not in inside] or nouns or inside
        return Span(inside[0], inside[-1], heads[-1])
