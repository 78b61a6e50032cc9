"""Words by contexts, as sparse counts: their dependency contexts."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from lexkin_semantics.store.space import context_code
from lexkin_semantics.store.storage import row_groups
from lexkin_shared.arrays.columns import Flags, Floats, Ints, distinct_of, offsets_of


@dataclass(frozen=True)
class Counts:
    matrix: sparse.csr_array  # (words, contexts)
    contexts: Ints  # each column's code, ascending


def stored_counts(
    path: Path, column: str, size: int, wanted: Callable[[dict[str, Any]], Flags], most: int
) -> Counts:
    """The wanted rows of `counts.parquet` for the first `size` words: the `most` largest."""
    parts: list[tuple[Ints, Ints, Floats]]
    parts = [(np.zeros(0, np.int32), np.zeros(0, np.int64), np.zeros(0, np.float32))]
    floor = 0.0
    for rows in row_groups(path):
        if rows["word"][0] >= size:
            break
        kept = (rows["word"] < size) & (rows[column] > floor) & wanted(rows)
        codes = context_code(rows["relation"][kept], rows["collocate"][kept])
        parts.append((rows["word"][kept], codes, rows[column][kept].astype(np.float32)))
        if sum(len(part[0]) for part in parts) > most:
            floor = _floor(np.concatenate([part[2] for part in parts]), most)
            parts = [(w[n > floor], c[n > floor], n[n > floor]) for w, c, n in parts]
    contexts = distinct_of(np.concatenate([distinct_of(codes) for _, codes, _ in parts]))
    columns = np.concatenate(
        [np.searchsorted(contexts, codes).astype(np.int32) for _, codes, _ in parts]
    )
    starts = offsets_of(np.bincount(np.concatenate([part[0] for part in parts]), minlength=size))
    layout = (np.concatenate([part[2] for part in parts]), columns, starts)
    return Counts(sparse.csr_array(layout, (size, len(contexts))), contexts)


def _floor(values: Floats, most: int) -> float:
    """The value above which a little under `most` of them lie."""
    rank = len(values) - most * 9 // 10
    return float(np.partition(values, rank)[rank])
