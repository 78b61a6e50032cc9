"""Take a request's metadata in: the documents' own fields, and the rows of a user's table."""

import json
from typing import Any

import pyarrow

from lexkin_semantics.store.database import Database, files, write_query
from lexkin_semantics.store.manifest import Manifest
from lexkin_semantics.store.metadata import SCHEMA
from lexkin_semantics.store.storage import read_table, table_of
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.payloads.submission import Request, place_fields

_SENT = pyarrow.schema({"document": "int64", "id": "string", "field": "string", "value": "string"})

# A table may name a file without its folder or its extension, if only one file is called so.
_MATCHED = r"""
CREATE TEMP TABLE matched AS WITH names AS (
    SELECT id, unnest([
        parse_filename(id), parse_filename(id, true), regexp_replace(id, '\.\w+$', '')
    ]) AS name FROM present WHERE id = file
), short AS (SELECT name, min(id) AS id FROM names GROUP BY 1 HAVING count(DISTINCT id) = 1)
SELECT coalesce(present.id, short.id) AS id, listed.id AS given, document, field, value
FROM listed LEFT JOIN present ON present.id = listed.id LEFT JOIN short ON short.name = listed.id
"""

# The user's table overrides a document's own field, and its later row an earlier one.
_MERGED = """
WITH tabled AS (
    FROM matched WHERE id IS NOT NULL QUALIFY document = max(document) OVER (PARTITION BY id, field)
), own AS (
    SELECT taken.id, field, value FROM sent_fields JOIN taken USING (document)
    UNION ALL SELECT id, field, value FROM old WHERE NOT from_table AND id NOT IN (
        SELECT id FROM taken)
), given AS (
    SELECT id, field, value FROM tabled
    UNION ALL SELECT id, field, value FROM old ANTI JOIN tabled USING (id, field) WHERE from_table
)
SELECT DISTINCT * FROM (
    SELECT *, true AS from_table FROM given
    UNION ALL SELECT *, false FROM own ANTI JOIN given USING (id, field)
) WHERE id IN (SELECT id FROM present) ORDER BY ALL
"""


def take_metadata(
    workspace: Workspace, database: Database, manifest: Manifest, name: str, request: Request
) -> list[str]:
    """Write the metadata of the manifest's documents, and return the ids that matched none.

    If the request brought documents, the database has their `outcomes`.
    """
    texts = files(map(workspace.text, manifest.text_names), ", union_by_name = true")
    database.execute(
        f"CREATE TEMP TABLE present AS SELECT id, min(file) AS file FROM {texts} GROUP BY 1"
    )
    taken = "SELECT document, id FROM outcomes WHERE outcome IN ('new', 'changed', 'unchanged')"
    none = "SELECT 0 AS document, '' AS id LIMIT 0"
    database.execute(f"CREATE TEMP TABLE taken AS {taken if request.parcels else none}")
    database.register("sent_fields", _fields(workspace, request.parcels))
    database.register("listed", _fields(workspace, request.tables))
    if manifest.metadata:
        stored = files([workspace.metadata(manifest.metadata)])
        database.execute(f"CREATE TEMP VIEW old AS FROM {stored}")
    else:
        database.register("old", _places(database))
    database.execute(_MATCHED)
    workspace.metadata(name).parent.mkdir(exist_ok=True)
    write_query(database, _MERGED, workspace.metadata(name))
    unmatched = "SELECT given FROM matched WHERE id IS NULL GROUP BY 1 ORDER BY min(document)"
    return [given for (given,) in database.execute(unmatched).fetchall()]


def _places(database: Database) -> Any:
    """The file and the folder of each document that an earlier release stored."""
    rows = [
        (id_, field, value, False)
        for id_, file in database.execute("FROM present ANTI JOIN taken USING (id)").fetchall()
        for field, value in place_fields(file).items()
    ]
    return table_of(rows, SCHEMA)


def _fields(workspace: Workspace, parcels: list[str]) -> Any:
    tables = [_SENT.empty_table()]
    for parcel in (read_table(workspace.parcel(name)) for name in parcels):
        if "fields" in parcel.column_names:  # an earlier release's parcel has none
            pieces = zip(
                *(parcel[c].to_pylist() for c in ("document", "id", "fields")), strict=True
            )
            rows = [
                (document, id_, field, value)
                for document, id_, fields in pieces
                for field, values in json.loads(fields or "{}").items()
                for value in values or [""]
            ]
            tables.append(table_of(rows, _SENT))
    return pyarrow.concat_tables(tables)
