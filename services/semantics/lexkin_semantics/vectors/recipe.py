"""The settings of the vectors, which follow the corpus's size.

They were tuned on SimVerb's development pairs, WordSim-353 and MEN.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from lexkin_semantics.store.database import Resources
from lexkin_shared.arrays.columns import Ints

MAX_WORDS = 100_000  # that get a vector
CELL_BYTES, NUMBER_BYTES = 48, 24  # at the peak: for a cell of the matrix, and a number of a vector

# Each setting at a few sizes of the corpus, in words. Between them it is interpolated.
MIN_COUNT = {1e3: 1, 5e4: 4, 1e6: 6, 3e7: 10, 1e9: 50}
MIN_CONTEXT = {1e4: 0.5, 1e5: 1.5, 1e6: 2.5, 2.5e7: 10}
DIMENSIONS = {5e4: 200, 1e6: 400, 2e7: 500}
CONTRAST = {1e6: 0.04, 2e7: 0.2}
# In a small corpus frequent words drown the rest, and the weak dimensions are noise.
LENGTH_POWER = {1e6: 0.7, 2e7: 0.25}
VALUE_POWER = {1e6: 1, 2e7: 0}
RELATED_VALUE_POWER = {1e6: 0.7, 2e7: 0.1}
MAX_RELATED_DIMENSIONS = 400


@dataclass(frozen=True, kw_only=True)
class Weighting:
    """How counts become vectors."""

    dimensions: int
    passes: int
    count_power: float
    context_power: float
    length_power: float  # 1 gives every word the same say in the SVD; 0 leaves it as it is
    value_power: float  # of the singular values; at 0, the weakest dimensions count in full


@dataclass(frozen=True, kw_only=True)
class Recipe:
    words: int
    left_out: int  # words that are frequent enough, but past `MAX_WORDS` or the memory limit
    min_context: float
    cells: int
    alike: Weighting
    related: Weighting
    contrast: float

    @classmethod
    def of(cls, counts: Ints, total: int, resources: Resources) -> "Recipe":
        """The settings for a corpus of `total` words whose content words have these counts."""

        def by_size(points: Mapping[float, float]) -> float:
            return float(np.interp(np.log(max(total, 1)), np.log([*points]), [*points.values()]))

        dimensions = round(by_size(DIMENSIONS))
        frequent = int((counts >= round(by_size(MIN_COUNT))).sum())
        words = min(frequent, MAX_WORDS, resources.room // (2 * NUMBER_BYTES * dimensions))
        return cls(
            words=words,
            left_out=frequent - words,
            min_context=by_size(MIN_CONTEXT),
            cells=resources.room // (2 * CELL_BYTES),
            alike=Weighting(
                dimensions=dimensions,
                passes=5,
                count_power=0.2,
                context_power=0.6,
                length_power=by_size(LENGTH_POWER),
                value_power=by_size(VALUE_POWER),
            ),
            related=Weighting(
                dimensions=min(dimensions, MAX_RELATED_DIMENSIONS),
                passes=2,
                count_power=0.1,
                context_power=0.75,
                length_power=0.0,
                value_power=by_size(RELATED_VALUE_POWER),
            ),
            contrast=by_size(CONTRAST),
        )
