"""Find the places where a text states a relation, such as `metals such as iron`."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from functools import reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from lexkin_semantics.definitions.whole_names import WholeNames, opens_genitive
from lexkin_semantics.relations.pattern_table import Item, Pattern
from lexkin_semantics.terms.candidates import MAX_UNITS, Chunks, Span
from lexkin_semantics.terms.unit_sets import UnitSets, bits_of
from lexkin_semantics.terms.units import NOMINAL
from lexkin_shared.linguistics.plain_forms import is_acronym
from lexkin_shared.settings.choices import RelationType

OF_NOUNS = ("kind", "definition")
OF_NAMES = ("alias", "gloss")
# The kinds of statement that are evidence for each relation.
STATING = {
    RelationType.ABBREVIATION: ("abbreviation",),
    RelationType.SYNONYM: OF_NAMES,
    RelationType.OPPOSITE: ("contrast", "choice", "list"),
    RelationType.BROADER: OF_NOUNS,
    RelationType.NARROWER: OF_NOUNS,
}
APPOSITIONS = ("Y X", "Y , X", "X , Y")
MIN_NAME = 2  # letters
MAX_GAP = 5  # units, from a name to the class in apposition with it
_BESIDE = ("appos", "nmod:desc")
_NOTE_MARKS = frozenset("([_:=0123456789\n")
_TERM_POWERS = 5  # a term with its determiners and quotation marks has at most 2 ** this units
_QUOTES = ('"', "'")


class PatternMatch(NamedTuple):
    pattern: Pattern
    x: Span
    y: Span
    is_clean: bool  # each term is a whole phrase, and the tree joins them as the pattern does
    is_listed: bool  # among other terms
    anchor: int  # the unit of the pattern's rarest word
    shares_head: bool = False  # X only modifies the head of Y, as in `standby or secondary servers`


# The tree shows these, so they need no word, and hold in every language.
_BEFORE_NAME, _BEFORE_COMMA, _AFTER_NAME = (
    Pattern("definition", name, [], Item("", frozenset(","), False, False), [])
    for name in APPOSITIONS
)


def _followed(items: Sequence[Item], step: int, sets: UnitSets, in_terms: int) -> int:
    """The units at which these items may start. A term starts with one of the units `in_terms`."""
    found = None
    for item in reversed(items):
        fits = in_terms if item.slot else reduce(or_, map(sets.of_word, item.words))
        if item.slot and found is not None:
            for power in range(_TERM_POWERS):
                found |= found >> (1 << power) if step > 0 else found << (1 << power)
        if found is None:
            found = None if item.is_optional else fits
        else:
            found = fits & (found >> 1 if step > 0 else found << 1) | (found * item.is_optional)
    return sets.every if found is None else found


class Matcher:
    def __init__(
        self, chunks: Chunks, patterns: dict[str, list[Pattern]], joiners: Container[str] = ()
    ) -> None:
        """`joiners` are the prepositions that may stand inside a name."""
        self._chunks, self._units, self._patterns = chunks, chunks.units, patterns
        self._joiners, self._names = joiners, WholeNames(chunks)
        self._verbs = chunks.language.words("naming verb")
        self._conjuncts: dict[int, list[int]] = defaultdict(list)
        for at in np.flatnonzero(self._units.is_among("relation", ["conj"])).tolist():
            self._conjuncts[self._units.parent[at]].append(at)

    def matches(self) -> Iterator[PatternMatch]:
        """Every match in the batch, in the order of the text."""
        units = self._units
        for at, pattern in self._possible():
            sentence = range(*units.firsts[units.sentence[at] : units.sentence[at] + 2])
            slots: dict[str, Span] = {}
            if self._walk(pattern.kind, pattern.after, at + 1, 1, sentence, slots) and self._walk(
                pattern.kind, pattern.before, at - 1, -1, sentence, slots
            ):
                yield from self._pairs(pattern, slots["X"], slots["Y"], at)

    def _possible(self) -> list[tuple[int, Pattern]]:
        """Each anchor with the patterns whose words stand around it, wherever their terms end."""
        units, listed = self._units, [(w, p) for w, some in self._patterns.items() for p in some]
        items = (item for _, p in listed for item in (*p.before, p.anchor, *p.after))
        sets = UnitSets(units, {word for item in items for word in item.words})
        in_terms = bits_of(
            units.is_spelt(_QUOTES) | units.is_among("upos", ["DET"]) | self._chunks.may_hold
        )
        found = []
        for number, (word, pattern) in enumerate(listed):
            if anchors := sets.of_word(word):
                anchors &= _followed(pattern.after, 1, sets, in_terms) >> 1
                anchors &= _followed(pattern.before, -1, sets, in_terms) << 1 | 1
            if anchors:
                found += [(at, number) for at in np.flatnonzero(sets.flags(anchors)).tolist()]
        return [(at, listed[number][1]) for at, number in sorted(found)]

    def appositions(self) -> Iterator[PatternMatch]:
        """A name beside its class: `the moon Titan`, `Titan, the largest moon`."""
        units, chunks = self._units, self._chunks
        is_inner = units.is_among("relation", ["compound"]) & units.is_among("upos", ["NOUN"])
        for at in np.flatnonzero(is_inner[:-1] & units.is_among("upos", ["PROPN"])[1:]).tolist():
            whole = chunks.at(at)  # the parser took the two for one phrase
            if whole and whole.first <= at < whole.head and units.upos[whole.head] == "PROPN":
                name = Span(at + 1, whole.last, whole.head)
                if self._is_name(name):
                    yield PatternMatch(
                        _BEFORE_NAME, name, Span(whole.first, at, at), True, False, at
                    )
        for at in np.flatnonzero(units.is_among("relation", _BESIDE)).tolist():
            pair = {units.upos[unit]: unit for unit in (at, units.parent[at]) if unit >= 0}
            if pair.keys() != {"PROPN", "NOUN"}:
                continue
            x, y = chunks.at(pair["PROPN"]), chunks.at(pair["NOUN"])
            if x and y and x != y and (x.head, y.head) == (pair["PROPN"], pair["NOUN"]):
                gap = max(x.first - y.last, y.first - x.last)
                pattern = _AFTER_NAME if x < y else _BEFORE_NAME if gap == 1 else _BEFORE_COMMA
                if gap <= MAX_GAP and (not units.inflects or self._is_plain(x, y)):
                    members = self._list(x, y) if y < x else [x]
                    for name in filter(self._is_name, members):
                        yield PatternMatch(pattern, name, y, self._is_whole(name), False, at)

    def _is_plain(self, name: Span, noun: Span) -> bool:
        """Whether it is as `le rotor Savonius`, with no bracket, number or heading in it.

        Most treebanks take a unit or a source in brackets for an apposition too.
        """
        units, (left, right) = self._units, sorted((name, noun))
        between = range(left.last + 1, right.first)
        written = units.text[units.start[left.first] : units.end[right.last]]
        return (
            all(units.spelt[at] in (",", *_QUOTES) or units.upos[at] == "DET" for at in between)
            and _NOTE_MARKS.isdisjoint(written)
            and units.text[units.start[name.first]].isupper()
            and (name < noun or units.upos[noun.first - 1] == "DET")
            and (name > noun or units.upos[noun.first - 1] == "DET" or name.first < name.last)
        )

    def _is_name(self, span: Span) -> bool:
        """An abbreviation or a letter beside a noun is another name for it, and no instance."""
        word = self._units.base[span.head]
        is_short = span.first == span.last and (len(word) < MIN_NAME or word.isupper())
        return self._units.upos[span.head] == "PROPN" and not is_short

    def _walk(
        self,
        kind: str,
        items: Sequence[Item],
        at: int,
        step: int,
        sentence: range,
        slots: dict[str, Span],
    ) -> bool:
        """Whether the items follow each other from this unit on. The slots are filled."""
        units = self._units
        for number, item in enumerate(items, 1):
            if not item.slot:
                is_here = at in sentence and units.spelt[at] in item.words
                if not item.is_optional:
                    if not is_here:
                        return False
                    at += step
                elif is_here and self._walk(kind, items[number:], at + step, step, sentence, slots):
                    return True  # or else the next item may need this word
                continue
            while at in sentence and (
                units.spelt[at] in _QUOTES or (step > 0 and units.upos[at] == "DET")
            ):
                at += step
            if at not in sentence or (chunk := self._term(kind, at, step, sentence)) is None:
                return False
            if kind in (*OF_NOUNS, *OF_NAMES):
                whole = self._names.starting_with if step > 0 else self._names.ending_with
                chunk = whole(chunk, is_class=kind in OF_NOUNS and item.slot == "Y")
            slots[item.slot], at = chunk, (chunk.last if step > 0 else chunk.first) + step
            while at in sentence and (
                units.spelt[at] in _QUOTES or (step < 0 and units.upos[at] == "DET")
            ):
                at += step
        return True

    def _term(self, kind: str, at: int, step: int, sentence: range) -> Span | None:
        """The term that starts at this unit, or that ends there if `step` is -1."""
        chunk = self._chunks.at(at)
        if chunk is not None and self._is_paired(at):
            return Span(at, at, at)
        if chunk is None or at != (chunk.first if step > 0 else chunk.last):
            return None
        if step < 0 or kind not in (*OF_NOUNS, *OF_NAMES) or chunk.last + 1 not in sentence:
            return chunk
        units, after = self._units, chunk.last + 1
        if units.upos[after] == "ADP":
            is_name = kind in OF_NAMES and units.spelt[after] in self._joiners
            rest = self._chunks.complement(chunk) if is_name else None
            head = chunk.head
        else:  # a participle that the parser took for a verb: `a kind of surveying instrument`
            is_participle = units.upos[at] == "VERB" and "VerbForm=Fin" not in units.feats[at]
            is_beside = is_participle and units.parent[after] != at and kind == "definition"
            rest = self._chunks.at(after) if is_beside else None
            head = rest.head if rest else at
        ends = rest and units.upos[rest.last + 1 : rest.last + 2] in ([], ["PUNCT"], ["CCONJ"])
        return Span(at, rest.last, head) if rest and ends and rest.last - at < MAX_UNITS else chunk

    def _is_paired(self, at: int) -> bool:
        """Whether it is an adjective in a coordination, which is a term by itself there."""
        return self._units.upos[at] == "ADJ" and at in self._conjuncts

    def _pairs(self, pattern: Pattern, x: Span, y: Span, anchor: int) -> Iterator[PatternMatch]:
        upos = self._units.upos
        if pattern.kind == "alias" and (longer := self._with_shared_head(x, y)):
            yield PatternMatch(pattern, x, longer, False, False, anchor, shares_head=True)
            return
        are_nouns = upos[x.head] in NOMINAL and upos[y.head] in NOMINAL
        if not are_nouns and (pattern.kind in OF_NOUNS or upos[x.head] != upos[y.head]):
            return
        if (
            pattern.kind not in OF_NOUNS
            and "NumType=" in self._units.feats[x.head] + self._units.feats[y.head]
        ):
            return
        xs, ys = (
            self._whole_list(filler, other) if slot in pattern.lists else [filler]
            for slot, filler, other in (("X", x, y), ("Y", y, x))
        )
        if pattern.kind == "alias" and not self._has_conjunction(ys):
            ys = [y]  # after `X, also called Y,` the sentence itself goes on
        is_joined = self._are_joined(*sorted((x, y)))
        is_in_list = pattern.kind not in OF_NOUNS and len(self._list(x, x)) > 2
        is_listed = is_in_list or max(len(xs), len(ys)) > 1
        for one in xs:
            for other in ys:
                is_clean = (
                    is_joined
                    and self._is_whole(one)
                    and (pattern.kind in OF_NOUNS or self._is_whole(other))
                )
                yield PatternMatch(pattern, one, other, is_clean, is_listed, anchor)

    def _with_shared_head(self, x: Span, y: Span) -> Span | None:
        """Y with its noun, if X modifies that noun too: `standby or secondary servers`."""
        units = self._units
        if y.first != x.last + 2 or units.upos[x.last + 1] != "CCONJ":
            return None
        noun = units.parent[x.head]
        is_modifier = units.relation[x.head].startswith(("amod", "compound"))
        if is_modifier and y.last <= noun < y.first + MAX_UNITS and y.first < noun:
            return Span(y.first, noun, noun) if units.upos[noun] in NOMINAL else None
        if y.first == y.head or units.upos[y.head] not in NOMINAL:
            return None
        is_plural = ["Number=Plur" in units.feats[span.head] for span in (x, y)]
        lacks_noun = units.upos[x.head] not in NOMINAL or is_plural == [False, True]
        return (
            y if lacks_noun and x.first == x.last and not is_acronym(units.spelt[x.head]) else None
        )

    def _whole_list(self, member: Span, other: Span) -> list[Span]:
        found = self._list(member, other)
        return [one if one == member else self._names.starting_with(one) for one in found]

    def _list(self, member: Span, other: Span) -> list[Span]:
        """The terms that are coordinated with this one, on its own side of the other slot."""
        units = self._units
        first = units.parent[member.head] if units.relation[member.head] == "conj" else member.head
        chunks = (self._chunks.at(at) for at in (first, *self._conjuncts.get(first, ())))
        is_nominal = units.upos[member.head] in NOMINAL
        found = [
            chunk
            for chunk in chunks
            if chunk
            and (units.upos[chunk.head] in NOMINAL) == is_nominal
            and self._share_brackets(*sorted((chunk, member)))
            and (
                other == member
                or (chunk.first >= member.first if member > other else chunk.first <= member.first)
            )
        ]
        same = [member if chunk.head == member.head else chunk for chunk in found]
        return same if member in same else [member]

    def _share_brackets(self, left: Span, right: Span) -> bool:
        """A list ends with the bracket that it stands in."""
        between = self._units.spelt[left.last : right.first]
        return between.count("(") == between.count(")")

    def _has_conjunction(self, members: list[Span]) -> bool:
        return "CCONJ" in self._units.upos[members[0].last : members[-1].first]

    def _are_joined(self, left: Span, right: Span) -> bool:
        """Whether the tree links the two: directly, through one word, or as parts of one list."""
        parent = self._units.parent
        above = parent[right.head]
        is_between = left.last < above < right.first or (
            above > right.last and self._units.spelt[above] in self._verbs  # `auch Y genannt`
        )
        return (
            left.head in (above, parent[above] if is_between else above)
            or parent[left.head] == right.head
            or (
                parent[left.head] == above
                and (is_between or self._units.relation[left.head] != "nmod")
            )
        ) and not (
            self._units.relation[left.head] == "nmod"
            and parent[left.head] < left.first
            and above != left.head
        )

    def _is_whole(self, span: Span) -> bool:
        """Whether the chunk is its whole phrase: no preposition follows, and no word is cut."""
        units = self._units
        after = span.last + 1
        if opens_genitive(units, after):
            return False
        is_continued = (
            after < len(units.upos) and units.upos[after] == "ADP" and self._chunks.complement(span)
        )
        return not is_continued and not self._chunks.is_cut(span)
