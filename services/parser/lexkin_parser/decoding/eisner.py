"""Eisner's recurrence over a lattice, written once: it lists the steps of every derivation.

Each of the grammar's binarised rules attaches one dependent to one head, so CYK over them is this
algorithm. `semirings` then runs over the steps for the best tree, the posteriors or the count.

    C[h, p]   h with all its dependents on one side, as far as position p
    I[arc]    the arc, with all that lies between its two ends

ROOT is a head to the left of everything, and C[ROOT, p] is any run of whole sentences up to p.
Items are made only when they can be derived, so a pruned forest takes few steps.
"""

import numpy as np

from lexkin_shared.arrays.columns import Flags, Ints
from lexkin_shared.arrays.kernels import fill, inner, kernel
from lexkin_shared.payloads.forest import ROOT

UNIT = 0  # the item of an empty stretch
NOTHING = -1
TARGET, FIRST, SECOND, CHOICE = range(4)  # target ⊕= first ⊗ second ⊗ score[choice]


@kernel
def derive(
    node_from: Ints, node_to: Ints, arc_head: Ints, arc_dependent: Ints, breaks: Flags
) -> tuple[Ints, int, int]:
    """The steps (steps, 4) in bottom-up order, the number of items, and the goal or NOTHING.

    Nodes are sorted by `node_from`, and arcs by `arc_dependent`. `breaks` says, by position, where
    a sentence may end. A step's choice is an arc, `arcs + position` for a break, or NOTHING.
    """
    room = 8 * len(arc_head) + 8 * len(breaks)
    while True:
        steps = np.empty((room, 4), np.int32)
        count, items, goal = _fill(steps, node_from, node_to, arc_head, arc_dependent, breaks)
        if count != NOTHING:
            return steps[:count], items, goal
        room *= 4


@inner
def _fill(
    steps: Ints, node_from: Ints, node_to: Ints, arc_head: Ints, arc_dependent: Ints, breaks: Flags
) -> tuple[int, int, int]:
    """The number of steps, or NOTHING if they may not fit; the number of items; and the goal."""
    nodes, arcs, positions = len(node_from), len(arc_head), len(breaks)
    complete = np.empty((nodes + 1, positions), np.int32)  # ROOT's row is the last
    incomplete = np.empty(arcs, np.int32)
    for node in range(nodes + 1):
        fill(complete[node], NOTHING)
    fill(incomplete, NOTHING)
    complete[ROOT, 0] = UNIT
    for node in range(nodes):
        complete[node, node_from[node]] = complete[node, node_to[node]] = UNIT
    leftward = _leftward_by_head(arc_head, arc_dependent, nodes)
    # So that few cells are tried in vain: by node, the first position of its C to the left; and
    # the arcs to the right that have an I.
    furthest, rightward = node_from.copy(), np.empty(arcs, np.int32)
    count, items, node, arc, left, right = 0, 1, 0, 0, 0, 0

    for q in range(positions):
        # C[h, q] ⊕= I[h → d] ⊗ C[d, q], for d on the right; inner dependents first
        if count + right > len(steps):
            return NOTHING, items, NOTHING
        for at in range(right - 1, -1, -1):
            a = rightward[at]
            h, d = arc_head[a], arc_dependent[a]
            if complete[d, q] != NOTHING and node_to[d] <= q and (h != ROOT or breaks[q]):
                if complete[h, q] == NOTHING:
                    complete[h, q], items = items, items + 1
                choice = arcs + q if h == ROOT else NOTHING
                count = _add(steps, count, complete[h, q], incomplete[a], complete[d, q], choice)

        while node < nodes and node_from[node] == q:
            # The node's arcs to the left, nearest first, and then the arcs into it from the left.
            while (left < len(leftward) and arc_head[leftward[left]] == node) or (
                arc < arcs and arc_dependent[arc] == node
            ):
                if left < len(leftward) and arc_head[leftward[left]] == node:
                    a, other, left = leftward[left], arc_dependent[leftward[left]], left + 1
                else:
                    a, other, arc = arc, arc_head[arc], arc + 1
                    if other > node:
                        continue
                # I[a] ⊕= C[other, m] ⊗ C[node, m] ⊗ score[a]
                if count + 2 * positions > len(steps):
                    return NOTHING, items, NOTHING
                for m in range(max(0 if other == ROOT else node_to[other], furthest[node]), q + 1):
                    if min(complete[other, m], complete[node, m]) != NOTHING:
                        if incomplete[a] == NOTHING:
                            incomplete[a], items = items, items + 1
                        sides = complete[other, m], complete[node, m]
                        count = _add(steps, count, incomplete[a], sides[0], sides[1], a)
                if incomplete[a] == NOTHING:
                    continue
                if arc_head[a] != node:
                    rightward[right], right = a, right + 1
                    continue
                # C[node, p] ⊕= C[other, p] ⊗ I[node → other]
                furthest[node] = min(furthest[node], furthest[other])
                for p in range(furthest[other], node_from[other] + 1):
                    if complete[other, p] != NOTHING:
                        if complete[node, p] == NOTHING:
                            complete[node, p], items = items, items + 1
                        sides = complete[other, p], incomplete[a]
                        count = _add(steps, count, complete[node, p], sides[0], sides[1], NOTHING)
            node += 1
    return count, items, complete[ROOT, positions - 1]


@inner
def _leftward_by_head(arc_head: Ints, arc_dependent: Ints, nodes: int) -> Ints:
    """The arcs whose dependent is on the left: by head, and within a head from right to left."""
    ends = np.empty(nodes, np.int32)
    fill(ends, 0)
    for a in range(len(arc_head)):
        if arc_head[a] > arc_dependent[a]:
            ends[arc_head[a]] += 1
    total = 0
    for node in range(nodes):
        total += ends[node]
        ends[node] = total
    order = np.empty(total, np.int32)
    for a in range(len(arc_head)):
        if arc_head[a] > arc_dependent[a]:
            ends[arc_head[a]] -= 1
            order[ends[arc_head[a]]] = a
    return order


@inner
def _add(steps: Ints, count: int, target: int, first: int, second: int, choice: int) -> int:
    steps[count, TARGET], steps[count, FIRST] = target, first
    steps[count, SECOND], steps[count, CHOICE] = second, choice
    return count + 1
