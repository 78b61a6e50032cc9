"""Positive pointwise mutual information."""

import numpy as np
from scipy import sparse


def ppmi(
    counts: sparse.csr_array, count_power: float = 0.0, context_power: float = 0.75
) -> sparse.csr_array:
    """max(0, log P(context | word) / P(context)) · count^count_power, with words as rows.

    `context_power` flattens P(context), so that rare contexts count for less.
    """
    word_totals = counts.sum(axis=1, dtype=np.float64).astype(np.float32)
    context_shares = counts.sum(axis=0, dtype=np.float64) ** context_power
    context_shares = (context_shares / max(context_shares.sum(), 1e-9)).astype(np.float32)
    expected = np.repeat(word_totals, np.diff(counts.indptr)) * context_shares[counts.indices]
    weights = np.divide(counts.data, expected, out=expected)
    np.maximum(np.log(weights, out=weights), 0, out=weights)
    weights *= counts.data**count_power
    layout = (weights, counts.indices.copy(), counts.indptr.copy())
    matrix = sparse.csr_array(layout, counts.shape)
    matrix.eliminate_zeros()
    return matrix
