"""Several trees for each sentence, as one batch of trees in which the sentences repeat."""

import heapq
from dataclasses import replace
from itertools import groupby, product

import numpy as np

from lexkin_parser.decoding.decoders import Ranked
from lexkin_shared.arrays.columns import Ints, offsets_of
from lexkin_shared.payloads.forest import Forest, Trees, trees_from


def ranked_trees(forest: Forest, found: list[list[Ranked]]) -> Trees:
    flat = [tree for trees in found for tree in trees]
    arcs = np.concatenate([np.zeros(0, np.int64), *(tree.arcs for tree in flat)])
    return replace(
        trees_from(forest, arcs, offsets_of([len(tree.arcs) for tree in flat])),
        rank=[rank for trees in found for rank in range(1, len(trees) + 1)],
        probability=[tree.probability for tree in flat],
    )


def rejoined(found: list[list[Ranked]], ends: Ints, most: int) -> list[list[Ranked]]:
    """The trees of given sentences, which end after these words. An overlong one came in parts."""
    sentence = np.searchsorted(ends, np.cumsum([len(trees[0].arcs) for trees in found])).tolist()
    whole = []
    for _, parts in groupby(zip(sentence, found, strict=True), lambda part: part[0]):
        best, *rest = (trees for _, trees in parts)
        for trees in rest:
            pairs = heapq.nlargest(
                most, product(best, trees), lambda pair: pair[0].probability * pair[1].probability
            )
            best = [
                Ranked(np.append(a.arcs, b.arcs), a.probability * b.probability) for a, b in pairs
            ]
        whole.append(best)
    return whole
