"""A table as an Excel workbook, laid out for reading. Text is never a formula, a link or a date."""

import tempfile
from collections.abc import Iterable
from datetime import datetime
from itertools import chain, islice
from typing import IO, Any

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from lexkin.vocabularies.tables.roles import AS_EXPORTED
from lexkin_semantics.notices import notify

SHEET_ROWS = 1_048_575  # below the headings; Excel has no more
LONGEST_CELL = 32_767  # in UTF-16 units
WIDEST, WIDEST_NAME = 64, 34  # columns, in characters
SENTENCE_WORDS = 6  # a column whose lines have more on average holds sentences
_MEASURED_ROWS = 500
_MADE = datetime(1980, 1, 1)  # as its parts have, so that the same table gives the same bytes
_HEADING = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#16324F", "valign": "vcenter"}


def write_workbook(file: IO[bytes], parts: Iterable[Any]) -> None:
    """Write one or more Arrow tables. What does not fit on one sheet goes on to the next."""
    rest = iter(parts)
    first = next(rest)
    names = first.column_names
    rows = (
        row
        for part in chain([first], rest)
        for row in zip(*(column.to_pylist() for column in part.columns), strict=True)
    )
    with tempfile.TemporaryDirectory(prefix="lexkin-") as folder:
        book = Workbook(file, {"constant_memory": True, "tmpdir": folder, "use_zip64": True})
        book.set_properties({"created": _MADE})
        start = list(islice(rows, min(_MEASURED_ROWS, SHEET_ROWS)))
        widths = [_width(name, [row[at] for row in start]) for at, name in enumerate(names)]
        while True:
            _add_sheet(book, names, widths, islice(chain(start, rows), SHEET_ROWS))
            if not (start := list(islice(rows, 1))):
                break
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None  # the OSError, such as a full disk


def _width(name: str, values: list[Any]) -> int:
    """Wide enough for the heading with its filter's button, and for nine lines in ten."""
    lines = [line for value in values if value for line in str(value).splitlines()]
    usual = sorted(map(len, lines))[len(lines) * 9 // 10] if lines else 0
    has_sentences = sum(len(line.split()) for line in lines) > SENTENCE_WORDS * len(lines)
    return max(len(name) + 4, min(usual + 3, WIDEST if has_sentences else WIDEST_NAME))


def _add_sheet(book: Any, names: list[str], widths: list[int], rows: Iterable[Any]) -> None:
    sheet, heading = book.add_worksheet(), book.add_format(_HEADING)
    # With the format `@`, a cell stays text when it is edited too.
    text = book.add_format({"text_wrap": True, "valign": "top", "num_format": "@"})
    number, at = book.add_format({"valign": "top"}), 0
    unwrapped = book.add_format({"num_format": "@"})  # or a hidden cell would make its row tall
    styles = [unwrapped if name == AS_EXPORTED else text for name in names]
    sheet.set_row(0, 22)
    for column, (name, width) in enumerate(zip(names, widths, strict=True)):
        sheet.set_column(column, column, width, styles[column], {"hidden": name == AS_EXPORTED})
        _write_text(sheet, 0, column, name, heading)
    for at, row in enumerate(rows, 1):
        for column, value in enumerate(row):
            if value and isinstance(value, str):
                _write_text(sheet, at, column, value, styles[column])
            elif isinstance(value, int | float):
                sheet.write_number(at, column, value, number)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, at, len(names) - 1)
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if len(text) > LONGEST_CELL // 2 and len(units := text.encode("utf-16-le")) > 2 * LONGEST_CELL:
        notify(f"a workbook's cell holds {LONGEST_CELL:,} characters, so longer text was cut short")
        text = units[: 2 * (LONGEST_CELL - 1)].decode("utf-16-le", "ignore") + "…"
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take it for markup of its own, and write it unescaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)
