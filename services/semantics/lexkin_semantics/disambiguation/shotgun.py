"""ShotgunWSD (Butnaru, Ionescu and Hristea, 2017).

Every short window of words is solved by brute force. Its best configurations are joined where the
end of one is the start of another, and the longest ones over a word vote on its sense.
"""

import math
from collections import defaultdict
from itertools import combinations
from typing import NamedTuple

import numpy as np

from lexkin_semantics.disambiguation.problem import Problem
from lexkin_shared.arrays.columns import Ints

WINDOW, KEPT, VOTERS = 5, 6, 5
MAX_LENGTH = 4 * WINDOW
SHARPNESS = 4.0  # a configuration's vote fades with its distance from the best


class Configuration(NamedTuple):
    score: float
    senses: tuple[int, ...]


def search(problem: Problem) -> Ints:
    """By word: a sense."""
    words = len(problem.word_senses) - 1
    size = min(WINDOW, words)
    by_start = [best_in_window(problem, start, size) for start in range(words - size + 1)]
    for overlap in range(min(4, size - 1), 0, -1):
        by_start = _assembled(problem, by_start, overlap)
    covering: list[list[tuple[int, float, int]]] = [[] for _ in range(words)]
    for start, starting in enumerate(by_start):
        for score, senses in starting:
            # Scores of different stretches compare only as a distance from their stretch's best.
            behind = score - max(c.score for c in starting if len(c.senses) == len(senses))
            for word, sense in enumerate(senses, start):
                covering[word].append((len(senses), behind, sense))
    chosen = []
    for voters in covering:
        votes: dict[int, float] = defaultdict(float)
        for _, behind, sense in sorted(voters, key=lambda v: v[:2], reverse=True)[:VOTERS]:
            votes[sense] += math.exp(SHARPNESS * behind)
        chosen.append(max(votes, key=votes.__getitem__))
    return np.array(chosen, np.int32)


def best_in_window(problem: Problem, start: int, size: int) -> list[Configuration]:
    bounds = problem.word_senses[start : start + size + 1]
    senses = np.ix_(*map(np.arange, bounds, bounds[1:]))
    scores = sum((problem.score[choices] for choices in senses), np.zeros(()))
    for first, second in combinations(senses, 2):
        scores += problem.related[problem.synset[first], problem.synset[second]]
    flat = scores.ravel()
    best = np.argpartition(-flat, min(KEPT, len(flat) - 1))[:KEPT]
    best = best[np.lexsort((best, -flat[best]))]
    chosen = np.column_stack(np.unravel_index(best, scores.shape)) + bounds[:-1]
    return list(map(Configuration, flat[best].tolist(), map(tuple, chosen.tolist())))


def _assembled(
    problem: Problem, by_start: list[list[Configuration]], overlap: int
) -> list[list[Configuration]]:
    """Join the configurations that overlap.

    Each start keeps its best configurations, and its best longer ones.
    """
    by_prefix = defaultdict(list)  # a sense belongs to one word, so a prefix implies its start
    for starting in by_start:
        for configuration in starting:
            by_prefix[configuration.senses[:overlap]].append(configuration.senses)
    assembled = []
    for starting in by_start:
        longer = {
            senses + other[overlap:]
            for _, senses in starting
            for other in by_prefix.get(senses[-overlap:], ())
            if len(senses) + len(other) - overlap <= MAX_LENGTH
        }
        longest = max(map(len, longer), default=0)
        rows = np.array(sorted(senses for senses in longer if len(senses) == longest))
        joined = map(Configuration, _scores(problem, rows), map(tuple, rows.tolist()))
        best = sorted(joined, key=lambda configuration: -configuration.score)[:KEPT]
        assembled.append(starting[:KEPT] + (best or starting[KEPT:]))
    return assembled


def _scores(problem: Problem, rows: Ints) -> list[float]:
    """The scores of configurations of one length. Two words pair up if a window holds both."""
    if not len(rows):
        return []
    total, synsets = problem.score[rows].sum(axis=1), problem.synset[rows]
    for apart in range(1, WINDOW):
        total += problem.related[synsets[:, :-apart], synsets[:, apart:]].sum(axis=1)
    return list(total.tolist())
