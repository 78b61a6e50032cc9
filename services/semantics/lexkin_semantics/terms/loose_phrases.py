"""The stretches that are a term only if the corpus repeats them, such as `return on investment`.

Parsers are unsure of just these, so they are found by their words and tags, and hardly by arcs.
`fixed_phrases.py` judges them when they have been counted.
"""

import re
from collections.abc import Iterator

import numpy as np

from lexkin_semantics.terms.candidates import Chunks, Span
from lexkin_semantics.terms.language import Language
from lexkin_semantics.terms.modifiers import is_attribute
from lexkin_semantics.terms.units import FUNCTIONAL, NOMINAL
from lexkin_shared.arrays.columns import Flags, Ints

MAX_LOOSE = 10  # units
LABEL = re.compile(r"\d{1,5}|[A-Za-zα-ω]|[IVX]{2,4}")


def loose_phrases(chunks: Chunks, language: Language) -> tuple[Ints, Flags]:
    """Rows of `Span`, and whether each is a whole phrase."""
    found = {(span.first, span.last): (*span, whole) for span, whole in _Finder(chunks, language)}
    rows = np.array(list(found.values()), np.int64).reshape(-1, 4)
    sentence = chunks.units.columns["sentence"]
    first, last = rows[:, 0], rows[:, 1]
    fits = (last - first < MAX_LOOSE) & (sentence[first] == sentence[last])
    rows = rows[fits & ~chunks.cuts_idiom(first, last)]
    return rows[:, :3], rows[:, 3].astype(np.bool_)


_Found = Iterator[tuple[Span, bool]]


class _Finder:
    def __init__(self, chunks: Chunks, language: Language) -> None:
        self._chunks, self._units = chunks, chunks.units
        self._conjunctions = language.words("conjunction")
        self._prepositions = language.words("loose joiner") | language.words("joiner")
        self._name_links = language.words("name joiner") | self._conjunctions
        self._numbered = language.words("pointer") | language.words("numbered")
        self._vague, self._dates = language.words("no modifier"), language.words("date")

    def __iter__(self) -> _Found:
        units = self._units
        among, columns = units.is_spelt, units.columns
        is_nominal = units.is_among("upos", NOMINAL)

        def inner(flags: Flags) -> list[int]:
            return [at + 1 for at in np.flatnonzero(flags[1:-1]).tolist()]

        after_noun = np.roll(is_nominal, 1)
        is_short = columns["end"] - columns["start"] <= len("12345")
        follows_head = columns["parent"] == np.arange(len(is_nominal)) - 1
        opens_idiom = self._chunks.is_in_idiom[1:]
        if units.inflects:
            yield from self._inflecting()
            for at in inner(after_noun & opens_idiom):
                yield from ((Span(first, at + 1, at - 1), False) for first in self._firsts(at - 1))
        else:
            for at in inner(after_noun & (among(self._prepositions) | opens_idiom)):
                yield from self._prepositional(at)
            for at in inner(among(self._conjunctions)):
                yield from self._coordinated(at)
        for at in inner(among(["/"])):
            yield from self._slashed(at)
        for at in inner(after_noun & is_short & ~units.is_among("upos", ("ADP", "CCONJ"))):
            if LABEL.fullmatch(units.text, units.start[at], units.end[at]):
                yield from self._labelled(at)
        for at in np.flatnonzero(is_nominal & (columns["bare_end"] < columns["end"])).tolist():
            yield from self._before_noun(at, at + 1)
        for at in inner(after_noun & follows_head & units.is_among("relation", ["acl"])):
            if "Tense=Past" in units.feats[at] and units.parent[at + 1] != at:
                yield Span(at - 1, at, at - 1), True  # quantity supplied
        initial = units.characters[columns["start"]]
        may_be_capital = ~((initial >= ord("a")) & (initial <= ord("z")))
        for at in inner(among(self._name_links) & np.roll(may_be_capital, 1)):
            yield from self._names(at)

    def _inflecting(self) -> _Found:
        """Doubtful chains, and a chunk with the name or the adjective that the tree keeps out."""
        chunks, units = self._chunks, self._units
        for chain in (chain for chain in chunks.chains if not chain.is_sure):
            yield Span(chain.first, chain.last, chain.head), chain.is_whole
        for at in np.flatnonzero(units.starts_with("relation", ("amod", "acl", "appos"))).tolist():
            chunk = chunks.at(at - 1) if at else None
            if not chunk or chunk.last >= at or units.parent[at] != chunk.head:
                continue
            is_name = units.upos[at] in NOMINAL and units.relation[at] == "appos"
            is_vague = units.stem[at] in self._vague or units.upos[chunk.head] != "NOUN"
            if (is_name or is_attribute(units, at)) and not is_vague:
                last = other.last if is_name and (other := chunks.at(at)) else at
                yield Span(chunk.first, last, chunk.head), False

    def _before_noun(self, first: int, at: int) -> _Found:
        """From `first` to each noun of the words that start `at`."""
        ends = self._chunks.noun_ends(at)
        return ((Span(first, last, last), last == ends[-1]) for last in ends)

    def _firsts(self, last: int) -> set[int]:
        """Where a phrase may start that ends with this unit: there, or with its modifiers."""
        chunk = self._chunks.at(last)
        first = chunk.first if chunk else last
        if first == last > 0 and self._units.relation[last - 1] == "amod":
            first -= 1  # the parser may have given it to a later noun
        return {first, max(first, last - 1), last}

    def _prepositional(self, at: int) -> _Found:
        """`barrier to entry`, `lender of last resort`"""
        units = self._units
        if units.spelt[at] in self._chunks.joiners and units.spelt[at + 1] not in self._vague:
            return  # it is a candidate without the corpus's evidence
        if self._chunks.is_in_idiom[at + 1]:
            lasts = [at + 1]
        elif "Definite=Def" in units.feats[at + 1]:
            # With an article, most such phrases belong to a verb: `give it to the child`.
            lasts = [end for end in self._chunks.noun_ends(at + 2) if units.parent[end] == at - 1]
        else:
            lasts = self._chunks.noun_ends(at + 1)
        lasts = [last for last in lasts if units.spelt[last] not in self._dates]
        for first in self._firsts(at - 1):
            yield from ((Span(first, last, at - 1), False) for last in lasts)

    def _coordinated(self, at: int) -> _Found:
        """`foot and mouth disease`: two words before one noun, unlike `men and old women`."""
        units, first = self._units, at - 1
        tags = {units.upos[first], units.upos[at + 1]}
        is_modifier = units.parent[first] > at + 1 and units.relation[first] in ("compound", "amod")
        is_bare = "Number=Plur" not in units.feats[first] and tags <= {*NOMINAL}
        if self._is_capitalised(first) and units.upos[first - 1] == "PROPN":
            return  # it is the end of a longer name
        is_listed = first > 1 and units.spelt[first - 1] == "," and units.upos[first - 2] in NOMINAL
        if is_bare or (is_modifier and tags <= {*NOMINAL, "ADJ", "VERB"}):
            for start in {first, first - 2} if is_listed else self._firsts(first):
                yield from self._before_noun(start, at + 2)
        is_pair = units.upos[first] == "NOUN" and units.parent[at + 1] == first and not is_listed
        if is_pair and tags <= {"NOUN", "VERB"}:  # `supply and demand`, `wear and tear`
            yield Span(first, at + 1, first if "VERB" in tags else at + 1), False

    def _slashed(self, at: int) -> _Found:
        """`air/fuel ratio`, `aggregate demand/aggregate supply model`"""
        units = self._units
        if (
            units.end[at - 1] == units.start[at] == units.start[at + 1] - 1
            and "/" not in (units.spelt[at - 2], *units.spelt[at + 2 : at + 3])  # a path or a list
            and all(units.spelt[side][0].isalpha() for side in (at - 1, at + 1))
            and not {units.upos[at - 1], units.upos[at + 1]} <= FUNCTIONAL - {"ADP"}
        ):
            for first in self._firsts(at - 1):
                yield from self._before_noun(first, at + 2)
            if units.upos[at + 1] in NOMINAL:
                yield Span(at - 1, at + 1, at + 1), not self._chunks.noun_ends(at + 2)

    def _labelled(self, at: int) -> _Found:
        """`caesium 137`, `vitamin A`, `type 2 diabetes`"""
        units, noun = self._units, at - 1
        is_pronoun = units.upos[at] == "PRON" and units.relation[units.parent[at]].startswith("acl")
        is_plural = "Number=Plur" in units.feats[noun] and not self._is_capitalised(noun)
        is_article = units.upos[at] == "DET" and units.text[units.start[at]].islower()
        is_article &= units.upos[at + 1] not in ("ADP", "AUX", "CCONJ", "PUNCT")
        is_article |= units.inflects and units.text[units.start[at]].islower()  # `a`, `y`, `o`
        if not (is_pronoun or is_article or is_plural or units.spelt[noun] in self._numbered):
            firsts = self._firsts(noun)
            yield from ((Span(first, at, noun), first == min(firsts)) for first in firsts)
            yield from self._before_noun(noun, at + 1)

    def _names(self, link: int) -> _Found:
        """The names whose first link this is: `Centers for Disease Control and Prevention`."""
        units, at, head = self._units, link, None
        if (first := self._name_start(link)) == link:
            return
        firsts = [first]
        if first + 1 < link and first == units.firsts[units.sentence[first]]:
            firsts.append(first + 1)  # the capital may only open the sentence
        if first > 1 and units.spelt[first - 1] == "," and units.spelt[link] in self._conjunctions:
            firsts += {self._name_start(first - 1)} - {first - 1}  # Food, Drug and Cosmetic Act
        is_in_list = False  # a comma has come, and its conjunction has not
        while at < min(first + MAX_LOOSE, len(units.spelt)):
            if units.spelt[at] in self._conjunctions:
                is_in_list = False
            elif units.spelt[at] == ",":
                is_in_list = True
            elif is_in_list or units.spelt[at] not in self._name_links:
                return
            elif head is None:
                head = at - 1
            at += 1
            if head is not None and at < len(units.feats) and "PronType=Art" in units.feats[at]:
                at += 1
            if not self._is_capitalised(at):
                return
            while self._is_capitalised(at):
                at += 1
            for start in [] if is_in_list else firsts:
                yield Span(start, at - 1, at - 1 if head is None else head), True

    def _name_start(self, stop: int) -> int:
        """The first of the capitalised words before this unit, or the unit if there are none."""
        first, sentence = stop, self._units.sentence
        while first and self._is_capitalised(first - 1) and sentence[first - 1] == sentence[stop]:
            first -= 1
        return first

    def _is_capitalised(self, at: int) -> bool:
        units = self._units
        return (
            at < len(units.upos)
            and units.text[units.start[at]].isupper()
            and units.upos[at] not in (*FUNCTIONAL, *units.orthography.capitalised)
            and units.relation[at] != "case"  # According to
        )
