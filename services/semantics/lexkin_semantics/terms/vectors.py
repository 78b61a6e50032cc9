"""Vectors for the frequent terms, in the two spaces of the words.

A term's contexts place it among the words that have them too. Its own words say where to look, so
they count as well, and the more so the rarer the term is.
"""

from typing import Any

import numpy as np
from scipy import sparse

from lexkin_semantics.store.space import ALIKE, NEAR, Space, context_code, unit
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_semantics.thesaurus.matrices import Counts
from lexkin_semantics.thesaurus.vectors import strongest_contexts
from lexkin_shared.arrays.columns import Floats, Ints, owners

MAX_TERMS = 50_000  # that get a vector
HALF_TRUST = 12  # occurrences at which a term's contexts count half
HEAD, PARTS = 0.3, 0.15  # what its head and all its words count in likeness
RELATED_PARTS = 0.9  # and all its words in the topic
FITTED_WORDS, RIDGE = 6000, 1e-4
COUNT_POWER = 0.2
_BLOCK = 100  # dimensions at once


def write_space(edition: Edition, name: str) -> dict[str, Any]:
    """Write the terms' part of one space. Its rows are in the order of the terms' ids."""
    table, words = EntryTable.read(edition.files), Space.open(edition.run.thesaurus, name)
    frequencies = read_table(edition.run.thesaurus / "words.parquet", ["count"])["count"].to_numpy()
    size = len(words.rows)
    least = frequencies[size - 1] if size else np.inf
    entries = np.flatnonzero((table.id >= len(frequencies)) & (table.count >= least))[:MAX_TERMS]
    vectors = words.vectors[words.rows]
    counts, weights = _weighted_contexts(edition, name, words, frequencies, len(entries))
    made_of = unit(table.parts(entries, size) @ vectors)
    trust = (table.count[entries] / (table.count[entries] + HALF_TRUST)).astype(np.float32)[:, None]
    if name == ALIKE:
        head = table.head[entries]
        own = trust * unit(_folded_in(weights, counts.contexts, words, vectors)) + PARTS * made_of
        own[head < size] += HEAD * vectors[head[head < size]]
    else:
        own = (
            trust * unit(weights @ vectors[counts.contexts & 0xFFFFFFFF]) + RELATED_PARTS * made_of
        )
    rows = np.arange(len(entries), dtype=np.int32)
    space = Space(unit(own).astype(np.float16), rows, rows, *strongest_contexts(counts, weights))
    space.save(edition.files.folder, name)
    return {}


def _weighted_contexts(
    edition: Edition, name: str, words: Space, frequencies: Ints, terms: int
) -> tuple[Counts, sparse.csr_array]:
    """The terms' counts of the contexts that the words' space has, and those as PPMI."""
    stored = read_table(edition.files.table("counts"))
    rows = {column: stored[column].to_numpy() for column in stored.column_names}
    term, collocate = rows["word"] - len(frequencies), rows["collocate"]
    known = np.unique(words.contexts)
    codes = context_code(rows["relation"] if name == ALIKE else np.full(len(term), NEAR), collocate)
    kept = (term < terms) & np.isin(codes, known)
    contexts, column = np.unique(codes[kept], return_inverse=True)
    counts = sparse.csr_array((rows["count"][kept], (term[kept], column)), (terms, len(contexts)))
    totals = np.ones(len(contexts))
    totals[column] = rows["context_count"][kept] if name == ALIKE else frequencies[collocate[kept]]
    expected = (
        counts.sum(axis=1)[owners(counts.indptr)] * totals[counts.indices] / frequencies.sum()
    )
    weights = counts.copy()
    weights.data = (
        np.maximum(np.log(counts.data / expected), 0) * counts.data**COUNT_POWER
    ).astype(np.float32)
    weights.eliminate_zeros()
    return Counts(counts, contexts), weights


def _folded_in(weights: sparse.csr_array, contexts: Ints, words: Space, vectors: Floats) -> Floats:
    """Vectors for rows of weighted contexts, by the linear map that best gives the words theirs."""
    column = np.searchsorted(contexts, words.contexts)
    is_shared = np.append(contexts, -1)[column] == words.contexts
    layout = (words.weights[is_shared], (owners(words.starts)[is_shared], column[is_shared]))
    of_words = sparse.csr_array(layout, (len(vectors), len(contexts)))
    sample = np.linspace(0, len(vectors) - 1, min(FITTED_WORDS, len(vectors))).astype(np.int64)
    asked = sparse.vstack([of_words[sample], weights], format="csr")
    blocks = range(0, vectors.shape[1], _BLOCK)
    smoothed = unit(
        np.hstack([asked @ (of_words.T @ vectors[:, at : at + _BLOCK]) for at in blocks])
    )
    seen = smoothed[: len(sample)].astype(np.float64)
    products = seen.T @ seen + RIDGE * (len(sample) + 1) / seen.shape[1] * np.eye(seen.shape[1])
    mapping = np.linalg.solve(products, seen.T @ vectors[sample]).astype(np.float32)
    return np.asarray(smoothed[len(sample) :] @ mapping)
