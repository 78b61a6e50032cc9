"""Positive pointwise mutual information."""

import numpy as np
from scipy import sparse

CONTEXT_POWER = 0.75  # flattens the contexts' distribution, so that rare ones count for less


def ppmi(counts: sparse.csr_array, count_power: float = 0.0) -> sparse.csr_array:
    """max(0, log P(context | word) / P(context)) · count^count_power, with words as rows."""
    word_totals = counts.sum(axis=1, dtype=np.float64).astype(np.float32)
    context_shares = counts.sum(axis=0, dtype=np.float64) ** CONTEXT_POWER
    context_shares = (context_shares / max(context_shares.sum(), 1e-9)).astype(np.float32)
    expected = np.repeat(word_totals, np.diff(counts.indptr)) * context_shares[counts.indices]
    weights = np.maximum(np.log(counts.data / expected), 0) * counts.data**count_power
    layout = (weights.astype(np.float32), counts.indices.copy(), counts.indptr.copy())
    matrix = sparse.csr_array(layout, counts.shape)
    matrix.eliminate_zeros()
    return matrix
