"""`vocabulary.sqlite`: its tables, and how it is opened. docs/workspace.md describes it."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lexkin_semantics.store.storage import atomic
from lexkin_shared.errors import WorkspaceError

FORMAT = 1
PATIENCE = 120  # seconds to wait for someone else's change
_TABLES = f"""
PRAGMA user_version = {FORMAT};
CREATE TABLE concepts (id TEXT NOT NULL UNIQUE, status TEXT NOT NULL, record TEXT NOT NULL);
CREATE TABLE names (name TEXT, concept TEXT, PRIMARY KEY (name, concept)) WITHOUT ROWID;
CREATE TABLE links (
    target TEXT, kind TEXT, concept TEXT, PRIMARY KEY (target, kind, concept)
) WITHOUT ROWID;
CREATE TABLE changes (
    number INTEGER PRIMARY KEY, stamp TEXT NOT NULL, time TEXT NOT NULL, summary TEXT NOT NULL,
    details TEXT NOT NULL, concepts TEXT NOT NULL, decisions TEXT NOT NULL,
    undoes INTEGER, undone INTEGER NOT NULL
);
CREATE TABLE versions (concept TEXT, change INTEGER, before TEXT, PRIMARY KEY (concept, change));
CREATE INDEX versions_by_change ON versions (change);
CREATE TABLE pending (replaces TEXT NOT NULL, decisions BLOB NOT NULL);
"""


@contextmanager
def explained(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        raise WorkspaceError(f"{path} cannot be used: {error}") from error


def create(path: Path) -> None:
    with explained(path), atomic(path) as temporary:
        database = sqlite3.connect(temporary)
        try:
            database.executescript(f"PRAGMA journal_mode = OFF; {_TABLES}")
        finally:
            database.close()


def connect(path: Path) -> sqlite3.Connection:
    """A workspace without the file has an empty vocabulary."""
    with explained(path):
        exists = path.exists()
        address = f"{path.absolute().as_uri()}?mode=rw" if exists else ":memory:"
        database = sqlite3.connect(
            address, PATIENCE, isolation_level=None, check_same_thread=False, uri=True
        )
        try:
            if not exists:
                database.executescript(_TABLES)
            if (version := database.execute("PRAGMA user_version").fetchone()[0]) != FORMAT:
                cause = f"has format {version}; upgrade lexkin" if version else "is damaged"
                raise WorkspaceError(f"{path} {cause}")
        except BaseException:
            database.close()
            raise
        return database
