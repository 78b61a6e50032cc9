"""Lexical association: what a corpus's counts say about an arc."""

import numpy as np

from lexkin_parser.events import Lexemes, arc_events, mix
from lexkin_parser.lookup import counts_without
from lexkin_shared.columns import Floats
from lexkin_shared.expectation import ONE, Votes
from lexkin_shared.forest import Forest
from lexkin_shared.weights import Weights


def associations(forest: Forest, weights: Weights, own: Votes | None) -> Floats:
    lexemes, arcs = Lexemes.of(forest), np.arange(len(forest.arc_head))
    asked = arc_events(forest, lexemes, arcs)
    cast = np.column_stack(list(asked.values()))
    asked["head"] = lexemes.word[forest.arc_head_node]
    asked["head part"] = mix("part", lexemes.part[forest.arc_head_node])
    span = forest.node_span[forest.arc_dependent]
    share = own.share if own else np.zeros(len(arcs), np.uint8)
    found = counts_without(
        weights.arcs, np.column_stack(list(asked.values())), span, cast, span, share
    )
    n = dict(zip(asked, found.T / ONE, strict=True))
    f1 = np.log((n["head slot"] + 1) / (n["head"] * n["slot"] / (n["head part"] + 1) + 1))
    f2 = np.log(
        (n["dependent slot"] + 1) / (n["dependent"] * n["slot"] / (n["dependent part"] + 1) + 1)
    )
    f3 = np.log(
        (n["triple"] + 0.5) / (n["head slot"] * n["dependent slot"] / (n["slot"] + 1) + 0.5)
    )
    return 0.5 * (f1 + f2 + f3)
