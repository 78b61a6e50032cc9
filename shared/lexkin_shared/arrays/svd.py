"""Truncated singular value decomposition of a sparse matrix, by seeded subspace iteration."""

from functools import partial

import numpy as np
from scipy import sparse

from lexkin_shared.arrays.columns import Floats, Ints, kernel

_Columns = tuple[Ints, Ints, Floats]  # offsets, rows and values
_BLOCK = 128  # columns of the basis at once, so that the rows in use stay in the processor's cache


def truncated_svd(matrix: sparse.sparray, rank: int, passes: int = 4) -> tuple[Floats, Floats]:
    """The leading left singular vectors, as columns, and their singular values."""
    columns = sparse.csc_array(matrix, dtype=np.float32)
    width = min(rank + max(16, rank // 5), *columns.shape)
    gram = partial(through_columns, columns, columns)
    basis = np.random.default_rng(0).standard_normal((columns.shape[0], width), np.float32)
    for _ in range(passes):
        basis = _orthonormal(gram(basis))
    squares, rotation = np.linalg.eigh((basis.T @ gram(basis)).astype(np.float64))
    best = np.argsort(-squares)[:rank]
    best = best[squares[best] > 1e-6 * squares.max(initial=0)]
    return basis @ rotation[:, best].astype(np.float32), np.sqrt(squares[best]).astype(np.float32)


def through_columns(left: sparse.csc_array, right: sparse.csc_array, vectors: Floats) -> Floats:
    """left · rightᵀ · vectors, without ever holding rightᵀ · vectors whole."""
    # Unsigned rows spare the kernel a test.
    to, of = (
        (own.indptr.astype(np.int64), own.indices.view(f"u{own.indices.itemsize}"), own.data)
        for own in (left, right)
    )
    product = np.empty((left.shape[0], vectors.shape[1]), np.float32)
    for start in range(0, vectors.shape[1], _BLOCK):
        block = np.ascontiguousarray(vectors[:, start : start + _BLOCK], np.float32)
        product[:, start : start + _BLOCK] = _product(to, of, block, len(product))
    return product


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
def _product(left: _Columns, right: _Columns, block: Floats, size: int) -> Floats:
    (targets, target_rows, weights), (starts, rows, values) = left, right
    product, width = np.zeros((size, block.shape[1]), np.float32), block.shape[1]
    total = np.empty(width, np.float32)
    for column in range(len(starts) - 1):
        if targets[column] == targets[column + 1]:
            continue
        total[:] = 0
        start, stop = starts[column], starts[column + 1]
        rest = stop - (stop - start) % 4
        for at in range(start, rest, 4):  # four at once, so that their cache misses overlap
            a, b, c, d = rows[at], rows[at + 1], rows[at + 2], rows[at + 3]
            u, v, w, x = values[at], values[at + 1], values[at + 2], values[at + 3]
            for i in range(width):
                total[i] += u * block[a, i] + v * block[b, i] + w * block[c, i] + x * block[d, i]
        for at in range(rest, stop):
            a, u = rows[at], values[at]
            for i in range(width):
                total[i] += u * block[a, i]
        for at in range(targets[column], targets[column + 1]):
            a, u = target_rows[at], weights[at]
            for i in range(width):
                product[a, i] += u * total[i]
    return product
