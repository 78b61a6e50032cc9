"""Look counts up in a table, leaving out what the asking span itself put in.

A sentence must not vote for its own parse, or the rounds would only harden the first guess.
"""

import numpy as np

from lexkin_shared.columns import Floats, Hashes, Ints, kernel
from lexkin_shared.tallies import KEY_MASK, table_counts


def counts_without(
    table: Hashes, asked: Hashes, asking_span: Ints, cast: Hashes, casting_span: Ints, share: Ints
) -> Floats:
    """The count of each key in `asked`, less the shares of that key in the same span's `cast`.

    Keys are (rows, any number), and the other arrays are by row. Rows are sorted by span.
    """
    counts = table_counts(_entries(table, asked.ravel())).reshape(asked.shape)
    if share.any():
        spans = asking_span.astype(np.int32), casting_span.astype(np.int32)
        _subtract_own(counts, asked, spans[0], cast, spans[1], share.astype(np.float32))
    return np.maximum(counts, 0)


@kernel
def _entries(table: Hashes, keys: Hashes) -> Hashes:
    """Each key's entry, or 0. Keys are uniform, so a key's value tells roughly where it is."""
    found = np.zeros(len(keys), np.uint64)
    if len(table) == 0:
        return found
    density, last = len(table) / 2.0**64, len(table) - 1
    places = np.empty(len(keys), np.int64)
    for i in range(len(keys)):
        places[i] = min(int(keys[i] * density), last)
    # Each pass is a loop of independent reads, so that their cache misses overlap.
    for _ in range(3):
        for i in range(len(keys)):
            step = int((float(keys[i]) - float(table[places[i]])) * density)
            places[i] = min(max(places[i] + step, 0), last)
    for i in range(len(keys)):
        place = places[i]
        while place > 0 and table[place - 1] >= keys[i]:
            place -= 1
        while place < last and table[place] < keys[i]:
            place += 1
        if table[place] & KEY_MASK == keys[i]:
            found[i] = table[place]
    return found


@kernel
def _slot(keys: Hashes, key: np.uint64, mask: int) -> int:
    slot = int(key >> np.uint64(40)) & mask
    while keys[slot] != key and keys[slot] != 0:
        slot = (slot + 1) & mask
    return slot


@kernel
def _subtract_own(
    counts: Floats,
    asked: Hashes,
    asking_span: Ints,
    cast: Hashes,
    casting_span: Ints,
    share: Floats,
) -> None:
    row = stop = 0
    while row < len(asked):
        span, start = asking_span[row], stop
        while start < len(cast) and casting_span[start] < span:
            start += 1
        stop = start
        while stop < len(cast) and casting_span[stop] == span:
            stop += 1
        size = 16
        while size < 2 * (stop - start) * cast.shape[1]:
            size *= 2
        keys, own = np.zeros(size, np.uint64), np.zeros(size, np.float32)
        for i in range(start, stop):
            for key in cast[i]:
                slot = _slot(keys, key, size - 1)
                keys[slot] = key
                own[slot] += share[i]
        while row < len(asked) and asking_span[row] == span:
            for column in range(asked.shape[1]):
                counts[row, column] -= own[_slot(keys, asked[row, column], size - 1)]
            row += 1
