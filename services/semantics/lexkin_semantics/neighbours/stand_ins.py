"""The nearest lemmas of many forms at once, for a parser whose model lacks those forms."""

from collections import defaultdict

import numpy as np

from lexkin_semantics.corpus.corpus import Corpus

NEIGHBOURS, MIN_SCORE = 20, 0.25


def stand_ins(corpus: Corpus, forms: list[str]) -> list[tuple[str, list[str]]]:
    """For each form: its lemma and the lemmas most like it, or nothing if it is rare."""
    space, groups = corpus.space(), corpus.groups()
    found: list[tuple[str, list[str]]] = [("", []) for _ in forms]
    by_part: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for at, form in enumerate(forms):
        readings = corpus.word_readings(form)
        if readings and readings[0] < len(space.rows):
            by_part[corpus.word(readings[0]).upos].append((at, readings[0]))
    for upos, asked in by_part.items():
        start, stop = groups[upos]
        vectors = space.vector(np.array([word for _, word in asked]))
        for (at, word), scores in zip(asked, vectors @ space.group(start, stop).T, strict=True):
            near = np.flatnonzero(scores >= MIN_SCORE)
            nearest = space.words[
                start + near[np.argsort(-scores[near], kind="stable")[:NEIGHBOURS]]
            ]
            lemmas = [corpus.word(other).lemma for other in nearest.tolist() if other != word]
            found[at] = corpus.word(word).lemma, lemmas
    return found
