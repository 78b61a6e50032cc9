"""What the words at a span's two ends say of its label (Hall, Durrett and Klein, 2014)."""

from dataclasses import dataclass
from zlib import crc32

import numpy as np

from lexkin_parser.network.features import word_key
from lexkin_parser.phrases.log_linear import fit
from lexkin_shared.arrays.columns import Floats, Ints
from lexkin_shared.treebanks.brackets import Phrase

EPOCHS, BUCKETS = 5, 1 << 18
SAMPLED = 0.2  # of the spans that are no phrase
# Small letters are words and capitals tags: b before the span, f first, s second, l last, a after,
# n the next after that. # is the length, and , the number of marks inside.
TEMPLATES = """
    b f s l a B F S L A # BF LA FL BA FA BFA FLA BFLA BFS LAN bf la fa Bf bF La lA fA Fa fL
    fs an fLa Ban F# f# FA# BF# FL, FA, fa#
""".split()


@dataclass(frozen=True)
class SpanScorer:
    weights: Floats  # (hashed features, labels); label 0 stands for no phrase

    @classmethod
    def learn(cls, trees: list[Phrase], labels: list[str]) -> "SpanScorer":
        random, rows, right = np.random.default_rng(0), [], []
        for tree in trees:
            leaves = tree.leaves()
            label = np.zeros((len(leaves) + 1,) * 2, np.int32)
            for phrase, start, stop in tree.spans():
                if len(phrase.children) > 1:
                    label[start, stop] = labels.index(phrase.label)
            kept = np.triu((label > 0) | (random.random(label.shape) < SAMPLED), 2)
            words, tags = [leaf.word for leaf in leaves], [leaf.label for leaf in leaves]
            rows.append(_features(words, tags, *np.nonzero(kept)))
            right.append(label[kept])
        weights = np.zeros((BUCKETS, len(labels)), np.float32)
        fit(weights, np.concatenate(rows), np.concatenate(right).astype(np.int64), EPOCHS)
        return cls(weights.astype(np.float16))

    def log_odds(self, words: list[str], tags: list[str], start: Ints, stop: Ints) -> Floats:
        """(spans, labels): against the span's being no phrase."""
        scores = self.weights[_features(words, tags, start, stop)].sum(axis=1, dtype=np.float64)
        return np.asarray(scores - scores[:, :1])


def _features(words: list[str], tags: list[str], start: Ints, stop: Ints) -> Ints:
    """(spans, templates)"""
    marks = np.cumsum([0, *(not word[-1].isalnum() for word in words)])
    columns = {
        "#": np.digitize(stop - start, [3, 4, 5, 7, 11, 21]),
        ",": np.minimum(marks[stop] - marks[start], 3),
    }
    places = (start - 1, start, start + 1, stop - 1, stop, stop + 1)
    for names, strings in (("bfslan", map(word_key, words)), ("BFSLAN", tags)):
        codes = np.array([*(crc32(string.encode()) for string in strings), 0, 0])
        columns.update({name: codes[at] for name, at in zip(names, places, strict=True)})
    found = np.zeros((len(TEMPLATES), len(start)), np.int64)
    for number, template in enumerate(TEMPLATES):
        found[number] = number
        for name in template:
            found[number] = (found[number] * 1_000_003 + columns[name]) % 4_294_967_291
    return (found.T % BUCKETS).astype(np.int32, order="C")
