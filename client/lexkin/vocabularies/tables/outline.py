"""A hierarchy that a table gives by the places of its rows: by levels, or by their numbers."""

from lexkin.vocabularies.tables.cells import text_in
from lexkin.vocabularies.tables.drafts import Draft, Drafts
from lexkin.vocabularies.tables.layout import Column, Layout
from lexkin.vocabularies.tables.roles import Role, level_of
from lexkin.vocabularies.tables.values import Values
from lexkin_semantics.vocabulary.records import PREFERRED, Name


class Outline:
    """It is shown each row in turn: first to `enter`, and then to `place` its concept."""

    def __init__(self, layout: Layout, values: Values, drafts: Drafts) -> None:
        self._values, self._drafts = values, drafts
        levels = layout.having(Role.LEVEL)
        if all(level_of(column.heading) for column in levels):
            levels.sort(key=lambda column: level_of(column.heading))
        self._levels = [c for c in levels if c.language == levels[0].language]
        self._translated = [column for column in levels if column not in self._levels]
        # A single `Level` of 1, 1.1, 1.2, 2 numbers an outline; of 1, 2, 2, 1 it gives depths.
        depths = (cell for column in layout.having(Role.DEPTH) for cell in layout.cells(column))
        self._is_dotted = any("." in _number(text_in(cell)) for cell in depths)
        self._above: list[tuple[int, Draft]] = []
        self._depth: int | None = None

    def enter(self, row: list[str], place: str, has_term: bool) -> list[Name]:
        """Make the concepts above the row's. Its own names are returned, if it has no term."""
        self._depth = None
        if number := _number(self._values.single(Role.DEPTH, row)):
            self._depth = number.count(".") if self._is_dotted else int(number)
        filled = [
            (depth, names)
            for depth, column in enumerate(self._levels)
            if (names := self._names(column, row))
        ]
        if not (filled or (has_term and self._levels)):
            return []
        own_depth, own = (len(self._levels), []) if has_term else filled.pop()
        for depth, names in filled:
            draft = self._drafts.with_term(names[0], place)
            for name in names:
                draft.add(name)
            self._hang(draft, depth)
        self._depth = own_depth
        return own

    def place(self, draft: Draft) -> None:
        if self._depth is not None:
            self._hang(draft, self._depth)

    def _names(self, column: Column, row: list[str]) -> list[Name]:
        twins = (c for c in self._translated if level_of(c.heading) == level_of(column.heading))
        return [
            Name(text, self._values.language(each, row), PREFERRED)
            for each in (column, *twins)
            for text in self._values.names(each, row)
        ]

    def _hang(self, draft: Draft, depth: int) -> None:
        while self._above and self._above[-1][0] >= depth:
            self._above.pop()
        if self._above and self._above[-1][1] is not draft:
            draft.links["broader"].append(self._above[-1][1].id)
        self._above.append((depth, draft))


def _number(text: str) -> str:
    return text.rstrip(".").removesuffix(".0")
