"""Look counts up in a table, leaving out what the asking span itself put in.

A sentence must not be evidence for its own parse, or the rounds would only harden the first guess.
"""

import numpy as np

from lexkin_shared.arrays.columns import Floats, Hashes, Ints
from lexkin_shared.arrays.kernels import inner, kernel
from lexkin_shared.arrays.tallies import INDEX_BITS, KEY_MASK, Indexed, table_counts

_RUN = 512  # keys whose entries are fetched before any is searched


def counts_of(table: Indexed, keys: Hashes) -> Floats:
    return table_counts(_entries(*table, keys))


def counts_without(
    table: Indexed,
    asked: Hashes,
    asking_span: Ints,
    counted: Hashes,
    counted_span: Ints,
    share: Ints,
) -> Floats:
    """The count of each key in `asked`, less the shares of that key in the same span's `counted`.

    Keys are (kinds, rows), and the other arrays are by row. Rows are sorted by span.
    """
    counts = np.stack([counts_of(table, keys) for keys in asked])
    if share.any():
        spans = asking_span.astype(np.int32), counted_span.astype(np.int32)
        _subtract_span_shares(counts, asked, spans[0], counted, spans[1], share.astype(np.float32))
    return np.maximum(counts, 0)


@kernel
def _entries(table: Hashes, starts: Ints, keys: Hashes) -> Hashes:
    """Each key's entry, or 0. Keys are uniform, so a key's value tells nearly where it is."""
    found = np.zeros(len(keys), np.uint64)
    last = len(table) - 1
    places = np.empty(_RUN, np.int64)
    for first in range(0, len(keys) if len(table) else 0, _RUN):
        run = keys[first : first + _RUN]
        # This loop has no branch that waits for memory, so its cache misses overlap.
        for i in range(len(run)):
            stretch = np.int64(run[i] >> np.uint64(64 - INDEX_BITS))
            within = np.int64(run[i] << np.uint64(INDEX_BITS) >> np.uint64(48))
            guess = starts[stretch] + ((starts[stretch + 1] - starts[stretch]) * within >> 16)
            places[i] = min(guess, last)
            found[first + i] = table[max(guess - 5, 0)] | table[min(guess + 3, last)]
        for i in range(len(run)):
            place = places[i]
            while place > 0 and table[place - 1] >= run[i]:
                place -= 1
            while place < last and table[place] < run[i]:
                place += 1
            found[first + i] = table[place] if table[place] & KEY_MASK == run[i] else np.uint64(0)
    return found


@inner
def _slot(keys: Hashes, key: np.uint64, mask: int) -> int:
    slot = int(np.int64(key >> np.uint64(40))) & mask
    while keys[slot] != key and keys[slot] != 0:
        slot = (slot + 1) & mask
    return slot


@kernel
def _subtract_span_shares(
    counts: Floats,
    asked: Hashes,
    asking_span: Ints,
    counted: Hashes,
    counted_span: Ints,
    share: Floats,
) -> None:
    row = stop = 0
    while row < len(asking_span):
        span, start = asking_span[row], stop
        while start < len(counted_span) and counted_span[start] < span:
            start += 1
        stop = start
        while stop < len(counted_span) and counted_span[stop] == span:
            stop += 1
        size = 16
        while size < 2 * (stop - start) * len(counted):
            size *= 2
        keys, shares = np.zeros(size, np.uint64), np.zeros(size, np.float32)
        for kind in range(len(counted)):
            for i in range(start, stop):
                slot = _slot(keys, counted[kind, i], size - 1)
                keys[slot] = counted[kind, i]
                shares[slot] += share[i]
        first = row
        while row < len(asking_span) and asking_span[row] == span:
            row += 1
        for kind in range(len(asked)):
            for i in range(first, row):
                counts[kind, i] -= shares[_slot(keys, asked[kind, i], size - 1)]


@kernel
def merged(keys: Hashes, counts: Ints) -> tuple[Hashes, Ints]:
    """Most repeated keys summed, through a small cache: sorting them all would take longer."""
    recent = np.full(1 << 16, -1, np.int32)
    distinct, sums, size = np.empty(len(keys), np.uint64), np.zeros(len(keys), np.int64), 0
    for i in range(len(keys)):
        slot = np.int64(keys[i] >> np.uint64(48))
        if recent[slot] < 0 or distinct[recent[slot]] != keys[i] or sums[recent[slot]] >= 1 << 23:
            recent[slot], distinct[size] = size, keys[i]
            size += 1
        sums[recent[slot]] += counts[i]
    return distinct[:size], sums[:size]
