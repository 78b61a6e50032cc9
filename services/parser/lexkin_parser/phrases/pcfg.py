"""A PCFG at two grains, as it is stored. The coarse one prunes for the fine one."""

from dataclasses import dataclass
from functools import cached_property

from lexkin_parser.phrases.cyk import Rules
from lexkin_parser.phrases.spans import SpanScorer
from lexkin_parser.phrases.tagger import ContextTagger
from lexkin_shared.arrays.columns import Floats, Ints

GOAL = 0  # the symbol of a whole tree, at both grains
PART = "@"  # starts the label of a part of a phrase, which binarisation made


@dataclass(frozen=True)
class Grain:
    symbol_coarse: Ints
    binary: Ints  # as in `Rules`
    binary_weight: Floats
    unary: Ints
    unary_weight: Floats

    @cached_property
    def rules(self) -> Rules:
        weights = (self.binary, self.binary_weight, self.unary, self.unary_weight)
        return Rules.of(self.symbol_coarse, *weights)


@dataclass(frozen=True)
class Pcfg:
    labels: list[str]  # by coarse symbol
    chains: list[list[str]]  # by coarse unary rule: the labels that it puts over its child
    coarse: Grain
    fine: Grain

    spans: SpanScorer
    span_symbols: Ints  # by its labels but the first: the coarse symbol

    tags: list[str]
    tagger: ContextTagger
    tag_symbols: Ints  # by tag: its coarse symbol
    tag_counts: Floats
    symbol_tag: Ints  # by fine symbol: its tag, or -1
    symbol_share: Floats  # of its tag's occurrences
    words: dict[str, list[int]]  # in lower case: the fine symbol and the count of each use, in turn
