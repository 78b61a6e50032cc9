"""Truncated singular value decomposition of a sparse matrix, by seeded subspace iteration."""

import numpy as np
from scipy import linalg, sparse

from lexkin_shared.columns import Floats

_BLOCK = 64  # columns multiplied at once: bounds the memory of the (contexts, block) product


def truncated_svd(matrix: sparse.sparray, rank: int, passes: int = 4) -> tuple[Floats, Floats]:
    """The leading left singular vectors, as columns, and their singular values."""
    rows = sparse.csr_array(matrix, dtype=np.float32)
    columns = rows.T.tocsr()
    width = min(rank + max(16, rank // 5), *rows.shape)

    def gram(basis: Floats) -> Floats:
        blocks = range(0, width, _BLOCK)
        return np.hstack([rows @ (columns @ basis[:, i : i + _BLOCK]) for i in blocks])

    basis = np.random.default_rng(0).standard_normal((rows.shape[0], width), np.float32)
    for _ in range(passes):
        basis = linalg.qr(gram(basis), mode="economic", overwrite_a=True, check_finite=False)[0]
    squares, rotation = np.linalg.eigh((basis.T @ gram(basis)).astype(np.float64))
    best = np.argsort(-squares)[:rank]
    best = best[squares[best] > 1e-6 * squares.max()]
    return basis @ rotation[:, best].astype(np.float32), np.sqrt(squares[best]).astype(np.float32)
