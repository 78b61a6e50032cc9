"""Which of the corpus's files a request sends again, under whatever name, and which it lacks."""

import os
import socket
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache
from itertools import chain, count
from pathlib import Path

from lexkin_semantics.store.older import documents as older
from lexkin_semantics.store.origins import Source
from lexkin_shared.payloads.places import Coverage, Location, Reach, Site


@dataclass(frozen=True)
class Overlap:
    """A stored file's documents, and those of them whose text the request has too."""

    documents: int = 0
    sent_again: int = 0


@dataclass(frozen=True)
class Recognition:
    names: list[str]  # of the sent files, as the corpus knows them
    sources: dict[str, Source]  # all of the corpus's, by name
    absent: list[str]  # those that the inputs cover, and no longer have


class _Proof(Enum):
    """What it takes to believe that some files have moved."""

    NONE = auto()
    A_FILE = auto()  # one of them is sent from its new place
    MOST_TEXT = auto()  # and most of their documents have the same text there


@dataclass(frozen=True)
class _Move:
    """Where some stored files would be now, by name."""

    places: dict[str, Location]
    proof: _Proof


def recognise(
    stored: Sequence[Source],
    sent: Sequence[Source],
    site: Site,
    reach: Reach,
    overlaps: Mapping[str, Overlap],
) -> Recognition:
    """Pair each sent file with at most one stored file. docs/input.md gives the rules."""
    pairing, coverage = _Pairing(stored, sent), Coverage(reach)
    pairing.accept(pairing.at({source.name: source.place for source in stored}))
    by_name = pairing.by_name()
    pairing.accept(by_name)
    absent = {name: old.place for name, old in pairing.stored.items() if old.place in coverage}

    for move in _moves(stored, sent, site) if pairing.stored else ():
        pairs = pairing.at(move.places)
        covered = {
            name: place
            for name, place in move.places.items()
            if name in pairing.stored and place in coverage
        }
        if move.proof == _Proof.MOST_TEXT:
            counted = {name: overlaps.get(name, Overlap()) for name in {*pairs.values(), *covered}}
            same = sum(counted[name].sent_again for name in pairs.values())
            is_believed = 2 * same > sum(overlap.documents for overlap in counted.values())
        else:
            is_met = any(move.places.get(name) == sent[n].place for n, name in by_name.items())
            is_believed = move.proof == _Proof.NONE or bool(pairs) or is_met
        if is_believed:
            pairing.accept(pairs)
            absent = covered | absent

    sources = {source.name: source for source in stored}
    absent = {name: place for name, place in absent.items() if name in pairing.stored}
    for name, place in absent.items():  # so that a later `--sync` finds them where they would be
        old = sources[name]
        sources[name] = replace(old, place=place, site=site if old.site.folder else old.site)
    names = []
    for number, file in enumerate(sent):
        name = pairing.names.get(number) or _free_name(file, sources)
        known = sources.get(name, Source(name))
        sources[name] = replace(known, place=file.place, site=site) if file.place.path else known
        names.append(name)
    return Recognition(names, sources, list(absent))


class _Pairing:
    """The stored and the sent files that have no partner yet."""

    def __init__(self, stored: Sequence[Source], sent: Sequence[Source]) -> None:
        self.stored = {source.name: source for source in stored}
        self.names: dict[int, str] = {}  # the partners, by the number of the sent file
        self._sent = dict(enumerate(sent))

    def at(self, places: Mapping[str, Location]) -> dict[int, str]:
        """The pairs that there are if the stored files lie at these places.

        The path comes before the real path, so that a link which now leads to a new version
        replaces the old one.
        """
        free = {name: place for name, place in places.items() if name in self.stored and place.path}
        pairs: dict[int, str] = {}
        for new_key, old_key in (("path", "path"), ("real", "real"), ("real", "path")):
            by_path = {getattr(place, old_key): name for name, place in free.items()}
            for number, file in self._sent.items():
                if number not in pairs and (
                    name := by_path.pop(getattr(file.place, new_key), None)
                ):
                    pairs[number] = name
                    del free[name]
        return pairs

    def by_name(self) -> dict[int, str]:
        """The pairs of one name, where an earlier release did not say where the file lies."""
        numbers = {
            file.name: number
            for number, file in reversed(self._sent.items())
            if (old := self.stored.get(file.name)) and not (old.site.folder and file.place.path)
        }
        return {number: name for name, number in numbers.items()}

    def accept(self, pairs: Mapping[int, str]) -> None:
        for number, name in pairs.items():
            self.names[number] = name
            del self._sent[number], self.stored[name]


def _moves(stored: Sequence[Source], sent: Sequence[Source], now: Site) -> Iterator[_Move]:
    """The ways in which the stored files may have come to lie elsewhere, the surest first."""
    if not now.folder:
        return
    disk, by_site = _Disk(now), dict[Site, list[Source]]()
    for source in stored:
        if not source.place.is_stream:
            by_site.setdefault(source.site, []).append(source)
    older_files = by_site.pop(Site(), [])

    for then, sources in by_site.items():
        if then.workspace and now.workspace not in ("", then.workspace):
            along = [s for s in sources if not disk.stayed_behind(s.place.path, then.workspace)]
            yield _Move(_shifted(along, then.workspace, now.workspace), _Proof.NONE)
    for then, sources in by_site.items():
        if then.folder != now.folder:
            if disk.is_lost(then):
                gone = [source for source in sources if not disk.has(source.place.real)]
                yield _Move(_shifted(gone, then.folder, now.folder), _Proof.A_FILE)
            yield _Move(_shifted(sources, then.folder, now.folder), _Proof.MOST_TEXT)

    unplaced = [source for source in older_files if not source.name.startswith("/")]
    absolute = {s.name: s.name for s in older_files if s.name.startswith("/")}
    yield _Move(disk.places(absolute), _Proof.NONE)
    for folder in [now.folder, str(Path(now.workspace).parent)] if now.workspace else [now.folder]:
        yield _Move(disk.places(older.seen_from(folder, unplaced)), _Proof.A_FILE)
    paths = (path for file in sent for path in (file.place.path, file.place.real))
    for folder in older.likely_folders(unplaced, paths) if unplaced else ():
        yield _Move(disk.places(older.seen_from(folder, unplaced, climbs=False)), _Proof.MOST_TEXT)


def _shifted(sources: Sequence[Source], old: str, new: str) -> dict[str, Location]:
    """The places that lie to the new folder as the files did to the old one."""

    def shifted(path: str) -> str:
        return os.path.normpath(f"{new.rstrip('/')}/{os.path.relpath(path, old)}")

    return {s.name: Location(shifted(s.place.path), shifted(s.place.real)) for s in sources}


class _Disk:
    """The client's file system, as far as this worker shares it. In a local run it does."""

    def __init__(self, client: Site) -> None:
        self._client, self._exists = client, cache(os.path.exists)
        self._is_shared = client.machine == socket.gethostname() and self._exists(client.folder)

    def has(self, path: str) -> bool:
        return self._is_shared and self._exists(path)

    def is_lost(self, site: Site) -> bool:
        """Whether the client no longer has that working directory."""
        if self._is_shared:
            return not self.has(site.folder)
        return site.machine != self._client.machine

    def stayed_behind(self, path: str, workspace: str) -> bool:
        """Whether the workspace has been moved away from there, and the file's folder has not."""
        beside = Path(
            *Path(path).parts[: len(Path(os.path.commonpath([path, workspace])).parts) + 1]
        )
        return self.has(str(beside)) and not self.has(workspace)

    def places(self, paths: Mapping[str, str]) -> dict[str, Location]:
        return {
            name: Location(path, os.path.realpath(path) if self._is_shared else path)
            for name, path in paths.items()
        }


def _free_name(file: Source, taken: Mapping[str, Source]) -> str:
    """A new file's name, or its whole path if another file of the corpus is called so."""
    whole = [] if file.place.is_stream or not file.place.path else [file.place.path]
    numbered = (f"{file.name}#{number}" for number in count(2))
    return next(name for name in chain([file.name], whole, numbered) if name not in taken)
