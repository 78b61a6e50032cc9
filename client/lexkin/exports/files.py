"""Output files. One that already exists is replaced only by a whole new one."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib import import_module
from io import TextIOWrapper
from pathlib import Path
from typing import IO

from lexkin.exports.file_types import COMPRESSED
from lexkin_semantics.store.storage import atomic
from lexkin_shared.errors import InputError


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
def binary_file(out: Path) -> Iterator[IO[bytes]]:
    if str(out) != "-":
        with _replacing(out) as path, path.open("wb") as file:
            yield file
    elif sys.stdout.isatty():
        raise InputError("this export is not text; give --out the name of a file")
    else:
        yield sys.stdout.buffer


@contextmanager
def text_file(out: Path) -> Iterator[IO[str]]:
    """It is compressed if its name ends so."""
    if str(out) == "-":
        yield sys.stdout
        return
    with binary_file(out) as file, TextIOWrapper(_packed(file, out), "utf-8", newline="") as text:
        yield text


def _packed(file: IO[bytes], out: Path) -> IO[bytes]:
    if (name := COMPRESSED.get(out.suffix.lower())) is None:
        return file
    module = import_module(name)
    # By default, gzip would record the time and the temporary name.
    packed: IO[bytes] = (
        module.GzipFile("", "wb", 6, file, 0) if name == "gzip" else module.open(file, "wb")
    )
    return packed


def write_lines(out: Path, lines: Iterable[str]) -> None:
    with text_file(out) as file:
        file.writelines(lines)
