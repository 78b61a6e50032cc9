"""Parse a forest with the decoder that it names, over the same scores."""

from dataclasses import dataclass, replace

import numpy as np

from lexkin_parser.decoding import semirings, spanning
from lexkin_parser.decoding.chart import Parse, decode
from lexkin_parser.decoding.eisner import derive
from lexkin_parser.decoding.settled import Settled
from lexkin_shared.arrays.columns import Flags, Floats, Ints
from lexkin_shared.payloads.forest import ROOT, Forest
from lexkin_shared.settings.choices import Decoder


@dataclass(frozen=True)
class Ranked:
    """One of a sentence's trees."""

    arcs: Ints  # the forest's, one for each word
    probability: float  # given the sentence's words and their analyses


def parse(
    forest: Forest, scores: Floats, only_best: bool = False, first: Parse | None = None
) -> Parse:
    """Find the best trees and the posteriors, with the decoder that the forest names.

    `first` saves running the chart decoder again.
    """
    if forest.decoder == Decoder.SHIFT_REDUCE:  # it left only one tree
        totals = np.bincount(forest.node_span, scores).astype(np.float64)
        every = np.ones(len(scores), np.bool_)
        return Parse(every, np.isfinite(forest.boundary), np.ones(len(scores)), totals)
    crossing, only_best = forest.decoder == Decoder.MST, only_best and not forest.min_risk
    found = first or decode(forest, scores, only_best=only_best or crossing)
    if not (crossing or forest.min_risk) or not found.best.any():
        return found
    settled = Settled.of(forest, found)
    arc_scores: Floats = scores[settled.arcs].astype(np.float64)
    if crossing and not only_best:
        found = _with_crossing_posteriors(forest, settled, arc_scores, found)
    if forest.min_risk:
        arc_scores = expected_right(forest, found.posterior)[settled.arcs]
    best = np.zeros(len(scores), np.bool_)
    best[settled.arcs] = (
        _spanning(settled, arc_scores) if crossing else settled.projective(arc_scores)
    )
    return replace(found, best=best)


def expected_right(forest: Forest, posterior: Floats) -> Floats:
    """By arc: the probability of its head and relation, whatever the two words' analyses."""
    place = forest.node_from.astype(np.int64) << 12 | forest.node_to
    word = np.unique(forest.node_span.astype(np.int64) << 24 | place, return_inverse=True)[1]
    head = np.where(forest.arc_head == ROOT, 0, word[forest.arc_head_node] + 1)
    key = (word[forest.arc_dependent] * (len(word) + 1) + head) * len(forest.relations)
    choice = np.unique(key + forest.arc_relation, return_inverse=True)[1]
    return np.bincount(choice, posterior)[choice].astype(np.float64)


def k_best(forest: Forest, scores: Floats, most: int) -> list[list[Ranked]]:
    """For each sentence of the best parse, its likeliest trees over the same words."""
    settled = Settled.of(forest, decode(forest, scores, only_best=True))
    search = _k_crossing if forest.decoder == Decoder.MST else _k_projective
    found = []
    for size, rows in settled.each():
        arcs = settled.arcs[rows]
        weights = scores[arcs].astype(np.float64)
        trees, total = search(size, settled.head[rows], settled.dependent[rows], weights, most)
        found.append(
            [Ranked(arcs[t], min(float(np.exp(weights[t].sum() - total)), 1)) for t in trees]
        )
    return found


def _spanning(settled: Settled, scores: Floats) -> Flags:
    return np.concatenate(
        [
            spanning.best_tree(size, settled.head[rows], settled.dependent[rows], scores[rows])
            for size, rows in settled.each()
        ]
    )


def _with_crossing_posteriors(
    forest: Forest, settled: Settled, scores: Floats, first: Parse
) -> Parse:
    posterior, totals = np.zeros(len(forest.arc_head)), []
    for size, rows in settled.each():
        sentence = (size, settled.head[rows], settled.dependent[rows], scores[rows])
        posterior[settled.arcs[rows]], total = spanning.posteriors(*sentence)
        totals.append(total)
    span = forest.node_span[settled.nodes[settled.sentences[:-1]]]
    by_span = np.bincount(span, totals + forest.boundary[first.breaks], len(first.log_total))
    return replace(first, posterior=posterior, log_total=by_span.astype(np.float64))


def _k_crossing(
    size: int, head: Ints, dependent: Ints, scores: Floats, most: int
) -> tuple[list[Flags], float]:
    total = spanning.posteriors(size, head, dependent, scores)[1]
    return spanning.best_trees(size, head, dependent, scores, most), total


def _k_projective(
    size: int, head: Ints, dependent: Ints, scores: Floats, most: int
) -> tuple[list[Flags], float]:
    places = np.arange(size + 1, dtype=np.int32)
    steps, items, goal = derive(places[:-1], places[1:], head, dependent, places == size)
    by_choice = np.append(scores, np.zeros(size + 1))
    total = semirings.inside(steps, items, by_choice, semirings.SUM)[goal]
    trees = semirings.k_best_choices(steps, items, goal, by_choice, most)
    return list(trees[:, : len(head)]), float(total)
