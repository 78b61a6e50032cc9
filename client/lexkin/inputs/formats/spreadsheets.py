"""XLSX, XLS and ODS: each visible sheet is a table, with a document a row."""

import io
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, time
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from lexkin.inputs.fields import Row, documents
from lexkin.inputs.grids import named_rows
from lexkin.inputs.metadata import as_text
from lexkin.inputs.records import WHOLE_FILE, NeedsOption, Record
from lexkin.inputs.sources import Source


def records(source: Source) -> Iterator[Record]:
    """A sheet without a column of text is passed over, if another has one."""
    found, lacking = dict(sheets(source)), dict[str, NeedsOption]()
    for name, rows in found.items():
        place = f"{source.name}/{name}" if len(found) > 1 else source.name
        try:
            for record in documents(rows, place, source.options):
                is_named = record.id or record.line == WHOLE_FILE
                yield record if is_named else replace(record, id=f"{place}:{record.line}")
        except NeedsOption as error:
            lacking[name] = error
    if lacking and len(lacking) == len(found):
        raise next(iter(lacking.values()))
    for name, why in lacking.items():
        source.warn(f"passed over the sheet {name!r}: {why}")


def sheets(source: Source) -> Iterator[tuple[str, list[Row]]]:
    """The name and the rows of each sheet that has any."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(source.stream.whole()))
    for sheet in book.sheets_metadata:
        if (sheet.visible, sheet.typ) == (SheetVisibleEnum.Visible, SheetTypeEnum.WorkSheet):
            own = book.get_sheet_by_name(sheet.name)
            lines = enumerate(own.to_python(), (own.start or (0, 0))[0] + 1)
            cells = ((line, list(map(_as_typed, row))) for line, row in lines)
            filled = (row for row in cells if any(map(str.strip, row[1])))
            if rows := list(named_rows(filled, source.options)):
                yield sheet.name, rows


def _as_typed(cell: Any) -> str:
    if isinstance(cell, datetime) and cell.time() == time():
        cell = cell.date()
    return cell if isinstance(cell, str) else as_text(cell)
