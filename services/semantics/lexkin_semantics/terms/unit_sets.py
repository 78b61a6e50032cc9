"""Sets of a batch's units as the bits of one integer, so that a pattern is tried at all at once."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from lexkin_semantics.terms.units import Units
from lexkin_shared.arrays.columns import Flags


class UnitSets:
    """Bit `n` stands for unit `n`. So `bits >> 1` are the units before those."""

    def __init__(self, units: Units, words: Iterable[str]) -> None:
        """`words` are all that will be asked for."""
        self._units, self._numbers = units, {word: n for n, word in enumerate(words, 1)}
        self.numbers = units.numbered(self._numbers)  # by unit: 0 unless it is one of them
        self._is_seen = np.bincount(self.numbers, minlength=len(self._numbers) + 1) > 0
        self.of_word, self.of_tag = cache(self._of_word), cache(self._of_tag)
        self.every = (1 << len(self.numbers) + 1) - 1  # with the place after the last

    def _of_word(self, word: str) -> int:
        number = self._numbers[word]
        return bits_of(self.numbers == number) if self._is_seen[number] else 0

    def _of_tag(self, upos: str) -> int:
        return bits_of(self._units.is_among("upos", [upos]))

    def flags(self, bits: int) -> Flags:
        """By unit, and for the place after the last."""
        size = len(self.numbers) + 1
        packed = np.frombuffer((bits & self.every).to_bytes(size // 8 + 1, "little"), np.uint8)
        return np.unpackbits(packed, count=size, bitorder="little").view(np.bool_)


def bits_of(flags: Flags) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")
