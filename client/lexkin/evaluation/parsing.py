"""Parse a treebank's text, and score the result against it."""

from lexkin.evaluation.conll18 import score
from lexkin.given_words import with_words
from lexkin.pipeline import Pipeline
from lexkin.reading.reader import Reader
from lexkin.reading.records import ReadOptions
from lexkin_shared.choices import Layout
from lexkin_shared.conllu_writer import ConlluWriter
from lexkin_shared.gold import GoldText
from lexkin_shared.treebank import Sentence, read_sentences, sentence_of


def parsed(pipeline: Pipeline, gold: list[Sentence], layout: Layout) -> list[Sentence]:
    """From the raw text; from one sentence a line; or from the gold words."""
    if layout == Layout.CONLLU:
        return list(pipeline.parse_words(gold))
    if layout == Layout.WORDS:
        found = pipeline.parse_words(sentence_of([w.form for w in s.words]) for s in gold)
        return [with_words(s, own.words) for s, own in zip(gold, found, strict=True)]
    lines = "\n".join(sentence.text for sentence in gold)
    text = lines if layout == Layout.LINES else GoldText.of(gold).source.joined
    batches = pipeline.parse(Reader(ReadOptions(layout)).read_texts([text]))
    return list(read_sentences("".join(map(ConlluWriter().format, batches)).split("\n"), "output"))


def evaluate(pipeline: Pipeline, gold: list[Sentence], layout: Layout) -> dict[str, float]:
    """F1 in percent, under the names that the shared task gave its measures."""
    return {name: round(s.f1, 2) for name, s in score(gold, parsed(pipeline, gold, layout)).items()}
