"""Flat columns with offsets: the types, and the few operations that every stage needs."""

from collections.abc import Iterable
from itertools import compress, count
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]
Hashes = NDArray[np.uint64]


def offsets_of(sizes: Ints | list[int]) -> Ints:
    """Offsets such that group `i` holds the rows `offsets[i]:offsets[i + 1]`."""
    offsets = np.zeros(len(sizes) + 1, np.int32)
    np.cumsum(sizes, out=offsets[1:])
    return offsets


def owners(offsets: Ints) -> Ints:
    """The group of each row."""
    return np.repeat(np.arange(len(offsets) - 1, dtype=np.int32), np.diff(offsets))


def rows_of(offsets: Ints, groups: Ints) -> tuple[Ints, Ints]:
    """The rows of the chosen groups one after another, and each row's index into `groups`."""
    sizes = offsets[groups + 1] - offsets[groups]
    packed = offsets_of(sizes)
    rows = np.repeat(offsets[groups] - packed[:-1], sizes) + np.arange(packed[-1], dtype=np.int32)
    return rows, owners(packed)


def intern(strings: Iterable[str]) -> tuple[Ints, list[str]]:
    """Number the distinct strings in order of first appearance: (ids, table)."""
    listed = strings if isinstance(strings, list) else list(strings)
    table = dict(zip(dict.fromkeys(listed), count()))
    return np.fromiter(map(table.__getitem__, listed), np.int32, len(listed)), list(table)


def taken(table: list[str], ids: Ints) -> list[str]:
    """The strings that the ids stand for."""
    if len(ids) < len(table):  # an array of the whole table would cost more than it saves
        return list(map(table.__getitem__, ids.tolist()))
    strings: list[str] = np.array(table, object)[ids].tolist()
    return strings


def in_use(ids: Ints, size: int) -> tuple[Flags, Ints]:
    """By row of a table of this size: whether an id names it, and its number among those named."""
    used = np.zeros(size, np.bool_)
    used[ids] = True
    return used, np.cumsum(used, dtype=np.int32) - np.int32(1)


def compact(ids: Ints, table: list[str]) -> tuple[Ints, list[str]]:
    """Renumber `ids` over a table that holds only the strings in use."""
    used, renumbered = in_use(ids, len(table))
    return renumbered[ids], list(compress(table, used.tolist()))


def reinterned(ids: Ints, table: list[str]) -> tuple[Ints, list[str]]:
    """What `intern` gives for the strings that the ids stand for, with one look-up for each id."""
    firsts = np.full(len(table), len(ids))
    np.minimum.at(firsts, ids, np.arange(len(ids)))
    used, renumbered = ids[np.sort(firsts[firsts < len(ids)])], np.empty(len(table), np.int32)
    renumbered[used], strings = intern(taken(table, used))
    return renumbered[ids], strings


def grouped(codes: Ints) -> tuple[Ints, Ints, Ints]:
    """The distinct codes in order, the first row with each, and each row's place among them.

    As `np.unique` gives them. Sorting the codes with their rows in the low bits is much quicker.
    """
    bits = len(codes).bit_length()
    if not len(codes) or max(-int(codes.min()), int(codes.max())) >> 63 - bits:
        return np.unique(codes, return_index=True, return_inverse=True)
    packed = np.sort(codes.astype(np.int64) << bits | np.arange(len(codes)))
    ordered, rows = packed >> bits, packed & (1 << bits) - 1
    is_first = np.append(True, ordered[1:] != ordered[:-1])
    places = np.empty_like(rows)
    places[rows] = np.cumsum(is_first) - 1
    return ordered[is_first], rows[is_first], places


def distinct(ordered: Ints) -> Ints:
    """The values once each. They must be in order."""
    return np.asarray(ordered[np.append(True, ordered[1:] != ordered[:-1])[: len(ordered)]])


def distinct_of(values: Ints) -> Ints:
    """The values once each, in order. `np.unique` hashes them, which is many times slower."""
    return distinct(np.sort(values))
