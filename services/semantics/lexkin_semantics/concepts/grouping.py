"""Group the entries into concepts, each with its labels, for the exports that need them."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import islice, takewhile

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.decisions.review import Link
from lexkin_semantics.entries.terms import ranked
from lexkin_semantics.store.ids import EntryRow
from lexkin_shared.settings.choices import SAME_MEANING, RelationType

MIN_SCORE = -1.0  # of a term that gets a concept, unless a number of terms is asked for
MIN_TERMS = 100


@dataclass(eq=False)
class Concept:
    label: str  # the preferred one
    upos: str
    count: int
    others: dict[str, RelationType] = field(default_factory=dict)  # its other labels
    broader: list["Concept"] = field(default_factory=list)  # never in a cycle
    related: list["Concept"] = field(default_factory=list)  # never above or below it

    def ancestors(self) -> set["Concept"]:
        found, pending = set[Concept](), [self]
        while pending:
            new = set(pending.pop().broader) - found
            found |= new
            pending += new
        return found


def concepts(
    corpus: Corpus, top: int | None, min_confidence: float, with_dictionary: bool
) -> list[Concept]:
    """Concepts for the best terms and for their broader terms, the best first.

    Each label is directly related to the preferred one, so that no chain of synonyms drifts. An
    abbreviation may label several concepts, and joins none.
    """
    review, links = corpus.review, defaultdict[EntryRow, list[Link]](list)
    for link in review.all_links(with_dictionary):
        if link.confidence >= min_confidence and link.relation != RelationType.NARROWER:
            links[link.entry].append(link)
    seeds = _best_terms(corpus, top)
    seeds += [
        link.other
        for seed in seeds
        for link in links[seed]
        if link.relation == RelationType.BROADER
    ]
    of_entry: dict[EntryRow, Concept] = {}
    for seed in seeds:
        for entry in _meanings(corpus, seed, links[seed]):
            if entry not in of_entry:
                _add_concept(corpus, entry, links, of_entry)
    between = [
        link
        for entry in of_entry
        for link in links[entry]
        if of_entry.get(link.other, of_entry[entry]) is not of_entry[entry]
    ]
    _join(sorted(between, key=lambda link: -link.confidence), of_entry)
    return list(dict.fromkeys(of_entry.values()))


def _best_terms(corpus: Corpus, top: int | None) -> list[EntryRow]:
    if top is not None:
        return list(islice(ranked(corpus), top))
    review, scores = corpus.review, corpus.entries.scores
    good = takewhile(
        lambda pair: (
            pair[0] < MIN_TERMS or pair[1] in review.verdicts or scores[pair[1]] >= MIN_SCORE
        ),
        enumerate(ranked(corpus)),
    )
    return [entry for _, entry in good]


def _meanings(corpus: Corpus, entry: EntryRow, links: list[Link]) -> list[EntryRow]:
    """An abbreviation's long forms, or else the entry itself."""
    size = len(corpus.review.name(entry)[0])
    longs = [
        link.other
        for link in links
        if link.relation == RelationType.ABBREVIATION
        and len(corpus.review.name(link.other)[0]) > size
    ]
    return longs or [entry]


def _add_concept(
    corpus: Corpus,
    entry: EntryRow,
    links: dict[EntryRow, list[Link]],
    of_entry: dict[EntryRow, Concept],
) -> None:
    """Make a concept of an entry and of its other names that have none yet."""
    review = corpus.review
    concept = of_entry[entry] = Concept(*review.name(entry), review.count(entry))
    for link in links[entry]:
        label, upos = review.name(link.other)
        is_short = _meanings(corpus, link.other, links[link.other]) != [link.other]
        is_same_kind = upos == concept.upos or {upos, concept.upos} == {"NOUN", "PROPN"}
        is_free = link.other not in of_entry and (is_same_kind or link.is_accepted)
        if link.relation in SAME_MEANING and (is_short or is_free):
            if label != concept.label:
                concept.others[label] = RelationType.ABBREVIATION if is_short else link.relation
            if not is_short:
                of_entry[link.other] = concept


def _join(links: list[Link], of_entry: dict[EntryRow, Concept]) -> None:
    """Set `broader` and `related`. Of links that contradict each other, the earlier stands."""
    pairs = [(of_entry[link.entry], of_entry[link.other], link.relation) for link in links]
    for concept, other, relation in pairs:
        if (
            relation == RelationType.BROADER
            and other not in concept.broader
            and concept not in other.ancestors()
        ):
            concept.broader.append(other)
    for concept, other, relation in pairs:
        if (
            relation != RelationType.BROADER
            and other not in concept.related
            and other not in concept.ancestors()
            and concept not in other.ancestors()
        ):
            concept.related.append(other)
            other.related.append(concept)
