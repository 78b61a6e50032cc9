"""Parse every span of a forest under given arc scores."""

from dataclasses import dataclass

import numpy as np

from lexkin_parser.decoding.eisner import NOTHING, derive
from lexkin_parser.decoding.semirings import best_choices, posteriors
from lexkin_shared.arrays.columns import Flags, Floats, Ints
from lexkin_shared.arrays.kernels import kernel
from lexkin_shared.payloads.forest import Forest


@dataclass(frozen=True)
class Parse:
    best: Flags  # by arc
    breaks: Flags  # by position: a sentence of the best parse ends there
    posterior: Floats  # by arc
    log_total: Floats  # by span: the log of the summed weight of its trees; -inf if it has none


def decode(
    forest: Forest, arc_scores: Floats, boundary: Floats | None = None, only_best: bool = False
) -> Parse:
    """Find each span's best tree and its arcs' posteriors, by Eisner's algorithm.

    `arc_scores` include their dependent's own score, since every node takes one arc.
    """
    breaks = forest.boundary if boundary is None else boundary
    return Parse(
        *decode_spans(
            forest.span_nodes,
            forest.span_positions,
            forest.node_from.astype(np.int32),
            forest.node_to.astype(np.int32),
            forest.node_arcs,
            forest.arc_head.astype(np.int32),
            forest.arc_dependent,
            arc_scores.astype(np.float64),
            breaks.astype(np.float64),
            only_best,
        )
    )


def log_tree_counts(forest: Forest, allowed: Flags | None = None) -> Floats:
    """By span: the log of its number of trees, or of those that use only the allowed arcs."""
    scores = np.zeros(len(forest.arc_head)) if allowed is None else np.where(allowed, 0, -np.inf)
    return decode(forest, scores, np.where(np.isfinite(forest.boundary), 0, -np.inf)).log_total


def decode_spans(
    span_nodes: Ints,
    span_positions: Ints,
    node_from: Ints,
    node_to: Ints,
    node_arcs: Ints,
    arc_head: Ints,
    arc_dependent: Ints,
    arc_scores: Floats,
    boundary: Floats,
    only_best: bool,
) -> tuple[Flags, Flags, Floats, Floats]:
    best, breaks = np.zeros(len(arc_head), np.bool_), np.zeros(len(boundary), np.bool_)
    posterior = np.zeros(len(arc_head))
    log_total = np.full(len(span_nodes) - 1, -np.inf)
    found = (best, breaks, posterior, log_total)
    first_node = np.repeat(span_nodes[:-1], np.diff(node_arcs[span_nodes]))
    places: tuple[Ints, Ints, Ints, Ints] = (span_nodes, span_positions, node_from, node_to)
    ends: tuple[Ints, Ints] = (arc_head, (arc_dependent - first_node).astype(np.int32))
    _decode(*found, *places, node_arcs, *ends, arc_scores, boundary, boundary > -np.inf, only_best)
    return found


@kernel
def _decode(
    best: Flags,
    breaks: Flags,
    posterior: Floats,
    log_total: Floats,
    span_nodes: Ints,
    span_positions: Ints,
    node_from: Ints,
    node_to: Ints,
    node_arcs: Ints,
    arc_head: Ints,
    arc_dependent: Ints,
    arc_scores: Floats,
    boundary: Floats,
    may_break: Flags,
    only_best: bool,
) -> None:
    """Fill the first four. Both ends of an arc are counted from its span's first node."""
    for span in range(len(log_total)):
        n0, n1 = span_nodes[span], span_nodes[span + 1]
        p0, p1 = span_positions[span], span_positions[span + 1]
        a0, a1 = node_arcs[n0], node_arcs[n1]
        steps, items, goal = derive(
            node_from[n0:n1],
            node_to[n0:n1],
            arc_head[a0:a1],
            arc_dependent[a0:a1],
            may_break[p0:p1],
        )
        if goal == NOTHING:
            continue
        scores = np.empty(a1 - a0 + p1 - p0)
        for at in range(len(scores)):
            scores[at] = arc_scores[a0 + at] if at < a1 - a0 else boundary[p0 + at - (a1 - a0)]
        chosen = best_choices(steps, items, goal, scores)
        for a in range(a1 - a0):
            best[a0 + a] = chosen[a]
        for p in range(p1 - p0):
            breaks[p0 + p] = chosen[a1 - a0 + p]
        if not only_best:
            shares, log_total[span] = posteriors(steps, items, goal, scores)
            for a in range(a1 - a0):
                posterior[a0 + a] = shares[a]
