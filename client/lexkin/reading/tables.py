"""CSV, TSV and Parquet, as spreadsheets and scripts save them."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from lexkin.reading.encodings import Text
from lexkin.reading.fields import TEXT_NAMES, Row, simplified
from lexkin.reading.records import MAX_RECORD, RECORD_LIMIT, Problem, ReadOptions, Skip, Unreadable
from lexkin.reading.streams import Stream

SEPARATORS = "\t,;|"
SAMPLE = 200  # rows
MAX_TITLE_ROWS = 20
MAX_ROW_LINES = 50_000  # so that a quote that is never closed cannot swallow a large file

Cells = tuple[int, list[str]] | Skip


def delimited_rows(text: Text, extension: str, options: ReadOptions) -> Iterator[Row]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_RECORD))
    declared = re.match(r'"?sep=(.)"?[ \t]*[\r\n]', text.head, re.IGNORECASE)
    separator = declared[1] if declared else _separator(text.head, extension, options)
    rows = islice(_cells(text.lines(), separator), 1 if declared else 0, None)
    first = list(islice(rows, SAMPLE))
    sample = [row for row in first if not isinstance(row, Skip)]
    if not sample:
        yield from (row for row in first if isinstance(row, Skip))
        return
    header_line, names = _header(sample, options)
    for row in chain(first, rows):
        if isinstance(row, Skip):
            yield row
        elif row[0] > header_line and [cell.strip() for cell in row[1]] != names:
            line, cells = row
            if len(names) == 1:  # a single column is often saved without quotes
                cells = [separator.join(cells)]
            if any(cell.strip() for cell in cells[len(names) :]):
                yield Skip(
                    line, Problem.MALFORMED, f"{len(cells)} cells under {len(names)} headings"
                )
            else:
                yield line, dict(zip(names, cells, strict=False))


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


def _names_text(cells: list[str], options: ReadOptions) -> bool:
    wanted = [simplified(options.text_field)] if options.text_field else TEXT_NAMES
    return any(simplified(cell) in wanted for cell in cells)


def _separator(head: str, extension: str, options: ReadOptions) -> str:
    """The one that gives a heading for the text, and else the one that gives the evenest rows."""

    def merit(separator: str) -> tuple[bool, bool, float, bool]:
        found = islice(_cells(io.StringIO(head, newline=""), separator), SAMPLE)
        rows = [row[1] for row in found if not isinstance(row, Skip)] or [[]]
        width, count = Counter(map(len, rows)).most_common(1)[0]
        has_heading = any(_names_text(row, options) for row in rows[:MAX_TITLE_ROWS])
        is_usual = separator == ("," if extension == "csv" else "\t")
        return has_heading, width > 1 and 2 * count > len(rows), count / len(rows), is_usual

    return max(SEPARATORS, key=merit)


def _header(sample: list[tuple[int, list[str]]], options: ReadOptions) -> tuple[int, list[str]]:
    """The last line before the data, and the columns' names: numbers, if there is no header."""

    def filled(cells: list[str]) -> int:
        return sum(bool(cell.strip()) for cell in cells)

    usual = Counter(filled(cells) for _, cells in reversed(sample)).most_common(1)[0][0]
    top = sample[:MAX_TITLE_ROWS]
    full = [row for row in top if filled(row[1]) >= min(usual, max(2, usual - 1))]
    named = [row for row in top if _names_text(row[1], options) and all(map(_is_name, row[1]))]
    line, cells = next(iter([row for row in named if row in full] or named or full))
    if not all(map(_is_name, cells)) or not (
        named or any(re.search(r"[^\W\d]", cell) for cell in cells)
    ):
        return line - 1, [str(number) for number in range(1, len(cells) + 1)]
    names: list[str] = []
    for number, cell in enumerate(cells, 1):
        names.append(
            cell.strip() if cell.strip() not in ("", *names) else f"{cell.strip()}{number}"
        )
    return line, names


def _is_name(cell: str) -> bool:
    return len(cell.split()) <= 5 and not cell.strip().endswith((".", "!"))


def parquet_rows(stream: Stream) -> Iterator[Row]:
    """A row's number stands in for its line."""
    import pyarrow
    from pyarrow import parquet

    try:
        with stream.seekable_copy() as source, parquet.ParquetFile(source) as file:
            groups = map(file.metadata.row_group, range(file.num_row_groups))
            stream.budget.check(sum(group.total_byte_size for group in groups))
            batches = (batch.to_pylist() for batch in file.iter_batches(256, use_threads=False))
            yield from enumerate(chain.from_iterable(batches), 1)
    except (pyarrow.ArrowException, UnicodeDecodeError) as error:
        raise Unreadable(Problem.MALFORMED, f"not Parquet: {error}") from error
