"""From what the user named to a list of files."""

import glob
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from lexkin_shared.errors import InputError
from lexkin_shared.payloads.places import STDIN_NAME, Location, Reach, is_descriptor, is_hidden

STDIN = "-"
_WILDCARD = re.compile(r"[*?[]")


@dataclass(frozen=True)
class Input:
    path: Path
    named: bool  # by the user, rather than found in a folder or by a pattern
    place: Location

    @property
    def name(self) -> str:
        return STDIN_NAME if str(self.path) == STDIN else os.path.normpath(self.path)


def find_inputs(names: Iterable[str | Path]) -> list[Input]:
    """Every file once, in a fixed order. Anything missing is an error before the work starts."""
    found: dict[str, Input] = {}
    for name in map(str, names):
        is_pattern = _is_pattern(name)
        paths = [Path(match) for match in _matches(name)] if is_pattern else [Path(name)]
        if not paths:
            raise InputError(f"no such file: {name}")
        for path in paths:
            is_folder = name != STDIN and path.is_dir()
            for file in _walk(path) if is_folder else [path]:
                given = Input(file, not (is_folder or is_pattern), _place(file))
                first = found.setdefault(given.place.real, given)
                if given.named:
                    found[given.place.real] = replace(first, named=True)
    return list(found.values())


def reach_of(names: Iterable[str | Path]) -> Reach:
    """Where these inputs look for files."""
    reach = Reach()
    for name in map(str, names):
        if not _is_pattern(name):
            bases, pattern = [name], ""
        elif name.endswith("/"):  # it finds only folders
            bases, pattern = _matches(name), ""
        else:
            parts = Path(name).parts
            fixed = next((n for n, part in enumerate(parts) if _WILDCARD.search(part)), len(parts))
            bases, pattern = [str(Path(*parts[:fixed]))], "/".join(parts[fixed:])
            for end in range(fixed, len(parts)):
                folders = _matches(f"{Path(*parts[:end])}/")
                closed = (path for path in folders if not os.access(path, os.R_OK | os.X_OK))
                reach.unlisted.extend(_place(Path(path)).real for path in closed)
        places = (_place(Path(base)) for base in bases)
        reach.scopes.extend([place.path, place.real, pattern] for place in places)
    return reach


def storable(path: str | Path) -> str:
    """The path as valid text. One that is not in the system's encoding stays distinct."""
    return str(path).encode(errors="backslashreplace").decode()


def _is_pattern(name: str) -> bool:
    return name != STDIN and not os.path.lexists(name)


def _matches(pattern: str) -> list[str]:
    return sorted(glob.glob(pattern, recursive=True))  # noqa: PTH207 (it passes over hidden files)


def _place(path: Path) -> Location:
    if str(path) == STDIN:
        return Location.of_stream(STDIN_NAME)
    named, real = os.path.normpath(path.absolute()), os.path.realpath(path)
    if is_descriptor(named):
        return Location.of_stream(named)
    if ".." in path.parts and os.path.realpath(named) != real:  # it climbs out of a link's target
        named = real
    return Location(storable(named), storable(real))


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
