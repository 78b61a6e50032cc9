"""Output files. One that already exists is replaced only by a whole new one."""

import csv
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import IO, Any

import pyarrow
from pyarrow import compute, parquet

from lexkin_semantics.store.storage import atomic
from lexkin_shared.errors import InputError

_FORMULA = r"^([=+\-@\t\r])"


@contextmanager
def _replacing(out: Path) -> Iterator[Path]:
    if not out.parent.is_dir() or out.is_dir():
        raise InputError(
            f"cannot write {out}: " + ("it is a folder" if out.is_dir() else "no such folder")
        )
    if out.is_symlink() or (out.exists() and not out.is_file()):  # such as /dev/stdout
        yield out
    else:
        with atomic(out) as temporary:
            yield temporary


@contextmanager
def text_file(out: Path) -> Iterator[IO[str]]:
    if str(out) == "-":
        yield sys.stdout
    else:
        with _replacing(out) as path, path.open("w", encoding="utf-8", newline="") as file:
            yield file


def write_table(out: Path, parts: Iterable[Any]) -> None:
    """Write one or more Arrow tables: as Parquet or CSV if the name ends so, or else as TSV."""
    rest = iter(parts)
    first = next(rest)
    if out.suffix.lower() == ".parquet":
        with (
            _replacing(out) as path,
            path.open("wb") as stream,  # given a name with a colon, pyarrow would see a URI
            parquet.ParquetWriter(stream, first.schema, compression="zstd") as writer,
        ):
            for part in chain([first], rest):
                writer.write_table(part)
        return
    with text_file(out) as file:
        rows = csv.writer(
            file, delimiter="," if out.suffix.lower() == ".csv" else "\t", lineterminator="\n"
        )
        rows.writerow(_as_text(pyarrow.array(first.column_names)).to_pylist())
        for part in chain([first], rest):
            rows.writerows(
                zip(*(_as_text(column).to_pylist() for column in part.columns), strict=True)
            )


def _as_text(column: Any) -> Any:
    """A leading apostrophe keeps a spreadsheet from running a cell as a formula."""
    is_text = pyarrow.types.is_string(column.type)
    return compute.replace_substring_regex(column, _FORMULA, r"'\1") if is_text else column
