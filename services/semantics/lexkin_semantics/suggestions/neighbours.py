"""Nearness finds a term's siblings, and their parents are likely to be its own."""

import math
from collections import defaultdict
from typing import NamedTuple

from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.suggestions.confidence import probability
from lexkin_semantics.suggestions.index import Index
from lexkin_semantics.suggestions.known_tree import KnownTree
from lexkin_semantics.suggestions.names import Name
from lexkin_semantics.suggestions.pairs import Features, pair_features
from lexkin_semantics.suggestions.sources import Sources
from lexkin_shared.settings.choices import RelationType

SIBLING = "sibling"  # the name of the regression
NEIGHBOURS = 32  # by general meaning, among the user's concepts and among the corpus's terms
HEARD = 20  # the likeliest siblings, whose parents count


class Vote(NamedTuple):
    neighbour: str
    weight: float  # the probability that it is the term's sibling


class Neighbours:
    """The votes for each of the user's concepts, and for each of the corpus's entries."""

    def __init__(
        self, sources: Sources, term: Name, tree: KnownTree, terms: Index, own: list[int]
    ) -> None:
        """`own` are the term's concepts. Neither they nor what lies below them have a vote."""
        self._sources, self._term, self._tree = sources, term, tree
        self.for_concepts = defaultdict[int, list[Vote]](list)
        self.for_entries = defaultdict[EntryRow, list[Vote]](list)
        heard: dict[int, float] = {}
        for row, weight in self._siblings(tree.index):
            concept = tree.owners[row]
            above = tree.above(concept)
            is_own = any(number == concept or number in above for number in own)
            if above and not is_own and concept not in heard and len(heard) < HEARD:
                heard[concept] = weight
                for high in above:
                    self.for_concepts[high].append(Vote(tree.index.names[row].text, weight))
        for row, weight in self._siblings(terms)[:HEARD]:
            name = terms.names[row]
            for entry, links in sources.findings.of(name.entries).links.items():
                for link in links:
                    if link.relation == RelationType.BROADER:
                        self.for_entries[entry].append(Vote(name.text, weight * link.confidence))
        self._total = sum(heard.values())
        self._fits = tree.fits(sources.spaces.general_of([term])[0])
        self._best_fit = max(self._fits.values(), default=0)

    def _siblings(self, index: Index) -> list[tuple[int, float]]:
        """Rows with their probabilities, the likeliest first."""
        sources, term = self._sources, self._term
        rows = [row for row in index.near(term, NEIGHBOURS) if index.names[row].key != term.key]
        weights = sources.resources.regression(SIBLING)
        features = pair_features(sources, term, [index.names[row] for row in rows])
        found = zip(rows, (probability(pair, weights) for pair in features), strict=True)
        return sorted(found, key=lambda sibling: -sibling[1])

    def votes(self, name: Name, concept: int | None) -> list[Vote]:
        """Of the user's concepts, or else of the corpus's terms. The weightiest is first."""
        of_concepts = None if concept is None else self.for_concepts.get(concept)
        return of_concepts or self._of_entries(name)

    def _of_entries(self, name: Name) -> list[Vote]:
        return [vote for entry in name.entries for vote in self.for_entries.get(entry, ())]

    def features(self, name: Name, concept: int | None) -> Features:
        """Of a name as the term's parent."""
        found = [vote.weight for vote in self._of_entries(name)]
        features = {"votes in the corpus": math.sqrt(sum(found))}
        if not self._total:
            return features
        features["placed neighbours"] = math.sqrt(self._total)
        if concept is None:
            return features
        weights = [vote.weight for vote in self.for_concepts.get(concept, ())]
        return features | {
            "votes": math.sqrt(sum(weights)),
            "best vote": math.sqrt(max(weights, default=0)),
            "share of the votes": sum(weights) / self._total,
            "share of its kinds that vote": len(weights) / (self._tree.sizes.get(concept, 0) + 1),
            "its kinds' meaning": self._fits.get(concept, 0),
            "its kinds' meaning, gap": self._fits.get(concept, self._best_fit) - self._best_fit,
            "Y children": math.log1p(self._tree.children[concept]),
        }
