"""The cells of a small CSV or TSV table, where no fault in the quotes may pass unnoticed.

The `csv` module either drops the quotes of `"smart" phone` or refuses them, and it can't say where
an unclosed quote began.
"""

import re
from collections.abc import Iterator

from lexkin_shared.errors import InputError

NumberedRow = tuple[int, list[str]]  # with the line that it begins on


def split_rows(text: str, separator: str) -> Iterator[NumberedRow]:
    """The rows that are not empty. Quotes that don't enclose a whole cell are part of its text."""
    text = re.sub(r"\r\n?", "\n", text).rstrip("\x1a") + "\n"
    ends, indent = re.escape(separator) + r"\n", "" if separator == "\t" else " *"
    next_cell = re.compile(
        rf'{indent}(?:"(?P<quoted>(?:[^"]|"")*+)" *|(?P<bare>[^{ends}]*+))(?P<end>[{ends}])'
    )
    line = first_line = 1
    cells: list[str] = []
    for cell in next_cell.finditer(text):
        bare = cell["bare"]
        if bare and bare.startswith('"') and bare.count('"') % 2:
            raise InputError(
                f"line {line}: the quote that opens {bare[:40]!r} is not closed at the end of a "
                'cell; close it or remove it, or write it as "" inside a quoted cell'
            )
        cells.append(cell["quoted"].replace('""', '"') if bare is None else bare)
        line += cell[0].count("\n")
        if cell["end"] == "\n":
            if any(map(str.strip, cells)):
                yield first_line, cells
            first_line, cells = line, []
