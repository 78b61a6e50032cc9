"""Look rows up in a large Parquet file."""

import bisect
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from pyarrow import parquet

Columns = dict[str, Any]
CACHED = 8  # reads of one table
MAX_HELD = 2_000_000  # rows
LAST_CHARACTER = "\U0010ffff"


def between(table: Any, column: str, low: str, high: str) -> Any:
    """The rows from `low` up to `high` of an Arrow table that is sorted by this column."""
    cells = table[column]
    start, stop = (bisect.bisect_left(cells, s, key=lambda cell: cell.as_py()) for s in (low, high))
    return table.slice(start, stop - start)


def _read_groups(path: Path, metadata: Any, first: int, stop: int) -> Any:
    with parquet.ParquetFile(path, metadata=metadata) as file:
        return file.read_row_groups(range(first, stop), use_threads=False)


def _keyed(table: Any) -> tuple[Any, np.ndarray]:
    return table, table.column(0).to_numpy()


class SortedTable:
    """A Parquet file sorted by its first column, of which a look-up reads only a few row groups."""

    def __init__(self, path: Path) -> None:
        self._path, self._metadata = path, parquet.read_metadata(path)
        groups = map(self._metadata.row_group, range(self._metadata.num_row_groups))
        found = (group.column(0).statistics for group in groups)
        ranges = [known for known in found if known and known.has_min_max]
        self._lows, self._highs = [r.min for r in ranges], [r.max for r in ranges]
        self._groups = lru_cache(CACHED)(partial(_read_groups, path, self._metadata))
        self._held: tuple[Any, np.ndarray] | None = None

    def rows(self, key: int) -> dict[str, Any]:
        """The columns of the rows with this key, as arrays."""
        table = self.table(key)
        return {name: table[name].to_numpy() for name in table.column_names}

    def table(self, key: int) -> Any:
        """The rows with this key, as an Arrow table."""
        first, stop = bisect.bisect_left(self._highs, key), bisect.bisect_right(self._lows, key)
        table, keys = self._held or _keyed(self._groups(first, stop))
        start, stop = keys.searchsorted(np.array([key, key + 1], keys.dtype))
        return table.slice(start, stop - start)

    def hold(self) -> None:
        """Keep all of it in memory, unless it is very large."""
        if self._metadata.num_rows <= MAX_HELD:
            groups = _read_groups(self._path, self._metadata, 0, self._metadata.num_row_groups)
            self._held = _keyed(groups)

    def starting(self, key: int, names: list[str]) -> Iterator[Columns]:
        """These columns and the key's, of all the rows from this key on, a row group at a time."""
        with parquet.ParquetFile(self._path, metadata=self._metadata) as file:
            names = [file.schema.names[0], *names]
            for group in range(bisect.bisect_left(self._highs, key), len(self._highs)):
                table = file.read_row_group(group, names, use_threads=False)
                start = np.searchsorted(table.column(0).to_numpy(), key)
                yield {name: table[name].slice(start).to_numpy() for name in names}

    def matching(self, wanted: Mapping[str, Sequence[int]]) -> dict[str, Any]:
        """The columns of the rows that have one of the wanted values in each of these columns."""
        import duckdb

        from lexkin_semantics.store.database import files

        tests = (f"{name} IN ({', '.join(map(str, values))})" for name, values in wanted.items())
        with duckdb.connect() as database:
            database.execute("SET enable_progress_bar = false")
            query = f"FROM {files([self._path])} WHERE {' AND '.join(tests)}"
            return dict(database.execute(query).fetchnumpy())
