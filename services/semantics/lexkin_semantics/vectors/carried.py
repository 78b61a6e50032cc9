"""What a space of words takes from the run before a change."""

import json
from typing import Any

import numpy as np
from scipy import sparse

from lexkin_semantics.store.echoes import counted_words
from lexkin_semantics.store.space import NEAR, Space, context_code
from lexkin_semantics.store.workspace import Run
from lexkin_semantics.vectors.folding import folded_in
from lexkin_semantics.words.tables import new_ids
from lexkin_shared.arrays.columns import Flags, Floats, Ints

MIN_NEW = 0.2  # of a word's occurrences, from which a change moves its vector
MAX_CELLS = 3_000_000  # of the words that guide it


class Carried:
    """Each word keeps its vector, or moves by as much as is new or gone of it."""

    def __init__(self, base: Run, run: Run, name: str, counts: Ints) -> None:
        """`counts` are those of the words that are to have a vector."""
        self.base, self._name = base, name
        self.space = Space.open(base.thesaurus, name)
        self._relations = np.append(new_ids(base, run, "relations"), NEAR)
        self._new_ids = new_ids(base, run, "words")
        now = self._new_ids[: len(self.space.rows)]
        before = np.flatnonzero((now >= 0) & (now < len(counts)))
        self._old_ids = np.full(len(counts), -1)  # by word, if it had a vector
        self._old_ids[now[before]] = before
        self._vectors = np.zeros((len(counts), self.space.stored.shape[1]), np.float32)
        self._vectors[now[before]] = self.space.vector(before)
        self.placed = np.flatnonzero(self._vectors.any(axis=1))
        self._changed = np.ones(len(counts))
        counted = counted_words(base)[self._old_ids[self.placed]], counts[self.placed]
        self._changed[self.placed] -= np.minimum(*counted) / np.maximum(*counted)
        self.moves: Flags = self._changed >= MIN_NEW

    def vectors(self, weights: sparse.csr_array, anchors: Ints) -> Floats:
        """By word. `weights` need only the rows of the words that move, and of the `anchors`."""
        vectors, has_contexts = self._vectors, np.diff(weights.indptr) > 0
        moved = np.flatnonzero(self.moves & has_contexts)
        if len(moved) and len(anchors):
            anchors = anchors[:: -(-weights.nnz // MAX_CELLS)]
            found = folded_in(weights[moved], weights[anchors], vectors[anchors])
            vectors[moved] += self._changed[moved, None] * (found - vectors[moved])
        return vectors

    def recoded(self, contexts: Ints) -> Ints:
        """The codes that these contexts have now."""
        return context_code(self._relations[contexts >> 32], self._new_ids[contexts & 0xFFFFFFFF])

    def evidence_places(self) -> tuple[Ints, Ints]:
        """By word: the number of its stored contexts, and where they start."""
        space = self.space
        origins = space.starts[:-1] if space.origins is None else space.origins
        sizes, origins = (np.append(c, 0)[self._old_ids] for c in (np.diff(space.starts), origins))
        return sizes, origins

    def clusters(self) -> list[dict[str, Any]]:
        """As they are stored, under the new ids, and without the words that have no vector now."""
        found = []
        for cluster in json.loads(self.base.built(self._name).read_bytes())["clusters"]:
            words = sorted(
                w for w in self._new_ids[cluster["words"]].tolist() if 0 <= w < len(self.moves)
            )
            codes = self.recoded(np.array([code for code, _ in cluster["contexts"]], np.int64))
            contexts = zip(codes.tolist(), (count for _, count in cluster["contexts"]), strict=True)
            if len(words) > 1:
                found.append(cluster | {"words": words, "contexts": list(contexts)})
        return found
