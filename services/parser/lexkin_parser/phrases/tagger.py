"""What a word's neighbours say of its tag: a log-linear model, since a PCFG sees no words."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexkin_parser.network.features import MANY_AFFIXES, form_features, word_key
from lexkin_parser.phrases.log_linear import fit
from lexkin_shared.arrays.columns import Floats, Ints
from lexkin_shared.treebanks.brackets import Phrase

EPOCHS, MIN_COUNT = 12, 2


@dataclass(frozen=True)
class ContextTagger:
    usual: dict[str, str]  # a word that recurs → the tags that it often has
    features: list[str]  # the first stands for all others
    weights: Floats  # (features, tags)

    @classmethod
    def learn(cls, sentences: list[list[Phrase]], tags: list[str]) -> "ContextTagger":
        seen: dict[str, Counter[str]] = defaultdict(Counter)
        for leaf in (leaf for leaves in sentences for leaf in leaves):
            seen[word_key(leaf.word)][leaf.label] += 1
        usual = {
            word: " ".join(
                tag for tag, n in tag_counts.most_common(2) if 10 * n >= tag_counts.total()
            )
            for word, tag_counts in seen.items()
            if tag_counts.total() > MIN_COUNT
        }
        rows = [row for s in sentences for row in _features([leaf.word for leaf in s], usual)]
        counts = Counter(feature for row in rows for feature in row)
        names = ["", *(feature for feature, count in counts.items() if count >= MIN_COUNT)]
        blank = cls(usual, names, np.zeros((len(names), len(tags)), np.float32))
        right = np.array([tags.index(leaf.label) for leaves in sentences for leaf in leaves])
        fit(blank.weights, blank._numbered(rows), right, EPOCHS)
        return cls(usual, names, blank.weights.astype(np.float16))

    def log_odds(self, words: list[str]) -> Floats:
        """(words, tags)"""
        rows = self._numbered(_features(words, self.usual))
        return np.asarray(self.weights[rows].sum(axis=1, dtype=np.float64))

    @cached_property
    def _ids(self) -> dict[str, int]:
        return {feature: index for index, feature in enumerate(self.features)}

    def _numbered(self, rows: list[list[str]]) -> Ints:
        return np.array([[self._ids.get(feature, 0) for feature in row] for row in rows], np.int32)


def _features(words: list[str], usual: dict[str, str]) -> list[list[str]]:
    keys = ["", "", *map(word_key, words), "", ""]
    tags = [key and usual.get(key, f"?{key[-2:]}") for key in keys]
    return [
        [
            *form_features(word, MANY_AFFIXES),
            *(f"w{side} {keys[at + side]}" for side in (-2, -1, 1, 2)),
            *(f"t{side} {tags[at + side]}" for side in (-2, -1, 0, 1, 2)),
            *(f"tt{side} {tags[at + side]}|{tags[at + side + 1]}" for side in (-2, -1, 0, 1)),
            *(f"wt{side} {keys[at]}|{tags[at + side]}" for side in (-1, 1)),
            f"around {tags[at - 1]}|{tags[at + 1]}",
            f"capital {word[0].isupper()} {at == 2} {keys[at] in usual}",
        ]
        for at, word in enumerate(words, 2)
    ]
