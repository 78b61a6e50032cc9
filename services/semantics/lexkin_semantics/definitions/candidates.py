"""The sentences of a batch that may define a term."""

from collections.abc import Iterator
from typing import NamedTuple

from lexkin_semantics.definitions.definienda import QUOTES, Definiendum, definienda, headwords
from lexkin_semantics.definitions.ways import Finder, Use, Ways
from lexkin_semantics.terms.candidates import Chunks, Span
from lexkin_semantics.terms.language import Language
from lexkin_semantics.terms.units import NOMINAL, Units
from lexkin_shared.payloads.forest import ROOT

MIN_UNITS, MAX_UNITS = 4, 120  # of a definition
_MODIFYING = ("det", "amod", "compound", "advmod", "nummod", "nmod:poss", "punct", "cc")


class Candidate(NamedTuple):
    term: Definiendum
    uses: list[Use]
    text: range  # the units of the definition: its sentence, or what follows a headword
    genus: Span | None  # the noun phrase that names the term's class
    other_names: list[Span]  # of the term, which the sentence defines too


def candidates(chunks: Chunks, language: Language) -> Iterator[Candidate]:
    units, ways = chunks.units, Ways.of(language)
    if not ways.names:
        return
    finder, terms, classes = Finder(ways, units), definienda(chunks), Classes(chunks, language)
    sentences = list(map(range, units.firsts, units.firsts[1:]))
    longest = {first: term for (first, _), term in sorted(terms.items())}
    for term in terms.values():
        sentence = sentences[units.sentence[term.span.first]]
        if not MIN_UNITS < len(sentence) <= MAX_UNITS:
            continue
        uses = finder.around(term.before, term.after, sentence, _is_subject(units, term, sentence))
        if not (term.is_set_off or units.upos[term.span.head] in NOMINAL):
            uses = [use for use in uses if use.first < term.span.first]  # `is called elastic`
        if uses:
            at = finder.other_name_at(term.after, sentence)
            while at in sentence and (units.spelt[at] in QUOTES or units.upos[at] == "DET"):
                at += 1
            other = longest.get(at) if at in sentence else None
            is_name = other and (
                other.after in (use.first for use in uses)
                or units.upos[other.after : other.after + 1] == ["PUNCT"]
            )
            others = [other.span] if other and is_name else []
            yield Candidate(term, uses, sentence, classes.named(term, uses, sentence), others)
    for span, text in headwords(units):
        if MIN_UNITS <= len(text) <= MAX_UNITS and (uses := finder.under_headword(text)):
            term = Definiendum(span, span.first - 1, span.last + 1, False, True)
            yield Candidate(term, uses, text, classes.named(term, uses, text), [])


def _is_subject(units: Units, term: Definiendum, sentence: range) -> bool:
    """The parser may miss the subject of a definition, which is often a word that it never saw."""
    if term.before < sentence.start or term.is_quoted:
        return True
    return units.upos[term.before] != "ADP" and units.relation[term.span.head].startswith("nsubj")


class Classes:
    """Finds the class that a definition names."""

    def __init__(self, chunks: Chunks, language: Language) -> None:
        self._chunks, self._units = chunks, chunks.units
        self._sorts = language.words("sort")

    def named(self, term: Definiendum, uses: list[Use], text: range) -> Span | None:
        for use in uses:
            at = self._named_before(term, use, text) if use.way.has_class_before else use.class_at
            if found := self._phrase(at, text):
                return found
        return None

    def _named_before(self, term: Definiendum, use: Use, text: range) -> int:
        """What the way's verb is said of: the noun that it modifies, its subject or its object."""
        units = self._units
        verbs = (at for at in range(use.first, term.span.first) if units.upos[at] == "VERB")
        if (verb := next(verbs, None)) is None:
            return -1
        if units.relation[verb].startswith("acl"):
            return units.parent[verb]
        said_of = (
            at
            for at in range(text.start, term.span.first)
            if units.parent[at] == verb and units.relation[at] in ("nsubj:pass", "obj", "obl")
        )
        return min(said_of, key=lambda at: units.relation[at] == "obl", default=-1)

    def _phrase(self, at: int, text: range) -> Span | None:
        """The chunk of the noun phrase that starts here. In `a kind of rock`, it is `rock`."""
        units = self._units
        if at not in text:
            return None
        while units.parent[at] != ROOT and units.parent[at] > at:
            if not units.relation[at].startswith(_MODIFYING):
                break
            at = units.parent[at]
        if units.upos[at] not in NOMINAL or not (chunk := self._chunks.at(at)):
            return None
        if units.base[chunk.head] in self._sorts and units.upos[at + 1 : at + 2] == ["ADP"]:
            return self._phrase(at + 2, text) or chunk
        return chunk
