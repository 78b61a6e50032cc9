"""The links between concepts: broader ones, related ones and opposites."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from lexkin_semantics.concepts.labels import Group, Groups
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.decisions.review import Link
from lexkin_semantics.relations.proposals import STATED
from lexkin_semantics.store.entries import Entries
from lexkin_semantics.store.ids import EntryRow
from lexkin_shared.settings.choices import RelationType

# The least score of a parent as a term, and of a parent that a sentence names as the class.
MIN_PARENT_SCORE, MIN_CLASS_SCORE = -1.0, -3.0
# A vague noun, such as `object` or `number`, needs this score, or one of the first places.
MIN_VAGUE_SCORE, FIRST_PLACES = 2.0, 200
# A head with more of its uses in one term is no concept by itself, as `zone` is in `time zone`.
MAX_SHARE = 2 / 3
# Under this confidence, a broader term other than the head is only shown in the entry.
MIN_CONFIDENCE = 0.8

Neighbours = dict[Group, dict[Group, bool]]  # the surest first, with whether the user accepted it


class Hierarchy:
    """`broader` has no cycle. No proposed link is implied by others, or contradicts the user's."""

    def __init__(self, corpus: Corpus, groups: Groups, links: Iterable[Link]) -> None:
        self._review, self._entries = corpus.review, corpus.entries
        self._vague = _vague(corpus.entries)
        self._broader: Neighbours = defaultdict(dict)
        self._related: Neighbours = defaultdict(dict)
        self._opposites: Neighbours = defaultdict(dict)
        links = sorted(links, key=lambda a: (not a.is_accepted, -a.confidence, a[:2]))
        self._heads = {
            link.entry: link.other
            for link in links
            if link.relation == RelationType.BROADER
            and any(source == "head" for source, _ in link.sources)
        }
        count = corpus.review.count
        # The count of a head includes its phrases, but not its closed compounds.
        self._bound = {
            y
            for x, y in self._heads.items()
            if count(x) > MAX_SHARE * count(y) and " " in corpus.entries.base(x)
        }
        for link in links:
            low, high = groups.of(link.entry), groups.of(link.other)
            if low is high or link.relation == RelationType.NARROWER:
                continue
            if link.relation == RelationType.BROADER:
                if link.confidence < MIN_CONFIDENCE and self._heads.get(link.entry) != link.other:
                    continue
                parent = high if link.is_accepted else self._parent(link, groups)
                if parent and low not in self.ancestors(parent, with_itself=True):
                    self._broader[low].setdefault(parent, link.is_accepted)
            elif link.is_accepted or link.relation != RelationType.ALIKE:
                beside = (
                    self._opposites if link.relation == RelationType.OPPOSITE else self._related
                )
                beside[low].setdefault(high, link.is_accepted)
                beside[high].setdefault(low, link.is_accepted)
        self._give_way_to_the_user(groups)

    def _parent(self, link: Link, groups: Groups) -> Group | None:
        """A parent is a concept of the field. A phrase that is none passes a child to its head.

        If there is no such head, a stated class needs less: `market structure`, but not `zone`.
        So does the head of a closed compound, whose score knows nothing of its compounds.
        """
        entry: EntryRow | None = link.other
        while entry is not None and (
            entry in self._bound or not self._is_concept(groups.of(entry), MIN_PARENT_SCORE)
        ):
            entry = self._heads.get(entry)
        if entry is not None:
            return groups.of(entry)
        high = groups.of(link.other)
        is_stated = any(source in STATED for source, _ in link.sources)
        is_head = self._heads.get(link.entry) == link.other
        is_ending = is_head and " " not in self._entries.base(link.entry)
        may_be_weak = is_stated or is_ending
        return high if may_be_weak and self._is_concept(high, MIN_CLASS_SCORE) else None

    def _is_concept(self, group: Group, least_score: float) -> bool:
        review, entries = self._review, self._entries
        return any(
            entry in review.verdicts
            or review.is_new(entry)
            or (
                review.score(entry) >= least_score
                and entry not in self._vague
                and entries.category(entry) != "furniture"
            )
            for entry in group.members
        )

    def _give_way_to_the_user(self, groups: Groups) -> None:
        """Drop the proposed parents that the user rejected, or that lead to a concept beside."""
        for pair in self._review.rejected_pairs([RelationType.BROADER]):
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

    def below(self, group: Group) -> list[Group]:
        """Those that have a link up to it, even one that others imply."""
        return self._below.get(group, [])

    @cached_property
    def _below(self) -> dict[Group, list[Group]]:
        found = defaultdict(list)
        for low, parents in self._broader.items():
            for parent in parents:
                found[parent].append(low)
        return found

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


def _vague(entries: Entries) -> set[EntryRow]:
    """The vague nouns that this field does not make its own."""
    last_placed = np.sort(entries.scores)[-FIRST_PLACES:].min(initial=MIN_VAGUE_SCORE)
    listed = np.array(entries.facts["vague"], np.int64)
    return set(listed[entries.scores[listed] < last_placed].tolist())
