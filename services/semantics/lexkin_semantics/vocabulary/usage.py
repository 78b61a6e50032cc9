"""What the corpus has of each of the user's concepts.

Finding the labels takes seconds, so the result is kept beside the entries, and catches up with the
vocabulary's history. The file can be deleted. Where it cannot be written, memory takes its place.
"""

import json
import sqlite3
import threading
import weakref
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from lexkin_semantics.store.entries import Entries
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.vocabulary.database import PATIENCE, explained
from lexkin_semantics.vocabulary.finder import Finder, Reach
from lexkin_semantics.vocabulary.records import Record, Status
from lexkin_semantics.vocabulary.store import Vocabulary
from lexkin_shared.arrays.columns import Flags

FORMAT = 1
_MANY = 2000  # records, from which it is quicker to read them all
_TABLES = (
    "used (concept TEXT PRIMARY KEY, status TEXT, count INTEGER, score REAL, reaches TEXT)",
    "claims (concept TEXT, entry INTEGER, status TEXT, PRIMARY KEY (concept, entry)) WITHOUT ROWID",
    "state (number INTEGER, stamp TEXT)",
)
NO_SCORE = -100.0  # of a concept that reaches no entry


class Used(NamedTuple):
    reaches: dict[str, Reach]  # by a name's text; only those that the corpus has

    @property
    def entries(self) -> list[EntryRow]:
        return list(dict.fromkeys(e for reach in self.reaches.values() for e in reach.entries))

    @property
    def loose(self) -> dict[str, int]:
        return self.loose_of(self.reaches)

    def loose_of(self, names: Iterable[str]) -> dict[str, int]:
        """The counts of these names' spellings that no entry has."""
        reaches = (self.reaches[name] for name in names if name in self.reaches)
        return {text: count for reach in reaches for text, count in reach.loose.items()}

    def count(self, entries: Entries) -> int:
        return sum(int(entries.counts[entry]) for entry in self.entries) + sum(self.loose.values())


UNUSED = Used({})


def used_of(
    records: Iterable[Record], finder: Finder, language: str, documents: Flags | None = None
) -> dict[str, Used]:
    """By id, of those that the corpus has. With `documents`, only their loose spellings count."""
    names = {record.id: record.names_in(language) for record in records}
    found = finder.reaches((name for own in names.values() for name in own), documents)
    used = {id_: Used({n.text: found[n] for n in own if n in found}) for id_, own in names.items()}
    return {id_: reached for id_, reached in used.items() if reached.reaches}


class Usage:
    def __init__(self, vocabulary: Vocabulary, entries: Entries, finder: Finder) -> None:
        self.vocabulary, self._entries, self._finder = vocabulary, entries, finder
        self._lock = threading.Lock()
        self._database: sqlite3.Connection | None = None
        self._used: dict[str, Used] = {}

    def renewed(self) -> "Usage":
        """As the vocabulary stands now. What has been read and has not changed is taken over."""
        new = Usage(Vocabulary(self.vocabulary.path), self._entries, self._finder)
        changed = new.vocabulary.changed_since(self.vocabulary.stamp)
        if changed is not None and len(changed) <= _MANY:
            new.vocabulary.inherit(self.vocabulary, changed)
            new._used = dict(self._used)
            for id_ in changed:
                new._used.pop(id_, None)
        return new

    def read_all(self) -> list[Record]:
        """All the records. What the corpus has of them is read with them, which is quicker."""
        records = self.vocabulary.records()
        if len(records) - len(self._used) > _MANY:
            found = {
                id_: _used(text) for id_, text in self._rows("SELECT concept, reaches FROM used")
            }
            self._used |= {record.id: found.get(record.id, UNUSED) for record in records}
        return records

    def prepare(self) -> None:
        """Find the labels now, so that no question has to wait for it."""
        self._rows("SELECT 1")

    def of(self, id_: str) -> Used:
        if id_ not in self._used:
            found = self._rows("SELECT reaches FROM used WHERE concept = ?", id_)
            self._used[id_] = _used(found[0][0]) if found else UNUSED
        return self._used[id_]

    def best(self, status: Status) -> list[str]:
        """The ids of those that the corpus has."""
        query = "SELECT concept FROM used WHERE status = ? ORDER BY score DESC, count DESC, concept"
        return [id_ for (id_,) in self._rows(query, status.value)]

    @cached_property
    def claims(self) -> dict[EntryRow, list[str]]:
        """By entry: the ids of the records with a name that reaches it, but for anchors."""
        return self._by_entry("SELECT entry, concept FROM claims WHERE status <> ?")

    @cached_property
    def anchors(self) -> dict[EntryRow, list[str]]:
        return self._by_entry("SELECT entry, concept FROM claims WHERE status = ?")

    def _by_entry(self, query: str) -> dict[EntryRow, list[str]]:
        found = defaultdict(list)
        for entry, id_ in self._rows(query, Status.ANCHOR.value):
            found[entry].append(id_)
        return dict(found)

    @cached_property
    def accepted(self) -> set[EntryRow]:
        query = "SELECT entry FROM claims WHERE status = ?"
        return {entry for (entry,) in self._rows(query, Status.ACCEPTED.value)}

    @cached_property
    def _is_needless(self) -> bool:
        return self.vocabulary.is_empty

    def _rows(self, query: str, *values: object) -> list[Any]:
        if self._is_needless:
            return []
        with self._lock, explained(self._entries.files.usage):
            if self._database is None:
                self._database = self._open()
                weakref.finalize(self, self._database.close)
            return self._database.execute(query, values).fetchall()

    def _open(self) -> sqlite3.Connection:
        path = self._entries.files.usage
        for _ in ("as it is", "anew"):
            try:
                return self._caught_up(str(path))
            except sqlite3.OperationalError:  # it cannot be written
                break
            except sqlite3.DatabaseError:  # it is damaged
                with suppress(OSError):
                    path.unlink()
        return self._caught_up(":memory:")

    def _caught_up(self, address: str) -> sqlite3.Connection:
        database = sqlite3.connect(address, PATIENCE, isolation_level=None, check_same_thread=False)
        try:
            if self._stamp(database) != self.vocabulary.stamp:
                database.execute("BEGIN IMMEDIATE")
                self._catch_up(database)
                database.execute("COMMIT")
        except BaseException:
            database.close()
            raise
        return database

    @staticmethod
    def _stamp(database: sqlite3.Connection) -> tuple[int, str]:
        is_known = database.execute("PRAGMA user_version").fetchone()[0] == FORMAT
        return database.execute("SELECT * FROM state").fetchone() if is_known else (0, "")

    def _catch_up(self, database: sqlite3.Connection) -> None:
        vocabulary, entries = Vocabulary(self.vocabulary.path), self._entries  # as it is by now
        if (changed := vocabulary.changed_since(self._stamp(database))) is None:
            for table in _TABLES:
                database.execute(f"DROP TABLE IF EXISTS {table.split()[0]}")
                database.execute(f"CREATE TABLE {table}")
            database.execute(f"PRAGMA user_version = {FORMAT}")
        if changed is None or len(changed) > _MANY:
            records = vocabulary.records()  # at once, which is quicker than one by one
        if changed is not None:
            for table in ("used", "claims"):
                database.executemany(f"DELETE FROM {table} WHERE concept = ?", zip(changed))
            records = [record for record in map(vocabulary.get, changed) if record]
        used = used_of(records, self._finder, entries.facts["language"])
        for record in (record for record in records if record.id in used):
            found, status = used[record.id], record.status.value
            score = max((float(entries.scores[e]) for e in found.entries), default=NO_SCORE)
            row = record.id, status, found.count(entries), score, json.dumps(found.reaches)
            database.execute("INSERT INTO used VALUES (?, ?, ?, ?, ?)", row)
            claims = ((record.id, entry, status) for entry in found.entries)
            database.executemany("INSERT INTO claims VALUES (?, ?, ?)", claims)
        database.execute("DELETE FROM state")
        database.execute("INSERT INTO state VALUES (?, ?)", vocabulary.stamp)


def _used(text: str) -> Used:
    reaches = json.loads(text).items()
    return Used(
        {name: Reach(a, b, c, tuple(stretch), d) for name, (a, b, c, stretch, d) in reaches}
    )
