"""Keep the first few of very many rows, without holding the others."""

from collections.abc import Iterable

import numpy as np

from lexkin_shared.arrays.columns import Ints


def smallest(chunks: Iterable[Ints], most: int | None, width: int) -> Ints:
    """(width, rows): the first `most` rows of all the chunks, ordered by each column in turn."""
    kept: list[Ints] = [np.zeros((width, 0), np.int64)]
    count = 0
    for chunk in chunks:
        kept.append(_first(chunk, most) if most is not None else chunk)
        count += kept[-1].shape[1]
        if most is not None and count > 4 * most + 1000:
            kept, count = [_first(np.concatenate(kept, axis=1), most)], most
    return _first(np.concatenate(kept, axis=1), most)


def _first(rows: Ints, most: int | None) -> Ints:
    if most is not None and most < rows.shape[1]:
        rows = rows[:, rows[0] <= np.partition(rows[0], most)[most]]
    return rows[:, np.lexsort(rows[::-1])[:most]]
