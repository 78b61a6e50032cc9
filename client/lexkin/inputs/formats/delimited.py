"""CSV and TSV, as spreadsheets and scripts save them."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import islice

from lexkin.inputs.fields import Row, documents
from lexkin.inputs.grids import MAX_TITLE_ROWS, SAMPLE, Cells, named_rows, names_text
from lexkin.inputs.records import MAX_RECORD, RECORD_LIMIT, Problem, ReadOptions, Record, Skip
from lexkin.inputs.sources import Source

SEPARATORS = "\t,;|"
MAX_ROW_LINES = 50_000  # so that a quote that is never closed cannot swallow a large file


def records(source: Source) -> Iterator[Record]:
    return documents(rows(source), source.name, source.options)


def rows(source: Source) -> Iterator[Row]:
    text, options = source.text, source.options
    csv.field_size_limit(max(csv.field_size_limit(), MAX_RECORD))
    declared = re.match(r'"?sep=(.)"?[ \t]*[\r\n]', text.head, re.IGNORECASE)
    separator = declared[1] if declared else _separator(text.head, source.extension, options)
    cells = islice(_cells(text.lines(), separator), 1 if declared else 0, None)
    return named_rows(cells, options, separator)


def _cells(lines: Iterable[str | None], separator: str) -> Iterator[Cells]:
    """The rows that are not empty. A line whose quotes make no sense is split as it stands."""
    numbered = enumerate(lines, 1)
    again: deque[tuple[int, str | None]] = deque()
    taken: list[tuple[int, str | None]] = []

    def feed() -> Iterator[str]:
        while len(taken) < MAX_ROW_LINES and (
            item := again.popleft() if again else next(numbered, None)
        ):
            taken.append(item)
            yield (item[1] or "").rstrip("\x1a")

    while True:
        taken.clear()
        try:
            cells = next(
                csv.reader(
                    feed(), delimiter=separator, strict=True, skipinitialspace=separator != "\t"
                ),
                None,
            )
        except csv.Error:
            again.extendleft(reversed(taken[1:]))
            cells = (taken[0][1] or "").rstrip("\r\n").split(separator)
        if cells is None:
            return
        if taken[0][1] is None:
            yield Skip(taken[0][0], Problem.TOO_LARGE, RECORD_LIMIT)
        elif any(cell.strip() for cell in cells):
            yield taken[0][0], cells


def _separator(head: str, extension: str, options: ReadOptions) -> str:
    """The one that gives a heading for the text, and else the one that gives the evenest rows."""

    def merit(separator: str) -> tuple[bool, bool, float, bool]:
        found = islice(_cells(io.StringIO(head, newline=""), separator), SAMPLE)
        rows = [row[1] for row in found if not isinstance(row, Skip)] or [[]]
        width, count = Counter(map(len, rows)).most_common(1)[0]
        has_heading = any(names_text(row, options) for row in rows[:MAX_TITLE_ROWS])
        is_usual = separator == ("," if extension == "csv" else "\t")
        return has_heading, width > 1 and 2 * count > len(rows), count / len(rows), is_usual

    return max(SEPARATORS, key=merit)
