"""A word's marker is its preposition or conjunction: `with` in `ate with a fork`."""

from dataclasses import replace

import numpy as np

from lexkin_shared.arrays.columns import Flags, Ints, compact, intern
from lexkin_shared.payloads.forest import ROOT, Forest, Trees

MARKING = ("cc", "mark", "case")  # a word with two markers takes the one later in this list


def with_first_parse(forest: Forest, best: Flags) -> Forest:
    """Note the best tree, and on each word's nodes the preposition or conjunction it has there."""
    arcs, position = np.flatnonzero(best & (forest.arc_head != ROOT)), forest.node_position
    dependent = forest.arc_dependent[arcs]
    marker, markers = _markers(
        forest.words.lemma[dependent],
        forest.words.lemmas,
        _ranks(forest.relations)[forest.arc_relation[arcs]],
        (position[dependent], position[forest.arc_head_node[arcs]]),
        len(forest.boundary),
    )
    return replace(forest, node_marker=marker[position], markers=markers, arc_first=best)


def markers_of(trees: Trees, head: Ints) -> tuple[Ints, list[str]]:
    """Each word's marker, and the markers. `head` is an offset from the word, and 0 for a root."""
    at, words = np.flatnonzero(head), trees.words
    rank = _ranks(trees.relations)[trees.relation[at]]
    return _markers(words.lemma[at], words.lemmas, rank, (at, at + head[at]), len(head))


def _ranks(relations: list[str]) -> Ints:
    """Each relation's place in `MARKING`, or -1."""
    return np.array([MARKING.index(name) if name in MARKING else -1 for name in relations], np.int8)


def _markers(
    lemma: Ints, lemmas: list[str], rank: Ints, ends: tuple[Ints, Ints], places: int
) -> tuple[Ints, list[str]]:
    """By place: its word's marker, where 0 is none. The arrays are by arc: dependent, then head."""
    marked, (dependent, head) = np.zeros(places + 1, np.int32), ends
    for marking_rank in range(len(MARKING)):
        arcs = np.flatnonzero(rank == marking_rank)
        # A possessive 's follows its head, and yields to a preposition.
        arcs = arcs[np.argsort(head[arcs] > dependent[arcs], kind="stable")]
        marked[head[arcs]] = lemma[arcs] + 1
    used, names = compact(marked, ["", *lemmas])
    ids, distinct = intern(map(str.lower, names))
    return ids[used[:-1]], distinct
