"""A word's marker is its preposition or conjunction: `with` in `ate with a fork`."""

from dataclasses import replace

import numpy as np

from lexkin_shared.arrays.columns import Flags, compact, intern
from lexkin_shared.payloads.forest import ROOT, Forest

MARKING = ("cc", "mark", "case")  # a word with two markers takes the one later in this list


def with_first_parse(forest: Forest, best: Flags) -> Forest:
    """Note the best tree, and on each word's nodes the preposition or conjunction it has there."""
    markers = ["", *(lemma.lower() for lemma in forest.words.lemmas)]
    position = forest.node_position
    at_position = np.zeros(len(forest.boundary), np.int32)
    for name in MARKING:
        is_marking = np.array([relation == name for relation in forest.relations], np.bool_)
        arcs = np.flatnonzero(best & is_marking[forest.arc_relation] & (forest.arc_head != ROOT))
        lemma = forest.words.lemma[forest.arc_dependent[arcs]]
        # A possessive 's follows its head, and yields to a preposition.
        order = np.argsort(forest.arc_head_node[arcs] > forest.arc_dependent[arcs], kind="stable")
        at_position[position[forest.arc_head_node[arcs[order]]]] = lemma[order] + 1
    used, names = compact(np.append(0, at_position[position]), markers)
    ids, distinct = intern(names)
    return replace(forest, node_marker=ids[used[1:]], markers=distinct, arc_first=best)
