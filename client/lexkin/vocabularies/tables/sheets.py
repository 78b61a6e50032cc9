"""From a table's bytes to its rows of cells."""

import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from lexkin.inputs.containers import Member
from lexkin.inputs.formats.delimited import SEPARATORS
from lexkin.inputs.formats.table import SPREADSHEET, format_of
from lexkin.inputs.grids import MAX_TITLE_ROWS, SAMPLE
from lexkin.inputs.helpers import Helper
from lexkin.inputs.lists.quoted_cells import NumberedRow, split_rows
from lexkin.inputs.records import ReadOptions, Unreadable
from lexkin.inputs.sources import Source
from lexkin_semantics.notices import notify
from lexkin_shared.errors import InputError

_FENCE = re.compile(r"\A\s*```\w*(?=\n)|(?<=\n)```\s*\Z")  # it was copied out of Markdown
_EVEN = 0.8  # of the rows have one width, if the separator is the right one


class TableFile(NamedTuple):
    name: str
    extension: str
    data: bytes
    is_book: bool  # of sheets, and not text


@dataclass(frozen=True)
class Sheet:
    place: str  # as a message names it
    rows: list[NumberedRow]
    name: str = ""
    separator: str = ""  # only a file of text has one


def sheets_of(file: TableFile, is_heading: Callable[[str], bool]) -> list[Sheet]:
    """Those that are shown and have rows."""
    options = ReadOptions(warn=lambda message: notify(_without_option(message)))
    source = Source.of(file.name, file.extension, file.data, options)
    try:
        found = _of_book(source, file.data) if file.is_book else [_of_text(source, is_heading)]
    except Unreadable as error:
        raise InputError(f"{file.name}: {error}") from error
    return [sheet for sheet in found if sheet.rows]


def _without_option(message: str) -> str:
    """An import has no `--encoding`."""
    return re.sub(
        r"; see --encoding| \(--encoding.*", "; if that is wrong, save it as UTF-8", message
    )


def _of_book(source: Source, data: bytes) -> list[Sheet]:
    is_package = data.startswith(b"PK")
    member = Member(source.name, source.stream, source.extension or "xls", is_package)
    kind, source = format_of(member, source.options)
    if kind is not SPREADSHEET:
        raise InputError(f"{source.name} is not a table; save it as XLSX, ODS, CSV or TSV")
    with Helper() as helper:
        book = helper.read(kind, "cells_by_sheet", source, data).result(source.options)
    found = []
    for name, is_hidden, rows in book:
        place = f"{source.name}, sheet {name!r}" if len(book) > 1 else source.name
        if not is_hidden:
            found.append(Sheet(place, rows, name))
        elif rows:
            notify(f"{place} was passed over, because it is hidden")
    return found


def _of_text(source: Source, is_heading: Callable[[str], bool]) -> Sheet:
    text = _FENCE.sub("", source.whole_text())
    if declared := re.match(r'"?sep=(.)"?[ \t]*(?=\n)', text, re.IGNORECASE):
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = _separator(text[: len(source.text.head)], is_heading)
    try:
        return Sheet(source.name, list(split_rows(text, separator)), separator=separator)
    except InputError as error:
        raise InputError(f"{source.name}, {error}") from error


def _separator(text: str, is_heading: Callable[[str], bool]) -> str:
    """The one that gives most headings, or even rows. A tab leaves a list's commas alone."""

    def merit(separator: str) -> tuple[int, bool, bool]:
        rows: list[list[str]] = []
        with suppress(InputError):  # sound quotes look faulty under the wrong separator
            rows.extend(cells for _, cells in islice(split_rows(text, separator), SAMPLE))
        wide = [cells for cells in rows if len(cells) > 1]
        headings = [sum(map(is_heading, cells)) for cells in rows[:MAX_TITLE_ROWS] if cells[1:]]
        usual = max(Counter(map(len, wide)).values(), default=0)
        is_even = bool(wide) and (separator == "\t" or usual >= _EVEN * len(rows))
        most = max(headings, default=0)
        is_first = bool(rows and rows[0][1:] and any(map(is_heading, rows[0])))
        return most if most > 1 else int(is_first), is_even, separator == "\t"

    return max(SEPARATORS, key=merit)
