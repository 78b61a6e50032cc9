"""The names and texts in a row's cells, by the habits of their columns."""

import re

from lexkin.vocabularies.tables import cells as plain
from lexkin.vocabularies.tables.languages import language_named
from lexkin.vocabularies.tables.layout import Column, Layout
from lexkin.vocabularies.tables.roles import Role
from lexkin_semantics.notices import notify

OTHER_NAMES = (Role.SYNONYM, Role.ABBREVIATION, Role.VARIANT, Role.DEPRECATED)
_INVERTED = 0.1  # of the terms have a comma, in a table that writes `Acid, acetic`


class Values:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._by_role = {role: layout.having(role) for role in Role}
        self._main = next(iter(self._by_role[Role.TERM]), None)
        terms = layout.cells(self._main) if self._main else []
        has_inverted = sum(", " in term for term in terms) > max(1, _INVERTED * len(terms))
        self._whole = {text for was in layout.exported.values() for text in was.whole}
        self._at_commas = set()
        for column in () if has_inverted or layout.is_ours else layout.having(*OTHER_NAMES):
            cells = layout.cells(column)
            if plain.uses_commas(cells):
                self._at_commas.add(column.at)
                notify(
                    f"{layout.sheet.place}: commas part the names in the column "
                    f"{column.heading!r}; put quotes around a name that holds a comma"
                )

    def columns(self, role: Role) -> list[Column]:
        return self._by_role[role]

    def single(self, role: Role, row: list[str]) -> str:
        """The text of the one column that has this role."""
        if not (columns := self._by_role[role]):
            return ""
        cell, is_free = row[columns[0].at], self._layout.is_ours and role in (Role.ID, Role.TOPIC)
        return plain.one_line(plain.unguarded(cell) if is_free else plain.text_in(cell))

    def language(self, column: Column, row: list[str]) -> str:
        if column.language:
            return column.language
        named = self.single(Role.LANGUAGE, row)
        return (named and language_named(named, is_expected=True)) or self._layout.language

    def names(self, column: Column, row: list[str]) -> list[str]:
        if not (cell := row[column.at]):
            return []
        if self._layout.is_ours:
            return self._in_our_cell(cell, is_one=column is self._main or not self._layout.exported)
        # `None` and `N/A` may well be what a glossary explains.
        is_explained = column is self._main and len(self._by_role[Role.TERM]) == 1
        text = plain.unguarded(cell) if is_explained else plain.text_in(cell)
        return plain.names_in(text, column.at in self._at_commas)

    def _in_our_cell(self, cell: str, is_one: bool) -> list[str]:
        """A line is one name if it was exported so. One that was typed may hold several."""
        lines = plain.lines_in(plain.unguarded(cell))
        return [
            name
            for line in lines
            for name in ([line] if is_one or line in self._whole else _typed(line))
        ]

    def texts(self, column: Column, row: list[str]) -> list[str]:
        cell = row[column.at]
        if self._is_exact(cell):
            parts = re.split(r"\n\s*\n", plain.unguarded(cell))
            return [text for text in map(plain.one_line, parts) if text]
        return [text] if (text := plain.one_line(plain.text_in(cell))) else []

    def _is_exact(self, cell: str) -> bool:
        """Whether it is as the workbook wrote it. Without the hidden column, any cell may be."""
        if not self._layout.is_ours:
            return False
        return "\n" in cell or not self._layout.exported or plain.unguarded(cell) in self._whole


def _typed(line: str) -> list[str]:
    names = plain.names_in(plain.text_in(line), at_commas=True)
    if names != plain.names_in(plain.text_in(line)):
        notify(f"commas part the names in {line!r}; put quotes around a name that holds a comma")
    return names
