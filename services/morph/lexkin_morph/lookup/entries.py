"""What morph says of one form, and the table that has it ready for a language's commonest forms."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from typing import NamedTuple

import msgpack
import numpy as np

from lexkin_shared.arrays.columns import Ints

FILE = "common.bin"


class Entry(NamedTuple):
    """What the transducer says of a form. The first three are parallel."""

    lemmas: tuple[str, ...]
    tag_sets: tuple[int, ...]  # a single tag, or all those of a bare unknown word
    costs: tuple[float, ...]
    splits: tuple[tuple[str, ...], ...]  # the ways to divide it into words; first, not at all
    split_weights: tuple[float, ...]
    guessed: tuple[bool, ...]  # parallel to the first three
    listed: bool = False  # by the user


@dataclass(frozen=True)
class CommonForms:
    """Entries that training looked up. Unpacking one is many times quicker than looking it up."""

    forms: list[str]
    sizes: Ints
    packed: bytes

    @classmethod
    def of(cls, entries: Mapping[str, Entry]) -> "CommonForms":
        forms = sorted(entries, key=lambda form: form[::-1])  # like endings compress together
        parts = [msgpack.packb(entries[form], use_single_float=True) for form in forms]
        return cls(forms, np.array([len(part) for part in parts], np.uint16), b"".join(parts))

    @cached_property
    def _rows(self) -> dict[str, int]:
        return dict(zip(self.forms, count()))

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *np.cumsum(self.sizes).tolist()]

    def get(self, form: str) -> Entry | None:
        if (row := self._rows.get(form)) is None:
            return None
        packed = self.packed[self._starts[row] : self._starts[row + 1]]
        return Entry._make(msgpack.unpackb(packed, use_list=False))
