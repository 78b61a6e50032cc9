"""A table as a file of the type that its name asks for."""

import csv
import json
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import pyarrow
from pyarrow import compute, parquet

from lexkin.exports.file_types import TABLE, FileType, Types, file_type
from lexkin.exports.files import binary_file, text_file, write_lines

_FORMULA = r"^([=+\-@\t\r])"


def write_table(out: Path, parts: Iterable[Any], types: Types = TABLE) -> None:
    """Write one or more Arrow tables of one schema."""
    kind, rest = file_type(out, types), iter(parts)
    first = next(rest)
    parts = chain([first], rest)
    match kind:
        case FileType.PARQUET:
            with (
                binary_file(out) as file,  # given a name with a colon, pyarrow would see a URI
                parquet.ParquetWriter(file, first.schema, compression="zstd") as writer,
            ):
                for part in parts:
                    writer.write_table(part)
        case FileType.WORKBOOK:
            from lexkin.exports.workbook import write_workbook

            with binary_file(out) as file:
                write_workbook(file, parts)
        case FileType.JSON:
            rows = (f"{',' if at else ''}\n{row}" for at, row in enumerate(_objects(parts)))
            write_lines(out, chain(["["], rows, ["\n]\n"]))
        case FileType.JSON_LINES:
            write_lines(out, (f"{row}\n" for row in _objects(parts)))
        case _:
            _write_delimited(out, first.column_names, parts, "," if kind == FileType.CSV else "\t")


def _objects(parts: Iterable[Any]) -> Iterator[str]:
    return (json.dumps(row, ensure_ascii=False) for part in parts for row in part.to_pylist())


def _write_delimited(out: Path, names: list[str], parts: Iterable[Any], delimiter: str) -> None:
    with text_file(out) as file:
        rows = csv.writer(file, delimiter=delimiter, lineterminator="\n")
        rows.writerow(_as_text(pyarrow.array(names)).to_pylist())
        for part in parts:
            rows.writerows(
                zip(*(_as_text(column).to_pylist() for column in part.columns), strict=True)
            )


def _as_text(column: Any) -> Any:
    """A leading apostrophe keeps a spreadsheet from running a cell as a formula."""
    is_text = pyarrow.types.is_string(column.type)
    return compute.replace_substring_regex(column, _FORMULA, r"'\1") if is_text else column
