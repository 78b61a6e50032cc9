"""The stretches of a batch that may be terms: content words, and spans inside noun phrases."""

import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lexkin_semantics.terms.language import Language
from lexkin_semantics.terms.linked_phrases import Chain, Linker
from lexkin_semantics.terms.modifiers import MAX_LABEL, agreeing_modifiers, is_truncated
from lexkin_semantics.terms.units import NOMINAL, Units
from lexkin_shared.arrays.columns import Flags, Ints
from lexkin_shared.linguistics.plain_forms import is_acronym
from lexkin_shared.linguistics.tags import CONTENT
from lexkin_shared.payloads.forest import ROOT

MAX_UNITS = 6  # of a term
MAX_CHARACTERS = 120
_MODIFYING = ("amod", "compound", "flat")
_MODIFIERS = (*NOMINAL, "ADJ", "VERB", "X")
_IDENTIFIER = re.compile(r"_*[^\W\d_]\w*(?:_\w+|\+\+|#)")  # as in code, whatever its tag


class Span(NamedTuple):
    first: int  # units, inclusive
    last: int
    head: int


class Chunks:
    """A *chunk* is a content word with the modifiers that stand next to it."""

    def __init__(self, units: Units, language: Language) -> None:
        self.units, self.joiners = units, language.words("joiner")
        self.language = language
        vague, size = language.words("no modifier"), len(units.upos)
        if units.inflects:
            modifiers = agreeing_modifiers(units, language)
        else:
            may_modify = units.starts_with("relation", (*_MODIFYING, "nummod", "nmod:poss"))
            modifiers = [
                at for at in np.flatnonzero(may_modify).tolist() if _modifies(units, at, vague)
            ]
        top = np.arange(size)
        top[modifiers] = units.columns["parent"][modifiers]
        for _ in range(3):  # eight steps up
            top = top[top]
        starts = np.flatnonzero(np.diff(top, prepend=-1))
        ends = np.append(starts[1:], size)[: len(starts)] - 1
        heads = top[starts]
        self._is_nominal = units.is_among("upos", NOMINAL)
        self._is_content = units.is_among("upos", CONTENT)
        for at in np.flatnonzero(units.is_among("upos", ("X", "SYM", "NUM", "INTJ"))).tolist():
            self._is_content[at] = _IDENTIFIER.fullmatch(units.spelt[at]) is not None
        self._is_truncated = is_truncated(units) if units.inflects else np.zeros(size, np.bool_)
        self._is_content &= ~self._is_truncated
        is_phrase = (starts < ends) & (starts <= heads) & (heads <= ends) & self._is_nominal[heads]
        is_phrase &= ~self._is_truncated[heads]
        self._spans = np.column_stack([starts, ends, heads])[is_phrase]
        self._phrases = list(map(Span._make, self._spans.tolist()))
        # By unit: its row of `_spans`, or -1 if it is in no phrase.
        self._owner = np.repeat(
            np.where(is_phrase, np.cumsum(is_phrase) - 1, -1), ends - starts + 1
        )
        by_row = np.fromiter([*self._phrases, None], object)
        self._phrase_at: list[Span | None] = by_row[self._owner].tolist()
        self._idioms = _idioms(units, language)
        self.is_in_idiom = np.zeros(size + 1, np.bool_)  # by unit: it is an idiom's second word
        self.is_in_idiom[[at + 1 for at in self._idioms]] = True

    def at(self, unit: int) -> Span | None:
        """The chunk that holds a unit, if any does."""
        if found := self._phrase_at[unit]:
            return found
        is_content = self.units.upos[unit] in CONTENT or is_acronym(self.units.base[unit])
        return Span(unit, unit, unit) if is_content and not self._is_truncated[unit] else None

    @property
    def may_hold(self) -> Flags:
        """By unit: false if no chunk holds it. An acronym is one, whatever its tag."""
        is_small = np.fromiter(map(str.islower, self.units.base), np.bool_, len(self._owner))
        is_word = self.units.is_among("upos", CONTENT)
        is_mark = self.units.is_spelt((",", ".", "(", ")"))
        return np.asarray((self._owner >= 0) | is_word | ~(is_small | is_mark))

    def words(self) -> tuple[Ints, Flags]:
        """The units that are content words, and whether each is a whole chunk."""
        content = np.flatnonzero(self._is_content)
        is_whole = self._owner[content] < 0
        return content, is_whole & ~self._goes_on(content) if self.units.inflects else is_whole

    @cached_property
    def _linker(self) -> Linker:
        return Linker(self)

    @cached_property
    def chains(self) -> list[Chain]:
        """The chunks that prepositions or genitives link, in a language that `inflects`."""
        return list(self._linker.chains())

    def _goes_on(self, lasts: Ints) -> Flags:
        return np.fromiter(map(self._linker.goes_on, lasts.tolist()), np.bool_, len(lasts))

    def phrases(self) -> tuple[Ints, Flags]:
        """The candidates of several units, as rows of `Span`, and whether each is a whole chunk."""
        return self._candidates

    @cached_property
    def _candidates(self) -> tuple[Ints, Flags]:
        units, (parts, chunk) = self.units, self._parts()
        is_whole = (parts == self._spans[chunk]).all(axis=1)
        is_whole &= ~np.array([self.is_cut(span) for span in self._phrases], np.bool_)[chunk]
        if units.inflects:
            is_whole &= ~self._goes_on(parts[:, 1])
        joined = np.array(list(self._joined()), np.int64).reshape(-1, 4)
        spans = np.concatenate([parts, joined[:, :3]])
        is_whole = np.append(is_whole, joined[:, 3] > 0)
        opens_idiom = self.is_in_idiom[spans[:, 0] + 1]
        kept = ~(self.cuts_idiom(spans[:, 0], spans[:, 1]) | opens_idiom)
        idiomatic = np.array(list(self._idiomatic()), np.int64).reshape(-1, 4)
        return (
            np.concatenate([spans[kept], idiomatic[:, :3]]),
            np.append(is_whole[kept], idiomatic[:, 3] > 0),
        )

    def _joined(self) -> Iterator[tuple[int, int, int, bool]]:
        """The likes of `quality of life`, as spans with whether each is whole."""
        units = self.units
        if units.inflects:
            yield from (chain[:4] for chain in self.chains if chain.is_sure)
            return
        may_join = units.is_among("upos", ["ADP"])
        may_join &= units.is_spelt(self.joiners) if self.joiners else True
        for at in np.flatnonzero(may_join).tolist():
            if at and (before := self.at(at - 1)) and (other := self.complement(before)):
                for first in sorted({before.first, before.head}):
                    if other.last - first < MAX_UNITS:
                        yield first, other.last, before.head, False

    def _idiomatic(self) -> Iterator[tuple[int, int, int, bool]]:
        """`in vitro` and `in vitro fertilisation`, as spans with whether each is whole."""
        for at in self._idioms:
            lasts = [at + 1, *self.noun_ends(at + 2)]
            yield from ((at, last, last, last == lasts[-1]) for last in lasts)

    def cuts_idiom(self, first: Ints, last: Ints) -> Flags:
        """By span: whether it holds only a half of the likes of `in vitro`."""
        return np.asarray(self.is_in_idiom[first] | self.is_in_idiom[last + 1])

    def noun_ends(self, first: int) -> list[int]:
        """The nouns at which a phrase from this unit may end, to judge by the tags alone."""
        units, ends = self.units, list[int]()
        for at in range(first, min(first + MAX_UNITS - 2, len(units.upos))):
            if units.sentence[at] != units.sentence[first - 1]:
                break
            if units.upos[at] in NOMINAL:
                ends.append(at)
            elif ends or not (units.upos[at] == "ADJ" or units.relation[at] == "amod"):
                break
        return ends

    def is_cut(self, chunk: Span) -> bool:
        """Whether its first word lacks its modifier, as in `(sexually) transmitted disease`."""
        return (
            0 < chunk.first < chunk.head
            and self.units.parent[chunk.first - 1] == chunk.first
            and self.units.upos[chunk.first - 1] in ("ADV", "ADJ", "NUM")
        )

    def complement(self, chunk: Span) -> Span | None:
        """The chunk in a prepositional phrase right after this one, as in `quality of life`.

        A genitive will do for such a phrase.
        """
        units, at = self.units, chunk.last + 1
        if units.inflects and at < len(units.upos) and units.upos[at] != "ADP":
            return self._linker.linked_to(chunk)
        if at + 2 >= len(units.upos) or units.upos[at] != "ADP":
            return None
        other = self.at(at + 1 + ("PronType=Art" in units.feats[at + 1]))
        if (
            other
            and units.parent[other.head] == chunk.head
            and units.upos[other.head] in NOMINAL
            and units.upos[chunk.head] in NOMINAL
        ):
            return other
        return None

    def _parts(self) -> tuple[Ints, Ints]:
        """The spans inside each chunk that end in a noun or hold its head, and their chunks.

        No name is cut.
        """
        inside = np.flatnonzero(self._owner >= 0)
        first = np.repeat(inside, MAX_UNITS - 1)
        last, chunk = first + np.tile(np.arange(1, MAX_UNITS), len(inside)), self._owner[first]
        fits = last <= self._spans[chunk, 1]
        first, last, chunk = first[fits], last[fits], chunk[fits]
        start, end, head = self._spans[chunk].T
        is_flat = np.append(self.units.starts_with("relation", ("flat",)), False)
        is_cut = (is_flat[first] & (first > start)) | (is_flat[last + 1] & (last < end))
        kept = ~is_cut & (first <= head) & ((head <= last) | self._is_nominal[last])
        return np.column_stack([first, last, np.minimum(head, last)])[kept], chunk[kept]


def _idioms(units: Units, language: Language) -> list[int]:
    """The first units of the pairs of words that are never parted, such as `in vitro`."""
    pairs = {tuple(idiom.split("_")) for idiom in language.words("idiom")}
    seconds = {pair[-1] for pair in pairs}
    return [
        at
        for at in np.flatnonzero(units.is_spelt(seconds)[1:]).tolist()
        if (units.spelt[at], units.spelt[at + 1]) in pairs
        and units.sentence[at] == units.sentence[at + 1]
    ]


def _modifies(units: Units, at: int, vague: frozenset[str]) -> bool:
    """Whether the unit is a part of its head's name, as `heart` is in `heart failure`."""
    relation, parent = units.relation[at], units.parent[at]
    if parent == ROOT or units.spelt[at] in vague:
        return False
    upos = units.upos[at]
    if relation.startswith(_MODIFYING) and upos in _MODIFIERS:
        return (
            not units.is_single[at]
            or "NumType=Ord" not in units.feats[at]
            or units.upos[parent] == "PROPN"
        )
    if upos == "NUM" and relation.startswith(("nummod", *_MODIFYING)):
        return parent == at - 1 and len(units.spelt[at]) <= MAX_LABEL
    # Parkinson's disease
    return relation == "nmod:poss" and upos == "PROPN" and parent == at + 1
