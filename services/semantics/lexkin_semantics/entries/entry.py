"""A term's page in the thesaurus: its definitions, its relations and their evidence."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress

from lexkin_semantics.corpus import asked
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.decisions.review import Link
from lexkin_semantics.entries.definitions import definitions_of
from lexkin_semantics.entries.statements import stated_document, stated_example, statements_between
from lexkin_semantics.entries.terms import term_of
from lexkin_semantics.examples import concordance
from lexkin_semantics.listed import Listed
from lexkin_semantics.neighbours.similarity import shared_contexts, similar
from lexkin_semantics.relations.patterns import STATING
from lexkin_semantics.relations.proposals import STATED
from lexkin_semantics.results import Context, Entry, Evidence, Relation
from lexkin_semantics.store.ids import NO_ENTRY, EntryRow
from lexkin_semantics.terms.units import is_inside
from lexkin_shared.errors import UnknownWordError
from lexkin_shared.linguistics.tags import split_key
from lexkin_shared.settings.choices import RelationType

EXAMPLES, DEFINITIONS, CONTEXTS = 5, 3, 4  # of the entry, and of a pair
FEW = 3  # examples of a brief entry, which has no senses either
STATEMENTS, DOCUMENTS = 2, 100  # of one piece of evidence
MIN_ALIKE = 0.2  # the cosine of a neighbour that is listed


def entry(
    corpus: Corpus,
    text: str,
    top: int,
    line_above: Callable[[EntryRow], list[str]],
    is_brief: bool,
) -> Entry:
    """With up to `top` relations of each type. `line_above` gives its place among the concepts."""
    from lexkin_semantics.senses.senses import senses

    number, review = asked_entry(corpus, text), corpus.review
    links = review.links(number)
    by_type: dict[RelationType, list[Link]] = defaultdict(list)
    for link in sorted(links, key=lambda link: _merit(corpus, link), reverse=True):
        by_type[link.relation].append(link)
    relations = [_relation(corpus, link) for kind in RelationType for link in by_type[kind][:top]]
    term = term_of(corpus, number)
    key = "" if review.is_new(number) else corpus.words[corpus.entries.word(number)].key
    left_out = len(links) - len(relations)
    relations = _with_neighbours(corpus, key, relations, top) if key else relations
    return Entry(
        **vars(term),
        definitions=definitions_of(corpus, number, DEFINITIONS),
        hierarchy=line_above(number),
        relations=Listed(relations, len(relations) + left_out),
        examples=concordance.examples(corpus, key, top=FEW if is_brief else EXAMPLES)
        if key
        else [],
        senses=senses(corpus, key, EXAMPLES) if key and not is_brief else [],
    )


def asked_entry(corpus: Corpus, text: str) -> EntryRow:
    """The term that is listed under this text, or the word that the other questions take.

    Or else it is a term of the user's own.
    """
    review = corpus.review
    corpus.entries.require()
    if review.new_terms(text) and corpus.resolver.forgiving(text).is_guess:
        return review.new_terms(text)[0]
    if listed := _listed(corpus, text):
        return max(listed, key=review.score)
    try:
        word = asked.content_word(corpus, text)
    except UnknownWordError:
        if found := _named(corpus, text):
            return found[0]
        raise
    if corpus.entries.of(word) != NO_ENTRY and not review.is_withdrawn(corpus.entries.of(word)):
        return corpus.entries.of(word)
    if found := _named(corpus, text):
        return found[0]
    raise UnknownWordError(f"{corpus.words[word].key} is too rare to have an entry")


def _listed(corpus: Corpus, text: str) -> list[EntryRow]:
    """The likely terms that are shown so: the noun `commit`, though the verb is commoner."""
    entries, review = corpus.entries, corpus.review
    alike = (e for e in entries.spelt(text.lower()) if entries.term(e) == text)
    return [e for e in alike if review.score(e) > 0 and not review.is_rejected(e)]


def _named(corpus: Corpus, text: str) -> list[EntryRow]:
    found = [e for e in corpus.resolver.exact(text) if not corpus.review.is_withdrawn(e)]
    return found or corpus.review.new_terms(text)


def _merit(corpus: Corpus, link: Link) -> tuple[bool, float]:
    """The user's come first. There are many narrower terms, so the frequent ones lead there."""
    by_count = link.relation == RelationType.NARROWER
    return link.is_accepted, link.confidence * (corpus.review.count(link.other) if by_count else 1)


def _relation(corpus: Corpus, link: Link) -> Relation:
    evidence = []
    is_stated = any(source in STATED for source, _ in link.sources)
    kinds = STATING.get(link.relation, ())
    rows = statements_between(corpus, link.entry, [link.other], kinds) if is_stated else []
    for source, detail in link.sources:
        stating = [
            row
            for row in rows
            if source in STATED and (row["kind"] == "gloss") == (source == "gloss")
        ]
        documents = (stated_document(corpus, row) for row in stating[:DOCUMENTS])
        examples = [stated_example(corpus, row, link.entry) for row in stating[:STATEMENTS]]
        evidence.append(Evidence(source, detail, [*dict.fromkeys(documents)], examples, []))
    review = corpus.review
    if not (review.is_new(link.entry) or review.is_new(link.other)):
        a, b = corpus.entries.ids[[link.entry, link.other]].tolist()
        if (contexts := shared_contexts(corpus, a, b, CONTEXTS)) or not evidence:
            evidence.append(_of_contexts(contexts))
    return Relation(link.relation.value, *review.name(link.other), link.confidence, evidence)


def _of_contexts(contexts: list[Context]) -> Evidence:
    return Evidence(
        "contexts", ", ".join(dict.fromkeys(c.phrase for c in contexts)), [], [], contexts
    )


def _with_neighbours(corpus: Corpus, key: str, listed: list[Relation], top: int) -> list[Relation]:
    """The relations, with the nearest words that have no other relation among those alike."""
    typed = [relation for relation in listed if relation.relation != RelationType.ALIKE]
    alike, taken = listed[len(typed) :], {relation.other.lower() for relation in listed}
    with suppress(UnknownWordError):  # it is too rare for a vector
        for near in similar(corpus, key, 2 * top, contexts=CONTEXTS):
            is_alike = near.relation == RelationType.ALIKE and near.score >= MIN_ALIKE
            entries = corpus.entries.of_id[asked.readings(corpus, near.key)[:1]].tolist()
            if is_alike and near.shared and min(entries, default=-1) >= 0:
                other, upos = corpus.review.name(entries[0])
                if other.lower() not in taken and not is_inside(other, split_key(key)[0]):
                    taken.add(other.lower())
                    evidence = [_of_contexts(near.shared)]
                    alike.append(Relation(near.relation, other, upos, near.score, evidence))
    return typed + sorted(alike, key=lambda relation: -relation.confidence)[:top]
