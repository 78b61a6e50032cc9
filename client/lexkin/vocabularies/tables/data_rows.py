"""The rows of a sheet that hold data: not its titles, its header or its dividers."""

from itertools import pairwise, takewhile

from lexkin.inputs.lists.quoted_cells import NumberedRow
from lexkin.vocabularies.tables.cells import one_line
from lexkin.vocabularies.tables.sheets import Sheet
from lexkin_semantics.notices import notify
from lexkin_shared.errors import InputError

_FEWEST_DIVIDERS = 3
_FULL = 0.9  # of the rows have a second cell, where a first row without one is a title


def data_rows(sheet: Sheet, header_at: int | None, is_ours: bool) -> list[NumberedRow]:
    """They are all of one width."""
    if header_at is None:
        header, above = [], _titles(sheet.rows)
        rows = sheet.rows[len(above) :]
    else:
        header, above = sheet.rows[header_at][1], sheet.rows[:header_at]
        rows = [row for row in sheet.rows[header_at + 1 :] if not _repeats(row[1], header)]
    if is_ours:  # sorting may have moved the header down
        rows = [row for row in above if len(_filled(row)) > 2] + rows
    elif above and (len(header) < 2 or any(len(_filled(row)) > 1 for row in above)):
        title = one_line(_filled(above[0])[0])[:40]
        notify(f"{sheet.place}: lines up to {above[-1][0]} were taken for a title: {title!r}")
    if header and sheet.separator:
        _check_widths(sheet, rows, len(header))
    width = max([len(header), *(len(cells) for _, cells in rows)])
    if width > 1 and not is_ours:
        rows = _without_dividers(sheet, rows)
    return [(line, cells + [""] * (width - len(cells))) for line, cells in rows]


def _filled(row: NumberedRow) -> list[str]:
    return [cell for cell in row[1] if cell.strip()]


def _titles(rows: list[NumberedRow]) -> list[NumberedRow]:
    first = list(takewhile(lambda row: len(_filled(row)) == 1, rows))
    rest = rows[len(first) :] if first else []
    return first if sum(len(_filled(row)) > 1 for row in rest) > _FULL * len(rest) else []


def _repeats(cells: list[str], header: list[str]) -> bool:
    """A header may stand again on each page. A list may well have the term `term`."""
    is_alike = len(header) > 1 and cells[0].strip() == header[0].strip()
    return is_alike and [*map(str.strip, cells)] == [*map(str.strip, header)]


def _check_widths(sheet: Sheet, rows: list[NumberedRow], width: int) -> None:
    for line, cells in rows:
        if any(map(str.strip, cells[width:])):
            raise InputError(
                f"{sheet.place}, line {line}: there are {len(cells)} cells under {width} "
                "headings; add a heading, or quote the cell that holds the separator"
            )


def _without_dividers(sheet: Sheet, rows: list[NumberedRow]) -> list[NumberedRow]:
    """Lone letters divide a glossary, if each begins the row below it."""
    lines = {
        row[0]
        for row, below in pairwise(rows)
        if len(row[1][0].strip()) == 1
        and row[1][0].isupper()
        and len(_filled(row)) == 1 < len(_filled(below))
        and below[1][0].strip().upper().startswith(row[1][0].strip())
    }
    if len(lines) < _FEWEST_DIVIDERS:
        return rows
    notify(f"{sheet.place}: {len(lines)} rows with only a letter of the alphabet were passed over")
    return [row for row in rows if row[0] not in lines]
