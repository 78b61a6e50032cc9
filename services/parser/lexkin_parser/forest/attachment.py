"""The arcs between a lattice's words that are still in play, with their context scores."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lexkin_parser.decoding.eisner import NOTHING, derive
from lexkin_parser.decoding.semirings import best_choices
from lexkin_parser.forest.lattice import Lattice
from lexkin_parser.network.context import WordVectors
from lexkin_parser.network.layers import Layers
from lexkin_parser.network.scoring import NEGLIGIBLE, Scoring
from lexkin_parser.network.vocabulary import MAX_DISTANCE
from lexkin_shared.arrays.columns import Flags, Floats, Ints, kernel, offsets_of
from lexkin_shared.payloads.chart import CHART_SPAN
from lexkin_shared.payloads.forest import ROOT

MAX_HEADS = 6  # of one word, besides its head in the best tree
RELATION_BEAM = 0.15  # of the full beam: a rival relation changes no head
_BLOCK = 512  # arcs labelled at once, so that their vectors stay in the processor's cache


@dataclass(frozen=True)
class Attachments:
    word_arcs: Ints  # offsets, by dependent
    head: Ints  # a word of the lattice, or ROOT
    relation: Ints
    score: Floats
    is_first: Flags  # of the relations between its two words


def attach(
    lattice: Lattice,
    atoms: Ints,
    vectors: WordVectors,
    layers: Layers,
    scoring: Scoring,
    one_tree: Callable[[slice, slice], tuple[Ints, Ints]] | None = None,
) -> Attachments:
    """Choose the arcs that stay in play, and score them.

    `atoms` is each word's first atom. Every span is left with at least one tree. `one_tree` gives
    the heads and dependents of an overlong span, from its words and positions.
    """
    queries = layers.biaffine(vectors.dependent)
    as_root = queries @ layers.root
    found: list[tuple[Ints, Ints, Floats]] = []
    words, positions = lattice.span_words.tolist(), lattice.span_positions.tolist()
    for w0, w1, p0, p1 in zip(words, words[1:], positions, positions[1:], strict=False):
        if one_tree and p1 - p0 > CHART_SPAN:
            head, dependent = one_tree(slice(w0, w1), slice(p0, p1))
            found.append((head, dependent, np.zeros(len(head))))
            continue
        scores = queries[w0:w1] @ vectors.head[w0:w1].T
        ends = lattice.word_from[w0:w1], lattice.word_to[w0:w1]
        shares = _head_shares(
            scores,
            as_root[w0:w1],
            layers.distance,
            atoms[w0:w1],
            lattice.word_presence[w0:w1],
            *ends,
        )
        found.append(_likely_arcs(shares, *ends, lattice.boundary[p0:p1], scoring.beam, w0))
    head, dependent, score = (np.concatenate(column) for column in zip(*found, strict=True))

    labels, beam = relation_scores(head, dependent, vectors, layers), RELATION_BEAM * scoring.beam
    arc, relation, share, is_first = _likely_relations(labels, beam)
    return Attachments(
        word_arcs=offsets_of(np.bincount(dependent[arc], minlength=len(atoms))),
        head=head[arc],
        relation=relation,
        score=score[arc] + scoring.relation * share,
        is_first=is_first,
    )


def relation_scores(head: Ints, dependent: Ints, vectors: WordVectors, layers: Layers) -> Floats:
    """(arcs, relations): log-odds. Relation 0 is for arcs from ROOT, and only for them."""
    scores = np.empty((len(head), len(layers.relation.bias)), np.float32)
    for block in (slice(start, start + _BLOCK) for start in range(0, len(head), _BLOCK)):
        ends = head[block], dependent[block]
        scores[block] = layers.relation(
            _pairs(vectors.governor, vectors.governed, layers.direction, *ends)
        )
    scores[:, 0] = np.where(head == ROOT, 1e3, -1e3)
    return scores


@kernel
def _likely_relations(scores: Floats, beam: float) -> tuple[Ints, Ints, Floats, Flags]:
    """The relations within the beam: (arc, relation, log-probability, whether it is the best)."""
    tops, count = np.empty(len(scores), np.float32), 0
    for arc in range(len(scores)):
        top = scores[arc, 0]
        for relation in range(scores.shape[1]):
            top = max(top, scores[arc, relation])
        tops[arc] = top
        for relation in range(scores.shape[1]):
            count += scores[arc, relation] - top > -beam
    arcs, relations = np.empty(count, np.int32), np.empty(count, np.int32)
    shares, is_first, count = np.empty(count, np.float32), np.empty(count, np.bool_), 0
    for arc in range(len(scores)):
        first, total = count, np.float32(0)
        for relation in range(scores.shape[1]):
            behind = scores[arc, relation] - tops[arc]
            if behind > -NEGLIGIBLE:
                total += np.exp(behind)
            if behind > -beam:
                arcs[count], relations[count] = arc, relation
                shares[count], is_first[count] = behind, behind == 0
                count += 1
        normaliser = np.log(total)
        for row in range(first, count):
            shares[row] -= normaliser
    return arcs, relations, shares, is_first


@kernel
def _pairs(
    governor: Floats, governed: Floats, direction: Floats, head: Ints, dependent: Ints
) -> Floats:
    """(arcs, 2 × width): the rectified sum of an arc's two vectors, and then their product."""
    width = governor.shape[1]
    pairs = np.empty((len(head), 2 * width), np.float32)
    for arc in range(len(head)):
        above, below, row = governor[head[arc]], governed[dependent[arc]], pairs[arc]
        side = direction[int(head[arc] < dependent[arc])]
        for i in range(width):
            row[i] = max(above[i] + below[i] + side[i], np.float32(0))
            row[width + i] = above[i] * below[i]
    return pairs


@kernel
def _head_shares(
    scores: Floats,
    as_root: Floats,
    distance: Floats,
    atoms: Ints,
    presence: Floats,
    word_from: Ints,
    word_to: Ints,
) -> Floats:
    """(words, words + 1): the log-probability of each head, ROOT last. The others are (words,)."""
    size = len(atoms)
    shares = np.empty((size, size + 1), np.float32)
    weighed = np.empty(size, np.float32)
    for d in range(size):
        row, head_scores = shares[d], scores[d]
        atom, start, stop = atoms[d], word_from[d], word_to[d]
        row[ROOT] = top = as_root[d]
        for h in range(size):
            apart = min(max(atoms[h] - atom, -MAX_DISTANCE), MAX_DISTANCE)
            score = head_scores[h] + distance[np.uint32(apart + MAX_DISTANCE)]
            row[h] = score if (word_to[h] <= start) | (stop <= word_from[h]) else -np.inf
            weighed[h] = row[h] + presence[h]
            top = weighed[h] if weighed[h] > top else top
        total, floor = np.exp(row[ROOT] - top), top - np.float32(NEGLIGIBLE)
        for h in range(size):
            if weighed[h] > floor:
                total += np.exp(weighed[h] - top)
        normaliser = top + np.log(total)
        for h in range(size + 1):
            row[h] -= normaliser
    return shares


@kernel
def _within(shares: Floats, beam: float, most: int) -> Flags:
    kept = np.zeros(shares.shape, np.bool_)
    for d in range(len(shares)):
        floor, count = -beam, most + 1
        while count > most:
            count = 0
            for h in range(shares.shape[1]):
                kept[d, h] = shares[d, h] > floor
                count += kept[d, h]
            floor += 0.5
    return kept


@kernel
def _listed(kept: Flags, shares: Floats) -> tuple[Ints, Ints, Floats]:
    total = np.count_nonzero(kept)
    head, dependent = np.empty(total, np.int32), np.empty(total, np.int32)
    score, arc = np.empty(total), 0
    for d in range(len(kept)):
        for h in range(ROOT, len(kept)):
            if kept[d, h]:
                head[arc], dependent[arc], score[arc] = h, d, shares[d, h]
                arc += 1
    return head, dependent, score


@kernel
def _likely_arcs(
    shares: Floats, word_from: Ints, word_to: Ints, boundary: Floats, beam: float, offset: int
) -> tuple[Ints, Ints, Floats]:
    """(head, dependent, score) of the arcs within the beam, with words counted from `offset`.

    If they make no tree, the beam widens until some do, and the best such tree's arcs are added.
    """
    kept = _within(shares, beam, MAX_HEADS)
    head, dependent, score = _listed(kept, shares)
    wider, most, may_break = beam, MAX_HEADS, boundary > -np.inf
    steps, items, goal = derive(word_from, word_to, head, dependent, may_break)
    while goal == NOTHING and wider < 1e6:
        wider, most = 2 * wider + 1, 2 * most
        head, dependent, score = _listed(_within(shares, wider, most), shares)
        steps, items, goal = derive(word_from, word_to, head, dependent, may_break)
    if wider > beam:
        chosen = best_choices(
            steps, items, goal, np.concatenate((score, boundary.astype(np.float64)))
        )
        for arc in range(len(head)):
            kept[dependent[arc], head[arc]] |= chosen[arc]
        head, dependent, score = _listed(kept, shares)
    for arc in range(len(head)):
        dependent[arc] += offset
        head[arc] += offset if head[arc] != ROOT else 0
    return head, dependent, score
