"""The stretches of a batch that may be terms: content words, and spans inside noun phrases."""

from typing import NamedTuple

import numpy as np

from lexkin_semantics.terms.language import Language
from lexkin_semantics.terms.units import NOMINAL, Units
from lexkin_shared.arrays.columns import Flags, Ints
from lexkin_shared.linguistics.plain_forms import is_acronym
from lexkin_shared.linguistics.tags import CONTENT
from lexkin_shared.payloads.forest import ROOT

MAX_UNITS = 6  # of a term
MAX_CHARACTERS = 120
MAX_LABEL = 2  # digits of a number that belongs to its noun, as in `type 2`
_MODIFYING = ("amod", "compound", "flat")
_MODIFIERS = (*NOMINAL, "ADJ", "VERB", "X")


class Span(NamedTuple):
    first: int  # units, inclusive
    last: int
    head: int


class Chunks:
    """A *chunk* is a content word with the modifiers that stand next to it."""

    def __init__(self, units: Units, language: Language) -> None:
        self.units, self._joiners = units, language.words("joiner")
        vague, size = language.words("no modifier"), len(units.upos)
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
        is_phrase = (starts < ends) & (starts <= heads) & (heads <= ends) & self._is_nominal[heads]
        self._spans = np.column_stack([starts, ends, heads])[is_phrase]
        self._phrases = list(map(Span._make, self._spans.tolist()))
        # By unit: its row of `_spans`, or -1 if it is in no phrase.
        self._owner = np.repeat(
            np.where(is_phrase, np.cumsum(is_phrase) - 1, -1), ends - starts + 1
        )
        by_row = np.fromiter([*self._phrases, None], object)
        self._phrase_at: list[Span | None] = by_row[self._owner].tolist()

    def at(self, unit: int) -> Span | None:
        """The chunk that holds a unit, if any does."""
        if found := self._phrase_at[unit]:
            return found
        is_content = self.units.upos[unit] in CONTENT or is_acronym(self.units.base[unit])
        return Span(unit, unit, unit) if is_content else None

    def words(self) -> tuple[Ints, Flags]:
        """The units that are content words, and whether each is a whole chunk."""
        content = np.flatnonzero(self._is_content)
        return content, self._owner[content] < 0

    def phrases(self) -> tuple[Ints, Flags]:
        """The candidates of several units, as rows of `Span`, and whether each is a whole chunk."""
        units, (parts, chunk) = self.units, self._parts()
        is_whole = (parts == self._spans[chunk]).all(axis=1)
        is_whole &= ~np.array([self.is_cut(span) for span in self._phrases], np.bool_)[chunk]
        joined = []
        for at in np.flatnonzero(units.is_among("upos", ["ADP"])).tolist():
            may_join = at and (not self._joiners or units.spelt[at] in self._joiners)
            if may_join and (before := self.at(at - 1)) and (other := self.complement(before)):
                firsts = sorted({before.first, before.head})
                joined += [
                    (f, other.last, before.head) for f in firsts if other.last - f < MAX_UNITS
                ]
        spans = np.concatenate([parts, np.array(joined, np.int64).reshape(-1, 3)])
        return spans, np.append(is_whole, np.zeros(len(joined), np.bool_))

    def is_cut(self, chunk: Span) -> bool:
        """Whether its first word lacks its modifier, as in `(sexually) transmitted disease`."""
        return (
            0 < chunk.first < chunk.head
            and self.units.parent[chunk.first - 1] == chunk.first
            and self.units.upos[chunk.first - 1] in ("ADV", "ADJ", "NUM")
        )

    def complement(self, chunk: Span) -> Span | None:
        """The chunk in a prepositional phrase right after this one, as in `quality of life`."""
        units, at = self.units, chunk.last + 1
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
