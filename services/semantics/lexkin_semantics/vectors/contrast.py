"""Move apart the words that writers set side by side: `buy and sell`, `good or bad`.

Opposites share nearly all their contexts, so counts alone make them each other's nearest
neighbours. But people coordinate words to contrast them, and seldom coordinate synonyms.
"""

import numpy as np
from scipy import sparse

from lexkin_shared.arrays.columns import Floats

CHANCE, FIXED_PAIR = 0.01, 0.06  # shares of two words' coordinations: no contrast, and a full one
SMOOTHING = 20  # coordinations
MIN_COUNT = 1.5


def contrasted(vectors: Floats, coordination: sparse.csr_array, strength: Floats) -> Floats:
    """Move apart the words that are often coordinated, in place.

    `vectors` have length 1; `coordination` counts the pairs, in both orders. `strength` is by word.
    """
    pairs = coordination.tocoo()
    totals = coordination.sum(axis=1) + SMOOTHING
    share = pairs.data / np.sqrt(totals[pairs.row] * totals[pairs.col])
    contrast = np.clip((share - CHANCE) / (FIXED_PAIR - CHANCE), 0, 1)
    contrast *= (pairs.row != pairs.col) & (pairs.data >= MIN_COUNT)
    contrast /= np.sqrt(np.maximum(np.bincount(pairs.row, contrast, len(vectors)), 1))[pairs.row]
    push = sparse.csr_array(
        ((strength[pairs.row] * contrast).astype(np.float32), (pairs.row, pairs.col)), pairs.shape
    )
    vectors -= (push @ vectors) * vectors.any(axis=1, keepdims=True)
    return vectors
