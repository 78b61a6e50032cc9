"""Word vectors: counts, then PPMI, then a truncated SVD. Sizes follow the corpus's.

The constants were tuned on SimVerb's development pairs, WordSim-353 and MEN.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from lexkin_semantics.database import Resources
from lexkin_semantics.links import SYMMETRIC
from lexkin_semantics.space import ALIKE, Space
from lexkin_semantics.storage import read_table
from lexkin_semantics.thesaurus import matrices
from lexkin_semantics.thesaurus.clusters import find_clusters
from lexkin_semantics.thesaurus.contrast import contrasted
from lexkin_semantics.thesaurus.matrices import Counts
from lexkin_semantics.workspace import Run
from lexkin_shared.columns import Flags, Floats, Ints, offsets_of
from lexkin_shared.ppmi import ppmi
from lexkin_shared.svd import truncated_svd
from lexkin_shared.tags import CONTENT

MAX_WORDS = 100_000
MAX_EVIDENCE = 1000  # contexts kept for each word, to explain its neighbours
REACH = 5  # content words to each side, for relatedness
CELL_BYTES, NUMBER_BYTES = 48, 24  # at the peak: for a cell of the matrix, and a number of a vector


@dataclass(frozen=True)
class Weighting:
    count_power: float
    context_power: float
    length_power: float  # 1 would give every word the same say in the SVD, and 0 leaves it as it is


ALIKE_WEIGHTING, RELATED_WEIGHTING = Weighting(0.2, 0.6, 0.25), Weighting(0.1, 0.75, 0.0)


@dataclass(frozen=True)
class Sizes:
    words: int
    dimensions: int
    min_context: float
    cells: int

    @classmethod
    def of(cls, counts: Ints, total: int, resources: Resources) -> "Sizes":
        """`counts` are the content words', most frequent first. `total` is the corpus's length."""
        scale = np.log10(max(total, 1))
        min_count = np.interp(scale, [3, 4.5, 6, 7.5, 9], [1, 3, 5, 9, 50]).round()
        words = min(int((counts >= min_count).sum()), MAX_WORDS)
        dimensions = int(np.interp(scale, [3, 4.7, 6, 7.3], [10, 60, 150, 450]))
        words = min(words, resources.room // (2 * NUMBER_BYTES * dimensions))
        min_context = float(np.interp(scale, [4, 5, 6, 7.4], [0.5, 1.5, 2.5, 10]))
        return cls(words, dimensions, min_context, resources.room // (2 * CELL_BYTES))


def build_space(run: Run, batches: list[str], name: str, total: int, resources: Resources) -> dict[str, Any]:
    words = read_table(run.thesaurus / "words.parquet", ["word", "upos", "count", "stop"])
    is_content = ~words["stop"].to_numpy()
    sizes = Sizes.of(words["count"].to_numpy()[is_content], total, resources)
    words = words.slice(0, sizes.words)
    part = np.array([CONTENT.index(upos) for upos in words["upos"].to_pylist()], np.int8)
    if name == ALIKE:
        counts, coordination = dependency_counts(run, sizes, is_content)
        vectors, weights = alike_vectors(counts, coordination, part, sizes.dimensions)
    else:
        streams = matrices.streams([run.harvest("uses", b) for b in batches], words["word"].to_pylist())
        counts = matrices.window_counts(streams, sizes.words, REACH, sizes.cells)
        vectors, weights = reduced(counts.matrix, RELATED_WEIGHTING, min(sizes.dimensions, 400), 2)

    order = np.argsort(part, kind="stable").astype(np.int32)
    rows = np.argsort(order).astype(np.int32)
    space = Space(unit(vectors)[order], order, rows, *_evidence(counts, weights))
    del counts, weights, vectors
    space.save(run.thesaurus, name)
    bounds = offsets_of(np.bincount(part, minlength=len(CONTENT))).tolist()
    groups = {upos: bounds[i : i + 2] for i, upos in enumerate(CONTENT)}
    clusters = find_clusters(space, [order[a:b] for a, b in groups.values()]) if name == ALIKE else []
    return {"groups": groups, "clusters": clusters}


def dependency_counts(
    run: Run, sizes: Sizes, is_content: Flags, column: str = "count"
) -> tuple[Counts, sparse.csr_array]:
    """The words' contexts; and, apart from those, how often two words are coordinated."""
    relations = read_table(run.thesaurus / "relations.parquet")["relation"].to_pylist()
    is_symmetric = np.array([name == SYMMETRIC for name in relations], np.bool_)
    # A verb's pronouns and particles tell much about it. Other stop words tell little.
    of_verb = ("nsubj", "obj", "iobj", "obl", "compound:prt")
    takes_stop_words = np.array([name.partition("/")[0] in of_verb for name in relations], np.bool_)

    def is_context(rows: dict[str, Any]) -> Flags:
        telling = is_content[rows["collocate"]] | takes_stop_words[rows["relation"]]
        common: Flags = rows["context_count"] >= sizes.min_context
        return common & telling & ~is_symmetric[rows["relation"]]

    def is_coordination(rows: dict[str, Any]) -> Flags:
        kept: Flags = is_symmetric[rows["relation"]] & (rows["collocate"] < sizes.words)
        return kept

    path = run.thesaurus / "counts.parquet"
    pairs = matrices.stored_counts(path, column, sizes.words, is_coordination, sizes.cells)
    layout = (pairs.matrix.data, (pairs.contexts & 0xFFFFFFFF)[pairs.matrix.indices], pairs.matrix.indptr)
    coordination = sparse.csr_array(layout, (sizes.words, sizes.words))
    return matrices.stored_counts(path, column, sizes.words, is_context, sizes.cells), coordination


def alike_vectors(
    counts: Counts, coordination: sparse.csr_array | None, part: Ints, dimensions: int
) -> tuple[Floats, sparse.csr_array]:
    vectors, weights = reduced(counts.matrix, ALIKE_WEIGHTING, dimensions, 3)
    vectors = unit(vectors)
    for group in (np.flatnonzero(part == upos) for upos in np.unique(part)):
        # What all nouns have in common says nothing about any two of them.
        vectors[group] -= vectors[group].sum(axis=0) / (len(group) + 10)
    return vectors if coordination is None else contrasted(unit(vectors), coordination), weights


def reduced(
    counts: sparse.csr_array, weighting: Weighting, dimensions: int, passes: int
) -> tuple[Floats, sparse.csr_array]:
    """The words' vectors, without the singular values; and the weights that they come from."""
    weights = ppmi(counts, weighting.count_power, weighting.context_power)
    if not weights.nnz:
        return np.zeros((counts.shape[0], 1), np.float32), weights
    scaled = weights.tocsc()
    lengths = np.sqrt(weights.power(2).sum(axis=1))
    scaled.data /= (np.maximum(lengths, 1e-6) ** weighting.length_power).astype(np.float32)[scaled.indices]
    # With as many dimensions as words, every word would be at a right angle to every other.
    return truncated_svd(scaled, max(1, min(dimensions, counts.shape[0] // 4)), passes)[0], weights


def unit(vectors: Floats) -> Floats:
    """In place. A word without contexts keeps a zero vector, and is like nothing."""
    lengths = np.sqrt(np.einsum("ij,ij->i", vectors, vectors))[:, None]
    vectors *= (lengths > 1e-6) / np.maximum(lengths, 1e-6)
    return vectors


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
