"""The sentences of a batch that may define a term."""

from collections.abc import Container, Iterator
from typing import NamedTuple

import numpy as np

from lexkin_semantics.definitions.definienda import (
    QUOTES,
    Definienda,
    Definiendum,
    headwords,
    sentences_of,
)
from lexkin_semantics.definitions.ways import Finder, Ways, WayUsed
from lexkin_semantics.definitions.whole_names import WholeNames
from lexkin_semantics.terms.candidates import Chunks, Span
from lexkin_semantics.terms.language import Language
from lexkin_semantics.terms.units import NOMINAL, Units
from lexkin_shared.arrays.columns import Ints
from lexkin_shared.payloads.forest import ROOT

MIN_UNITS, MAX_UNITS = 4, 120  # of a definition
_NAMED = ("nsubj:pass", "csubj", "obj", "iobj", "obl")
_MODIFYING = ("det", "amod", "compound", "advmod", "nummod", "nmod:poss", "punct", "cc")


class DefiningText(NamedTuple):
    term: Definiendum
    uses: list[WayUsed]
    text: range  # the units of the definition: its sentence, or what follows a headword
    genus: Span | None  # the noun phrase that names the term's class
    other_names: list[Span]  # of the term, which the sentence defines too


def candidates(chunks: Chunks, loose: Ints, language: Language) -> Iterator[DefiningText]:
    units, ways = chunks.units, Ways.of(language)
    if not ways.names:
        return
    finder, sentences, classes = Finder(ways, units), sentences_of(units), Classes(chunks, language)
    terms = Definienda(chunks, loose, sentences)
    is_subject = units.starts_with("relation", ("nsubj",))[terms.head]
    reach = np.where(terms.opens | terms.is_quoted, terms.after, -1)
    reach = np.where(
        is_subject, np.maximum(units.columns["parent"][terms.head], terms.after), reach
    )
    for term in terms.chosen(finder.may_have_way(terms.before, terms.after, terms.opens, reach)):
        sentence = sentences[units.sentence[term.span.first]]
        if not MIN_UNITS < len(sentence) <= MAX_UNITS or term.span.first not in sentence:
            continue
        uses = finder.around(term.before, term.after, sentence, _verb(units, term, sentence))
        if not (term.is_set_off or units.upos[term.span.head] in NOMINAL):
            uses = [use for use in uses if use.first < term.span.first]  # `is called elastic`
        if _is_short_form(units, term):
            uses = []  # the sentence may define the long form, whose other name this is
        if uses:
            at = finder.other_name_at(term.after, sentence)
            while at in sentence and (units.spelt[at] in QUOTES or units.upos[at] == "DET"):
                at += 1
            other = terms.longest_at(at) if at in sentence else None
            is_name = other and (
                other.after in (use.first for use in uses)
                or units.upos[other.after : other.after + 1] == ["PUNCT"]
            )
            if other and units.inflects and _opens_note(units, other):
                is_name = False
            others = [other.span] if other and is_name else []
            yield DefiningText(term, uses, sentence, classes.named(term, uses, sentence), others)
    for span, text in headwords(units, sentences):
        opening = terms.longest_at(text.start)
        if _repeats(units, span, text) or (opening and opening.is_set_off):
            continue  # it is a heading, and the sentence must speak for itself
        if MIN_UNITS <= len(text) <= MAX_UNITS and (uses := finder.under_headword(text)):
            term = Definiendum(span, span.first - 1, span.last + 1, False, True)
            yield DefiningText(term, uses, text, classes.named(term, uses, text), [])


def _is_short_form(units: Units, term: Definiendum) -> bool:
    """Whether the term is an acronym or a symbol, alone in brackets."""
    first, last, _ = term.span
    return (
        first == last
        and units.spelt[max(first - 1, 0) : first + 2 : 2] == ["(", ")"]
        and not units.written(first, last).islower()
    )


def _opens_note(units: Units, name: Definiendum) -> bool:
    """Whether a bracket holds a note and no name, as in `Bever (Frans: Biévène)`."""
    follows = units.spelt[name.after : name.after + 1]
    is_name = follows == [")"] and (
        name.is_quoted or units.text[units.start[name.span.first]].isupper()
    )
    return follows == [":"] or (units.spelt[name.before] == "(" and not is_name)


def _repeats(units: Units, span: Span, text: range) -> bool:
    """Whether the text opens with these words, or with one word and then these."""
    words = units.base[span.first : span.last + 1]
    return any(units.base[at : at + len(words)] == words for at in text[:2])


def _verb(units: Units, term: Definiendum, sentence: range) -> int:
    """Where the verb starts whose subject the term is, or -1.

    The parser may miss the subject of a definition, which is often a word that it never saw.
    """
    opens, head = term.before < sentence.start, term.span.head
    if units.relation[head].startswith("nsubj") and (opens or units.upos[term.before] != "ADP"):
        clause = units.parent[head]
        verbs = (
            at
            for at in range(term.after, clause + 1)
            if clause in (at, units.parent[at]) and units.upos[at] in ("AUX", "VERB")
        )
        return next(verbs, term.after)
    return term.after if opens or term.is_quoted else -1


def said_of(
    units: Units, term: Definiendum, use: WayUsed, text: range, naming_verbs: Container[str]
) -> tuple[int, int]:
    """The verb of a way such as `is called`, and what it names; or -1 for either.

    That is the noun that the verb modifies, its subject or its object. `naming_verbs` are known
    whatever their tag, and may follow the term, as in `wird als X bezeichnet`.
    """
    own_words = (*range(term.span.first - 1, use.first - 1, -1), *range(term.after, use.stop))
    if (known := next((at for at in own_words if units.spelt[at] in naming_verbs), -1)) >= 0:
        return known, _named_by(units, known, term, use, text)
    verbs = (at for at in range(use.first, term.span.first) if units.upos[at] == "VERB")
    if (verb := next(verbs, None)) is None:
        return -1, -1
    if units.relation[verb].startswith("acl"):
        return verb, units.parent[verb]
    named = (
        at
        for at in range(text.start, term.span.first)
        if units.parent[at] == verb and units.relation[at].startswith(_NAMED)
    )
    return verb, min(named, key=lambda at: units.relation[at] == "obl", default=-1)


def _named_by(units: Units, verb: int, term: Definiendum, use: WayUsed, text: range) -> int:
    """The noun that a listed verb names. Its subject may be that, as in `Y s'appelle X`."""
    parent = units.parent[verb]
    if units.relation[verb].startswith(("acl", "amod", "appos")) and parent < verb:
        return parent
    clause = (verb, parent) if units.relation[verb] in ("xcomp", "cop") else (verb,)
    nouns = [at for at in range(text.start, term.span.first) if units.upos[at] in NOMINAL]
    named = (
        at
        for at in nouns
        if units.parent[at] in clause and units.relation[at].startswith(("nsubj", *_NAMED))
    )
    nearest = [at for at in nouns if at < use.first][-1:]
    is_aside = (
        units.upos[use.first] not in ("AUX", "PRON") and "VerbForm=Fin" not in units.feats[verb]
    )
    fallback = nearest[0] if nearest and is_aside else -1
    return min(named, key=lambda at: units.relation[at].startswith("obl"), default=fallback)


class Classes:
    """Finds the class that a definition names."""

    def __init__(self, chunks: Chunks, language: Language) -> None:
        self._chunks, self._units = chunks, chunks.units
        self._sorts, self._verbs = language.words("sort"), language.words("naming verb")
        self._names = WholeNames(chunks)

    def named(self, term: Definiendum, uses: list[WayUsed], text: range) -> Span | None:
        for use in uses:
            at = (
                said_of(self._units, term, use, text, self._verbs)[1]
                if use.way.has_class_before
                else use.class_at
            )
            if found := self._phrase(at, text):
                return found
        return None

    def _phrase(self, at: int, text: range) -> Span | None:
        """The chunk of the noun phrase that starts here. In `a kind of rock`, it is `rock`."""
        units = self._units
        if at not in text:
            return None
        if units.inflects and at > text.start and units.relation[at - 1] == "det":
            at -= 1  # it leads past the likes of `ein zu den Bahnen gehörendes Fahrzeug`
        while units.parent[at] != ROOT and units.parent[at] > at:
            if not units.relation[at].startswith(_MODIFYING):
                break
            at = units.parent[at]
        if units.inflects and units.spelt[at].endswith("-") and at + 2 in text:
            at += 2  # `Küsten- oder Uferstreifen`
        if units.upos[at] not in NOMINAL or not (chunk := self._chunks.at(at)):
            return None
        if units.base[chunk.head] in self._sorts and units.upos[at + 1 : at + 2] == ["ADP"]:
            return self._phrase(at + 2, text) or chunk
        return self._names.starting_with(chunk, is_class=True)
