"""DuckDB, kept within a worker's share of the machine."""

import errno
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import duckdb

from lexkin_semantics.store.storage import LEVEL, UNFINISHED, atomic

Database = duckdb.DuckDBPyConnection
_BASELINE = 300 << 20  # the interpreter and its libraries


@dataclass(frozen=True)
class Resources:
    memory: int = 4 << 30  # bytes, for the whole worker
    threads: int = 1

    @property
    def room(self) -> int:
        """What is left for data."""
        return max(self.memory - _BASELINE, 128 << 20)


@contextmanager
def connect(resources: Resources, scratch: Path) -> Iterator[Database]:
    """Open a database in memory.

    What does not fit in memory spills into a temporary folder under `scratch`.
    """
    with tempfile.TemporaryDirectory(suffix=UNFINISHED, dir=scratch) as spill:
        config: dict[str, str | bool | int | float | list[str]] = {
            "memory_limit": f"{resources.room // 2}B",
            "threads": resources.threads,
            "temp_directory": spill,
            "preserve_insertion_order": False,
            "autoinstall_known_extensions": False,
        }
        try:
            with duckdb.connect(config=config) as database:
                database.execute("SET enable_progress_bar = false")
                yield database
        except duckdb.IOException as error:
            if os.strerror(errno.ENOSPC) in str(error):
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(scratch)) from error
            raise


def rows_from(result: Database) -> Iterator[tuple[Any, ...]]:
    """A query's rows, of which only a few are in memory at once."""
    while rows := result.fetchmany(10_000):
        yield from rows


def literal(text: object) -> str:
    return "'" + str(text).replace("'", "''") + "'"


def files(paths: Iterable[Path], options: str = "") -> str:
    """SQL that reads these Parquet files, whatever characters their paths hold."""
    escapes = {ord(c): f"[{c}]" for c in "*?["}
    names = ", ".join(literal(str(path.absolute()).translate(escapes)) for path in paths)
    return f"read_parquet([{names}], hive_partitioning = false {options})"


def write_query(database: Database, query: str, path: Path, rows: int = 122_880) -> None:
    """Write a query's result as a Parquet file.

    `rows` in a row group: a look-up by the sort key reads at least one group.
    """
    with atomic(path) as temporary:
        options = f"""FORMAT parquet, COMPRESSION zstd, COMPRESSION_LEVEL {LEVEL},
            ROW_GROUP_SIZE {rows}, WRITE_BLOOM_FILTER false, USE_TMP_FILE false"""
        database.execute(f"COPY ({query}) TO {literal(temporary.absolute())} ({options})")
