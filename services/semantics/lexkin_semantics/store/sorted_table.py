"""Look rows up in a large Parquet file."""

import bisect
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from pyarrow import parquet

Columns = dict[str, Any]
LAST_CHARACTER = "\U0010ffff"


def between(table: Any, column: str, low: str, high: str) -> Any:
    """The rows from `low` up to `high` of an Arrow table that is sorted by this column."""
    cells = table[column]
    start, stop = (bisect.bisect_left(cells, s, key=lambda cell: cell.as_py()) for s in (low, high))
    return table.slice(start, stop - start)


class SortedTable:
    """A Parquet file sorted by its first column, of which a look-up reads only a few row groups."""

    def __init__(self, path: Path) -> None:
        self._path, self._metadata = path, parquet.read_metadata(path)
        groups = map(self._metadata.row_group, range(self._metadata.num_row_groups))
        found = (group.column(0).statistics for group in groups)
        ranges = [known for known in found if known and known.has_min_max]
        self._lows, self._highs = [r.min for r in ranges], [r.max for r in ranges]

    def rows(self, key: int) -> dict[str, Any]:
        """The columns of the rows with this key, as arrays."""
        groups = range(bisect.bisect_left(self._highs, key), bisect.bisect_right(self._lows, key))
        with parquet.ParquetFile(self._path, metadata=self._metadata) as file:
            table = file.read_row_groups(groups, use_threads=False)
        start, stop = np.searchsorted(table.column(0).to_numpy(), [key, key + 1])
        return {
            name: table[name].slice(start, stop - start).to_numpy() for name in table.column_names
        }

    def starting(self, key: int, names: list[str]) -> Iterator[Columns]:
        """These columns and the key's, of all the rows from this key on, a row group at a time."""
        with parquet.ParquetFile(self._path, metadata=self._metadata) as file:
            names = [file.schema.names[0], *names]
            for group in range(bisect.bisect_left(self._highs, key), len(self._highs)):
                table = file.read_row_group(group, names, use_threads=False)
                start = np.searchsorted(table.column(0).to_numpy(), key)
                yield {name: table[name].slice(start).to_numpy() for name in names}

    def matching(self, wanted: Mapping[str, Sequence[int]], joint: str = "AND") -> dict[str, Any]:
        """The columns of the rows that have one of the wanted values in each of these columns.

        With the joint `OR`, one column is enough.
        """
        import duckdb

        from lexkin_semantics.store.database import files

        tests = (f"{name} IN ({', '.join(map(str, values))})" for name, values in wanted.items())
        with duckdb.connect() as database:
            database.execute("SET enable_progress_bar = false")
            query = f"FROM {files([self._path])} WHERE {f' {joint} '.join(tests)}"
            return dict(database.execute(query).fetchnumpy())
