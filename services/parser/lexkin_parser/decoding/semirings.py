"""Questions about all the trees of a span, answered over the steps that `eisner` lists.

Scores are logarithms, so ⊗ is +. With ⊕ as max, the inside pass finds the best tree; with ⊕ as
log-sum-exp, the total weight; and with that and all scores zero, the log of the number of trees.
"""

import numpy as np

from lexkin_parser.decoding.eisner import CHOICE, FIRST, NOTHING, SECOND, TARGET, UNIT
from lexkin_shared.arrays.columns import Flags, Floats, Ints
from lexkin_shared.arrays.kernels import fill, inner, kernel

BEST, SUM = np.int64(0), np.int64(1)  # for a plain constant, numba would compile `inside` again


@inner
def _weight(steps: Ints, step: int, values: Floats, scores: Floats) -> float:
    weight: float = values[steps[step, FIRST]] + values[steps[step, SECOND]]
    choice = steps[step, CHOICE]
    return weight if choice == NOTHING else weight + scores[choice]


@kernel
def inside(steps: Ints, items: int, scores: Floats, semiring: np.int64) -> Floats:
    """Each item's value. `scores` is by choice: the arcs, then the breaks."""
    values = np.empty(items)
    fill(values, -np.inf)
    values[UNIT] = 0.0
    for step in range(len(steps)):
        target, weight = steps[step, TARGET], _weight(steps, step, values, scores)
        if semiring == BEST or values[target] == -np.inf:
            values[target] = max(values[target], weight)
        else:
            values[target] = np.logaddexp(values[target], weight)
    return values


@kernel
def best_choices(steps: Ints, items: int, goal: int, scores: Floats) -> Flags:
    """The arcs and breaks of the best derivation."""
    values = inside(steps, items, scores, BEST)
    wanted, chosen = np.empty(items, np.bool_), np.empty(len(scores), np.bool_)
    fill(wanted, False)
    fill(chosen, False)
    wanted[goal] = True
    for step in range(len(steps) - 1, -1, -1):
        target = steps[step, TARGET]
        if wanted[target] and _weight(steps, step, values, scores) >= values[target]:
            wanted[target] = False
            wanted[steps[step, FIRST]] = wanted[steps[step, SECOND]] = True
            if steps[step, CHOICE] != NOTHING:
                chosen[steps[step, CHOICE]] = True
    return chosen


@kernel
def posteriors(steps: Ints, items: int, goal: int, scores: Floats) -> tuple[Floats, float]:
    """Each choice's probability, and the log of the total weight.

    The outside pass hands each item's probability down to its steps, in proportion to their weight.
    """
    values = inside(steps, items, scores, SUM)
    mass, shares = np.empty(items), np.empty(len(scores))
    fill(mass, 0.0)
    fill(shares, 0.0)
    mass[goal] = 1.0
    for step in range(len(steps) - 1, -1, -1):
        target = steps[step, TARGET]
        if mass[target] > 0 and values[target] > -np.inf:
            share = mass[target] * np.exp(_weight(steps, step, values, scores) - values[target])
            mass[steps[step, FIRST]] += share
            mass[steps[step, SECOND]] += share
            if steps[step, CHOICE] != NOTHING:
                shares[steps[step, CHOICE]] += share
    return shares, values[goal]


@kernel
def k_best_choices(steps: Ints, items: int, goal: int, scores: Floats, most: int) -> Flags:
    """(derivations, choices), best first. Here an item's value is a list of its `most` best."""
    values = np.full((items, most), -np.inf)
    values[UNIT, 0] = 0.0
    origin = np.zeros((items, most, 3), np.int32)  # the step, and the ranks of its two parts
    for step in range(len(steps)):
        target, first, second, choice = steps[step]
        choice_score = 0.0 if choice == NOTHING else scores[choice]
        for i in range(most):
            for j in range(most // (i + 1)):
                weight, at = values[first, i] + values[second, j] + choice_score, most - 1
                if not weight > values[target, at]:
                    break
                while at and weight > values[target, at - 1]:
                    values[target, at] = values[target, at - 1]
                    for part in range(3):
                        origin[target, at, part] = origin[target, at - 1, part]
                    at -= 1
                values[target, at] = weight
                origin[target, at, 0], origin[target, at, 1], origin[target, at, 2] = step, i, j
    chosen = np.zeros((int((values[goal] > -np.inf).sum()), len(scores)), np.bool_)
    for rank in range(len(chosen)):
        wanted = [(np.int64(goal), np.int64(rank))]
        while wanted:
            item, place = wanted.pop()
            if item != UNIT:
                step, i, j = origin[item, place]
                wanted.append((np.int64(steps[step, FIRST]), np.int64(i)))
                wanted.append((np.int64(steps[step, SECOND]), np.int64(j)))
                if steps[step, CHOICE] != NOTHING:
                    chosen[rank, steps[step, CHOICE]] = True
    return chosen
