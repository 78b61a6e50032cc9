"""A word's neighbours in an order that keeps similar ones together, and in groups."""

from lexkin_semantics.corpus import asked
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.neighbours.similarity import similar
from lexkin_semantics.results import MapPoint
from lexkin_semantics.store.words import THIN_COUNT

GROUPS = 5


def neighbourhood(corpus: Corpus, text: str, top: int, related: bool) -> list[MapPoint]:
    from scipy.cluster import hierarchy

    # Rare words would crowd the map of a frequent one.
    rarest = min(THIN_COUNT, corpus.words[asked.content_word(corpus, text)].count // 50)
    neighbours = similar(corpus, text, top, related, min_count=rarest)
    if len(neighbours) < 2:
        return [MapPoint(neighbour, 1) for neighbour in neighbours]
    vectors = [
        corpus.vectors.of(asked.content_word(corpus, neighbour.key), related)
        for neighbour in neighbours
    ]
    tree = hierarchy.linkage(vectors, "ward", optimal_ordering=True)
    groups = hierarchy.fcluster(tree, GROUPS, "maxclust")
    return [MapPoint(neighbours[leaf], int(groups[leaf])) for leaf in hierarchy.leaves_list(tree)]
