"""WordNet senses for parsed text, and for the marked words of an evaluation file."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Protocol

import numpy as np

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.disambiguation import ants, relatedness, shotgun
from lexkin_semantics.disambiguation.evidence import Clues, Examiner, Target
from lexkin_semantics.disambiguation.targets import Marked, marked_targets, targets_in
from lexkin_semantics.disambiguation.wordnet import WordNet, WordNetSense
from lexkin_shared.errors import InputError
from lexkin_shared.settings.choices import SenseMethod
from lexkin_shared.treebanks.conllu import ConlluSentence, ConlluWord, sentence_of
from lexkin_shared.treebanks.conllu_writer import with_misc

STRETCH = 700  # words that are disambiguated together; memory grows with its square


class Stages(Protocol):
    """What disambiguation needs from the other stages."""

    def parse_words(self, sentences: Iterable[ConlluSentence]) -> Iterator[ConlluSentence]: ...

    def first_sentences(self, texts: list[str]) -> Iterator[Sequence[ConlluWord]]: ...

    def lemma_of(self, form: str) -> str: ...


class Disambiguator:
    def __init__(
        self,
        stages: Stages,
        wordnet: WordNet,
        method: SenseMethod = SenseMethod.SHOTGUN_LESK,
        frequencies: bool = True,
        workspace: Path | None = None,
    ) -> None:
        if method == SenseMethod.FIRST and not frequencies:
            raise InputError("the first sense is the most frequent, so it needs the frequencies")
        if method.endswith("vectors") and workspace is None:
            raise InputError(f"{method} takes its vectors from a corpus: give --workspace")
        self._stages, self._wordnet = stages, wordnet
        self._method, self._frequencies = method, frequencies
        self._corpus = Corpus(workspace) if workspace and method.endswith("vectors") else None

    def annotated(self, sentences: Iterable[ConlluSentence]) -> Iterator[ConlluSentence]:
        """The same sentences, with `Sense` in the MISC of each content word that WordNet has."""
        for stretch in _stretches(sentences):
            trees = [sentence.words for sentence in stretch]
            targets = [
                t for n, words in enumerate(trees) for t in targets_in(self._wordnet, n, words)
            ]
            marked = [list(words) for words in trees]
            for target, sense in zip(targets, self.senses(targets), strict=True):
                word = target.words[target.at]
                misc = with_misc(word.misc, "WordNetSense", sense.key)
                marked[target.sentence][target.at] = replace(word, misc=misc)
            yield from map(ConlluSentence.with_words, stretch, marked)

    def answers(self, document: list[list[Marked]]) -> Iterator[tuple[str, str]]:
        """The id and the sense key of each instance that WordNet has."""
        targets, ids = self.marked_targets(document)
        found = zip(ids, self.senses(targets), strict=True)
        return ((name, sense.key) for name, sense in found if name)

    def marked_targets(self, document: list[list[Marked]]) -> tuple[list[Target], list[str]]:
        """The document's targets, and their ids. A word without an id is only context."""
        texts = [[part for word in words for part in word.form.split()] for words in document]
        trees = self._stages.parse_words(map(sentence_of, texts))
        found = [
            pair
            for number, (marked, tree) in enumerate(zip(document, trees, strict=True))
            for pair in marked_targets(self._wordnet, number, marked, tree.words)
        ]
        return [target for target, _ in found], [name for _, name in found]

    def senses(self, targets: list[Target]) -> Iterator[WordNetSense]:
        if self._method == SenseMethod.FIRST:
            yield from (target.senses[0] for target in targets)
            return
        search = ants.search if self._method.startswith("ants") else shotgun.search
        for evidence in self.evidence(targets):
            problem, senses = evidence.problem(self._frequencies)
            yield from (senses[index] for index in search(problem).tolist())

    def evidence(self, targets: list[Target]) -> Iterator[Clues]:
        parts = np.array_split(np.arange(len(targets)), len(targets) // STRETCH + 1)
        return (self._examiner.evidence([targets[i] for i in part]) for part in parts if len(part))

    @cached_property
    def _examiner(self) -> Examiner:
        measure = relatedness.by_vectors(self._corpus) if self._corpus else relatedness.lesk
        glosses = relatedness.Glosses(self._wordnet, self._stages.lemma_of)
        return Examiner(self._wordnet, glosses, measure, self._stages.first_sentences)


def _stretches(sentences: Iterable[ConlluSentence]) -> Iterator[list[ConlluSentence]]:
    """Runs of sentences of one document, so that memory does not grow with the input."""
    stretch: list[ConlluSentence] = []
    size = 0
    for sentence in sentences:
        starts_document = any(key.startswith("newdoc") for key in sentence.comments)
        if stretch and (starts_document or size > 2 * STRETCH):
            yield stretch
            stretch, size = [], 0
        stretch.append(sentence)
        size += len(sentence.words)
    if stretch:
        yield stretch
