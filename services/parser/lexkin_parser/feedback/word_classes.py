"""Classes of similar words, which a rare lemma's associations back off to."""

import zlib
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexkin_parser.network.features import word_key
from lexkin_shared.arrays.columns import Floats, Hashes, Ints

FILE = "classes.bin"
CLASSES, FITTED_WORDS, PASSES = 1000, 20_000, 10


@dataclass(frozen=True)
class WordClasses:
    words: list[str]
    classes: Ints  # from 1; every other word is in class 0
    salt: int = 0  # keeps apart the counts that a corpus made with another model's classes

    @classmethod
    def learn(cls, words: list[str], vectors: Floats) -> "WordClasses":
        """Spherical k-means on the pretrained vectors of the most frequent words."""
        if not words:
            return cls([], np.zeros(0, np.int16))
        fitted = vectors[:FITTED_WORDS]
        count = max(1, min(CLASSES, len(fitted) // 20))
        centres = fitted[np.random.default_rng(0).choice(len(fitted), count, replace=False)]
        for _ in range(PASSES):
            nearest, centres = (fitted @ centres.T).argmax(axis=1), np.zeros_like(centres)
            np.add.at(centres, nearest, fitted)
            centres /= np.linalg.norm(centres, axis=1, keepdims=True) + 1e-9
        classes = (vectors @ centres.T).argmax(axis=1).astype(np.int16) + 1
        return cls(words, classes, zlib.crc32(classes.tobytes()) << 16)

    @cached_property
    def _by_word(self) -> dict[str, int]:
        return dict(zip(self.words, self.classes.tolist(), strict=True))

    def of(self, lemmas: list[str]) -> Hashes:
        known = self._by_word
        keys = (lemma.lower() if lemma.isalpha() else word_key(lemma) for lemma in lemmas)
        return np.array([known.get(key, 0) + self.salt for key in keys], np.uint64)
