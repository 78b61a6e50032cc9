"""Probabilistic CYK over any binary grammar with unary rules.

A cell has two layers. Its *bottom* symbols come from a word or a binary rule, and each *top* symbol
from one unary rule over a bottom one, which may rewrite a symbol as itself. Weights are plain
numbers, not logarithms. Only the cells that pruning left have a row in the arrays.
"""

from typing import NamedTuple

import numpy as np

from lexkin_shared.arrays.columns import Flags, Floats, Ints, offsets_of
from lexkin_shared.arrays.kernels import kernel

BOTTOM, TOP = 0, 1
PRUNED = -1
NEGLIGIBLE = 1e-7  # a cell with a lower posterior hands none down to its parts


class Rules(NamedTuple):
    """Each symbol and rule also names its coarse counterpart."""

    symbol_coarse: Ints
    left_rules: Ints  # offsets into the binary rules, by left child
    left_stops: Ints  # (2, symbols): their end; and that of those whose right child can be long
    binary: Ints  # (rules, 4): parent, left, right, coarse rule
    binary_weight: Floats
    unary: Ints  # (rules, 3): parent, child, coarse rule
    unary_weight: Floats

    @classmethod
    def of(
        cls, coarse: Ints, binary: Ints, binary_weight: Floats, unary: Ints, unary_weight: Floats
    ) -> "Rules":
        is_long = np.isin(binary[:, 2], unary[np.isin(unary[:, 1], binary[:, 0]), 0])
        order = np.lexsort((~is_long, binary[:, 1]))
        starts = offsets_of(np.bincount(binary[:, 1], minlength=len(coarse)))
        long = np.bincount(binary[is_long, 1], minlength=len(coarse))
        stops = np.stack([starts[1:], starts[:-1] + long]).astype(np.int32)
        return cls(coarse, starts, stops, binary[order], binary_weight[order], unary, unary_weight)


class Cells(NamedTuple):
    row: Ints  # (words + 1, words + 1): by start and stop, a row or PRUNED
    allowed: Floats  # (rows, layers, coarse symbols): 0 if pruned; at the bottom, also a weight

    @classmethod
    def every(cls, words: int, symbols: int) -> "Cells":
        row, spans = (
            np.full((words + 1, words + 1), PRUNED, np.int32),
            np.triu_indices(words + 1, 1),
        )
        row[spans] = np.arange(len(spans[0]))
        return cls(row, np.ones((len(spans[0]), 2, symbols)))

    def keeping(self, allowed: Flags) -> "Cells":
        alive = allowed.any(axis=(1, 2))
        rows = np.append(np.where(alive, np.cumsum(alive) - 1, PRUNED), PRUNED).astype(np.int32)
        return Cells(rows[self.row], self.allowed[alive] * allowed[alive])


@kernel
def inside(rules: Rules, cells: Cells, words: Floats, only_best: bool) -> Floats:
    """(rows, layers, symbols): the summed weight of the derivations, or the best one's.

    `words` is (words, symbols): the weight of each tag over each word.
    """
    size, symbols = words.shape
    chart = np.zeros((len(cells.allowed), 2, symbols))
    for length in range(1, size + 1):
        for start in range(size - length + 1):
            stop, row = start + length, cells.row[start, start + length]
            if row == PRUNED:
                continue
            bottom, top, allowed = chart[row, BOTTOM], chart[row, TOP], cells.allowed[row]
            for symbol in range(symbols if length == 1 else 0):
                bottom[symbol] = words[start, symbol]
            for middle in range(start + 1, stop):
                long = int(stop - middle > 1)
                if min(cells.row[start, middle], cells.row[middle, stop]) == PRUNED:
                    continue
                left, right = (
                    chart[cells.row[start, middle], TOP],
                    chart[cells.row[middle, stop], TOP],
                )
                for b in range(symbols):
                    if left[b] > 0:
                        for r in range(rules.left_rules[b], rules.left_stops[long, b]):
                            weight = left[b] * right[rules.binary[r, 2]] * rules.binary_weight[r]
                            a = rules.binary[r, 0]
                            bottom[a] = max(bottom[a], weight) if only_best else bottom[a] + weight
            for symbol in range(symbols):
                bottom[symbol] *= allowed[BOTTOM, rules.symbol_coarse[symbol]]
            for r in range(len(rules.unary)):
                a, weight = rules.unary[r, 0], bottom[rules.unary[r, 1]] * rules.unary_weight[r]
                if allowed[TOP, rules.symbol_coarse[a]]:
                    top[a] = max(top[a], weight) if only_best else top[a] + weight
    return chart


@kernel
def outside(rules: Rules, cells: Cells, inner: Floats, goal: int) -> Floats:
    """The outside scores. Scaled so that inside times outside is a symbol's posterior."""
    size, chart = len(cells.row) - 1, np.zeros(inner.shape)
    chart[cells.row[0, size], TOP, goal] = 1 / inner[cells.row[0, size], TOP, goal]
    for length in range(size, 0, -1):
        for start in range(size - length + 1):
            stop, row = start + length, cells.row[start, start + length]
            if row == PRUNED:
                continue
            bottom = chart[row, BOTTOM]
            for r in range(len(rules.unary)):
                a, b = rules.unary[r, 0], rules.unary[r, 1]
                if inner[row, TOP, a] > 0 and inner[row, BOTTOM, b] > 0:
                    bottom[b] += chart[row, TOP, a] * rules.unary_weight[r]
            if (bottom * inner[row, BOTTOM]).sum() < NEGLIGIBLE:
                continue
            bottom = bottom * cells.allowed[row, BOTTOM][rules.symbol_coarse]
            for middle in range(start + 1, stop):
                long = int(stop - middle > 1)
                first, second = cells.row[start, middle], cells.row[middle, stop]
                if min(first, second) == PRUNED:
                    continue
                for b in range(inner.shape[2]):
                    if inner[first, TOP, b] > 0:
                        left, total = inner[first, TOP, b], 0.0
                        for r in range(rules.left_rules[b], rules.left_stops[long, b]):
                            c = rules.binary[r, 2]
                            weight = bottom[rules.binary[r, 0]] * rules.binary_weight[r]
                            total += weight * inner[second, TOP, c]
                            chart[second, TOP, c] += weight * left
                        chart[first, TOP, b] += total
    return chart


@kernel
def max_rule(
    rules: Rules, coarse: tuple[Ints, Ints], cells: Cells, inner: Floats, outer: Floats
) -> Ints:
    """The coarse tree with the largest product of its rules' posteriors.

    `coarse` are the coarse binary and unary rules. Returns (rows, layers, coarse symbols, 2): each
    one's best coarse rule, and its split.
    """
    size, shape, (pairs, singles) = len(cells.row) - 1, cells.allowed.shape, coarse
    best, choice = np.full(shape, -np.inf), np.zeros((shape[0], 2, shape[2], 2), np.int32)
    binary, unary = np.zeros(len(pairs)), np.zeros(len(singles))
    for length in range(1, size + 1):
        for start in range(size - length + 1):
            stop, row = start + length, cells.row[start, start + length]
            if row == PRUNED:
                continue
            for symbol in range(inner.shape[2] if length == 1 else 0):
                if inner[row, BOTTOM, symbol] > 0:
                    best[row, BOTTOM, rules.symbol_coarse[symbol]] = 0
            bottom = outer[row, BOTTOM] * cells.allowed[row, BOTTOM][rules.symbol_coarse]
            for middle in range(start + 1, stop):
                long = int(stop - middle > 1)
                first, second = cells.row[start, middle], cells.row[middle, stop]
                if min(first, second) == PRUNED:
                    continue
                for b in range(inner.shape[2]):
                    if inner[first, TOP, b] > 0:
                        for r in range(rules.left_rules[b], rules.left_stops[long, b]):
                            weight = bottom[rules.binary[r, 0]] * rules.binary_weight[r]
                            parts = inner[first, TOP, b] * inner[second, TOP, rules.binary[r, 2]]
                            binary[rules.binary[r, 3]] += weight * parts
                for r in range(len(binary)):
                    if binary[r] > 0:
                        a, b, c = pairs[r, 0], pairs[r, 1], pairs[r, 2]
                        score = np.log(binary[r]) + best[first, TOP, b] + best[second, TOP, c]
                        binary[r] = 0
                        if score > best[row, BOTTOM, a]:
                            best[row, BOTTOM, a] = score
                            choice[row, BOTTOM, a, 0], choice[row, BOTTOM, a, 1] = r, middle
            for r in range(len(rules.unary)):
                a, b = rules.unary[r, 0], rules.unary[r, 1]
                if inner[row, TOP, a] > 0:
                    weight = outer[row, TOP, a] * rules.unary_weight[r]
                    unary[rules.unary[r, 2]] += weight * inner[row, BOTTOM, b]
            for r in range(len(unary)):
                if unary[r] > 0:
                    a, score = (
                        singles[r, 0],
                        np.log(unary[r]) + best[row, BOTTOM, singles[r, 1]],
                    )
                    unary[r] = 0
                    if score > best[row, TOP, a]:
                        best[row, TOP, a], choice[row, TOP, a, 0] = score, r
    return choice
