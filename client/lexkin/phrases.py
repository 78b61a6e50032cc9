"""Phrase structure: parse given words with a PCFG model, and score the trees."""

from collections.abc import Iterable, Iterator

from lexkin.evaluation import evalb
from lexkin.pipeline import Pipeline
from lexkin_parser.phrases.parser import PhraseParser
from lexkin_shared.batching import packed
from lexkin_shared.brackets import Phrase, escaped
from lexkin_shared.treebank import sentence_of


def parse_phrases(stages: Pipeline, sentences: Iterable[list[str]]) -> Iterator[Phrase]:
    parser = PhraseParser(stages.model, stages.parsing.prune)
    written = ([escaped(word) for word in words] for words in sentences)
    for batch in packed(written, lambda words: sum(map(len, words))):
        yield from parser.trees(stages.chart_of_words(list(map(sentence_of, batch))), batch)


def evaluate_phrases(stages: Pipeline, gold: list[Phrase]) -> evalb.Brackets:
    sentences = ([leaf.word for leaf in tree.leaves()] for tree in gold)
    return evalb.score(gold, list(parse_phrases(stages, sentences)))
