"""How related two synsets are: by extended Lesk, or by vectors from a workspace."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache
from itertools import chain
from typing import Protocol

import numpy as np
from scipy import sparse

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.disambiguation.wordnet import Address, WordNet
from lexkin_semantics.store.space import unit
from lexkin_shared.arrays.columns import Floats, intern, offsets_of

STOP_SHARE = 0.02  # a word in more of the glosses than this tells nothing
MAX_PHRASE, MAX_RELATED = 4, 40
RELATED = 0.5  # the weight of a related synset's words, beside the synset's own
_WORD = re.compile(r"[^\W\d_]{2,}")

Bag = dict[str, float]


class Glosses:
    """A synset's extended gloss: its words, definition and examples, and its relatives'."""

    def __init__(self, wordnet: WordNet, lemma_of: Callable[[str], str]) -> None:
        self._wordnet, self._lemma_of = wordnet, cache(lemma_of)
        every = wordnet.glosses()
        found = Counter(chain.from_iterable({*_WORD.findall(gloss.lower())} for gloss in every))
        self._found, self._size = found, len(every)
        self._bag = cache(self._read)

    def rarity(self, lemma: str) -> float:
        return math.log(self._size / (self._found[lemma] + 10))

    def phrases(self, text: str, longest: int = MAX_PHRASE) -> Bag:
        """Each run of up to `longest` telling words. A stop word ends a run."""
        bag: Bag = {}
        run: list[str] = []
        for word in _WORD.findall(text.lower()):
            is_stop = (
                max(self._found[word], self._found[self._lemma_of(word)]) > STOP_SHARE * self._size
            )
            run = [] if is_stop else [*run, self._lemma_of(word)][-longest:]
            # A shared phrase of n words holds n words and n(n - 1)/2 longer runs, so it scores n².
            for start in range(len(run)):
                bag[" ".join(run[start:])] = self.rarity(run[-1]) * (
                    1 if start == len(run) - 1 else 2**0.5
                )
        return bag

    def extended(self, address: Address) -> Bag:
        bag: Bag = {}
        for _, other in self._wordnet.synset(address).pointers[:MAX_RELATED]:
            bag.update(self._bag(other))
        return {
            **{phrase: RELATED * weight for phrase, weight in bag.items()},
            **self._bag(address),
        }

    def _read(self, address: Address) -> Bag:
        synset = self._wordnet.synset(address)
        bag: Bag = {}
        for text in (*synset.words, *synset.definition.split(";"), *synset.examples):
            bag.update(self.phrases(text))
        return bag


class Relatedness(Protocol):
    def __call__(self, bags: list[Bag]) -> Floats:
        """(bags, bags): a cosine."""


def lesk(bags: list[Bag]) -> Floats:
    """The overlaps, in which rare words count for more, over the lengths of the two glosses."""
    rows = _matrix(bags)[0]
    rows = sparse.diags_array(1 / (np.sqrt((rows * rows).sum(axis=1)) + 1e-9)) @ rows
    return np.asarray((rows @ rows.T).toarray(), np.float32)


def by_vectors(corpus: Corpus) -> Relatedness:
    """Relatedness as the cosine of two senses' vectors.

    A sense's vector is the weighted sum of the topic vectors of its extended gloss's words.
    """
    space, rows = corpus.vectors.space(related=True), dict[str, int]()
    for word, key in enumerate(corpus.words.keys.slice(0, len(space.rows)).to_pylist()):
        rows.setdefault(key.rpartition("|")[0].lower(), int(space.rows[word]))

    def relatedness(bags: list[Bag]) -> Floats:
        weights, words = _matrix([{w: x for w, x in bag.items() if w in rows} for bag in bags])
        vectors = unit(weights @ space.vectors[[rows[word] for word in words]])
        vectors = unit(vectors - vectors.mean(axis=0) * vectors.any(axis=1, keepdims=True))
        return np.asarray(np.maximum(vectors @ vectors.T, 0) ** 2 * 0.5, np.float32)

    return relatedness


def _matrix(bags: list[Bag]) -> tuple[sparse.csr_array, list[str]]:
    columns, names = intern(chain.from_iterable(bags))
    weights: Iterable[float] = chain.from_iterable(bag.values() for bag in bags)
    layout = (np.fromiter(weights, np.float32), columns, offsets_of([len(bag) for bag in bags]))
    return sparse.csr_array(layout, (len(bags), len(names))), names
