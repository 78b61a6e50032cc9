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
from lexkin_shared.arrays.columns import Flags, Floats, Ints, offsets_of
from lexkin_shared.arrays.kernels import kernel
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
    boundary, may_break = lattice.boundary, lattice.boundary > -np.inf
    for w0, w1, p0, p1 in zip(words, words[1:], positions, positions[1:], strict=False):
        if one_tree and p1 - p0 > CHART_SPAN:
            head, dependent = one_tree(slice(w0, w1), slice(p0, p1))
            found.append(
                (np.where(head == ROOT, ROOT, head - w0), dependent - w0, np.zeros(len(head)))
            )
            continue
        scores = queries[w0:w1] @ vectors.head[w0:w1].T
        ends = lattice.word_from[w0:w1], lattice.word_to[w0:w1]
        shares = np.empty((w1 - w0, w1 - w0 + 1), np.float32)
        of_words = as_root[w0:w1], atoms[w0:w1], lattice.word_presence[w0:w1], *ends
        _set_head_shares(shares, scores, layers.distance, *of_words)
        found.append(_likely_arcs(shares, *ends, boundary[p0:p1], may_break[p0:p1], scoring.beam))
    head, dependent, score = (np.concatenate(column) for column in zip(*found, strict=True))
    first_word = np.repeat(lattice.span_words[:-1], [len(arcs) for arcs, _, _ in found])
    head, dependent = np.where(head == ROOT, ROOT, head + first_word), dependent + first_word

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
    pairs = np.empty((min(_BLOCK, len(head)), 2 * vectors.governor.shape[1]), np.float32)
    for block in (slice(start, start + _BLOCK) for start in range(0, len(head), _BLOCK)):
        ends = head[block], dependent[block]
        _set_pairs(pairs, vectors.governor, vectors.governed, layers.direction, *ends)
        scores[block] = layers.relation(pairs[: len(ends[0])])
    scores[:, 0] = np.where(head == ROOT, 1e3, -1e3)
    return scores


def _likely_relations(scores: Floats, beam: float) -> tuple[Ints, Ints, Floats, Flags]:
    """The relations within the beam: (arc, relation, log-probability, whether it is the best)."""
    room, count = len(scores) + scores.shape[1], -1
    while count < 0:
        room *= 2
        rows, shares = np.empty((3, room), np.int32), np.empty(room, np.float32)
        count = _list_relations(rows, shares, scores, beam)
    return rows[0, :count], rows[1, :count].copy(), shares[:count], rows[2, :count] > 0


@kernel
def _list_relations(rows: Ints, shares: Floats, scores: Floats, beam: float) -> int:
    """Return their number, or -1 if they may not fit."""
    count = 0
    for arc in range(len(scores)):
        if count + scores.shape[1] > len(shares):
            return -1
        first, total, top = count, np.float32(0), scores[arc, 0]
        for relation in range(scores.shape[1]):
            top = max(top, scores[arc, relation])
        for relation in range(scores.shape[1]):
            behind = scores[arc, relation] - top
            if behind > -NEGLIGIBLE:
                total += np.exp(behind)
            if behind > -beam:
                rows[0, count], rows[1, count], rows[2, count] = arc, relation, behind == 0
                shares[count] = behind
                count += 1
        normaliser = np.log(total)
        for row in range(first, count):
            shares[row] -= normaliser
    return count


@kernel
def _set_pairs(
    pairs: Floats,
    governor: Floats,
    governed: Floats,
    direction: Floats,
    head: Ints,
    dependent: Ints,
) -> None:
    """(arcs, 2 × width): the rectified sum of an arc's two vectors, and then their product."""
    width = governor.shape[1]
    for arc in range(len(head)):
        above, below, row = governor[head[arc]], governed[dependent[arc]], pairs[arc]
        side = direction[int(head[arc] < dependent[arc])]
        for i in range(width):
            row[i] = max(above[i] + below[i] + side[i], np.float32(0))
            row[width + i] = above[i] * below[i]


@kernel
def _set_head_shares(
    shares: Floats,
    scores: Floats,
    distance: Floats,
    as_root: Floats,
    atoms: Ints,
    presence: Floats,
    word_from: Ints,
    word_to: Ints,
) -> None:
    """(words, words + 1): the log-probability of each head, ROOT last. `scores` are used up."""
    size = len(atoms)
    for d in range(size):
        row, weighed = shares[d], scores[d]
        atom, start, stop = atoms[d], word_from[d], word_to[d]
        row[ROOT] = top = as_root[d]
        for h in range(size):
            apart = min(max(atoms[h] - atom, -MAX_DISTANCE), MAX_DISTANCE)
            score = weighed[h] + distance[np.uint32(apart + MAX_DISTANCE)]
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


def _likely_arcs(
    shares: Floats, word_from: Ints, word_to: Ints, boundary: Floats, may_break: Flags, beam: float
) -> tuple[Ints, Ints, Floats]:
    """(head, dependent, score) of a span's arcs within the beam.

    If they make no tree, the beam widens until some do, and the best such tree's arcs are added.
    """
    head, dependent, score = likely = _within(shares, beam, MAX_HEADS)
    wider, most = beam, MAX_HEADS
    steps, items, goal = derive(word_from, word_to, head, dependent, may_break)
    while goal == NOTHING and wider < 1e6:
        wider, most = 2 * wider + 1, 2 * most
        head, dependent, score = _within(shares, wider, most)
        steps, items, goal = derive(word_from, word_to, head, dependent, may_break)
    if wider == beam:
        return likely
    chosen = best_choices(steps, items, goal, np.append(score, boundary))[: len(head)]
    kept = np.zeros(shares.shape, np.bool_)
    kept[likely[1], likely[0]] = kept[dependent[chosen], head[chosen]] = True
    dependents, places = np.roll(kept, 1, axis=1).nonzero()  # with ROOT first
    scores = shares[dependents, places - 1].astype(np.float64)
    return (places - 1).astype(np.int32), dependents.astype(np.int32), scores


def _within(shares: Floats, beam: float, most: int) -> tuple[Ints, Ints, Floats]:
    """The arcs within the beam, which narrows for a word that has more than `most` there."""
    room = len(shares) * min(most, len(shares) + 1)
    head, dependent, score = np.empty(room, np.int32), np.empty(room, np.int32), np.empty(room)
    count = _list_arcs(head, dependent, score, shares, beam, most)
    return head[:count], dependent[:count], score[:count]


@kernel
def _list_arcs(
    head: Ints, dependent: Ints, score: Floats, shares: Floats, beam: float, most: int
) -> int:
    count = 0
    for d in range(len(shares)):
        floor = -beam
        while True:
            within = 0
            for h in range(shares.shape[1]):
                within += shares[d, h] > floor
            if within <= most:
                break
            floor += 0.5
        for h in range(ROOT, len(shares)):
            if shares[d, h] > floor:
                head[count], dependent[count], score[count] = h, d, shares[d, h]
                count += 1
    return count
