"""Trees whose arcs may cross, with one root: the best, the k best, and the arcs' posteriors.

A sentence is given as its number of words and its arcs: heads, dependents and scores. Two arcs may
join the same words. A head is a word counted from 0, or ROOT.
"""

import heapq

import numpy as np

from lexkin_shared.arrays.columns import Flags, Floats, Ints
from lexkin_shared.arrays.kernels import kernel
from lexkin_shared.payloads.forest import ROOT

_ROOT_COST = 1e6  # so that no tree with two roots beats one with one
_NONE = -1


@kernel
def best_tree(size: int, head: Ints, dependent: Ints, scores: Floats) -> Flags:
    """The arcs of the best tree.

    Chu-Liu-Edmonds. All arrays are (arcs,). No arc is chosen if there is no tree.
    """
    weight = scores - _ROOT_COST * (head == ROOT)
    root = 2 * size  # groups are the words, then the cycles, and last ROOT
    group = np.arange(size + 1)
    group[ROOT] = root
    inside, entering = np.full(root + 1, _NONE), np.full(root + 1, _NONE)
    best = np.full(root + 1, -np.inf)
    chosen = np.zeros(len(head), np.bool_)
    first, count = 0, size
    while first < count:
        # Each new group takes its best arc from outside.
        for a in range(len(head)):
            entered = group[dependent[a]]
            if entered >= first and group[head[a]] != entered and weight[a] > best[entered]:
                entering[entered], best[entered] = a, weight[a]
        if (entering[first:count] == _NONE).any():
            return chosen
        # Each cycle of those arcs becomes a group. Entering it costs the arc that is displaced.
        visited = np.full(root + 1, _NONE)
        new, first = range(first, count), count
        for start in new:
            at = start
            while at != root and visited[at] == _NONE:
                visited[at], at = start, group[head[entering[at]]]
            if at != root and visited[at] == start:
                while inside[at] == _NONE:
                    inside[at], at = count, group[head[entering[at]]]
                count += 1
        for a in range(len(head)):
            if inside[group[dependent[a]]] != _NONE:
                weight[a] -= best[group[dependent[a]]]
        for word in range(size):
            if inside[group[word]] != _NONE:
                group[word] = inside[group[word]]

    displaced, roots = np.zeros(count, np.bool_), 0
    for expanded in range(count - 1, -1, -1):
        if not displaced[expanded]:
            chosen[entering[expanded]] = True
            roots += head[entering[expanded]] == ROOT
            at = dependent[entering[expanded]]
            while at != expanded:
                displaced[at], at = True, inside[at]
    if roots > 1:
        chosen[:] = False
    return chosen


def posteriors(size: int, head: Ints, dependent: Ints, scores: Floats) -> tuple[Floats, float]:
    """Each arc's probability, and the log of the trees' total weight: the matrix-tree theorem.

    The Laplacian's first row holds the arcs from ROOT, which leaves exactly one in each tree.
    """
    top = np.full(size, -np.inf)
    np.maximum.at(top, dependent, scores)
    weight = np.exp(scores - top[dependent])
    summed = np.bincount((head + 1) * size + dependent, weight, (size + 1) * size).reshape(-1, size)
    laplacian = np.diag(summed[1:].sum(axis=0)) - summed[1:]
    laplacian[0] = summed[0]
    inverse = np.linalg.inv(laplacian)
    gain = inverse[dependent, dependent] * (dependent > 0) - inverse[dependent, head] * (head > 0)
    shares = weight * np.where(head == ROOT, inverse[dependent, 0], gain)
    return shares.clip(0, 1), float(np.linalg.slogdet(laplacian)[1] + top.sum())


def best_trees(size: int, head: Ints, dependent: Ints, scores: Floats, most: int) -> list[Flags]:
    """The likeliest trees.

    Best first, by Lawler's method: the other trees are divided by the first arc they lack.
    """
    queue: list[tuple[float, bytes, Flags, Flags]] = []

    def offer(allowed: Flags) -> None:
        if (tree := best_tree(size, head, dependent, np.where(allowed, scores, -np.inf))).any():
            heapq.heappush(queue, (-scores[tree].sum(), tree.tobytes(), tree, allowed.copy()))

    offer(np.ones(len(head), np.bool_))
    found: list[Flags] = []
    while queue and len(found) < most:
        *_, tree, allowed = heapq.heappop(queue)
        found.append(tree)
        for arc in np.flatnonzero(tree) if len(found) < most else ():
            rivals = allowed & (dependent == dependent[arc])
            if rivals.sum() > 1:
                allowed[arc] = False
                offer(allowed)
                allowed[rivals], allowed[arc] = False, True
    return found
