"""What a term's concept has already, and what may not be suggested for it."""

from itertools import product

from lexkin_semantics.concepts.labels import Group
from lexkin_semantics.concepts.layout import Node
from lexkin_semantics.concepts.scheme import Scheme
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.suggestions.candidates import Candidate
from lexkin_semantics.suggestions.known_tree import KnownTree
from lexkin_semantics.suggestions.names import Name
from lexkin_semantics.vocabulary.records import Status
from lexkin_shared.settings.choices import SAME_MEANING, RelationType


class Standing:
    """Of one term, in one relation."""

    def __init__(self, scheme: Scheme, tree: KnownTree, term: Name, relation: RelationType) -> None:
        self._layout, self._review, self._tree = scheme.layout, scheme.review, tree
        self._called = scheme.called
        self._term, self._is_broader = term, relation == RelationType.BROADER
        self._relations = (relation,) if self._is_broader else SAME_MEANING
        layout, own = scheme.layout, tree.called(term)
        self._entries, self._own = self._entries_of(term, own), self._nodes_of(term, own)
        self._parents = [parent for node in self._own for parent in layout.broader(node)]
        self._above = set(layout.with_ancestors(self._parents))
        self._beside = {
            other
            for node, kind in product(self._own, ("related", "opposites"))
            for other in layout.stated_links(node, kind)
        }
        self._accepted = {
            link.other: link.relation
            for entry in self._entries
            for link in scheme.review.links(entry)
            if link.is_accepted
        }

    def had(self) -> list[str]:
        """Its concept's names, or those of its parents."""
        if self._is_broader:
            return [*map(self._layout.label, self._parents)]
        groups = (node for node in self._own if isinstance(node, Group))
        names = [self._review.name(e)[0] for g in groups for e in (*g.members, *g.names)]
        own = (self._tree.concepts[concept] for concept in self._tree.called(self._term))
        return [*names, *(label for concept in own for label in concept.labels)]

    def is_accepted(self, candidate: Candidate) -> bool:
        """Whether the user has said so. To accept a term is not to accept its proposed links."""
        entries, nodes = self._sides(candidate)
        if any(self._accepted.get(entry) in self._relations for entry in entries):
            return True
        if self._is_broader:
            stated = (p for node in self._own for p in self._layout.stated_links(node, "broader"))
            return any(parent in nodes for parent in stated)
        return any(isinstance(node, str) and node in self._own for node in nodes)

    def is_implied(self, candidate: Candidate) -> bool:
        """Whether it lies above a parent that the user gave."""
        is_placed = self._is_broader and any(isinstance(node, str) for node in self._own)
        higher = self._above.difference(self._parents) if is_placed else set()
        return not higher.isdisjoint(self._sides(candidate)[1])

    def allows(self, candidate: Candidate) -> bool:
        review, layout, name = self._review, self._layout, candidate.name
        entries, nodes = self._sides(candidate)
        nodes = nodes or self._called(name.text)  # a rejected concept is not among the known ones
        if (
            any(map(review.is_rejected, self._written(name)[:1]))
            or any(layout.status(node) == Status.REJECTED for node in nodes)
            or (name.entries and name.entries[:1] == self._term.entries[:1])
            or (self._is_broader and any(node in self._own for node in nodes))
        ):
            return False
        if self.is_accepted(candidate):
            return True
        refused = (
            review.rejects(*link) for link in product(self._entries, entries, self._relations)
        )
        if any(refused) or self._accepted.keys() & entries or self._beside.intersection(nodes):
            return False
        if self._is_broader and candidate.features["X ends Y"]:  # by its name it lies below
            return False
        higher = layout.with_ancestors(high for node in nodes for high in layout.broader(node))
        if any(node in higher for node in self._own):
            return False
        # A proposed parent may yet be the same thing, as `union` is for `labor union`.
        return self._is_broader or not any(isinstance(n, str) and n in self._above for n in nodes)

    def _sides(self, candidate: Candidate) -> tuple[list[EntryRow], list[Node]]:
        concepts = [] if candidate.concept is None else [candidate.concept]
        return self._entries_of(candidate.name, concepts), self._nodes_of(candidate.name, concepts)

    def _written(self, name: Name) -> list[EntryRow]:
        return [*name.entries, *self._review.new_terms(name.text)]

    def _entries_of(self, name: Name, concepts: list[int]) -> list[EntryRow]:
        """A decision on one name of a concept holds for the others."""
        of_concepts = (entry for c in concepts for entry in self._tree.concepts[c].entries)
        return list(dict.fromkeys([*self._written(name), *of_concepts]))

    def _nodes_of(self, name: Name, concepts: list[int]) -> list[Node]:
        known = (self._layout.with_id(self._tree.concepts[concept].id) for concept in concepts)
        return [*filter(None, known)] or [*map(self._layout.of, self._written(name)[:1])]
