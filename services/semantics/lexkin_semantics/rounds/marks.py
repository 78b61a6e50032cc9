"""Take in what the authors of a request's documents have marked."""

from dataclasses import replace

from lexkin_semantics.store.database import Database, files, write_query
from lexkin_semantics.store.manifest import Manifest
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.payloads.submission import Request

_NONE = "SELECT '' AS id, '' AS kind, '' AS text, 0::BIGINT AS count WHERE false"

# An earlier release's parcel lacks the column, which `no_pieces` supplies.
_SENT = """
SELECT id, mark[1] AS kind, mark[2] AS text, mark[3]::BIGINT AS count FROM (
    SELECT taken.id, unnest(from_json(marks, '[["VARCHAR"]]')) AS mark
    FROM (FROM no_pieces UNION ALL BY NAME FROM {parcels}) JOIN taken USING (document)
    WHERE marks <> ''
)
"""

_MERGED = """
CREATE TEMP TABLE marks AS FROM (
    FROM ({sent})
    UNION ALL FROM old_marks ANTI JOIN taken USING (id)
        WHERE id NOT IN (SELECT text_id FROM renumbered)
    UNION ALL SELECT renumbered.id, kind, text, count
        FROM old_marks JOIN renumbered ON old_marks.id = text_id
) SEMI JOIN present USING (id)
"""

_DIFFERENCE = "(FROM marks EXCEPT FROM old_marks) UNION ALL (FROM old_marks EXCEPT FROM marks)"


def with_marks(
    workspace: Workspace, database: Database, manifest: Manifest, name: str, request: Request
) -> Manifest:
    """The manifest with the marks of its documents. It is the same if they are.

    The database has the tables that `take_metadata` leaves.
    """
    old = f"FROM {files([workspace.marks(manifest.marks)])}" if manifest.marks else _NONE
    database.execute(f"CREATE TEMP VIEW old_marks AS {old}")
    parcels = files(map(workspace.parcel, request.parcels), ", union_by_name = true")
    sent = _SENT.format(parcels=parcels) if request.parcels else _NONE
    database.execute(_MERGED.format(sent=sent))
    if not database.execute(f"FROM ({_DIFFERENCE}) LIMIT 1").fetchall():
        return manifest
    workspace.marks(name).parent.mkdir(exist_ok=True)
    write_query(database, "FROM marks ORDER BY ALL", workspace.marks(name))
    return replace(manifest, marks=name)
