"""Word vectors: counts, then PPMI, then a truncated SVD. Sizes follow the corpus's."""

from typing import Any

import numpy as np
from scipy import sparse

from lexkin_semantics.database import Resources
from lexkin_semantics.links import CONTENT
from lexkin_semantics.space import ALIKE, Space
from lexkin_semantics.storage import read_table
from lexkin_semantics.thesaurus.clusters import find_clusters
from lexkin_semantics.thesaurus.matrices import Counts, dependency_counts, streams, window_counts
from lexkin_semantics.workspace import Run
from lexkin_shared.columns import Floats, Ints, offsets_of
from lexkin_shared.ppmi import ppmi
from lexkin_shared.svd import truncated_svd

MAX_EVIDENCE = 1500  # contexts kept for each word, to explain its neighbours


def build_space(run: Run, batches: list[str], name: str, resources: Resources) -> dict[str, Any]:
    words = read_table(run.thesaurus / "words.parquet")
    counts, stop = words["count"].to_numpy(), words["stop"].to_numpy()
    size = int(((counts >= 5) & ~stop).sum())
    if name == ALIKE:
        found = dependency_counts(run.thesaurus / "counts.parquet", size, ~stop, 3)
    else:
        paths = [run.harvest("uses", batch) for batch in batches]
        found = window_counts(
            streams(paths, words["word"].slice(0, size).to_pylist()), size, size, 3, 30_000_000
        )
    weights = ppmi(found.matrix, 0.25)
    vectors = truncated_svd(weights, 100)[0]
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-12
    part = np.array(
        [CONTENT.index(upos) for upos in words["upos"].slice(0, size).to_pylist()], np.int8
    )
    order = np.argsort(part, kind="stable").astype(np.int32)
    space = Space(
        vectors[order], order, np.argsort(order).astype(np.int32), *_evidence(found, weights)
    )
    space.save(run.thesaurus, name)
    bounds = offsets_of(np.bincount(part, minlength=len(CONTENT))).tolist()
    groups = {upos: bounds[i : i + 2] for i, upos in enumerate(CONTENT)}
    facts: dict[str, Any] = {"groups": groups}
    if name == ALIKE:
        facts["clusters"] = find_clusters(space, [order[a:b] for a, b in groups.values()])
    return facts


def _evidence(counts: Counts, weights: sparse.csr_array) -> tuple[Ints, Ints, Floats, Floats]:
    """Each word's strongest contexts, in the form of a `Space`."""
    starts = offsets_of(np.minimum(np.diff(weights.indptr), MAX_EVIDENCE))
    contexts = np.empty(starts[-1], np.int64)
    seen, strength = np.empty((2, starts[-1]), np.float32)
    raw = counts.matrix
    for word in range(weights.shape[0]):
        own, row = slice(*weights.indptr[word : word + 2]), slice(*raw.indptr[word : word + 2])
        columns, values = weights.indices[own], weights.data[own]
        if len(values) > MAX_EVIDENCE:
            best = np.sort(np.argpartition(-values, MAX_EVIDENCE)[:MAX_EVIDENCE])
            columns, values = columns[best], values[best]
        out = slice(starts[word], starts[word + 1])
        contexts[out], strength[out] = counts.contexts[columns], values
        seen[out] = raw.data[row][np.searchsorted(raw.indices[row], columns)]
    return starts, contexts, seen, strength
