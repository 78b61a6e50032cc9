"""Each word's strongest contexts, which are kept to explain its neighbours."""

import numpy as np
from scipy import sparse

from lexkin_semantics.store.contexts import CodedContexts
from lexkin_semantics.vectors.matrices import Counts
from lexkin_shared.arrays.columns import Floats, Ints, offsets_of
from lexkin_shared.arrays.kernels import kernel

MAX_EVIDENCE = 1000  # contexts of one word

_Rows = tuple[Ints, Ints, Floats]  # offsets, columns and values


def strongest_contexts(counts: Counts, weights: sparse.csr_array) -> tuple[Ints, CodedContexts]:
    """Offsets by word, and the evidence. Of equal weights, the first contexts are kept."""
    sizes = np.diff(weights.indptr)
    starts = offsets_of(np.minimum(sizes, MAX_EVIDENCE))
    floors, ties = np.zeros(len(sizes), np.float32), sizes.astype(np.int64)
    for word in np.flatnonzero(sizes > MAX_EVIDENCE).tolist():
        word_weights = weights.data[weights.indptr[word] : weights.indptr[word + 1]]
        best = np.partition(word_weights, -MAX_EVIDENCE)[-MAX_EVIDENCE:]
        floors[word], ties[word] = best[0], (best == best[0]).sum()
    raw, weighted = ((m.indptr, m.indices, m.data) for m in (counts.matrix, weights))
    return starts, CodedContexts(counts.contexts, *_above(raw, weighted, floors, ties, starts[-1]))


@kernel
def _above(
    raw: _Rows, weighted: _Rows, floors: Floats, ties: Ints, size: int
) -> tuple[Ints, Floats, Floats]:
    """The columns, counts and weights of the cells over each row's floor, and of `ties` on it."""
    (raw_starts, raw_columns, counts), (starts, columns, weights) = raw, weighted
    kept, filled = np.empty(size, np.int32), 0
    seen, strength = np.empty(size, np.float32), np.empty(size, np.float32)
    for row in range(len(floors)):
        cell, left = raw_starts[row], ties[row]
        for at in range(starts[row], starts[row + 1]):
            if weights[at] > floors[row] or (weights[at] == floors[row] and left):
                left -= weights[at] == floors[row]
                while raw_columns[cell] < columns[at]:
                    cell += 1
                kept[filled], seen[filled], strength[filled] = (
                    columns[at],
                    counts[cell],
                    weights[at],
                )
                filled += 1
    return kept, seen, strength
