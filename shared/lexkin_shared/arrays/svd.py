"""Truncated singular value decomposition of a sparse matrix, by seeded subspace iteration."""

import numpy as np
from scipy import sparse

from lexkin_shared.arrays.columns import Floats, Ints, kernel

_BLOCK = 64  # columns of the basis at once, so that the rows in use stay in the processor's cache


def truncated_svd(matrix: sparse.sparray, rank: int, passes: int = 4) -> tuple[Floats, Floats]:
    """The leading left singular vectors, as columns, and their singular values."""
    columns = sparse.csc_array(matrix, dtype=np.float32)
    width = min(rank + max(16, rank // 5), *columns.shape)

    def gram(basis: Floats) -> Floats:
        product = np.empty_like(basis)
        for start in range(0, basis.shape[1], _BLOCK):
            block = np.ascontiguousarray(basis[:, start : start + _BLOCK])
            product[:, start : start + _BLOCK] = _gram(
                columns.indptr, columns.indices, columns.data, block
            )
        return product

    basis = np.random.default_rng(0).standard_normal((columns.shape[0], width), np.float32)
    for _ in range(passes):
        basis = _orthonormal(gram(basis))
    squares, rotation = np.linalg.eigh((basis.T @ gram(basis)).astype(np.float64))
    best = np.argsort(-squares)[:rank]
    best = best[squares[best] > 1e-6 * squares.max(initial=0)]
    return basis @ rotation[:, best].astype(np.float32), np.sqrt(squares[best]).astype(np.float32)


def _orthonormal(vectors: Floats) -> Floats:
    """A basis of the columns' span. Several times faster than QR on a tall matrix."""
    products = np.zeros((vectors.shape[1],) * 2)
    for start in range(0, len(vectors), 4096):
        rows = vectors[start : start + 4096].astype(np.float64)
        products += rows.T @ rows
    squares, rotation = np.linalg.eigh(products)
    kept = squares > 1e-11 * squares.max(initial=0)
    return np.asarray(vectors @ (rotation[:, kept] / np.sqrt(squares[kept])).astype(np.float32))


@kernel
def _gram(starts: Ints, rows: Ints, values: Floats, block: Floats) -> Floats:
    """A · Aᵀ · block, for A by columns and block (rows, width). Aᵀ · block is never held whole."""
    product = np.zeros_like(block)
    total = np.empty(block.shape[1], np.float32)
    for column in range(len(starts) - 1):
        total[:] = 0
        for entry in range(starts[column], starts[column + 1]):
            value, source = values[entry], block[rows[entry]]
            for i in range(len(total)):
                total[i] += value * source[i]
        for entry in range(starts[column], starts[column + 1]):
            value, target = values[entry], product[rows[entry]]
            for i in range(len(total)):
                target[i] += value * total[i]
    return product
