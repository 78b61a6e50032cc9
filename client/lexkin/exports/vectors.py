"""Vectors in word2vec's text format."""

from collections.abc import Iterator

import numpy as np

from lexkin_semantics.questions.corpus import Corpus

_STEPS = 100_000  # five decimals


def word2vec(corpus: Corpus, related: bool) -> Iterator[str]:
    space = corpus.space(related)
    size, width = space.vectors.shape
    numerals = np.array([f"{step / _STEPS:.5f}" for step in range(-_STEPS, _STEPS + 1)], object)
    yield f"{size} {width}\n"
    for word, key in enumerate(corpus.keys.slice(0, size).to_pylist()):
        steps = np.rint(space.vector(word) * _STEPS).astype(np.int32) + _STEPS
        yield f"{'_'.join(key.split())} {' '.join(numerals[steps].tolist())}\n"
