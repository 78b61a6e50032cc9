"""The ways to read one match of a pattern, each with the cues that speak for it or against it.

In `diseases of roses such as mildew`, either noun may be the class. The choice is left to the
weighing, which knows the whole corpus and the dictionary.
"""

from collections.abc import Iterator
from typing import NamedTuple

from lexkin_semantics.relations.patterns import OF_NAMES, OF_NOUNS, PatternMatch
from lexkin_semantics.terms.candidates import MAX_UNITS, Chunks, Span
from lexkin_semantics.terms.units import NOMINAL

MAX_OUTER = 2  # nouns, beyond the nearest
_BEFORE_A_CHUNK = ("DET", "NUM", "ADJ", "ADV", "PRON")


class Construal(NamedTuple):
    x: Span
    y: Span
    how: str  # nearest, outer, phrase or shared head
    cues: list[str]


class Construer:
    def __init__(self, chunks: Chunks, joiners: frozenset[str]) -> None:
        self._chunks, self._units, self._joiners = chunks, chunks.units, joiners

    def construals(self, match: PatternMatch) -> Iterator[Construal]:
        """The terms that stand nearest to the pattern's words come first."""
        x, y, kind = match.x, match.y, match.pattern.kind
        if match.shares_head:
            yield Construal(x, y, "shared head", [])
        elif kind not in (*OF_NOUNS, *OF_NAMES):
            yield Construal(x, y, "nearest", [])
        else:
            left = min(x, y)
            is_open = kind in OF_NAMES or left == y
            outer = list(self._outer(left)) if is_open else []
            lefts = [(left, "nearest"), *((span, "outer") for span in outer)]
            if kind in OF_NAMES and outer and self._is_one_name(outer[0], left):
                lefts.append((Span(outer[0].first, left.last, outer[0].head), "phrase"))
            for span, how in lefts:
                a, b = (span, y) if left == x else (x, span)
                yield Construal(a, b, how, self._cues(a, b))

    def _outer(self, chunk: Span) -> Iterator[Span]:
        """The nouns before it, each of which a preposition joins to the next."""
        units = self._units
        for _ in range(MAX_OUTER):
            at = self._opening(chunk) - 1
            if at <= units.firsts[units.sentence[chunk.head]] or units.upos[at] != "ADP":
                return
            before = self._chunks.at(at - 1)
            if before is None or before.last != at - 1 or units.upos[before.head] not in NOMINAL:
                return
            yield (chunk := before)

    def _opening(self, chunk: Span) -> int:
        """Where its phrase starts, with its determiner and its number."""
        units, at = self._units, chunk.first
        first = units.firsts[units.sentence[chunk.head]]
        while (
            at > first
            and units.upos[at - 1] in _BEFORE_A_CHUNK
            and at <= units.parent[at - 1] <= chunk.last
        ):
            at -= 1
        return at

    def _is_one_name(self, outer: Span, inner: Span) -> bool:
        joins = self._units.spelt[outer.last + 1] in self._joiners
        return joins and inner.first == outer.last + 2 and inner.last - outer.first < MAX_UNITS

    def _cues(self, x: Span, y: Span) -> list[str]:
        cues = [
            f"{slot} {cue}"
            for slot, span in (("X", x), ("Y", y))
            for cue, holds in self._marks(span).items()
            if holds
        ]
        left, right = sorted((x, y))
        is_attached = self._units.parent[right.head] == left.head
        return [*cues, "attached"] if is_attached else cues

    def _marks(self, span: Span) -> dict[str, bool]:
        units, after = self._units, span.last + 1
        opening, first = self._opening(span), units.firsts[units.sentence[span.head]]
        before = " ".join(units.feats[opening : span.first])
        following = units.upos[after] if after < len(units.upos) else "PUNCT"
        role = units.relation[span.head]
        return {
            "plural": "Number=Plur" in units.feats[span.head],
            "definite": "Definite=Def" in before or "Poss=Yes" in before,
            "indefinite": "Definite=Ind" in before,
            "pointed at": "PronType=Dem" in before,
            "quantified": any(f"PronType={kind}" in before for kind in ("Ind", "Tot", "Neg")),
            "compared": any(d in units.feats[span.first] for d in ("Degree=Cmp", "Degree=Sup")),
            "governed": opening > first and units.upos[opening - 1] == "ADP",
            "counted": "NumType=Card" in before,
            "cut": self._chunks.is_cut(span),
            "continued": following == "ADP" and self._chunks.complement(span) is not None,
            "closed": following in ("PUNCT", "CCONJ"),
            "subject": role.startswith("nsubj"),
            "conjunct": role == "conj" or (opening > first and units.upos[opening - 1] == "CCONJ"),
        }
