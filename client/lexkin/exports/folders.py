"""An export that is a folder. It lists its files, so that a later one replaces only those."""

import os
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path, PurePosixPath

from lexkin_semantics.store.storage import write_bytes
from lexkin_shared.errors import InputError

LISTING = "lexkin-files.txt"
_TITLE = "# The files that lexkin wrote here, and will replace; format 1"
_STAGING = ".lexkin-unfinished"


def write_folder(out: Path, files: Iterable[tuple[str, str]]) -> None:
    """Write texts under their relative names. An earlier export goes once all are written."""
    earlier = _earlier_files(out)
    out.mkdir(exist_ok=True)
    _list(out, earlier)
    staging, names = out / _STAGING, set[str]()
    try:
        for name, text in files:
            _check_free(out, name, earlier)
            (staging / name).parent.mkdir(parents=True, exist_ok=True)
            (staging / name).write_bytes(text.encode())
            names.add(name)
        _list(out, earlier | names)  # so that the next export can finish what this one began
        for name in names:
            (out / name).parent.mkdir(parents=True, exist_ok=True)
            (staging / name).replace(out / name)
    finally:
        shutil.rmtree(staging, ignore_errors=True)
    for name in earlier - names:
        (out / name).unlink(missing_ok=True)
    for folder in {(out / name).parent for name in earlier - names}:
        with suppress(OSError):  # it still holds something
            folder.rmdir()
    _list(out, names)


def _earlier_files(out: Path) -> set[str]:
    """Those of the listed files that lie inside the folder. A listing can name no others."""
    if str(out) == "-":
        raise InputError("this export is a folder; give --out its name")
    if not out.parent.is_dir():
        raise InputError(f"cannot write {out}: no such folder")
    if out.exists() and not out.is_dir():
        raise InputError(f"cannot write {out}: it is a file, and this export is a folder")
    if not out.exists() or not any(out.iterdir()):
        return set()
    listing = out / LISTING
    listed = listing.read_text("utf-8", "replace").splitlines() if listing.is_file() else []
    if listed[:1] != [_TITLE]:
        raise InputError(f"cannot write {out}: it holds other files; name a new or empty folder")
    inside = (Path(folder, name) for folder, _, names in os.walk(out) for name in names)
    return {path.relative_to(out).as_posix() for path in inside} & set(listed)


def _check_free(out: Path, name: str, earlier: set[str]) -> None:
    if name in earlier:
        return
    folders = (out / parent for parent in PurePosixPath(name).parents[:-1])
    taken = [path for path in folders if path.is_symlink() or path.is_file()]
    if taken or os.path.lexists(out / name):
        raise InputError(f"cannot write {out}: {[*taken, out / name][0]} is in the way")


def _list(out: Path, names: set[str]) -> None:
    write_bytes(out / LISTING, "\n".join([_TITLE, *sorted(names), ""]).encode())
