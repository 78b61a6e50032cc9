"""Word vectors: counts, then PPMI, then a truncated SVD.

The constants were tuned on SimVerb's development pairs, WordSim-353 and MEN.
"""

from typing import Any

import numpy as np
from scipy import sparse

from lexkin_semantics.store.contexts import Reader, can_extend, extend_contexts, write_contexts
from lexkin_semantics.store.database import Resources
from lexkin_semantics.store.echoes import counted_words
from lexkin_semantics.store.space import ALIKE, Space, unit
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.workspace import Run
from lexkin_semantics.vectors import matrices
from lexkin_semantics.vectors.carried import Carried
from lexkin_semantics.vectors.clusters import described, find_clusters
from lexkin_semantics.vectors.contrast import contrasted
from lexkin_semantics.vectors.folding import FITTED_WORDS
from lexkin_semantics.vectors.matrices import Counts
from lexkin_semantics.vectors.recipe import Recipe, Weighting
from lexkin_semantics.vectors.strongest import strongest_contexts
from lexkin_semantics.vectors.windows import Text, window_counts
from lexkin_semantics.words.links import SYMMETRIC
from lexkin_shared.arrays.columns import Flags, Floats, Ints, intern, offsets_of
from lexkin_shared.arrays.ppmi import ppmi
from lexkin_shared.arrays.svd import truncated_svd
from lexkin_shared.linguistics.tags import CONTENT

KIN_ALIKE, KIN_RELATED = 0.4, 0.7  # the weight of a lemma's other parts of speech
NOUN_CONTRAST = 0.5  # a share: `rivers and streams` are listed more than they are contrasted
REACH = 5  # content words to each side, for relatedness
CENTRE_SMOOTHING = 10  # words at the origin, so that a small group keeps most of its vectors


def build_space(
    run: Run, base: Run | None, name: str, total: int, resources: Resources, is_slight: bool
) -> dict[str, Any]:
    """Write the vectors of one space, and return what questions need to know of it.

    After a change they are carried over from the run that is its `base`. After an addition that
    `is_slight`, so is the evidence of the words that do not move.
    """
    words = _Words(run, name, total, resources)
    carried = Carried(base, run, name, words.counts) if base else None
    if carried and is_slight and can_extend(carried.base.thesaurus, name):
        clusters = _extend(words, carried)
    else:
        clusters = _make(words, carried)
    bounds = offsets_of(np.bincount(words.part, minlength=len(CONTENT))).tolist()
    groups = {upos: bounds[i : i + 2] for i, upos in enumerate(CONTENT)}
    return {"groups": groups, "clusters": clusters, "left_out": words.recipe.left_out}


class _Words:
    """The words that get a vector in one space."""

    def __init__(self, run: Run, name: str, total: int, resources: Resources) -> None:
        table = read_table(run.thesaurus / "words.parquet", ["word", "upos", "stop"])
        self._is_content, counted = ~table["stop"].to_numpy(), counted_words(run)
        self.run, self.name = run, name
        self.recipe = Recipe.of(counted[self._is_content], total, resources)
        self.weighting = self.recipe.alike if name == ALIKE else self.recipe.related
        self._table, self.counts = table[: self.recipe.words], counted[: self.recipe.words]
        self.part = np.array([*map(CONTENT.index, self._table["upos"].to_pylist())], np.int8)

    def contexts(self, only: Flags | None = None) -> Counts:
        """The rows of all but the `only` words are empty."""
        if self.name == ALIKE:
            return dependency_counts(self.run, self.recipe, self._is_content, only=only)
        text = Text.of(self.run.index, int(self._is_content.sum()), self.recipe.words)
        return window_counts(text, self.recipe.words, REACH, self.recipe.cells, only)

    def weighted(self, counts: Counts) -> sparse.csr_array:
        return ppmi(counts.matrix, self.weighting.count_power, self.weighting.context_power)

    def new_vectors(self, counts: Counts) -> tuple[Floats, sparse.csr_array]:
        kin = kinship(self._table["word"].to_pylist(), self.counts)
        if self.name == ALIKE:
            coordination = coordinations(self.run, self.recipe)
            return alike_vectors(counts, coordination, self.part, kin, self.recipe)
        vectors, weights = reduced(counts.matrix, self.weighting)
        return with_kin(unit(vectors), kin, KIN_RELATED), weights

    def saved(
        self, vectors: Floats, starts: Ints, read: Reader, origins: Ints | None = None
    ) -> Space:
        order = np.argsort(self.part, kind="stable").astype(np.int32)
        rows = np.argsort(order).astype(np.int32)
        space = Space(unit(vectors)[order], order, rows, starts, read, origins)
        space.save(self.run.thesaurus, self.name)
        return space


def _make(words: _Words, carried: Carried | None) -> list[dict[str, Any]]:
    """Write the space with all its evidence, and return its clusters."""
    counts = words.contexts()
    if carried:
        vectors = carried.vectors(weights := words.weighted(counts), carried.placed)
        vectors[np.diff(weights.indptr) == 0] = 0
    else:
        vectors, weights = words.new_vectors(counts)
    starts, strongest = strongest_contexts(counts, weights)
    del counts, weights
    space = words.saved(vectors, starts, strongest.between)
    del vectors
    write_contexts(words.run.thesaurus, words.name, strongest)
    if words.name != ALIKE:
        return []
    if carried:
        return described(space, [np.array(c["words"], np.int32) for c in carried.clusters()])
    parts: list[Ints] = [np.flatnonzero(words.part == part) for part in range(len(CONTENT))]
    return described(space, find_clusters(space, parts))


def _extend(words: _Words, carried: Carried) -> list[dict[str, Any]]:
    """Like `_make`, but count only the words that move, and a sample that guides them."""
    anchors = carried.placed[:: len(carried.placed) // FITTED_WORDS + 1]
    is_counted, moved = carried.moves.copy(), np.flatnonzero(carried.moves)
    is_counted[anchors] = True
    weights = words.weighted(counts := words.contexts(is_counted))
    own, more = strongest_contexts(Counts(counts.matrix[moved], counts.contexts), weights[moved])
    folders = words.run.thesaurus, words.name, carried.base.thesaurus
    first = extend_contexts(*folders, carried.recoded, more.between(0, own[-1]))
    sizes, origins = carried.evidence_places()
    sizes[moved], origins[moved] = np.diff(own), first + own[:-1]
    words.saved(carried.vectors(weights, anchors), offsets_of(sizes), carried.space.read, origins)
    return carried.clusters()


def dependency_counts(
    run: Run, recipe: Recipe, is_content: Flags, column: str = "count", only: Flags | None = None
) -> Counts:
    """The words' contexts, apart from coordination."""
    relations = _relations(run)
    is_symmetric = _is_symmetric(run)
    # A verb's pronouns and particles tell much about it. Other stop words tell little.
    of_verb = ("nsubj", "obj", "iobj", "obl", "compound:prt")
    takes_stop_words = np.array([name.partition("/")[0] in of_verb for name in relations], np.bool_)

    def is_context(rows: dict[str, Any]) -> Flags:
        telling = is_content[rows["collocate"]] | takes_stop_words[rows["relation"]]
        common: Flags = rows["context_count"] >= recipe.min_context
        if only is not None:
            common &= only.take(rows["word"], mode="clip")
        return np.asarray(common & telling & ~is_symmetric[rows["relation"]])

    path = run.thesaurus / "counts.parquet"
    return matrices.stored_counts(path, column, recipe.words, is_context, recipe.cells)


def coordinations(run: Run, recipe: Recipe) -> sparse.csr_array:
    """(words, words): how often two are coordinated."""
    is_symmetric = _is_symmetric(run)

    def is_coordination(rows: dict[str, Any]) -> Flags:
        kept: Flags = is_symmetric[rows["relation"]] & (rows["collocate"] < recipe.words)
        return kept

    path = run.thesaurus / "counts.parquet"
    pairs = matrices.stored_counts(path, "count", recipe.words, is_coordination, recipe.cells)
    others = (pairs.contexts & 0xFFFFFFFF)[pairs.matrix.indices]
    return sparse.csr_array((pairs.matrix.data, others, pairs.matrix.indptr), (recipe.words,) * 2)


def _is_symmetric(run: Run) -> Flags:
    return np.array([name == SYMMETRIC for name in _relations(run)], np.bool_)


def _relations(run: Run) -> list[str]:
    return list(read_table(run.thesaurus / "relations.parquet")["relation"].to_pylist())


def alike_vectors(
    counts: Counts,
    coordination: sparse.csr_array,
    part: Ints,
    kin: sparse.csr_array,
    recipe: Recipe,
) -> tuple[Floats, sparse.csr_array]:
    """The vectors of likeness, and the weights that they come from. `part` is by word."""
    vectors, weights = reduced(counts.matrix, recipe.alike)
    vectors = centred(unit(vectors), part)
    vectors[np.diff(weights.indptr) == 0] = 0
    vectors = with_kin(unit(vectors), kin, KIN_ALIKE)
    is_noun = np.isin(part, [CONTENT.index("NOUN"), CONTENT.index("PROPN")])
    strength = recipe.contrast * np.where(is_noun, NOUN_CONTRAST, 1)
    return contrasted(vectors, coordination, strength), weights


def centred(vectors: Floats, part: Ints) -> Floats:
    """Subtract each part of speech's mean, in place: what all nouns share tells no two apart."""
    for group in (np.flatnonzero(part == upos) for upos in np.unique(part)):
        vectors[group] -= vectors[group].sum(axis=0) / (len(group) + CENTRE_SMOOTHING)
    return vectors


def kinship(keys: list[str], counts: Ints) -> sparse.csr_array:
    """(lemmas, words): each word's weight among the words that are spelt like it."""
    lemma, lemmas = intern(key.rpartition("|")[0].lower() for key in keys)
    weights = np.sqrt(counts).astype(np.float32)
    return sparse.csr_array((weights, (lemma, np.arange(len(keys)))), (len(lemmas), len(keys)))


def with_kin(vectors: Floats, kin: sparse.csr_array, weight: float) -> Floats:
    """Move each word towards the others of its spelling, in place.

    So a rare `walk|NOUN` learns from `walk|VERB`, and a mistagged word from its twin.
    """
    shared, lemma = unit(kin @ vectors), kin.tocsc().indices
    for start in range(0, len(vectors), 4096):
        vectors[start : start + 4096] += weight * shared[lemma[start : start + 4096]]
    return unit(vectors)


def reduced(counts: sparse.csr_array, weighting: Weighting) -> tuple[Floats, sparse.csr_array]:
    """The words' vectors, and the weights that they come from."""
    weights = ppmi(counts, weighting.count_power, weighting.context_power)
    if not weights.nnz:
        return np.zeros((counts.shape[0], 1), np.float32), weights
    lengths = np.sqrt(weights.power(2).sum(axis=1))
    scales = (np.maximum(lengths, 1e-6) ** weighting.length_power).astype(np.float32)
    data = weights.data / np.repeat(scales, np.diff(weights.indptr))
    scaled = sparse.csr_array((data, weights.indices, weights.indptr), weights.shape)
    vectors, values = truncated_svd(scaled, weighting.dimensions, weighting.passes)
    vectors *= values**weighting.value_power
    return vectors, weights
