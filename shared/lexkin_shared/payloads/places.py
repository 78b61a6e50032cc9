"""Where a client's files lie, and which of them an input covers."""

from dataclasses import dataclass, field
from fnmatch import fnmatchcase

STDIN_NAME, TEXTS_NAME = "stdin", "<texts>"  # stand for the file of a pipe, and of given strings
_DESCRIPTORS = ("/dev/stdin", "/dev/fd/", "/proc/self/fd/")
_STREAM = "|"  # no absolute path starts with it
_SYSTEM_FILES = {"__MACOSX", "Thumbs.db", "desktop.ini"}


@dataclass(frozen=True)
class Location:
    """A file's two absolute paths. Those of an archive's member go on into the archive."""

    path: str = ""  # as it was named; empty if the place is not known
    real: str = ""  # with every symbolic link resolved

    @classmethod
    def of_stream(cls, name: str) -> "Location":
        return cls(_STREAM + name, _STREAM + name)

    @property
    def is_stream(self) -> bool:
        """Whether it is a pipe or a program's strings, which lie in no folder."""
        return self.path.startswith(_STREAM)


@dataclass(frozen=True)
class Site:
    """Where a client runs."""

    machine: str = ""
    folder: str = ""  # its working directory
    workspace: str = ""  # only a local run knows it


@dataclass(frozen=True)
class Reach:
    """What a request's inputs cover, whether or not a file is still there."""

    # For each input: the path and the real path of a file or a folder, and a pattern below it.
    scopes: list[list[str]] = field(default_factory=list)
    unlisted: list[str] = field(default_factory=list)  # folders that a pattern could not look into


class Coverage:
    """Tells whether the inputs would have found a file at some place."""

    def __init__(self, reach: Reach) -> None:
        self._patterns: dict[str, set[str]] = {}
        for path, real, pattern in reach.scopes:
            for base in (path, real):
                self._patterns.setdefault(base.rstrip("/"), set()).add(pattern)

    def __contains__(self, place: Location) -> bool:
        return any(
            _matches(_parts(pattern), _parts(path[len(base) :]))
            for path in {place.path, place.real} - {""}
            for base in lineage(path)
            for pattern in self._patterns.get(base, ())
        )


def is_hidden(name: str) -> bool:
    return name != ".." and (name.startswith((".", "~$")) or name in _SYSTEM_FILES)


def is_descriptor(name: str) -> bool:
    """Whether this name of a file, such as a shell's `/dev/fd/63`, stands for a pipe."""
    return name.startswith(_DESCRIPTORS)


def lineage(path: str) -> list[str]:
    """The path and every folder or archive above it. The root is the empty string."""
    parts = path.split("/")
    return ["/".join(parts[:end]) for end in range(len(parts), 0, -1)]


def _parts(path: str) -> list[str]:
    return [part for part in path.split("/") if part not in ("", ".")]


def _matches(pattern: list[str], parts: list[str]) -> bool:
    """Whether `glob` finds the path, or a folder or an archive that shows it."""
    if not pattern:
        return not any(map(is_hidden, parts))
    if not parts:
        return False
    is_passed_over = parts[0].startswith(".") and not pattern[0].startswith(".")
    if pattern[0] == "**":
        return _matches(pattern[1:], parts) or (not is_passed_over and _matches(pattern, parts[1:]))
    is_found = not is_passed_over and fnmatchcase(parts[0], pattern[0])
    return is_found and _matches(pattern[1:], parts[1:])
