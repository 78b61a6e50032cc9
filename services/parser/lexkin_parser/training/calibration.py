"""Fit the sharpness of the scores, so that an arc with posterior p is right with probability p."""

import numpy as np

from lexkin_parser.decoding.chart import decode
from lexkin_parser.parser import Parser
from lexkin_shared.arrays.columns import Flags, Ints, offsets_of
from lexkin_shared.payloads.chart import AnalysedChart
from lexkin_shared.payloads.forest import ROOT, Forest
from lexkin_shared.treebanks.conllu import ConlluSentence

_FLOOR = 1e-3  # the probability given to a right head that pruning lost


def node_words(forest: Forest) -> Ints:
    """In a forest over given words: each node's word, counted over the whole batch."""
    return forest.node_position - forest.node_span


def gold_heads(sentences: list[ConlluSentence]) -> Ints:
    """Each word's head, counted over the whole batch, or ROOT."""
    heads = [np.array([word.head or 0 for word in sentence.words]) for sentence in sentences]
    starts = offsets_of([len(numbers) for numbers in heads])
    shifted = (
        np.where(numbers, numbers - 1 + start, ROOT)
        for numbers, start in zip(heads, starts, strict=False)
    )
    return np.concatenate(list(shifted))


def right_arcs(forest: Forest, sentences: list[ConlluSentence]) -> Flags:
    word = np.append(node_words(forest), ROOT)
    right: Flags = gold_heads(sentences)[word[forest.arc_dependent]] == word[forest.arc_head_node]
    return right


def fit_sharpness(parser: Parser, chart: AnalysedChart, dev: list[ConlluSentence]) -> float:
    """The sharpness under which the right heads are likeliest. `chart` has the words of `dev`."""
    from scipy.optimize import minimize_scalar

    forest = parser.forest(chart)
    scores = parser.rescorer.scores(forest).total / parser.rescorer.scoring.sharpness
    right, word = right_arcs(forest, dev), node_words(forest)[forest.arc_dependent]

    def loss(sharpness: float) -> float:
        posterior = decode(forest, sharpness * scores).posterior
        return float(-np.log(np.bincount(word, posterior * right) + _FLOOR).mean())

    best = minimize_scalar(loss, bounds=(0.15, 1.5), method="bounded", options={"xatol": 0.005})
    return round(float(best.x), 2)
