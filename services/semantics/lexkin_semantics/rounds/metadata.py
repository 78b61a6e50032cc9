"""Take a request's metadata in: the documents' own fields, and the rows of a user's table."""

import json
from collections.abc import Mapping
from typing import Any

import pyarrow

from lexkin_semantics.store.database import Database, files, write_query
from lexkin_semantics.store.manifest import Manifest
from lexkin_semantics.store.older import documents as older
from lexkin_semantics.store.storage import read_table, table_of
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.payloads.submission import Request, place_fields

_SENT = pyarrow.schema({"document": "int64", "id": "string", "field": "string", "value": "string"})

_TAKEN = """
CREATE TEMP TABLE taken AS SELECT document, id, given_id, sent_id FROM outcomes WHERE is_taken
"""
_NONE_TAKEN = """
CREATE TEMP TABLE taken (document BIGINT, id TEXT, given_id TEXT, sent_id TEXT);
CREATE TEMP TABLE renumbered (text_id TEXT, id TEXT)
"""

# A table may name a file without its folder or its extension, if only one file is called so. It may
# also name it as the same request does.
_MATCHED = r"""
CREATE TEMP TABLE matched AS WITH names AS (
    SELECT id, unnest([
        parse_filename(id), parse_filename(id, true), regexp_replace(id, '\.\w+$', '')
    ]) AS name FROM present WHERE id = file
), short AS (SELECT name, min(id) AS id FROM names GROUP BY 1 HAVING count(DISTINCT id) = 1),
aliases AS (SELECT sent_id, min(id) AS id FROM taken WHERE sent_id <> given_id GROUP BY 1)
SELECT coalesce(aliases.id, present.id, short.id) AS id, listed.id AS given, document, field, value
FROM listed LEFT JOIN present ON present.id = listed.id LEFT JOIN short ON short.name = listed.id
    LEFT JOIN aliases ON aliases.sent_id = listed.id
"""

# The user's table overrides a document's own field, and its later row an earlier one.
_MERGED = """
WITH tabled AS (
    FROM matched WHERE id IS NOT NULL QUALIFY document = max(document) OVER (PARTITION BY id, field)
), stated AS (
    SELECT taken.id, field, value FROM sent_fields JOIN taken USING (document)
    UNION ALL SELECT id, field, value FROM old WHERE NOT from_table AND id NOT IN (
        SELECT id FROM taken)
    UNION ALL SELECT renumbered.id, field, value FROM old JOIN renumbered ON old.id = text_id
        WHERE NOT from_table
), given AS (
    SELECT id, field, value FROM tabled
    UNION ALL SELECT id, field, value FROM old ANTI JOIN tabled USING (id, field) WHERE from_table
)
SELECT DISTINCT * FROM (
    SELECT *, true AS from_table FROM given
    UNION ALL SELECT *, false FROM stated ANTI JOIN given USING (id, field)
) WHERE id IN (SELECT id FROM present) ORDER BY ALL
"""


def take_metadata(
    workspace: Workspace, database: Database, manifest: Manifest, name: str, request: Request
) -> list[str]:
    """Write the metadata of the manifest's documents, and return the ids that matched none.

    If the request has inputs, the database has the tables that `with_documents` leaves.
    """
    texts = files(map(workspace.text, manifest.text_names), ", union_by_name = true")
    database.execute(
        f"CREATE TEMP TABLE present AS SELECT id, min(file) AS file FROM {texts} GROUP BY 1"
    )
    database.execute(_TAKEN if request.has_inputs else _NONE_TAKEN)
    renamed = _renamed_files(database) if request.has_inputs else {}
    database.register("sent_fields", _fields(workspace, request.parcels, renamed))
    database.register("listed", _fields(workspace, request.tables, {}))
    if manifest.metadata:
        stored = files([workspace.metadata(manifest.metadata)])
        database.execute(f"CREATE TEMP VIEW old AS FROM {stored}")
    else:
        database.register("old", older.metadata(database))
    database.execute(_MATCHED)
    workspace.metadata(name).parent.mkdir(exist_ok=True)
    write_query(database, _MERGED, workspace.metadata(name))
    unmatched = "SELECT given FROM matched WHERE id IS NULL GROUP BY 1 ORDER BY min(document)"
    return [given for (given,) in database.execute(unmatched).fetchall()]


def _renamed_files(database: Database) -> dict[int, tuple[str, str]]:
    """By document: the name under which its file was sent, if the corpus has another, and that."""
    renamed = "SELECT document, sent_file, file FROM outcomes WHERE sent_file <> file"
    return {number: (sent, known) for number, sent, known in database.execute(renamed).fetchall()}


def _fields(
    workspace: Workspace, parcels: list[str], renamed: Mapping[int, tuple[str, str]]
) -> Any:
    tables = [_SENT.empty_table()]
    for parcel in (read_table(workspace.parcel(name)) for name in parcels):
        if "fields" in parcel.column_names:  # an earlier release's parcel has none
            pieces = zip(
                *(parcel[c].to_pylist() for c in ("document", "id", "fields")), strict=True
            )
            rows = [
                (document, id_, field, value)
                for document, id_, fields in pieces
                if fields
                for field, values in _decoded(fields, renamed.get(document)).items()
                for value in values or [""]
            ]
            tables.append(table_of(rows, _SENT))
    return pyarrow.concat_tables(tables)


def _decoded(encoded: str, names: tuple[str, str] | None) -> dict[str, list[str]]:
    """A document's fields. Its `file` and `folder` do not depend on how the file was named."""
    fields: dict[str, list[str]] = json.loads(encoded)
    if names is None:
        return fields
    as_sent, as_known = map(place_fields, names)
    from_record = {name: values for name, values in fields.items() if values != [as_sent.get(name)]}
    return {name: [value] for name, value in as_known.items()} | from_record
