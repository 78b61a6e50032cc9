"""What speaks for a sentence as a definition, or against it: the features that are weighed."""

from collections.abc import Iterator
from functools import cache

from lexkin_semantics.definitions.candidates import Candidate
from lexkin_semantics.terms.candidates import Span
from lexkin_semantics.terms.language import Language
from lexkin_semantics.terms.units import NOMINAL, Units
from lexkin_shared.payloads.forest import ROOT

SHORT, LONG, VERY_LONG = 10, 40, 60  # units of a sentence
FEW_WORDS, MANY_WORDS = 4, 9  # that say what the term is
_CLAUSES = ("acl", "advcl", "ccomp", "csubj")
_CODE = frozenset("_{}=<>\\|*/@#[]")
_ENDS = frozenset(".;。")
_CLOSERS = "\"'”’)]"


class Cues:
    """The features of one batch's candidates, as names."""

    def __init__(self, units: Units, language: Language) -> None:
        self._units = units
        self._judging, self._empty = language.words("judging"), language.words("no definiens")
        self._linking, self._denying = language.words("linking"), language.words("denying")
        self._pointing = language.words("pointing")
        self._of_text = cache(lambda text: list(self._text_cues(text)))

    def of(self, candidate: Candidate) -> list[str]:
        found = [f"way: {use.way.name}" for use in candidate.uses]
        found += (*self._term_cues(candidate), *self._definiens_cues(candidate))
        if candidate.genus:
            found += self._genus_cues(candidate.genus, candidate)
        return ["bias", *dict.fromkeys(found), *self._of_text(candidate.text)]

    def _term_cues(self, candidate: Candidate) -> Iterator[str]:
        units, term, text = self._units, candidate.term, candidate.text
        first, last, head = term.span
        determiner = (
            units.feats[term.before + 1] if term.before + 1 < first - term.is_quoted else ""
        )
        is_named = any(use.first < first for use in candidate.uses)
        is_subject = units.relation[head].startswith("nsubj") or term.before < text.start
        place = "named" if is_named else "subject" if is_subject else "other"
        if "Definite=Ind" in determiner:
            yield f"{place} term is indefinite"
        elif "Definite=Def" in determiner:
            yield f"{place} term is definite"
        elif determiner:
            yield f"{place} term has another determiner"
        elif "Number=Plur" in units.feats[head]:
            yield f"{place} term is a bare plural"
        follows = units.upos[term.after] if term.after in text else ""
        precedes = units.upos[term.before] if term.before in text else ""
        parent = units.parent[head]
        tests = {
            "term opens the sentence": term.before < text.start,
            "term is quoted": term.is_quoted,
            "term is a name": units.upos[head] == "PROPN",
            "term is no noun": units.upos[head] not in NOMINAL,
            "term is one word": first == last,
            "term holds a preposition": "ADP" in units.upos[first:last],
            "term has another name": bool(candidate.other_names),
            "term goes on": follows in ("ADP", "NOUN", "PROPN", "NUM") and not term.is_set_off,
            "term is cut": precedes in ("ADJ", "NUM", "NOUN", "PROPN", "PART") and not is_named,
            "term is inside a phrase": units.relation[head] == "nmod" and not is_named,
            "term is in a list": units.relation[head] == "conj",
            "term is in a lower clause": is_subject
            and parent != ROOT
            and units.relation[parent].startswith(_CLAUSES),
            "term is repeated": units.base[text.start : text.stop].count(units.base[head]) > 1,
            "term is in the heading": self._is_in_heading(candidate),
        }
        yield from (name for name, holds in tests.items() if holds)

    def _is_in_heading(self, candidate: Candidate) -> bool:
        units, (first, last, _) = self._units, candidate.term.span
        sentence = units.sentence[candidate.text.start]
        if first not in candidate.text or not sentence:
            return False
        heading = range(units.firsts[sentence - 1], units.firsts[sentence])
        return (
            len(heading) < SHORT
            and units.upos[heading[-1]] != "PUNCT"
            and {*units.base[first : last + 1]} <= {*units.base[heading.start : heading.stop]}
        )

    def _definiens_cues(self, candidate: Candidate) -> Iterator[str]:
        """Of the words that say what the term is: those after the way, or else those before it."""
        units, text, span = self._units, candidate.text, candidate.term.span
        use = max(candidate.uses, key=lambda use: use.first)
        is_before = use.way.has_class_before
        start = text.start if is_before else max(use.first, span.last + 1)
        stop = span.first if is_before else text.stop
        if not is_before:
            ends = (at for at in range(start + 1, stop) if units.spelt[at] in (")", ";", "--"))
            stop = next(ends, stop)
        words, near = units.spelt[start:stop], range(start, min(start + FEW_WORDS + 1, stop))
        verbs = [
            at
            for at in range(use.first, min(use.first + FEW_WORDS, text.stop))
            if "VerbForm=Fin" in units.feats[at]
        ]
        is_clause = any(self._is_main_verb(at) for at in range(start, stop))
        is_aside = not is_before and (
            start == text.start or units.upos[start - (start == stop)] == "PUNCT"
        )
        tests = {
            "says little": len(words) <= FEW_WORDS + 1,
            "says much": len(words) > MANY_WORDS,
            "denies": any(units.spelt[at] in self._denying for at in near),
            "adds": any(units.spelt[at] in self._linking for at in near),
            "judges": any(units.spelt[at] in self._judging for at in near),
            "compares": any(
                "Degree=Cmp" in units.feats[at] or "Degree=Sup" in units.feats[at] for at in near
            ),
            "is in the past": any("Tense=Past" in units.feats[at] for at in verbs[:1]),
            "aside is a clause": is_aside and is_clause,
            "entry is a clause": is_aside and is_clause and candidate.term.is_set_off,
        }
        yield from (name for name, holds in tests.items() if holds)

    def _is_main_verb(self, at: int) -> bool:
        units = self._units
        if "VerbForm=Fin" not in units.feats[at]:
            return False
        head = units.parent[at] if units.relation[at].startswith(("aux", "cop")) else at
        if units.relation[head] == "conj":
            head = units.parent[head]
        return not units.relation[head].startswith(_CLAUSES)

    def _genus_cues(self, genus: Span, candidate: Candidate) -> Iterator[str]:
        units, head, term = self._units, genus.head, candidate.term.span
        below = [
            units.relation[at]
            for at in range(genus.last + 1, candidate.text.stop)
            if units.parent[at] == head
            and not (head < term.first and units.parent[term.head] == at)
        ]
        opener = units.feats[genus.first - 1] if genus.first > candidate.text.start else ""
        tests = {
            "names a class": True,
            "class has a clause": any(relation.startswith("acl") for relation in below),
            "class has a phrase": "nmod" in below,
            "class is bare": genus.first == head and not {"nmod", "acl", "acl:relcl"} & {*below},
            "class is empty": units.base[head] in self._empty,
            "class is a name": units.upos[head] == "PROPN",
            "class is the term's head": units.base[head] == units.base[term.head],
            "class points back": "PronType=Dem" in opener,
            "class differs in number": ("Number=Plur" in units.feats[head])
            != ("Number=Plur" in units.feats[term.head]),
        }
        yield from (name for name, holds in tests.items() if holds)

    def _text_cues(self, text: range) -> Iterator[str]:
        units, inside = self._units, slice(text.start, text.stop)
        written = units.text[units.start[text.start] : units.end[text.stop - 1]]
        tags, feats, words = units.upos[inside], units.feats[inside], units.spelt[inside]
        ending, all_feats = written.rstrip(_CLOSERS)[-1:], "|".join(feats)
        gap = (
            units.text[units.end[text.start - 1] : units.start[text.start]] if text.start else "\n"
        )
        tests = {
            "is short": len(text) < SHORT,
            "is long": len(text) > LONG,
            "is very long": len(text) > VERY_LONG,
            "asks": ending == "?",
            "is unfinished": ending not in _ENDS,
            "starts small": written[0].islower(),
            "opens a paragraph": "\n" in gap,
            "opens with a link": not self._linking.isdisjoint(words[:2]),
            "opens with a pointer": "PronType=Dem" in feats[0] or "PronType=Prs" in feats[0],
            "opens with a condition": tags[0] == "SCONJ",
            "points elsewhere": not self._pointing.isdisjoint(words),
            "has a speaker": "Person=1" in all_feats or "Person=2" in all_feats,
            "tells of the past": "Tense=Past|VerbForm=Fin" in all_feats,
            "has a number": "NUM" in tags,
            "has names": tags.count("PROPN") > 1,
            "has code": not _CODE.isdisjoint(written),
            "has an open bracket": written.count("(") != written.count(")"),
        }
        yield from (name for name, holds in tests.items() if holds)
