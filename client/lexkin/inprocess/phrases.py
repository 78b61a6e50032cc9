"""Phrase structure: parse given words with a PCFG model."""

from collections.abc import Iterable, Iterator

from lexkin.inprocess.pipeline import Pipeline
from lexkin_parser.phrases.parser import PhraseParser
from lexkin_shared.payloads.batching import packed
from lexkin_shared.treebanks.brackets import Phrase, escaped
from lexkin_shared.treebanks.conllu import sentence_of


def parse_phrases(stages: Pipeline, sentences: Iterable[list[str]]) -> Iterator[Phrase]:
    parser = PhraseParser(stages.model, stages.parsing.prune)
    written = ([escaped(word) for word in words] for words in sentences)
    for batch in packed(written, lambda words: sum(map(len, words))):
        yield from parser.trees(stages.chart_of_words(list(map(sentence_of, batch))), batch)
