"""Truncated singular value decomposition of a sparse matrix, by seeded subspace iteration."""

from functools import partial

import numpy as np
from scipy import sparse

from lexkin_shared.arrays.columns import Floats, Ints
from lexkin_shared.arrays.kernels import kernel

_Groups = tuple[Ints, Ints, Floats]  # a sparse matrix's offsets, indices and values
_BLOCK = 64  # columns of the basis at once, so that the rows in use stay in the processor's cache
_LINE = 16  # numbers in a line of that cache
_MAX_HELD = 1 << 26  # numbers of the product halfway


def truncated_svd(matrix: sparse.sparray, rank: int, passes: int = 4) -> tuple[Floats, Floats]:
    """The leading left singular vectors, as columns, and their singular values."""
    rows = sparse.csr_array(matrix, dtype=np.float32)
    width = min(rank + max(16, rank // 5), *rows.shape)
    gram = partial(through_columns, rows, rows.tocsc())
    basis = np.random.default_rng(0).standard_normal((rows.shape[0], width), np.float32)
    for _ in range(passes):
        basis = _orthonormal(gram(basis))
    squares, rotation = np.linalg.eigh((basis.T @ gram(basis)).astype(np.float64))
    best = np.argsort(-squares)[:rank]
    best = best[squares[best] > 1e-6 * squares.max(initial=0)]
    return basis @ rotation[:, best].astype(np.float32), np.sqrt(squares[best]).astype(np.float32)


def through_columns(left: sparse.csr_array, right: sparse.csc_array, vectors: Floats) -> Floats:
    """left · rightᵀ · vectors, without ever holding rightᵀ · vectors whole."""
    # Unsigned indices spare the kernel a test.
    rows, columns = (
        (
            matrix.indptr.astype(np.int64),
            matrix.indices.view(f"u{matrix.indices.itemsize}"),
            matrix.data,
        )
        for matrix in (left, right)
    )
    width = min(_BLOCK, _LINE * max(_MAX_HELD // _LINE // (right.shape[1] + 1), 1))
    block, halfway, result = (_aligned(size, width) for size in (*right.shape, left.shape[0]))
    product = np.empty((left.shape[0], vectors.shape[1]), np.float32)
    for start in range(0, vectors.shape[1], width):
        size = min(width, vectors.shape[1] - start)
        block[:, :size] = vectors[:, start : start + size]
        _weighted_sums(columns, block, halfway)
        _weighted_sums(rows, halfway, result)
        product[:, start : start + size] = result[:, :size]
    return product


def _aligned(rows: int, width: int) -> Floats:
    """Zeros, whose rows each start a line of the cache."""
    numbers = np.zeros(rows * width + _LINE, np.float32)
    start = -numbers.ctypes.data // numbers.itemsize % _LINE
    return numbers[start : start + rows * width].reshape(rows, width)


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
def _weighted_sums(groups: _Groups, table: Floats, out: Floats) -> None:
    """Set each row of `out` to its group's rows of the table, times their values and summed."""
    (starts, rows, values), width = groups, table.shape[1]
    for group in range(len(out)):
        total, start, stop = out[group], starts[group], starts[group + 1]
        total[:] = 0
        rest = stop - (stop - start) % 8
        for at in range(start, rest, 8):  # eight at once, so that their cache misses overlap
            a, b, c, d = rows[at], rows[at + 1], rows[at + 2], rows[at + 3]
            e, f, g, h = rows[at + 4], rows[at + 5], rows[at + 6], rows[at + 7]
            s, t, u, v = values[at], values[at + 1], values[at + 2], values[at + 3]
            w, x, y, z = values[at + 4], values[at + 5], values[at + 6], values[at + 7]
            for i in range(width):
                first = s * table[a, i] + t * table[b, i] + u * table[c, i] + v * table[d, i]
                second = w * table[e, i] + x * table[f, i] + y * table[g, i] + z * table[h, i]
                total[i] += first + second
        for at in range(rest, stop):
            row, weight = rows[at], values[at]
            for i in range(width):
                total[i] += weight * table[row, i]
