"""The nearest lemmas of many forms at once, for a parser whose model lacks those forms."""

from collections import defaultdict

import numpy as np

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.store.ids import WordId

NEIGHBOURS, MIN_SCORE = 20, 0.25


def stand_ins(corpus: Corpus, forms: list[str]) -> list[tuple[str, list[str]]]:
    """For each form: its lemma and the lemmas most like it, or nothing if it is rare."""
    space, groups = corpus.vectors.space(), corpus.vectors.groups()
    found: list[tuple[str, list[str]]] = [("", []) for _ in forms]
    by_part: dict[str, list[tuple[int, WordId]]] = defaultdict(list)
    for at, form in enumerate(forms):
        readings = corpus.resolver.single_words(form)
        if readings and readings[0] < len(space.rows):
            by_part[corpus.words[readings[0]].upos].append((at, readings[0]))
    for upos, listed in by_part.items():
        start, stop = groups[upos]
        vectors = space.vector(np.array([word for _, word in listed]))
        for (at, word), scores in zip(listed, vectors @ space.group(start, stop).T, strict=True):
            near = np.flatnonzero(scores >= MIN_SCORE)
            nearest = space.words[
                start + near[np.argsort(-scores[near], kind="stable")[:NEIGHBOURS]]
            ]
            lemmas = [corpus.words[other].lemma for other in nearest.tolist() if other != word]
            found[at] = corpus.words[word].lemma, lemmas
    return found
