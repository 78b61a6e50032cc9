"""The names from which suggestions are taken, and the short list of them for one term."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from lexkin_semantics.suggestions.index import Index
from lexkin_semantics.suggestions.known_tree import KnownTree
from lexkin_semantics.suggestions.names import Name
from lexkin_semantics.suggestions.neighbours import Neighbours, Vote
from lexkin_semantics.suggestions.pairs import Features, pair_features
from lexkin_semantics.suggestions.sources import Sources
from lexkin_shared.settings.choices import RelationType

NEAREST = 40  # by general meaning, from each list of names


@dataclass
class Candidate:
    name: Name
    concept: int | None  # the user's, by its number
    features: Features
    votes: list[Vote]


class Candidates:
    """The user's concepts and the corpus's good terms, or else the names that were `given`."""

    def __init__(
        self,
        sources: Sources,
        tree: KnownTree,
        terms: Index,
        given: Sequence[str] | None = None,
    ) -> None:
        self._sources, self._tree, self._terms = sources, tree, terms
        self.are_given = given is not None
        self._given = None if given is None else Index(sources, [*map(sources.names.of, given)])
        self._given_as = defaultdict[int, list[Name]](list)  # by concept
        for name in self._given.names if self._given else ():
            for concept in tree.called(name)[:1]:
                self._given_as[concept].append(name)

    def shortlist(
        self, term: Name, relation: RelationType, least: int = 0, also: Sequence[Name] = ()
    ) -> list[Candidate]:
        """With the `least` nearest names, and with those of `also` that are candidates."""
        tree, own, most = self._tree, self._tree.called(term), max(NEAREST, least)
        is_broader = relation == RelationType.BROADER
        neighbours = Neighbours(self._sources, term, tree, self._terms, own) if is_broader else None
        linked = [
            entry
            for entry, links in self._sources.findings.of(term.entries).links.items()
            if any(link.relation != RelationType.NARROWER for link in links)
        ]
        names = [*also, *map(self._sources.names.of_entry, linked)]
        concepts = [high for low in own for high in tree.parents[low]] if is_broader else [*own]
        if neighbours:
            names += map(self._sources.names.of_entry, neighbours.for_entries)
            concepts += neighbours.for_concepts
        if self._given is None:
            names += (self._terms.names[row] for row in self._terms.near(term, most))
            found = [
                (tree.index.names[row], tree.owners[row]) for row in tree.index.near(term, most)
            ]
            found += ((name, concept) for concept in concepts for name in tree.names(concept))
        else:
            rows = [row for name in names for row in self._given.with_key(name.key)]
            names = [self._given.names[row] for row in (*self._given.near(term, most), *rows)]
            if is_broader:  # another of its labels may be the near one
                concepts += (tree.owners[row] for row in tree.index.near(term, most))
            found = [(name, c) for c in concepts for name in self._given_as.get(c, ())]
        pairs = [*found, *((name, next(iter(tree.called(name)), None)) for name in names)]
        is_form = self._sources.names.is_form_of
        others = [pair for pair in dict.fromkeys(pairs) if not is_form(pair[0], term)]
        return self._described(term, others, neighbours)

    def _described(
        self, term: Name, pairs: list[tuple[Name, int | None]], neighbours: Neighbours | None
    ) -> list[Candidate]:
        described = []
        of_pairs = pair_features(self._sources, term, [name for name, _ in pairs])
        for (name, concept), features in zip(pairs, of_pairs, strict=True):
            votes = []
            if neighbours:
                features |= neighbours.features(name, concept)
                votes = neighbours.votes(name, concept)
            described.append(Candidate(name, concept, features, votes))
        return described
