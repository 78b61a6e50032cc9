"""The links between concepts: broader ones, related ones and opposites."""

from collections import defaultdict
from collections.abc import Iterable

from lexkin_semantics.concepts.labels import Group, Groups
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.decisions.review import Link
from lexkin_shared.settings.choices import RelationType

MIN_PARENT_SCORE = -1.0  # of a proposed parent, as a term

Neighbours = dict[Group, dict[Group, bool]]  # the surest first, with whether the user accepted it


class Hierarchy:
    """`broader` has no cycle. No proposed link is implied by others, or contradicts the user's."""

    def __init__(self, corpus: Corpus, groups: Groups, links: Iterable[Link]) -> None:
        self._corpus = corpus
        self._broader: Neighbours = defaultdict(dict)
        self._related: Neighbours = defaultdict(dict)
        self._opposites: Neighbours = defaultdict(dict)
        for link in sorted(links, key=lambda a: (not a.is_accepted, -a.confidence, a[:2])):
            low, high = groups.of(link.entry), groups.of(link.other)
            if low is high or link.relation == RelationType.NARROWER:
                continue
            if link.relation == RelationType.BROADER:
                if (link.is_accepted or self._is_parent(high)) and low not in self.ancestors(high):
                    self._broader[low].setdefault(high, link.is_accepted)
            elif link.is_accepted or link.relation != RelationType.ALIKE:
                beside = (
                    self._opposites if link.relation == RelationType.OPPOSITE else self._related
                )
                beside[low].setdefault(high, link.is_accepted)
                beside[high].setdefault(low, link.is_accepted)
        self._give_way_to_the_user(groups)

    def _is_parent(self, group: Group) -> bool:
        return max(map(self._corpus.review.score, group.members)) >= MIN_PARENT_SCORE

    def _give_way_to_the_user(self, groups: Groups) -> None:
        """Drop the proposed parents that the user rejected, or that lead to a concept beside."""
        for pair in self._corpus.review.rejected_pairs([RelationType.BROADER]):
            low, high = map(groups.of, pair)
            if self._broader[low].get(high) is False:
                del self._broader[low][high]
        for low, others in (*self._related.items(), *self._opposites.items()):
            for high in (other for other, is_accepted in others.items() if is_accepted):
                for step in self.ancestors(low, with_itself=True):
                    self._broader[step] = {
                        parent: is_accepted
                        for parent, is_accepted in self._broader[step].items()
                        if is_accepted or high not in self.ancestors(parent, with_itself=True)
                    }

    def ancestors(self, group: Group, with_itself: bool = False) -> list[Group]:
        found = [group]
        for below in found:  # it grows
            found += [above for above in self._broader.get(below, ()) if above not in found]
        return found if with_itself else found[1:]

    def broader(self, group: Group) -> list[Group]:
        parents = self._broader.get(group, {})
        implied = {above for parent in parents for above in self.ancestors(parent)}
        return [p for p, is_accepted in parents.items() if is_accepted or p not in implied]

    def related(self, group: Group) -> list[Group]:
        opposites = self._opposites.get(group, ())
        return [other for other in self._beside(group, self._related) if other not in opposites]

    def opposites(self, group: Group) -> list[Group]:
        return self._beside(group, self._opposites)

    def _beside(self, group: Group, neighbours: Neighbours) -> list[Group]:
        """None lies above or below it."""
        above = self.ancestors(group)
        others = neighbours.get(group, ())
        return [o for o in others if o not in above and group not in self.ancestors(o)]
