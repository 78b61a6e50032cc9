"""The arc-hybrid transition system, with a beam. A sentence of n words takes 2n steps.

    SHIFT  moves the first word of the buffer onto the stack
    LEFT   pops the stack's top, as a dependent of the buffer's first word
    RIGHT  pops it, as a dependent of the word under it, or at last of ROOT

The oracle sees how likely the network finds the arcs that each move would make or rule out. It
looks no further than REACH words, or DEPTH down the stack, so a step takes constant time.
"""

from typing import NamedTuple

import numpy as np

from lexkin_parser.network.vocabulary import MAX_DISTANCE
from lexkin_shared.arrays.columns import Flags, Floats, Ints
from lexkin_shared.arrays.kernels import kernel
from lexkin_shared.payloads.forest import ROOT

FILE = "oracle.bin"
SHIFT, LEFT, RIGHT = range(3)
REACH, DEPTH = 64, 8
CUES = 12
FEATURES = 2 * CUES + 2
_EMPTY = -1  # the stack without a cell


class Oracle(NamedTuple):
    """A perceptron with one hidden layer, from a state's features to the three moves."""

    hidden: Floats  # (FEATURES + 1, units); the last row is the bias
    output: Floats  # (units, 3)


@kernel
def head_shares(
    queries: Floats, keys: Floats, as_root: Floats, distance: Floats, atoms: Ints, sharpness: float
) -> Floats:
    """(words, 2 REACH + 1): the probability of each head within reach. The middle one is ROOT's."""
    size = len(atoms)
    shares = np.zeros((size, 2 * REACH + 1), np.float32)
    for d in range(size):
        first, stop = max(d - REACH, 0), min(d + REACH + 1, size)
        row = shares[d, first - d + REACH : stop - d + REACH]
        for h in range(first, stop):
            score = distance[
                min(max(atoms[h] - atoms[d], -MAX_DISTANCE), MAX_DISTANCE) + MAX_DISTANCE
            ]
            for i in range(queries.shape[1]):
                score += queries[d, i] * keys[h, i]
            row[h - first] = as_root[d] if h == d else score
        top, total = row.max(), 0.0
        for i in range(len(row)):
            row[i] = np.exp(sharpness * (row[i] - top))
            total += row[i]
        for i in range(len(row)):
            row[i] /= total
    return shares


@kernel
def _share(shares: Floats, head: int, dependent: int) -> float:
    if head == ROOT:
        return float(shares[dependent, REACH])
    return (
        float(shares[dependent, head - dependent + REACH])
        if abs(head - dependent) <= REACH
        else 0.0
    )


@kernel
def _describe(shares: Floats, word: Ints, under: Ints, top: int, front: int, out: Floats) -> None:
    """The features of a state. A stack is a cell, which has a word and the cell under it."""
    size, s0 = len(shares), word[top]
    s1 = ROOT if under[top] == _EMPTY else word[under[top]]
    out[:] = 0
    out[0], out[1] = _share(shares, s1, s0), _share(shares, ROOT, s0)
    out[2], out[3] = _share(shares, front, s0), _share(shares, s0, front)
    out[4], out[5] = _share(shares, ROOT, front), _share(shares, s0, s1) if s1 != ROOT else 0
    for later in range(front + 1, min(s0 + REACH + 1, size)):
        out[6] += _share(shares, later, s0)
        out[7] += _share(shares, s0, later)
        out[8] += _share(shares, later, front)
    cell = under[top]
    for depth in range(DEPTH):
        if cell != _EMPTY:
            out[9] += _share(shares, word[cell], front)
            out[10] += _share(shares, front, word[cell])
            out[11] += _share(shares, word[cell], s0) * (depth > 0)
            cell = under[cell]
    for cue in range(CUES):
        out[CUES + cue] = np.log(out[cue] + 1e-3) / 3 + 1
    out[-2], out[-1] = s1 == ROOT, front == size - 1


@kernel
def _ask(oracle: Oracle, features: Floats, units: Floats, scores: Floats) -> None:
    """Into `scores`: each move's log-odds."""
    units[:] = oracle.hidden[FEATURES]
    for i in range(FEATURES):
        for j in range(len(units)):
            units[j] += features[i] * oracle.hidden[i, j]
    for move in range(3):
        scores[move] = 0
        for j in range(len(units)):
            scores[move] += max(units[j], 0) * oracle.output[j, move]


@kernel
def parse(shares: Floats, oracle: Oracle, category: Ints, cost: Floats, beam: int) -> Ints:
    """Each word's head. `category` is by word and then ROOT; `cost` is by (head's, side, own)."""
    size = len(shares)
    room = 2 * size * beam + 1
    # A state is made by one move from an earlier one. A SHIFT's state is also its stack's cell.
    before, head, popped = np.full((3, room), _EMPTY)
    word, under, top, front = np.full((4, room), _EMPTY)
    total = np.zeros(room)
    front[0], first, count = 0, 0, 1
    features, units = np.zeros(FEATURES, np.float32), np.zeros(oracle.output.shape[0], np.float32)
    scores, offers = np.zeros(3), np.zeros(3 * beam)
    for _ in range(2 * size):
        offers[:] = -np.inf
        for state in range(first, count):
            cell, b0 = top[state], front[state]
            if cell == _EMPTY or b0 == size:
                scores[:] = -np.inf
                scores[SHIFT if cell == _EMPTY else RIGHT] = 0
            else:
                _describe(shares, word, under, cell, b0, features)
                _ask(oracle, features, units, scores)
                if under[cell] == _EMPTY:
                    scores[RIGHT] = -np.inf
                normaliser = np.logaddexp(np.logaddexp(scores[0], scores[1]), scores[2])
                for move in range(3):
                    scores[move] -= normaliser
                scores[LEFT] -= cost[category[b0], 0, category[word[cell]]]
            if cell != _EMPTY:
                s1 = ROOT if under[cell] == _EMPTY else word[under[cell]]
                scores[RIGHT] -= cost[category[s1], 1, category[word[cell]]]
            for move in range(3):
                offers[3 * (state - first) + move] = total[state] + scores[move]
        earlier, first = first, count
        while count - first < beam and offers.max() > -np.inf:
            best = int(offers.argmax())
            state, move = earlier + best // 3, best % 3
            cell = top[state]
            before[count], total[count], front[count] = state, offers[best], front[state]
            if move == SHIFT:
                word[count], under[count], top[count] = front[state], cell, count
                front[count] += 1
            else:
                s1 = ROOT if under[cell] == _EMPTY else word[under[cell]]
                popped[count], top[count] = word[cell], under[cell]
                head[count] = front[state] if move == LEFT else s1
            offers[best], count = -np.inf, count + 1
    heads, state = np.zeros(size, np.int32), first
    while state:
        if popped[state] != _EMPTY:
            heads[popped[state]] = head[state]
        state = before[state]
    return heads


@kernel
def lessons(shares: Floats, heads: Ints) -> tuple[Floats, Ints, Flags]:
    """Along a projective tree's moves, where there is a choice: features, move, may go RIGHT."""
    size = len(heads)
    features = np.zeros((2 * size, FEATURES), np.float32)
    moves, is_deep = np.zeros(2 * size, np.int64), np.zeros(2 * size, np.bool_)
    word, under, last = np.arange(size), np.full(size, _EMPTY), np.full(size + 1, -1)
    for dependent in range(size):
        last[heads[dependent]] = dependent
    top, front, count = _EMPTY, 0, 0
    while front < size:
        move = SHIFT
        if top != _EMPTY:
            if heads[top] == front:
                move = LEFT
            elif under[top] != _EMPTY and heads[top] == under[top] and last[top] < front:
                move = RIGHT
            _describe(shares, word, under, top, front, features[count])
            moves[count], is_deep[count], count = move, under[top] != _EMPTY, count + 1
        if move == SHIFT:
            under[front], top, front = top, front, front + 1
        else:
            top = under[top]
    return features[:count], moves[:count], is_deep[:count]
