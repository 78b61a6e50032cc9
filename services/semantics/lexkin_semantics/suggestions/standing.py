"""What a term's concept has already, and what may not be suggested for it."""

from lexkin_semantics.concepts.scheme import Scheme
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.suggestions.candidates import Candidate
from lexkin_semantics.suggestions.known_tree import KnownTree
from lexkin_semantics.suggestions.names import Name
from lexkin_shared.settings.choices import SAME_MEANING, RelationType


class Standing:
    """Of one term, in one relation."""

    def __init__(self, scheme: Scheme, tree: KnownTree, term: Name, relation: RelationType) -> None:
        self._scheme, self._tree, self._term = scheme, tree, term
        self._is_broader = relation == RelationType.BROADER
        self._relations = (relation,) if self._is_broader else SAME_MEANING
        self._own = tree.called(term)
        self._above = tree.above(self._own)
        self._entries = self._entries_of(term, self._own)
        self._group = scheme.groups.of(self._entries[0]) if self._entries else None
        review = scheme.review
        self._accepted = {
            link.other: link.relation
            for entry in self._entries
            if entry in review.verdicts or self._own
            for link in review.links(entry)
            if link.is_accepted
        }

    def proposed(self) -> list[EntryRow]:
        """The entries of its other names, or of its parents, among the corpus's concepts."""
        if self._group is None:
            return []
        if self._is_broader:
            found = [parent.preferred for parent in self._scheme.hierarchy.broader(self._group)]
        else:
            found = [*self._group.members, *self._group.names]
        return [entry for entry in found if not self._scheme.review.is_new(entry)]

    def is_accepted(self, candidate: Candidate) -> bool:
        if self._is_broader:
            return self._above.get(candidate.concept) == 1
        return candidate.concept in self._own

    def is_implied(self, candidate: Candidate) -> bool:
        """Whether it lies above one of the parents that the user gave."""
        return self._is_broader and self._above.get(candidate.concept, 0) > 1

    def allows(self, candidate: Candidate) -> bool:
        review, concept = self._scheme.review, candidate.concept
        theirs = self._entries_of(candidate.name, [] if concept is None else [concept])
        written = [*candidate.name.entries[:1], *review.new_terms(candidate.name.text)]
        if any(map(review.is_rejected, written)) or set(written) & set(self._term.entries[:1]):
            return False
        if self.is_accepted(candidate):
            return True
        if any(
            review.rejects(x, y, r) for x in self._entries for y in theirs for r in self._relations
        ):
            return False
        if any(self._accepted.get(y, self._relations[0]) not in self._relations for y in theirs):
            return False
        if concept is not None and not set(self._own).isdisjoint(
            [concept, *self._tree.above([concept])]
        ):
            return False
        if concept in self._above:
            return self._is_broader
        return not (self._is_broader and any(map(self._is_at_or_below, written)))

    def _is_at_or_below(self, entry: EntryRow) -> bool:
        group = self._scheme.groups.of(entry)
        return self._group in self._scheme.hierarchy.ancestors(group, with_itself=True)

    def _entries_of(self, name: Name, concepts: list[int]) -> list[EntryRow]:
        """A decision on one name of a concept holds for the others."""
        of_concepts = (entry for c in concepts for entry in self._tree.concepts[c].entries)
        own = (*name.entries, *self._scheme.review.new_terms(name.text))
        return list(dict.fromkeys([*own, *of_concepts]))
