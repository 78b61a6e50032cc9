"""How each candidate stands inside the longer ones."""

from typing import Any, NamedTuple

import numpy as np
from pyarrow import compute

from lexkin_shared.arrays.columns import Flags, Floats, owners

_ODD = np.uint64(0x9E3779B97F4A7C15)


class Nesting(NamedTuple):
    """Columns by candidate."""

    holders: Floats  # how often it is a part of one that also stands alone
    fullest: Floats  # the count of the commonest that it is a part of
    openers: Floats  # the phrases that open with its first word
    is_phrase: Floats


def nesting(texts: Any, counts: Floats, is_whole: Flags) -> Nesting:
    """`texts` is an Arrow array. A stretch of words is known by a hash of their numbers."""
    split = compute.split_pattern(texts, " ")
    offsets, word = split.offsets.to_numpy(), split.flatten().dictionary_encode().indices.to_numpy()
    sizes, owner, at = np.diff(offsets), owners(offsets), np.arange(len(word))
    own, key = np.zeros(len(sizes), np.uint64), np.zeros(len(word), np.uint64)
    parts, inside = [key[:0]], [owner[:0]]
    for size in range(1, sizes.max(initial=0) + 1):
        key = (key ^ key >> np.uint64(29) ^ word[at].astype(np.uint64) + np.uint64(1)) * _ODD
        is_all = sizes[owner] == size
        own[owner[is_all]] = key[is_all]
        parts.append(key[~is_all])
        inside.append(owner[~is_all])
        goes_on = at + 1 < offsets[owner + 1]
        key, owner, at = key[goes_on], owner[goes_on], at[goes_on] + 1
    distinct, number = np.unique(np.concatenate([own, *parts]), return_inverse=True)
    text, part, longer = number[: len(own)], number[len(own) :], np.concatenate(inside)
    fullest, first = np.zeros(len(distinct)), word[offsets[:-1]]
    np.maximum.at(fullest, part, counts[longer])
    return Nesting(
        holders=np.bincount(part, is_whole[longer], len(distinct))[text].astype(np.float64),
        fullest=fullest[text],
        openers=np.bincount(first, sizes > 1)[first],
        is_phrase=(sizes > 1).astype(np.float64),
    )
