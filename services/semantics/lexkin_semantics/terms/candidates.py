"""The stretches of a batch that may be terms: content words, and spans inside noun phrases."""

from collections.abc import Iterator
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
        may_modify = {
            name
            for name in set(units.relation)
            if name.startswith((*_MODIFYING, "nummod", "nmod:poss"))
        }
        modifiers = [
            at
            for at, name in enumerate(units.relation)
            if name in may_modify and _modifies(units, at, vague)
        ]
        top = np.arange(size)
        top[modifiers] = np.array(units.parent)[modifiers]
        for _ in range(3):  # eight steps up
            top = top[top]
        starts = np.flatnonzero(np.diff(top, prepend=-1))
        ends = np.append(starts[1:], size)[: len(starts)] - 1
        heads = top[starts]
        is_phrase = (starts < ends) & (starts <= heads) & (heads <= ends)
        found = map(Span, *(column[is_phrase].tolist() for column in (starts, ends, heads)))
        self._phrases = [span for span in found if units.upos[span.head] in NOMINAL]
        self._phrase_at = {
            at: span for span in self._phrases for at in range(span.first, span.last + 1)
        }

    def at(self, unit: int) -> Span | None:
        """The chunk that holds a unit, if any does."""
        if found := self._phrase_at.get(unit):
            return found
        is_content = self.units.upos[unit] in CONTENT or is_acronym(self.units.base[unit])
        return Span(unit, unit, unit) if is_content else None

    def words(self) -> tuple[Ints, Flags]:
        """The units that are content words, and whether each is a whole chunk."""
        is_whole = np.ones(len(self.units.upos), np.bool_)
        is_whole[list(self._phrase_at)] = False
        content = np.flatnonzero(list(map(frozenset(CONTENT).__contains__, self.units.upos)))
        return content, is_whole[content]

    def phrases(self) -> Iterator[tuple[Span, bool]]:
        """The candidates of several units, and whether each is a whole chunk or only a part."""
        for chunk in self._phrases:
            yield from (
                (span, span == chunk and not self.is_cut(span)) for span in self._parts(chunk)
            )
        units = self.units
        for at in [at for at, upos in enumerate(units.upos) if upos == "ADP" and at]:
            may_join = not self._joiners or units.spelt[at] in self._joiners
            if may_join and (own := self.at(at - 1)) and (other := self.complement(own)):
                for first in sorted({own.first, own.head}):
                    if other.last - first < MAX_UNITS:
                        yield Span(first, other.last, own.head), False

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

    def _parts(self, chunk: Span) -> Iterator[Span]:
        """The spans inside a chunk that end in a noun or hold its head. No name is cut."""
        units = self.units
        for first in range(chunk.first, chunk.last):
            if units.relation[first].startswith("flat") and first > chunk.first:
                continue
            for last in range(first + 1, min(chunk.last + 1, first + MAX_UNITS)):
                if last < chunk.last and units.relation[last + 1].startswith("flat"):
                    continue
                if first <= chunk.head <= last:
                    yield Span(first, last, chunk.head)
                elif last < chunk.head and units.upos[last] in NOMINAL:
                    yield Span(first, last, last)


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
