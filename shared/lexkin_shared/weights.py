"""What an M-step publishes, and a parser needs for the next E-step."""

from dataclasses import dataclass

import numpy as np

from lexkin_shared.columns import Floats, Hashes, Ints

# A table entry is one uint64: the top 40 bits of the key, then the top 24 of the count as a
# float32. Sorted entries are sorted by key, so shards cut by key range join end to end.
COUNT_BITS = np.uint64(24)
COUNT_MASK = np.uint64((1 << 24) - 1)


@dataclass(frozen=True)
class Weights:
    """One version of a corpus's weights.

    Associations travel as counts, because a parser takes a sentence's own votes out of them
    before it turns them into scores.
    """

    rules: Floats  # as `Grammar.weights` gives them
    arcs: Hashes  # a packed table
    windows: Hashes  # a packed table


def pack(keys: Hashes, counts: Ints) -> Hashes:
    """A table of 8 bytes an entry, from sorted keys. Counts under 65,536 stay exact."""
    bits = counts.astype(np.float32).view(np.uint32) >> np.uint32(8)
    return (keys & ~COUNT_MASK) | bits.astype(np.uint64)


def unpack(table: Hashes) -> tuple[Hashes, Floats]:
    """A packed table's shortened keys, and its counts."""
    bits = (table & COUNT_MASK).astype(np.uint32) << np.uint32(8)
    return table & ~COUNT_MASK, bits.view(np.float32)
