"""Nearness finds a term's siblings, and their parents are likely to be its own."""

import math
from collections import defaultdict
from typing import NamedTuple

from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.suggestions.index import Index
from lexkin_semantics.suggestions.known_tree import KnownTree
from lexkin_semantics.suggestions.names import Name
from lexkin_semantics.suggestions.pairs import Features, pair_features, probability
from lexkin_semantics.suggestions.sources import Sources
from lexkin_shared.settings.choices import RelationType

SIBLING = "sibling"  # the name of the regression
NEIGHBOURS = 32  # by general meaning, among the user's concepts and among the corpus's terms
HEARD = 12  # the likeliest siblings, whose parents count
FADING = 0.7  # of a vote, with each further step up


class Vote(NamedTuple):
    neighbour: str
    weight: float  # the probability that it is the term's sibling
    steps: int  # from it up to the parent


class Neighbours:
    """The votes for each of the user's concepts, and for each of the corpus's entries."""

    def __init__(
        self, sources: Sources, term: Name, tree: KnownTree, terms: Index, own: list[int]
    ) -> None:
        """`own` are the term's concepts. Neither they nor what lies below them have a vote."""
        self._sources, self._term, self._tree = sources, term, tree
        self.for_concepts = defaultdict[int, list[Vote]](list)
        self.for_entries = defaultdict[EntryRow, list[Vote]](list)
        self._heard: dict[int, float] = {}
        for row, weight in self._siblings(tree.index):
            concept = tree.owners[row]
            above = tree.above([concept])
            is_own = any(number == concept or number in above for number in own)
            if above and not is_own and concept not in self._heard and len(self._heard) < HEARD:
                self._heard[concept] = weight
                for high, steps in above.items():
                    self.for_concepts[high].append(Vote(tree.index.names[row].text, weight, steps))
        for row, weight in self._siblings(terms)[:HEARD]:
            name = terms.names[row]
            for entry, links in sources.findings.of(name.entries).links.items():
                for link in links:
                    if link.relation == RelationType.BROADER:
                        self.for_entries[entry].append(Vote(name.text, weight * link.confidence, 1))
        self._total = sum(self._heard.values())

    def _siblings(self, index: Index) -> list[tuple[int, float]]:
        """Rows with their probabilities, the likeliest first."""
        sources, term = self._sources, self._term
        rows = [row for row in index.near(term, NEIGHBOURS) if index.names[row].key != term.key]
        weights = sources.resources.regression(SIBLING)
        features = pair_features(sources, term, [index.names[row] for row in rows])
        found = zip(rows, (probability(pair, weights) for pair in features), strict=True)
        return sorted(found, key=lambda sibling: -sibling[1])

    def of_entries(self, name: Name) -> list[Vote]:
        return [vote for entry in name.entries for vote in self.for_entries.get(entry, ())]

    def features(self, name: Name, concept: int | None) -> Features:
        """Of a name as the term's parent."""
        found = [vote.weight for vote in self.of_entries(name)]
        features = {"votes in the corpus": math.sqrt(sum(found))}
        if not self._heard:
            return features
        features["placed neighbours"] = math.sqrt(self._total)
        if concept is None:
            return features
        tree, votes = self._tree, self.for_concepts.get(concept, [])
        weights = [vote.weight for vote in votes]
        faded = sum(vote.weight * FADING ** (vote.steps - 1) for vote in votes)
        direct = sum(vote.weight for vote in votes if vote.steps == 1)
        children, total = len(tree.children.get(concept, ())), max(self._total, 1e-6)
        return features | {
            "votes": math.sqrt(sum(weights)),
            "votes, faded": math.sqrt(faded),
            "votes of children": math.sqrt(direct),
            "best vote": math.sqrt(max(weights, default=0)),
            "share of the votes": sum(weights) / total,
            "share of the votes, root": math.sqrt(sum(weights) / total),
            "share of its kinds that vote": len(votes) / (tree.sizes[concept] + 1),
            "a neighbour itself": math.sqrt(self._heard.get(concept, 0)),
            "Y has kinds": children > 0,
            "Y children": math.log1p(children),
            "Y descendants": math.log1p(tree.sizes[concept]),
            "Y at the top": not tree.parents[concept],
        }
