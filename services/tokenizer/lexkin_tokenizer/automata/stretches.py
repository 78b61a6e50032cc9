"""Number a text's stretches by their characters, without making a string of each."""

import numpy as np

from lexkin_shared.arrays.columns import Ints
from lexkin_shared.arrays.kernels import kernel

_ODD = np.uint64(0x9E3779B97F4A7C15)


def distinct_stretches(text: str, starts: Ints, ends: Ints) -> tuple[Ints, list[str]]:
    """As `intern` would number the strings `text[start:end]`: (ids, table)."""
    codes = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)
    ids, firsts = np.empty(len(starts), np.int32), np.empty(len(starts), np.int32)
    slots = np.full(1 << (bits := len(starts).bit_length() + 1), -1, np.int32)
    firsts = firsts[: _number(ids, firsts, codes, starts, ends, slots, bits)]
    bounds = zip(starts[firsts].tolist(), ends[firsts].tolist(), strict=True)
    return ids, [text[start:end] for start, end in bounds]


@kernel
def _number(
    ids: Ints, firsts: Ints, codes: Ints, starts: Ints, ends: Ints, slots: Ints, bits: int
) -> int:
    """Set each stretch's number, and each number's first stretch. Return how many there are.

    `slots` is an empty hash table of `bits`.
    """
    count = 0
    for row in range(len(starts)):
        start, size, key = starts[row], ends[row] - starts[row], _ODD
        for at in range(start, start + size):
            key = (key ^ key >> np.uint64(29) ^ np.uint64(codes[at])) * _ODD
        slot = np.int64(key >> np.uint64(64 - bits))
        while slots[slot] >= 0:
            other, same = firsts[slots[slot]], 0
            if ends[other] - starts[other] == size:
                while same < size and codes[start + same] == codes[starts[other] + same]:
                    same += 1
                if same == size:
                    break
            slot = (slot + 1) % len(slots)
        if slots[slot] < 0:
            slots[slot], firsts[count], count = count, row, count + 1
        ids[row] = slots[slot]
    return count
