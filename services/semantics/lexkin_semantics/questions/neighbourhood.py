"""A word's neighbours in an order that keeps similar ones together, and in groups."""

from lexkin_semantics.questions.corpus import Corpus
from lexkin_semantics.questions.results import MapPoint
from lexkin_semantics.questions.similarity import similar

GROUPS = 5


def neighbourhood(corpus: Corpus, text: str, top: int, related: bool) -> list[MapPoint]:
    from scipy.cluster import hierarchy

    neighbours, space = similar(corpus, text, top, related), corpus.space(related)
    if len(neighbours) < 2:
        return [MapPoint(neighbour, 1) for neighbour in neighbours]
    vectors = [space.vector(corpus.find(neighbour.key)) for neighbour in neighbours]
    tree = hierarchy.linkage(vectors, "ward", optimal_ordering=True)
    groups = hierarchy.fcluster(tree, GROUPS, "maxclust")
    return [MapPoint(neighbours[leaf], int(groups[leaf])) for leaf in hierarchy.leaves_list(tree)]
