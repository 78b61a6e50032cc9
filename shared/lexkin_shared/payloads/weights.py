"""What an M-step publishes, and a parser needs for the next E-step."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from lexkin_shared.arrays.columns import Floats, Hashes
from lexkin_shared.arrays.tallies import Indexed

PARTS = ("rules", "arcs", "windows")


@dataclass(frozen=True)
class Weights:
    """One version of a corpus's weights.

    Associations travel as counts, because a parser takes a sentence's own posteriors out of them
    before it turns them into scores.
    """

    rules: Floats  # as `Grammar.weights` gives them, flattened
    arcs: Hashes  # a table, as in `tallies`
    windows: Hashes

    @cached_property
    def indexed_arcs(self) -> Indexed:
        return Indexed.of(self.arcs)

    @cached_property
    def indexed_windows(self) -> Indexed:
        return Indexed.of(self.windows)

    @classmethod
    def open(cls, folder: Path) -> "Weights":
        # Copy-on-write, because numba would compile its kernels again for read-only arrays.
        return cls(*(np.asarray(np.load(folder / f"{part}.npy", "c")) for part in PARTS))


def published_name(corpus: str, run: str, version: int, part: str) -> str:
    """The name of a part of the weights in the broker.

    Version N comes from the counts of round N - 1, and is used in round N.
    """
    return f"weights:{corpus}:{run}:{version}:{part}"
