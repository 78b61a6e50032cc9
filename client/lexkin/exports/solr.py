"""A synonyms file for Solr, OpenSearch and Elasticsearch.

Lucene scores a word and its synonyms as one term, with the document frequency of the commonest.
So no rule adds a word whose stem is much commoner than the word's own, unless the user asked for
it. The settings were chosen on the three collections of `bench/search.py`.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, product

from lexkin.exports.search_words import SearchWords, Stems
from lexkin.exports.selection import Selection
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.decisions.review import Link
from lexkin_semantics.neighbours.similarity import all_neighbours
from lexkin_semantics.store.ids import NO_ENTRY, EntryRow
from lexkin_shared.settings.choices import SAME_MEANING, RelationType

SURE_SYNONYM = 0.85  # the confidence of a synonym at full weight
SAME_TOPIC = 0.3  # and the cosine of the two words' window vectors
MAIN_MEANING = 0.8  # of the occurrences of an abbreviation's long forms
COMMONER = 3  # an added name may be in this many times the documents; a related word in no more
UNSURE_BOOST = 0.25
RELATED_WORDS, MIN_COSINE, MIN_COUNT = 40, 0.22, 3
RELATED_BOOST = 0.45  # it is multiplied by the cosine's square
GENERAL_SHARE, FEW_DOCUMENTS = 0.05, 20  # a word that is in more than both gets no related words
_HEADER = "# Synonyms from lexkin, for the analyser of queries. Each rule works in one direction.\n"

Rules = dict[str, dict[str, float]]  # by a query's form: what is added, with its boost


def synonyms(corpus: Corpus, selection: Selection) -> Iterator[str]:
    """The lines of the file."""
    words, links = SearchWords(corpus), defaultdict[EntryRow, list[Link]](list)
    for link in corpus.review.all_links(selection.dictionary):
        links[link.entry].append(link)
    rules: Rules = defaultdict(dict)
    _add_names(rules, corpus, words, links, selection)
    if selection.weighted:
        _add_related(rules, corpus, words)
    yield _HEADER
    barred = _barred(corpus, words, chain.from_iterable(links.values()))
    for form, proposed in sorted(rules.items()):
        stems = words.stems(form)
        added = {o: b for o, b in proposed.items() if (stems, words.stems(o)) not in barred}
        if written := _distinct(words, form, added)[: selection.top]:
            yield f"{form} => {', '.join([form, *written])}\n"


def _add_names(
    rules: Rules,
    corpus: Corpus,
    words: SearchWords,
    links: dict[EntryRow, list[Link]],
    selection: Selection,
) -> None:
    """Add each entry's other names: its synonyms, variants, abbreviations and long forms."""
    for link in [*chain.from_iterable(links.values())]:
        if link.relation not in SAME_MEANING or link.confidence < (selection.min_score or 0):
            continue
        boost = 1.0 if _is_sure(corpus, link) else UNSURE_BOOST
        if (boost < 1 and not selection.weighted) or _is_minor_meaning(corpus, link, links):
            continue
        for form in words.forms(link.entry):
            for other in words.forms(link.other):
                if link.is_accepted or _helps(words, link, form, other):
                    rules[form][other] = max(boost, rules[form].get(other, 0))


def _is_sure(corpus: Corpus, link: Link) -> bool:
    """Whether a link deserves the full weight. Synonyms must also be used in the same topics."""
    if link.is_accepted or link.relation != RelationType.SYNONYM:
        return True
    ids = corpus.entries.ids[[link.entry, link.other]].tolist()
    vectors = [
        corpus.vectors.of(word, related=True) for word in ids if corpus.vectors.placed(word, True)
    ]
    is_one_topic = len(vectors) < 2 or float(vectors[0] @ vectors[1]) >= SAME_TOPIC
    return link.confidence >= SURE_SYNONYM and is_one_topic


def _is_minor_meaning(corpus: Corpus, link: Link, links: dict[EntryRow, list[Link]]) -> bool:
    """Whether the link joins an abbreviation with a long form that it seldom stands for."""
    if link.relation != RelationType.ABBREVIATION or link.is_accepted:
        return False
    review = corpus.review
    short, long = sorted(link[:2], key=lambda entry: len(review.name(entry)[0]))
    meanings = {
        found.other for found in links[short] if found.relation == RelationType.ABBREVIATION
    }
    same = {long} | {found.other for found in links[long] if found.relation in SAME_MEANING}
    return sum(map(review.count, meanings & same)) < MAIN_MEANING * sum(map(review.count, meanings))


def _helps(words: SearchWords, link: Link, form: str, other: str) -> bool:
    """Whether a query that has `form` gains by `other`."""
    is_short = link.relation == RelationType.ABBREVIATION
    if not words.is_mostly(form, link.entry) or (
        is_short and not words.is_mostly(other, link.other)
    ):
        return False
    if " " in form + other:
        # The engine takes a phrase as one fixed sequence, and scores it above a word. That costs
        # more than it finds, unless the word is its abbreviation.
        return is_short and set(words.stems(form)).isdisjoint(words.stems(other))
    return words.documents(other) <= COMMONER * words.documents(form)


def _add_related(rules: Rules, corpus: Corpus, words: SearchWords) -> None:
    """Add the words of each word's topic, at a small weight."""
    entries = corpus.entries
    general = max(GENERAL_SHARE * words.all_documents, FEW_DOCUMENTS)
    for word, others, cosines in all_neighbours(corpus, RELATED_WORDS, related=True):
        if (entry := entries.of(word)) == NO_ENTRY:
            continue
        near = [
            (form, RELATED_BOOST * cosine**2)
            for other, cosine in zip(entries.of_id[others].tolist(), cosines.tolist(), strict=True)
            if other >= 0 and cosine >= MIN_COSINE and entries.counts[other] >= MIN_COUNT
            for form in words.forms(other)[:1]
        ]
        for form in words.forms(entry):
            for other, boost in near if words.documents(form) <= general else ():
                if words.documents(other) <= words.documents(form):
                    rules[form].setdefault(other, boost)


def _barred(corpus: Corpus, words: SearchWords, links: Iterable[Link]) -> set[tuple[Stems, Stems]]:
    """The pairs of stems that no rule may join: opposites, and names that the user rejected.

    The engine stems what a rule adds, so another word with an opposite's stem is as bad as it.
    """
    pairs = [link[:2] for link in links if link.relation == RelationType.OPPOSITE]
    pairs += corpus.review.rejected_pairs(SAME_MEANING)
    return {
        (words.stems(first), words.stems(second))
        for a, b in pairs
        for first, second in product(words.forms(a), words.forms(b))
    }


def _distinct(words: SearchWords, form: str, added: dict[str, float]) -> list[str]:
    """The additions as Solr reads them, the strongest first, and only one with each stem."""
    found = {words.stems(form): form}
    for other, boost in sorted(added.items(), key=lambda item: -item[1]):
        # A boost covers one word, so each word of a phrase carries it.
        boosted = " ".join(f"{word}|{boost:.2f}" for word in other.split())
        found.setdefault(words.stems(other), other if boost == 1 else boosted)
    return list(found.values())[1:]
