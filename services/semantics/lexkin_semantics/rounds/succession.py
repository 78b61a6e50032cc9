"""Give each sent document its id: that of the stored one which it succeeds, or a free one.

These work on the tables `sent`, `stored` and `sources`, and fill `sent.id`.
"""

from collections.abc import Iterable
from itertools import count

import pyarrow

from lexkin_semantics.store.database import Database

# Pairs the documents of one file, in their order, that agree in the keys and have no partner yet.
_PAIR = """
UPDATE sent SET id = pairs.id FROM (
    SELECT document, id FROM (
        SELECT document, file, given_id AS key, digest, row_number() OVER (
            PARTITION BY {keys} ORDER BY problem <> '', document) AS turn
        FROM sent WHERE id IS NULL
    ) JOIN (
        SELECT id, file, {stored_key} AS key, digest, row_number() OVER (
            PARTITION BY {keys} ORDER BY line, length(id), id) AS turn
        FROM stored WHERE line IS NOT NULL AND {condition}
            AND id NOT IN (SELECT id FROM sent WHERE id IS NOT NULL)
    ) USING ({keys}, turn)
) AS pairs WHERE pairs.document = sent.document
"""

_SHARING = """
CREATE TEMP TABLE sharing AS SELECT DISTINCT file FROM (
    FROM sent WHERE NOT is_stream
    QUALIFY min(file) OVER (PARTITION BY given_id) <> max(file) OVER (PARTITION BY given_id)
)
"""

# The first document with an id gets it. If another file's document has it, that one is replaced,
# unless the id means something else here: lexkin made it up, or the file has numbers of its own.
_CLAIM = """
UPDATE sent SET id = given_id WHERE document IN (
    SELECT document FROM (
        FROM sent WHERE id IS NULL AND given_id NOT IN (SELECT id FROM sent WHERE id IS NOT NULL)
        QUALIFY document = min(document) OVER (PARTITION BY given_id)
    ) AS first JOIN sources USING (file) LEFT JOIN stored AS holder ON holder.id = first.given_id
    WHERE holder.id IS NULL OR NOT (
        shares_ids
        OR NOT (has_id OR is_place(first.given_id, first.file))
        OR first.given_id IN (SELECT given_id FROM sent WHERE id IS NOT NULL)
        OR first.file IN (FROM sharing) AND holder.file IN (FROM sharing)
    )
)
"""


def assign_ids(database: Database) -> list[str]:
    """Return the files that have an id in common with another file of the request."""
    for stored_key, keys, condition in (
        ("id", "file, key", "id <> given_id"),  # the user now gives an id that lexkin had made
        ("given_id", "file, key, digest", "true"),
        ("given_id", "file, key", "true"),
    ):
        database.execute(_PAIR.format(stored_key=stored_key, keys=keys, condition=condition))
    database.execute(_SHARING)
    database.execute(_CLAIM)
    rest = "SELECT document, given_id FROM sent WHERE id IS NULL ORDER BY document"
    if unnamed := dict(database.execute(rest).fetchall()):
        ids = numbered(database, unnamed.values())
        database.register("numbered", pyarrow.table({"document": [*unnamed], "id": ids}))
        database.execute(
            "UPDATE sent SET id = numbered.id FROM numbered WHERE numbered.document = sent.document"
        )
    return [file for (file,) in database.execute("FROM sharing").fetchall()]


def numbered(database: Database, ids: Iterable[str]) -> list[str]:
    """For each id the first of `ID#2`, `ID#3`, … that no stored or sent document has."""
    in_use = database.execute("""SELECT id FROM (
        SELECT id FROM stored UNION SELECT id FROM sent UNION SELECT given_id FROM sent
    ) WHERE contains(id, '#')""")
    taken, last, found = {id_ for (id_,) in in_use.fetchall()}, dict[str, int](), []
    for id_ in ids:
        last[id_] = next(n for n in count(last.get(id_, 1) + 1) if f"{id_}#{n}" not in taken)
        found.append(f"{id_}#{last[id_]}")
    return found
