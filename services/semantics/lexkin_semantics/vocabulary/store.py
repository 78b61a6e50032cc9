"""The stored vocabulary, open for reading. A record is read when it is asked for."""

import threading
import weakref
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from lexkin_semantics.lookup.label_patterns import closed
from lexkin_semantics.vocabulary import database
from lexkin_semantics.vocabulary.records import Record, Status

BESIDES = ""  # the id of the record whose `kept` has what belongs to no concept

Stamp = tuple[int, str]  # a change's number, and a random text that no other change has


class Vocabulary:
    def __init__(self, path: Path) -> None:
        self.path, self._file = path, _identity(path)
        self._database, self._lock = database.connect(path), threading.Lock()
        weakref.finalize(self, self._database.close)
        self._records: dict[str, Record | None] = {}
        self._has_all = False
        self.stamp = self._stamp()

    def inherit(self, earlier: "Vocabulary", changed: list[str]) -> None:
        """Take over what an earlier state has read, but for the records that have changed."""
        self._records = dict(earlier._records)
        self._records |= {id_: self._read(id_) for id_ in changed}
        self._has_all = earlier._has_all

    def rows(self, query: str, *values: object) -> list[Any]:
        with self._lock, database.explained(self.path):
            return self._database.execute(query, values).fetchall()

    def _stamp(self) -> Stamp:
        last = self.rows("SELECT number, stamp FROM changes ORDER BY number DESC LIMIT 1")
        return last[0] if last else (0, "")

    @property
    def is_current(self) -> bool:
        return self._file == _identity(self.path) and self.stamp == self._stamp()

    @property
    def is_empty(self) -> bool:
        return not self.rows("SELECT 1 FROM concepts LIMIT 1")

    def get(self, id_: str) -> Record | None:
        if id_ not in self._records and not self._has_all:
            self._records[id_] = self._read(id_)
        return self._records.get(id_)

    def _read(self, id_: str) -> Record | None:
        found = self.rows("SELECT record FROM concepts WHERE id = ?", _storable(id_))
        return Record.from_json(found[0][0]) if found else None

    def records(self) -> list[Record]:
        """All of them, the eldest first."""
        if not self._has_all:
            rows = self.rows("SELECT id, record FROM concepts ORDER BY rowid")
            self._records = {id_: Record.from_json(text) for id_, text in rows}
            self._has_all = True
        return [record for id_, record in self._records.items() if record and id_ != BESIDES]

    def ids(self, status: Status, most: int = -1) -> list[str]:
        query = "SELECT id FROM concepts WHERE status = ? AND id <> ? ORDER BY rowid LIMIT ?"
        return [id_ for (id_,) in self.rows(query, status.value, BESIDES, most)]

    def named(self, text: str) -> list[Record]:
        """Those that have this name in any language, whatever its capitals and hyphens."""
        key = _storable(closed(text))
        return self._each(self.rows("SELECT concept FROM names WHERE name = ?", key))

    def starting(self, prefix: str, most: int) -> list[Record]:
        query = "SELECT concept FROM names WHERE name BETWEEN ?1 AND ?1 || char(1114111) LIMIT ?2"
        return self._each(self.rows(query, _storable(closed(prefix)), most))

    def linking_to(self, id_: str, kind: str) -> list[Record]:
        query = "SELECT concept FROM links WHERE target = ? AND kind = ?"
        return self._each(self.rows(query, _storable(id_), kind))

    def _each(self, rows: Iterable[tuple[str]]) -> list[Record]:
        return [record for (id_,) in dict.fromkeys(rows) if (record := self.get(id_))]

    def changed_since(self, stamp: Stamp) -> list[str] | None:
        """The ids of the records that changed, or None if this history has no such change."""
        if not self.rows("SELECT 1 FROM changes WHERE number = ? AND stamp = ?", *stamp):
            return None
        query = (
            "SELECT DISTINCT concept FROM versions INDEXED BY versions_by_change WHERE change > ?"
        )
        return [id_ for (id_,) in self.rows(query, stamp[0])]

    def pending_decisions(self, digest: str) -> bytes | None:
        """What a change that was cut off left to write over the table with this digest."""
        found = self.rows("SELECT decisions FROM pending WHERE replaces = ?", digest)
        return bytes(found[0][0]) if found else None


def _storable(text: str) -> str:
    return text.encode(errors="replace").decode()


def _identity(path: Path) -> int | None:
    try:
        return path.stat().st_ino
    except FileNotFoundError:
        return None
