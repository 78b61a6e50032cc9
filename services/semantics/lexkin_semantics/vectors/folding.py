"""Place new rows of contexts among vectors that exist, without a new SVD."""

import numpy as np
from scipy import sparse

from lexkin_semantics.store.space import unit
from lexkin_shared.arrays.columns import Floats
from lexkin_shared.arrays.svd import through_columns

FITTED_WORDS, RIDGE = 6000, 1e-4


def folded_in(rows: sparse.csr_array, of_words: sparse.csr_array, vectors: Floats) -> Floats:
    """Vectors for rows of weighted contexts, by the linear map that best gives the words theirs.

    `of_words` are the words' own rows, over the same contexts.
    """
    sample = np.linspace(0, len(vectors) - 1, min(FITTED_WORDS, len(vectors))).astype(np.int64)
    asked = sparse.vstack([of_words[sample], rows], format="csr")
    smoothed = unit(through_columns(asked, of_words.tocsc(), vectors))
    seen = smoothed[: len(sample)].astype(np.float64)
    products = seen.T @ seen + RIDGE * (len(sample) + 1) / seen.shape[1] * np.eye(seen.shape[1])
    mapping = np.linalg.solve(products, seen.T @ vectors[sample]).astype(np.float32)
    return unit(smoothed[len(sample) :] @ mapping)
