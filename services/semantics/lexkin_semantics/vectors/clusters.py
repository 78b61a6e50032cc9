"""Groups of words that are alike, each with the contexts that are typical of it."""

from typing import Any

import numpy as np

from lexkin_semantics.store.space import Space
from lexkin_shared.arrays.columns import Ints

MAX_WORDS = 4000  # of each part of speech; the time grows with the square
MIN_CONTEXTS = 8
WORDS_PER_CLUSTER = 9
LABELS = 5


def find_clusters(space: Space, groups: list[Ints]) -> list[Ints]:
    """The words of each cluster, by Ward's method within each group of word ids."""
    from scipy.cluster import hierarchy  # here, since it takes a worker a second to load
    from scipy.spatial.distance import squareform

    clusters = []
    for group in groups:
        words = group[np.diff(space.starts)[group] >= MIN_CONTEXTS][:MAX_WORDS]
        if len(words) < 2:
            continue
        vectors = space.vector(words)
        distances = np.sqrt(np.maximum(2 - 2 * squareform(vectors @ vectors.T, checks=False), 0))
        wanted = max(1, len(words) // WORDS_PER_CLUSTER)
        labels = hierarchy.fcluster(hierarchy.linkage(distances, "ward"), wanted, "maxclust")
        clusters += [words[labels == label] for label in np.unique(labels)]
    return clusters


def described(space: Space, found: list[Ints]) -> list[dict[str, Any]]:
    """The clusters of several words, as they are stored. The tightest come first."""
    clusters: list[dict[str, Any]] = []
    for members in (words for words in found if len(words) > 1):
        total = space.vector(members).sum(axis=0)
        cohesion = (total @ total - len(members)) / (len(members) * (len(members) - 1))
        contexts = _typical(space, members)
        clusters.append(
            {"words": members.tolist(), "cohesion": float(cohesion), "contexts": contexts}
        )
    # A large group of frequent words says more about a corpus than a pair of rare ones.
    return sorted(clusters, key=lambda c: -c["cohesion"] * min(len(c["words"]), 12) ** 0.5)


def _typical(space: Space, members: Ints) -> list[tuple[int, float]]:
    """The contexts that most members have most strongly, with their counts."""
    contexts, counts, weights = map(
        np.concatenate, zip(*map(space.evidence, members.tolist()), strict=True)
    )
    codes, index, sharers = np.unique(contexts, return_inverse=True, return_counts=True)
    best = np.argsort(-np.bincount(index, weights) * (sharers - 0.9), kind="stable")[:LABELS]
    totals = np.bincount(index, counts)
    return [(int(codes[i]), round(float(totals[i]), 1)) for i in best]
