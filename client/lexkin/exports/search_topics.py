"""The words of each word's topic, which a query may look for at a small weight."""

from collections.abc import Iterator

from lexkin.exports.search_words import SearchWords
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.neighbours.similarity import all_neighbours
from lexkin_semantics.store.ids import NO_ENTRY

# Chosen on Cranfield and MED.
NEIGHBOURS, MIN_COSINE, MIN_COUNT = 40, 0.22, 3
MOST_ADDED = 20  # to one word; Solr refuses a query of more than 1,024 words
BOOST = 0.45  # it is multiplied by the cosine's square
MAX_WEIGHT = 0.5  # of the added words' documents, each times its boost, against the word's own
GENERAL_SHARE, FEW_DOCUMENTS = 0.05, 20  # a word that is in more than both gets nothing
MIN_BOOST = 0.01  # the least that the file can write


def topic_words(corpus: Corpus, words: SearchWords) -> Iterator[tuple[str, dict[str, float]]]:
    """Each form, with the words to add to it and their boosts. None is commoner than the form."""
    entries = corpus.entries
    general = max(GENERAL_SHARE * words.all_documents, FEW_DOCUMENTS)
    done = set[str]()  # a form of a noun and of a verb gets the words of the commoner one
    for word, others, cosines in all_neighbours(corpus, NEIGHBOURS, related=True):
        if (entry := entries.of(word)) == NO_ENTRY:
            continue
        near = [
            (form, BOOST * cosine**2)
            for other, cosine in zip(entries.of_id[others].tolist(), cosines.tolist(), strict=True)
            if other >= 0 and cosine >= MIN_COSINE and entries.counts[other] >= MIN_COUNT
            for form in words.forms(other)[:1]
            if " " not in form
        ]
        for form in words.forms(entry):
            if form not in done and (documents := words.documents(form)) <= general:
                done.add(form)
                rarer = [pair for pair in near if words.documents(pair[0]) <= documents]
                yield form, _limited(rarer[:MOST_ADDED], MAX_WEIGHT * documents, words)


def _limited(added: list[tuple[str, float]], limit: float, words: SearchWords) -> dict[str, float]:
    """Many small boosts add up, and would outweigh the word that the user asked for."""
    weight = sum(boost * words.documents(form) for form, boost in added)
    scale = limit / weight if weight > limit else 1
    return {form: boost * scale for form, boost in reversed(added) if boost * scale >= MIN_BOOST}
