"""Files that appear whole or not at all, so that a task which runs twice changes nothing."""

import json
import os
import secrets
import shutil
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import IO, Any

import numpy as np

UNFINISHED = ".tmp"
LEVEL = 1  # of Zstandard. Level 6 takes twice as long, and saves 2% of a workspace.
_WAITING = 8  # calls to the disk at once; each mostly waits for it
# Within `together`: the temporary files, each with the name that it is to get.
_written: ContextVar[dict[Path, Path] | None] = ContextVar("written", default=None)


@contextmanager
def together() -> Iterator[dict[Path, Path]]:
    """The files written in this block wait for the disk as one, and appear at its end in order."""
    if (outer := _written.get()) is not None:
        yield outer
        return
    token = _written.set(written := dict[Path, Path]())
    try:
        yield written
        _for_each(_sync, list(written))
        for temporary, path in written.items():
            temporary.replace(path)
    finally:
        _written.reset(token)
        for temporary in written:
            temporary.unlink(missing_ok=True)


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """A temporary name, which becomes `path` if the block ends well."""
    temporary = path.with_name(f"{path.name}.{secrets.token_hex(4)}{UNFINISHED}")
    with together() as written:
        try:
            yield temporary
        except BaseException:
            temporary.unlink(missing_ok=True)
            raise
        written[temporary] = path


def _sync(path: Path) -> None:
    with path.open("rb") as file:
        os.fsync(file.fileno())


def _for_each(call: Callable[[Path], None], paths: list[Path]) -> None:
    if len(paths) == 1:
        call(paths[0])
    elif paths:
        with ThreadPoolExecutor(_WAITING) as pool:
            list(pool.map(call, paths))


def version_of(path: Path) -> tuple[int, int, int]:
    """A key for a cache of what a file holds. It changes when the file is replaced."""
    file = path.stat()
    return file.st_ino, file.st_mtime_ns, file.st_size


def write_bytes(path: Path, data: bytes) -> None:
    with atomic(path) as temporary:
        temporary.write_bytes(data)


def link(source: Path, target: Path) -> None:
    """Give a file a second name, or copy it where the file system cannot."""
    try:
        os.link(source, target)  # the file is on the disk already, and a name appears at once
    except OSError:
        with atomic(target) as temporary:
            shutil.copyfile(source, temporary)


def write_json(path: Path, value: object) -> None:
    write_bytes(path, json.dumps(value, indent=1).encode() + b"\n")


def write_array(path: Path, array: np.ndarray) -> None:
    with atomic(path) as temporary, temporary.open("wb") as stream:
        # Not `np.save`, which hides the cause of a failed write, such as a full disk.
        array = np.ascontiguousarray(array)
        np.lib.format.write_array_header_1_0(
            stream, np.lib.format.header_data_from_array_1_0(array)
        )
        stream.write(array.reshape(-1).view(np.uint8).data)


def write_column(path: Path, chunks: Iterable[np.ndarray], size: int, extreme: int) -> None:
    """Write `size` numbers piece by piece, in the smallest type that holds `extreme`."""
    kind = np.min_scalar_type(extreme)
    with atomic(path) as temporary, temporary.open("wb") as stream:
        header = {"descr": kind.str, "fortran_order": False, "shape": (size,)}
        np.lib.format.write_array_header_1_0(stream, header)
        for chunk in chunks:
            stream.write(chunk.astype(kind).data)


def table_of(rows: Sequence[tuple[Any, ...]], schema: Any) -> Any:
    """An Arrow table from rows in the order of the schema's columns."""
    import pyarrow

    columns, number = list(zip(*rows, strict=True)) or [()] * len(schema), pyarrow.int32()
    arrays = [
        pyarrow.array(np.array(column, np.int32) if field.type == number else column, field.type)
        for column, field in zip(columns, schema, strict=True)
    ]
    return pyarrow.table(arrays, schema=schema)


def with_column(table: Any, name: str, column: np.ndarray) -> Any:
    """An Arrow table with these numbers in place of a column's."""
    return table.set_column(table.column_names.index(name), name, [column])


def write_table(path: Path, table: Any, level: int = LEVEL, **options: Any) -> None:
    from pyarrow import parquet

    with atomic(path) as temporary:
        parquet.write_table(
            table,
            temporary.absolute(),
            compression="zstd",
            compression_level=level,
            store_schema=False,
            **options,
        )


def write_scratch(path: Path, table: Any, repeats: bool = False) -> None:
    """Write a table that is read whole and soon deleted. `repeats` says that its strings do."""
    write_table(path, table, use_dictionary=repeats, write_statistics=False)


def read_table(path: Path, columns: list[str] | None = None, **options: Any) -> Any:
    from pyarrow import parquet

    with parquet.ParquetFile(path.absolute(), **options) as file:
        return file.read(columns, use_threads=False)


def row_groups(path: Path) -> Iterator[dict[str, Any]]:
    """A table of numbers as arrays by column, some rows at a time."""
    from pyarrow import parquet

    with parquet.ParquetFile(path.absolute()) as file:
        for group in file.iter_batches(1 << 18, use_threads=False):
            yield {name: group[name].to_numpy() for name in group.schema.names}


def remove(paths: Iterable[Path]) -> None:
    """Delete files and folders, several files at once: each may take the disk milliseconds."""
    listed = list(paths)
    folders = [path for path in listed if path.is_dir()]
    _for_each(partial(Path.unlink, missing_ok=True), list(set(listed) - set(folders)))
    for folder in (path for path in folders if not path.is_symlink()):
        with suppress(OSError):
            inside = [Path(parent, name) for parent, _, names in os.walk(folder) for name in names]
            _for_each(Path.unlink, inside)
        shutil.rmtree(folder, ignore_errors=True)


def try_lock(path: Path, patience: float = 0) -> IO[bytes] | None:
    """An open file that holds the lock until it is closed or the process dies; None if taken."""
    import fcntl  # here, so that a workspace can be read where there is none

    file, deadline = path.open("ab"), time.monotonic() + patience
    while True:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            if time.monotonic() >= deadline:
                file.close()
                return None
            time.sleep(0.05)
        else:
            return file
