"""Parse a treebank's text, and score the result against it."""

from pathlib import Path

from lexkin.evaluation import evalb
from lexkin.evaluation.conll18 import score
from lexkin.evaluation.coverage import Coverage, coverage
from lexkin.inprocess.phrases import parse_phrases
from lexkin.inprocess.pipeline import Pipeline
from lexkin.inputs.reader import Reader
from lexkin.inputs.records import ReadOptions
from lexkin_shared.errors import InputError
from lexkin_shared.settings.choices import Layout
from lexkin_shared.treebanks.brackets import Phrase, is_bracketed, read_brackets
from lexkin_shared.treebanks.conllu import (
    ConlluSentence,
    read_treebank,
    sentence_of,
)
from lexkin_shared.treebanks.conllu_writer import as_sentences
from lexkin_shared.treebanks.gold import GoldText


def parsed(pipeline: Pipeline, gold: list[ConlluSentence], layout: Layout) -> list[ConlluSentence]:
    """Parse a treebank's sentences.

    From the raw text; from one sentence a line; or from the gold words.
    """
    if layout == Layout.CONLLU:
        return list(pipeline.parse_words(gold))
    if layout == Layout.WORDS:
        found = pipeline.parse_words(sentence_of([w.form for w in s.words]) for s in gold)
        return [s.with_words(predicted.words) for s, predicted in zip(gold, found, strict=True)]
    lines = "\n".join(sentence.text for sentence in gold)
    text = lines if layout == Layout.LINES else GoldText.of(gold).source.joined
    batches = pipeline.parse(Reader(ReadOptions(layout=layout)).read_texts([text]))
    return list(as_sentences(batches))


def evaluate(pipeline: Pipeline, gold: list[ConlluSentence], layout: Layout) -> dict[str, float]:
    """F1 in percent, under the names that the shared task gave its measures."""
    return {name: round(s.f1, 2) for name, s in score(gold, parsed(pipeline, gold, layout)).items()}


def evaluate_phrases(stages: Pipeline, gold: list[Phrase]) -> evalb.Brackets:
    """evalb's scores for the parses of the gold trees' words."""
    sentences = ([leaf.word for leaf in tree.leaves()] for tree in gold)
    return evalb.score(gold, list(parse_phrases(stages, sentences)))


def evaluate_file(
    pipeline: Pipeline, gold: Path, layout: Layout
) -> evalb.Brackets | tuple[dict[str, float], Coverage]:
    """evalb's scores for a bracketed treebank; for CoNLL-U, the F1 scores and the coverage."""
    if not is_bracketed(gold):
        sentences = read_treebank(gold)
        return evaluate(pipeline, sentences, layout), coverage(pipeline, sentences)
    if not pipeline.model.is_phrase_structure:
        raise InputError(f"{gold} is bracketed: give a --model that was trained on such a treebank")
    return evaluate_phrases(pipeline, read_brackets(gold))
