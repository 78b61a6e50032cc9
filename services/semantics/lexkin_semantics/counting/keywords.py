"""The words that a corpus is about. No reference corpus is needed."""

import numpy as np

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.results import Word

EVEN_MERIT = 0.05  # of a word that is spread as by chance, so that frequency breaks ties
_CONSIDERED = 5000


def keywords(corpus: Corpus, top: int) -> list[Word]:
    """Nouns that are frequent, and that recur within a document more than chance would have it."""
    size = min(_CONSIDERED, corpus.words.first_stop_word)
    counts, found_in = corpus.words.frequencies[:size], corpus.words.pieces[:size]
    pieces = max(corpus.finished.documents, int(found_in.max(initial=1)))
    by_chance = pieces * -np.expm1(-counts / pieces)
    merit = np.sqrt(counts) * (EVEN_MERIT + np.log(np.maximum(by_chance / found_in, 1)))
    words = (
        corpus.words[number]
        for number in np.argsort(-merit, kind="stable")[: 20 * top]
        if not corpus.review.hides(number)
    )
    return [word for word in words if word.upos == "NOUN" and len(word.lemma) > 2][:top]
