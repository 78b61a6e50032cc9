"""Dependency trees as lists of heads, in which 0 is ROOT."""

from functools import cache
from itertools import product

import numpy as np


def is_tree(heads):
    def reaches_root(word):
        for _ in heads:
            word = word and heads[word - 1]
        return word == 0

    return heads.count(0) == 1 and all(map(reaches_root, range(1, len(heads) + 1)))


@cache
def all_trees(size):
    every = product(range(size + 1), repeat=size)
    return np.array([heads for heads in every if heads.count(0) == 1 and is_tree(list(heads))])
