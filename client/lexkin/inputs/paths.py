"""From what the user named to a list of files."""

import glob
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from lexkin_shared.errors import InputError

STDIN = "-"
_SYSTEM_FILES = {"__MACOSX", "Thumbs.db", "desktop.ini"}


@dataclass(frozen=True)
class Input:
    path: Path
    named: bool  # by the user, rather than found in a folder or by a pattern


def is_hidden(name: str) -> bool:
    return name.startswith((".", "~$")) or name in _SYSTEM_FILES


def find_inputs(names: Iterable[str | Path]) -> list[Input]:
    """Every file once, in a fixed order. Anything missing is an error before the work starts."""
    found: dict[str, Input] = {}
    for name in map(str, names):
        if name == STDIN or os.path.lexists(name):
            paths, named = [Path(name)], True
        else:
            matches = glob.glob(name, recursive=True)  # noqa: PTH207 (it passes over hidden files)
            paths, named = [Path(match) for match in sorted(matches)], False
            if not paths:
                raise InputError(f"no such file: {name}")
        for path in paths:
            if name != STDIN and path.is_dir():
                found |= {os.path.normpath(file): Input(file, False) for file in _walk(path)}
            else:
                found[os.path.normpath(path)] = Input(path, named)
    return list(found.values())


def _walk(folder: Path) -> Iterator[Path]:
    seen = set()
    unlisted: list[Path] = []
    for parent, folders, files in os.walk(
        folder, onerror=lambda e: unlisted.append(Path(e.filename)), followlinks=True
    ):
        is_workspace = {"inbox", "forests", "runs"} <= set(folders)
        if (real := os.path.realpath(parent)) in seen or is_workspace:
            folders.clear()
            continue
        seen.add(real)
        folders[:] = sorted(name for name in folders if not is_hidden(name))
        paths = (Path(parent, name) for name in sorted(files) if not is_hidden(name))
        # Reading a pipe or a device could wait for ever. A broken link is reported when opened.
        yield from (path for path in paths if path.is_file() or not path.exists())
    yield from unlisted  # opening one fails too, and so it is accounted for
