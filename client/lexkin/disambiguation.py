"""WordNet senses for parsed text, and for the marked words of an evaluation file."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path

import numpy as np

from lexkin.given_words import with_words
from lexkin.pipeline import Pipeline
from lexkin.reading.sense_files import Marked
from lexkin_semantics.disambiguation import ants, relatedness, shotgun
from lexkin_semantics.disambiguation.evidence import Evidence, Examiner, Target
from lexkin_semantics.disambiguation.wordnet import PARTS, Sense, WordNet
from lexkin_semantics.questions.corpus import Corpus
from lexkin_shared.batching import packed
from lexkin_shared.chart import Texts
from lexkin_shared.choices import SenseMethod
from lexkin_shared.conllu_writer import ConlluWriter, with_misc
from lexkin_shared.errors import InputError
from lexkin_shared.treebank import Sentence, Word, read_sentences, sentence_of

STRETCH = 700  # words that are disambiguated together; memory grows with its square
MAX_TERM = 3  # words


class Disambiguator:
    def __init__(
        self,
        stages: Pipeline,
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

    def annotated(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """The same sentences, with `Sense` in the MISC of each content word that WordNet has."""
        for stretch in _stretches(sentences):
            trees = [sentence.words for sentence in stretch]
            targets = [t for n, words in enumerate(trees) for t in self._targets(n, words)]
            marked = [list(words) for words in trees]
            for target, sense in zip(targets, self.senses(targets), strict=True):
                word = target.words[target.at]
                misc = with_misc(word.misc, "Sense", sense.key)
                marked[target.sentence][target.at] = replace(word, misc=misc)
            yield from map(with_words, stretch, marked)

    def answers(self, document: list[list[Marked]]) -> Iterator[tuple[str, str]]:
        """The id and the sense key of each instance that WordNet has."""
        targets, ids = self.marked_targets(document)
        found = zip(ids, self.senses(targets), strict=True)
        return ((name, sense.key) for name, sense in found if name)

    def marked_targets(self, document: list[list[Marked]]) -> tuple[list[Target], list[str]]:
        """The file's own lemmas and parts of speech are kept. A word without an id is context."""
        texts = [[part for word in words for part in word.form.split()] for words in document]
        trees = self._stages.parse_words(map(sentence_of, texts))
        targets, ids = [], []
        for number, (marked, tree) in enumerate(zip(document, trees, strict=True)):
            words, start = tree.words, 0
            for word in marked:
                own = range(start, start := start + len(word.form.split()))
                at = next(i for i in own if (words[i].head or 0) - 1 not in own)
                lemma = word.lemma.lower().replace(" ", "_")
                senses = self._wordnet.senses(lemma, PARTS.get(word.upos, ""))
                if senses and (word.id or words[at].upos in PARTS):
                    targets.append(Target(number, words, at, lemma, senses))
                    ids.append(word.id)
        return targets, ids

    def senses(self, targets: list[Target]) -> Iterator[Sense]:
        if self._method == SenseMethod.FIRST:
            yield from (target.senses[0] for target in targets)
            return
        search = ants.search if self._method.startswith("ants") else shotgun.search
        for evidence in self.evidence(targets):
            problem, senses = evidence.problem(self._frequencies)
            yield from (senses[index] for index in search(problem).tolist())

    def evidence(self, targets: list[Target]) -> Iterator[Evidence]:
        parts = np.array_split(np.arange(len(targets)), len(targets) // STRETCH + 1)
        return (self._examiner.evidence([targets[i] for i in own]) for own in parts if len(own))

    @cached_property
    def _examiner(self) -> Examiner:
        stages = Pipeline(self._stages.model)

        def lemma_of(form: str) -> str:
            return stages.analyser.entry(form).lemmas[0].lower()

        def parse(texts: list[str]) -> Iterator[Sequence[Word]]:
            for batch in packed(texts, len):
                source = Texts([""] * len(batch), batch, [0] * len(batch))
                trees = stages.trees(stages.chart(source, lines=True))
                piece = source.piece_at(trees.words.start[trees.sentences[:-1]]).tolist()
                parsed = (
                    s.words for s in read_sentences(ConlluWriter().format(trees).split("\n"), "")
                )
                firsts = dict(reversed(list(zip(piece, parsed, strict=True))))
                yield from (firsts.get(number, []) for number in range(len(batch)))

        measure = relatedness.by_vectors(self._corpus) if self._corpus else relatedness.lesk
        return Examiner(self._wordnet, relatedness.Glosses(self._wordnet, lemma_of), measure, parse)

    def _targets(self, sentence: int, words: list[Word]) -> Iterator[Target]:
        """A phrasal verb or a compound that WordNet has gets one sense, on its head."""
        found, absorbed = {}, set[int]()
        for at in reversed(range(len(words))):
            if at in absorbed or words[at].upos not in PARTS:
                continue
            for lemma, others in _entries(words, at):
                if senses := self._wordnet.senses(lemma, PARTS[words[at].upos]):
                    found[at] = Target(sentence, words, at, lemma, senses)
                    absorbed.update(others)
                    break
        return (found[at] for at in sorted(found) if at not in absorbed)


def _entries(words: list[Word], at: int) -> Iterator[tuple[str, Sequence[int]]]:
    """What WordNet may call a word, longest first, with the other words that this takes in."""
    own = words[at].lemma.lower()
    for index, word in enumerate(words):
        if word.head == at + 1 and word.relation == "compound:prt":
            yield f"{own}_{word.lemma.lower()}", [index]
    for start in range(max(at - MAX_TERM + 1, 0), at):
        before = words[start:at]
        if all(
            w.relation in ("compound", "amod") and start < (w.head or 0) <= at + 1 for w in before
        ):
            yield "_".join([*(word.form.lower() for word in before), own]), range(start, at)
    names = [i for i, word in enumerate(words) if word.head == at + 1 and word.relation == "flat"]
    if names:
        yield "_".join([own, *(words[i].form.lower() for i in names)]), names
    yield own, []
    yield words[at].form.lower(), []


def _stretches(sentences: Iterable[Sentence]) -> Iterator[list[Sentence]]:
    """Runs of sentences of one document, so that memory does not grow with the input."""
    stretch: list[Sentence] = []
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
