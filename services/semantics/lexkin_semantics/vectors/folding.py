"""Place new rows of contexts among vectors that exist, without a new SVD."""

import numpy as np
from scipy import sparse

from lexkin_semantics.store.echoes import counted_words
from lexkin_semantics.store.space import Space, unit
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.workspace import Run
from lexkin_shared.arrays.columns import Floats, Ints
from lexkin_shared.arrays.svd import through_columns

FITTED_WORDS, RIDGE = 6000, 1e-4
MIN_NEW = 0.2  # of a word's occurrences, from which a change moves its vector
MAX_CELLS = 3_000_000  # of the words that guide it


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


def carried_over(
    base: Run, name: str, keys: list[str], counts: Ints, weights: sparse.csr_array
) -> Floats:
    """By word: its vector in the run before a change, moved by as much as is new or gone of it."""
    space = Space.open(base.thesaurus, name)
    before = read_table(base.thesaurus / "words.parquet", ["word"])[: len(space.rows)]
    ids = {key: number for number, key in enumerate(before["word"].to_pylist())}
    old = np.array([ids.get(key, -1) for key in keys], np.int32)
    vectors, new = np.zeros((len(keys), space.stored.shape[1]), np.float32), np.ones(len(keys))
    vectors[old >= 0] = space.vector(old[old >= 0])
    placed = np.flatnonzero(vectors.any(axis=1))
    counted = counted_words(base)[old[placed]], counts[placed]
    new[placed] -= np.minimum(*counted) / np.maximum(*counted)
    moved = np.flatnonzero((new >= MIN_NEW) & (np.diff(weights.indptr) > 0))
    if len(moved) and len(placed):
        anchors = placed[:: -(-weights.nnz // MAX_CELLS)]
        found = folded_in(weights[moved], weights[anchors], vectors[anchors])
        vectors[moved] += new[moved, None] * (found - vectors[moved])
    vectors[np.diff(weights.indptr) == 0] = 0
    return vectors
