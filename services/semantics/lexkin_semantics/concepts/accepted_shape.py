"""The links that the user accepted, which no proposed joining of two concepts may undo."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from lexkin_semantics.decisions.review import Link
from lexkin_semantics.store.ids import EntryRow
from lexkin_shared.settings.choices import SAME_MEANING, RelationType


class AcceptedShape:
    def __init__(
        self, links: Iterable[Link], members: Callable[[EntryRow], list[EntryRow]]
    ) -> None:
        """`links` are from both sides. `members` gives the entries of an entry's concept so far."""
        self._members = members
        self._above = defaultdict[EntryRow, set[EntryRow]](set)
        self._below = defaultdict[EntryRow, set[EntryRow]](set)
        self._beside = defaultdict[EntryRow, set[EntryRow]](set)
        for link in (link for link in links if link.is_accepted):
            if link.relation in SAME_MEANING:  # what lies above one name lies above the other
                self._above[link.entry].add(link.other)
                self._below[link.entry].add(link.other)
            elif link.relation == RelationType.BROADER:
                self._above[link.entry].add(link.other)
                self._below[link.other].add(link.entry)
            elif link.relation != RelationType.NARROWER:
                self._beside[link.entry].add(link.other)

    def is_broken_by_joining(self, first: EntryRow, second: EntryRow) -> bool:
        """Whether a concept would then lie above itself, or above one that is beside it."""
        if second in self._members(first):
            return False
        for low, high in ((first, second), (second, first)):
            below, above = self._reached(low, self._below), self._reached(high, self._above)
            if low in above and high not in self._reached(low, self._above):
                return True
            if any(not above.isdisjoint(self._beside.get(entry, ())) for entry in below):
                return True
        return False

    def _reached(self, start: EntryRow, steps: dict[EntryRow, set[EntryRow]]) -> set[EntryRow]:
        found, pending = set[EntryRow](), [start]
        while pending:
            if (entry := pending.pop()) not in found:
                found.add(entry)
                pending += (*self._members(entry), *steps.get(entry, ()))
        return found
