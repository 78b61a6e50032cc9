"""Stand-ins for a word that the model lacks: its neighbours in the user's corpus."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from lexkin_semantics.questions.corpus import Corpus
from lexkin_shared.columns import Ints
from lexkin_shared.spelling import plain, shared_prefix

NEIGHBOURS, MIN_SCORE = 20, 0.25


def lender(workspace: Path) -> Callable[[list[str]], list[list[str]]]:
    """From forms to each one's nearest neighbours, inflected as it is."""
    corpus = Corpus(workspace)
    space, groups = corpus.space(), corpus.groups()

    def stand_ins(forms: list[str]) -> list[list[str]]:
        found: list[list[str]] = [[] for _ in forms]
        by_part: dict[str, list[tuple[int, int]]] = {}
        for at, form in enumerate(forms):
            readings = corpus.readings(form)
            if readings and readings[0] < len(space.rows):
                by_part.setdefault(corpus.word(readings[0]).upos, []).append((at, readings[0]))
        for upos, own in by_part.items():
            start, stop = groups[upos]
            scores = (
                space.vectors[space.rows[[word for _, word in own]]] @ space.vectors[start:stop].T
            )
            for (at, word), row in zip(own, scores, strict=True):
                near: Ints = np.flatnonzero(row >= MIN_SCORE)
                near = space.words[start + near[np.argsort(-row[near], kind="stable")[:NEIGHBOURS]]]
                lemmas = [corpus.word(other).lemma for other in near.tolist() if other != word]
                found[at] = _inflected(lemmas, corpus.word(word).lemma, forms[at])
        return found

    return stand_ins


def _inflected(others: list[str], lemma: str, form: str) -> list[str]:
    lemma, form = lemma.lower(), plain(form).lower()
    shared = shared_prefix(lemma, form)
    lost, gained = lemma[shared:], form[shared:]
    return [other.removesuffix(lost) + gained for other in others if other.endswith(lost)]
