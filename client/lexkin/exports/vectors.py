"""Vectors in word2vec's text format."""

from collections.abc import Iterator

import numpy as np

from lexkin_semantics.corpus.corpus import Corpus

_STEPS = 100_000  # five decimals


def word2vec(corpus: Corpus, related: bool) -> Iterator[str]:
    space = corpus.vectors.space(related)
    words = space.placed()
    words = words[np.argsort(-corpus.words.counts[words].astype(np.int64), kind="stable")]
    numerals = np.array([f"{step / _STEPS:.5f}" for step in range(-_STEPS, _STEPS + 1)], object)
    yield f"{len(words)} {space.stored.shape[1]}\n"
    for word, key in zip(words.tolist(), corpus.words.keys.take(words).to_pylist(), strict=True):
        steps = np.rint(space.vector(word) * _STEPS).astype(np.int32) + _STEPS
        yield f"{'_'.join(key.split())} {' '.join(numerals[steps].tolist())}\n"
