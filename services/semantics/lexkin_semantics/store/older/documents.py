"""The documents of formats 1 to 4, which have only their file's name as it was typed."""

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from lexkin_semantics.store.database import Database
from lexkin_semantics.store.metadata import SCHEMA
from lexkin_semantics.store.origins import Source
from lexkin_semantics.store.storage import table_of
from lexkin_shared.payloads.places import STDIN_NAME, TEXTS_NAME, Location, is_descriptor
from lexkin_shared.payloads.submission import place_fields

_LIKELY_FOLDERS = 3  # that are tried as an earlier working directory

# Format 1 did not record the given id. There `ID#2` counts as numbered if `ID` is stored too.
ORIGINS = r"""
SELECT id, file, line, coalesce(given_id, CASE
    WHEN regexp_replace(id, '#\d+$', '') IN (SELECT id FROM texts)
    THEN regexp_replace(id, '#\d+$', '') ELSE id END) AS given_id
FROM texts
"""

_SOURCES = """
WITH given AS (SELECT given_id, file FROM stored UNION SELECT id, file FROM skipped)
SELECT file, bool_or(holders > 1)
FROM (SELECT file, count(*) OVER (PARTITION BY given_id) AS holders FROM given)
GROUP BY file ORDER BY file
"""


def sources(database: Database) -> list[Source]:
    """The files that the tables `stored` and `skipped` name."""
    return [
        Source(name, _place(name), shares_ids=shares_ids)
        for name, shares_ids in database.execute(_SOURCES).fetchall()
    ]


def _place(name: str) -> Location:
    if name in (STDIN_NAME, TEXTS_NAME) or is_descriptor(name):
        return Location.of_stream(name)
    return Location(name, name) if name.startswith("/") else Location()


def seen_from(folder: str, unplaced: Iterable[Source], climbs: bool = True) -> dict[str, str]:
    """The paths that these files have, by name, if they were named in this working directory.

    Without `climbs`, the folder is the one that a name's `..` leads to.
    """
    return {
        source.name: os.path.normpath(
            f"{folder.rstrip('/')}/{source.name if climbs else _without_climb(source.name)}"
        )
        for source in unplaced
    }


def likely_folders(unplaced: Sequence[Source], paths: Iterable[str]) -> list[str]:
    """The folders under which the most of these paths have the name of such a file."""
    names = {_without_climb(source.name) for source in unplaced}
    folders = Counter(
        path[:at] or "/"
        for path in paths
        for at, character in enumerate(path)
        if character == "/" and path[at + 1 :] in names
    )
    return [folder for folder, _ in folders.most_common(_LIKELY_FOLDERS)]


def _without_climb(name: str) -> str:
    while name.startswith("../"):
        name = name.removeprefix("../")
    return name


def metadata(database: Database) -> Any:
    """The only fields of a document of format 1 or 2: its file and its folder."""
    rows = [
        (id_, field, value, False)
        for id_, file in database.execute("FROM present ANTI JOIN taken USING (id)").fetchall()
        for field, value in place_fields(file).items()
    ]
    return table_of(rows, SCHEMA)
