"""Move the vectors of opposites apart. They share their contexts, and so look like synonyms."""

import numpy as np

from lexkin_semantics.store.space import ALIKE, Space, unit
from lexkin_semantics.store.storage import read_table, write_array
from lexkin_semantics.terms.edition import Edition
from lexkin_shared.arrays.columns import Ints

STEP = 0.5  # each of the two gives up half of what they share, which leaves them about unrelated


def write_parted(edition: Edition, opposites: Ints) -> None:
    """Write the words that have an opposite, and the vectors that take the place of theirs.

    `opposites` are pairs of entries.
    """
    space = Space.open(edition.run.thesaurus, ALIKE)
    pairs = read_table(edition.files.table("entries"), ["id"])["id"].to_numpy()[opposites]
    pairs = pairs[(pairs < len(space.rows)).all(axis=1)]
    pairs = np.unique(np.concatenate([pairs, pairs[:, ::-1]]), axis=0)
    words, places, counts = np.unique(pairs[:, 0], return_inverse=True, return_counts=True)
    vector, other = (space.vector(side) for side in pairs.T)
    shared = np.einsum("ij,ij->i", vector, other).clip(min=0)[:, None] * other
    vectors = space.vector(words)
    np.subtract.at(vectors, places, STEP * shared / counts[places, None])
    for path, array in zip(edition.files.parted, (words, unit(vectors)), strict=True):
        write_array(path, array)
