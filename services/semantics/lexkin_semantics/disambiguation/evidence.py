"""Score each sense of a document's words by itself, and set up the search among them."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from lexkin_semantics.disambiguation.problem import Problem
from lexkin_semantics.disambiguation.relatedness import Bag, Glosses, Relatedness
from lexkin_semantics.disambiguation.usage import Surroundings, example_fit, frame_fit, usage_of
from lexkin_semantics.disambiguation.wordnet import Address, WordNet, WordNetSense
from lexkin_shared.arrays.columns import Floats, Ints, offsets_of, owners
from lexkin_shared.treebanks.conllu import ConlluWord

# Fitted on SemEval-2007 by bench/fit_senses.py.
WEIGHTS = {
    "example's complements": 0.51,
    "example's kinds": 0.31,
    "example's number": 0.41,
    "example's prepositions": 0.37,
    "example's words": 0.74,
    "first word": 0.24,
    "frame": 0.54,
    "frequency": 0.48,
    "has examples": -0.23,
    "own examples": 0.79,
    "rank": 0.24,
    "relatives": 0.16,
    "sentence": 0.82,
    "share of frames": 0.88,
    "subject": 0.64,
    "topic": 0.76,
    "wrong case": -1.81,
}
FREQUENCIES = ("frequency", "rank")
PAIR = 2.0  # the weight of the relatedness of two nearby senses
MAX_SENSES = 6  # of one word, in the search

Features = dict[str, float]
Parse = Callable[[list[str]], Iterable[Sequence[ConlluWord]]]  # one tree for each text


@dataclass(frozen=True)
class Target:
    """A word of a parsed sentence, and the entry of WordNet that it stands for."""

    sentence: int
    words: Sequence[ConlluWord]
    at: int
    lemma: str  # as WordNet writes it: in lower case, with _ for a space
    senses: list[WordNetSense]


@dataclass(frozen=True)
class Clues:
    targets: list[Target]
    features: list[Features]  # by sense
    synset: Ints  # by sense: its row in `related`
    related: Floats

    def problem(self, frequencies: bool) -> tuple[Problem, list[WordNetSense]]:
        """The search problem over each word's likeliest senses, and those senses."""
        weights = {k: w for k, w in WEIGHTS.items() if frequencies or k not in FREQUENCIES}
        scores = np.array(
            [sum(weights.get(k, 0) * x for k, x in features.items()) for features in self.features]
        )
        bounds = offsets_of([len(target.senses) for target in self.targets])
        word, senses = owners(bounds), [sense for target in self.targets for sense in target.senses]
        # Without the frequencies, WordNet's order must not break ties either.
        ties = np.arange(len(senses)) if frequencies else np.array([s.synset[1] for s in senses])
        order = np.lexsort((ties, -scores, word))
        behind = scores[order] - scores[order][bounds[word]]
        kept = np.arange(len(order)) - bounds[word] < MAX_SENSES
        sentence = np.unique([target.sentence for target in self.targets], return_inverse=True)[1]
        sizes = offsets_of(np.bincount(word[kept]))
        problem = Problem(
            sizes, sentence, behind[kept], self.synset[order[kept]], PAIR * self.related
        )
        return problem, [senses[index] for index in order[kept].tolist()]


class Examiner:
    def __init__(
        self, wordnet: WordNet, glosses: Glosses, relatedness: Relatedness, parse: Parse
    ) -> None:
        self._wordnet, self._glosses, self._relatedness = wordnet, glosses, relatedness
        self._parse = parse
        self._examples: dict[Address, list[tuple[str, Surroundings]]] = {}

    def evidence(self, targets: list[Target]) -> Clues:
        """Score each sense of the targets.

        `targets` are those of one stretch of a document, in order.
        """
        senses = [sense for target in targets for sense in target.senses]
        self._read_examples([s.synset for t in targets if len(t.senses) > 1 for s in t.senses])
        rows = {address: row for row, address in enumerate(dict.fromkeys(s.synset for s in senses))}
        synset = np.array([rows[sense.synset] for sense in senses], np.int32)
        contexts = [self._context(target) for target in targets]
        every = self._relatedness([*map(self._glosses.extended, rows), *contexts])
        related, word = (
            every[: len(rows), : len(rows)],
            owners(offsets_of([len(t.senses) for t in targets])),
        )
        topic = _topic(targets, related, synset, word)
        in_sentence = every[synset, len(rows) + word]
        features: list[Features] = []
        for target in targets:
            usage = usage_of(target.words, target.at, self._wordnet)
            for rank, sense in enumerate(target.senses):
                at = len(features)
                around = {"topic": float(topic[at]), "sentence": 10 * float(in_sentence[at])}
                counted = {"frequency": math.log(sense.count + 1), "rank": -math.log(rank + 1)}
                features.append({**around, **counted, **self._fit(target.lemma, usage, sense)})
        related = related.copy()
        np.fill_diagonal(related, 0)  # or a repeated word would support any sense of itself
        return Clues(targets, features, synset, related)

    def _context(self, target: Target) -> Bag:
        lemma = target.words[target.at].lemma
        others = " ".join(word.form for word in target.words if word.lemma != lemma)
        return self._glosses.phrases(others, longest=1)

    def _fit(self, lemma: str, usage: Surroundings, sense: WordNetSense) -> Features:
        synset = self._wordnet.synset(sense.synset)
        spellings = [word for word in synset.words if word.lower() == lemma]
        examples = self._examples.get(sense.synset, [])
        with_lemma = [example for word, example in examples if word == lemma]
        return {
            "wrong case": all(word[0].isupper() != usage.is_name for word in spellings),
            "own examples": math.log(len(with_lemma) + 1),
            "first word": synset.words[0].lower() == lemma,
            "relatives": math.log(len(synset.pointers) + 1),
            **(frame_fit(usage, lemma, synset) if synset.frames else {}),
            **example_fit(usage, with_lemma or [example for _, example in examples]),
        }

    def _read_examples(self, addresses: list[Address]) -> None:
        """Parse the synsets' example sentences, and note how each uses its word."""
        new = [address for address in dict.fromkeys(addresses) if address not in self._examples]
        self._examples.update({address: [] for address in new})
        texts = [
            (a, text) for a in new for text in self._wordnet.synset(a).examples if text.strip()
        ]
        for (address, _), words in zip(
            texts, self._parse([text for _, text in texts]), strict=True
        ):
            members = {
                word.lower().split("_")[0]: word.lower()
                for word in self._wordnet.synset(address).words
            }
            for at, word in enumerate(words):
                if member := members.get(word.lemma.lower()) or members.get(word.form.lower()):
                    self._examples[address].append((member, usage_of(words, at, self._wordnet)))
                    break


def _topic(targets: list[Target], related: Floats, synset: Ints, word: Ints) -> Floats:
    """By sense: how related it is to the stretch's other lemmas, each by its nearest sense."""
    lemmas = list(dict.fromkeys(target.lemma for target in targets))
    lemma = np.array([lemmas.index(target.lemma) for target in targets])
    nearest = np.stack(
        [related[np.unique(synset[lemma[word] == n])].max(axis=0) for n in range(len(lemmas))]
    )
    weights = np.bincount(lemma) ** 0.7 / np.sqrt(
        [len(np.unique(synset[lemma[word] == n])) for n in range(len(lemmas))]
    )
    total = (weights @ nearest)[synset] - weights[lemma[word]] * nearest[lemma[word], synset]
    return np.asarray(np.log(np.maximum(total, 0) / weights.sum() + 0.003))
