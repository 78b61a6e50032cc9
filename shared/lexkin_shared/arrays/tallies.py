"""Counts of hashed events, 8 bytes an entry: 40 bits of key, then 24 of count.

Sorted entries are sorted by key, so shards cut by key range join end to end. In a *tally* the count
is an integer, and sums are exact. In a *table*, the sum of many tallies, it is the top of a
float32, which is exact below 65,536.
"""

from typing import NamedTuple

import numpy as np

from lexkin_shared.arrays.columns import Floats, Hashes, Ints

COUNT_BITS = np.uint64(24)
COUNT_MASK = np.uint64((1 << 24) - 1)
KEY_MASK = ~COUNT_MASK
INDEX_BITS = 17  # the index then fits in the processor's cache


def tally(keys: Hashes, counts: Ints) -> Hashes:
    """Sum the counts by key. A sum that 24 bits cannot hold takes several entries."""
    return exact(*summed((keys & KEY_MASK) | counts.astype(np.uint64)))


def exact(keys: Hashes, sums: Hashes) -> Hashes:
    """The tally of distinct keys, in order, with these sums."""
    full, rest = np.divmod(sums, COUNT_MASK)
    if not full.any():
        return keys | rest
    return np.sort(np.append(keys | rest, np.repeat(keys | COUNT_MASK, full.astype(np.int64))))


def summed(entries: Hashes) -> tuple[Hashes, Hashes]:
    """The distinct keys among tally entries, and each one's total. Sorts `entries` in place."""
    if not len(entries):
        return entries, entries
    entries.sort()
    keys = entries & KEY_MASK
    firsts = np.flatnonzero(np.append(True, keys[1:] != keys[:-1]))
    keys = keys[firsts]
    return keys, np.add.reduceat(entries & COUNT_MASK, firsts)


def table(keys: Hashes, sums: Hashes) -> Hashes:
    return keys | (sums.astype(np.float32).view(np.uint32) >> np.uint32(8)).astype(np.uint64)


def table_counts(entries: Hashes) -> Floats:
    return ((entries & COUNT_MASK).astype(np.uint32) << np.uint32(8)).view(np.float32)


class Indexed(NamedTuple):
    """A table, and where each equal stretch of keys starts in it."""

    entries: Hashes
    starts: Ints

    @classmethod
    def of(cls, entries: Hashes) -> "Indexed":
        lowest = np.arange(1 << INDEX_BITS, dtype=np.uint64) << np.uint64(64 - INDEX_BITS)
        return cls(entries, np.append(entries.searchsorted(lowest), len(entries)).astype(np.int32))
