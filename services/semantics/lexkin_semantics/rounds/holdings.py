"""What the corpus holds, as tables that a request works on and then saves."""

from collections.abc import Iterable
from dataclasses import replace

import pyarrow

from lexkin_semantics.store.database import Database, files, write_query
from lexkin_semantics.store.manifest import Manifest
from lexkin_semantics.store.older import documents as older
from lexkin_semantics.store.origins import DOCUMENT_COLUMNS, Source, read_sources, write_sources
from lexkin_semantics.store.storage import write_table
from lexkin_semantics.store.texts import SCHEMA, read_rows
from lexkin_semantics.store.workspace import Workspace

_TABLES = """
CREATE OR REPLACE TEMP TABLE texts
    (id TEXT, given_id TEXT, digest TEXT, file TEXT, line BIGINT, batch TEXT);
CREATE OR REPLACE TEMP TABLE skipped (id TEXT, file TEXT, line BIGINT, reason TEXT, detail TEXT)
"""


def load(workspace: Workspace, database: Database, manifest: Manifest) -> list[Source]:
    """Make the tables `texts`, `stored` and `skipped`, and return the files that they name.

    `texts` has a row for each batch of a document. `stored` has one for each document, with its
    origin; its `id` may be changed, and `text_id` stays the one in `texts`.
    """
    database.execute(_TABLES)
    _read_texts(workspace, database, manifest)
    if manifest.skipped:
        listed = files([workspace.skipped(manifest.skipped)])
        database.execute(f"INSERT INTO skipped BY NAME FROM {listed}")
    origins = files([workspace.origins(manifest.origins)]) if manifest.origins else None
    database.execute(f"""CREATE OR REPLACE TEMP TABLE stored AS
        SELECT DISTINCT ON (id) {DOCUMENT_COLUMNS}, digest, id AS text_id
        FROM {origins or f"({older.ORIGINS})"} JOIN (SELECT id, digest FROM texts) USING (id)""")
    return read_sources(workspace.sources(manifest.origins)) if origins else older.sources(database)


def save(
    workspace: Workspace,
    database: Database,
    manifest: Manifest,
    request: str,
    sources: Iterable[Source],
) -> Manifest:
    """The manifest with `stored` and `skipped` as they are now. Only their files are remembered."""
    for path in (workspace.origins(request), workspace.sources(request)):
        path.parent.mkdir(exist_ok=True)
    documents = f"SELECT {DOCUMENT_COLUMNS} FROM stored ORDER BY file, line, id"
    write_query(database, documents, workspace.origins(request))
    write_query(database, "FROM skipped ORDER BY file, line, id", workspace.skipped(request))
    named = database.execute("SELECT file FROM stored UNION SELECT file FROM skipped").fetchall()
    names = {file for (file,) in named}
    write_sources(workspace.sources(request), (s for s in sources if s.name in names))
    return replace(manifest, origins=request, skipped=request)


def forget_former_files(workspace: Workspace, database: Database, manifest: Manifest) -> None:
    """Take the name of a file out of the batches, once the corpus has nothing from it any more.

    Its documents have then come again from other files. The name of a batch does not depend on it.
    """
    _read_texts(workspace, database, manifest)
    outdated = database.execute("""
        SELECT batch, list([id, stored.file]), list(stored.line) FROM texts JOIN stored USING (id)
        WHERE texts.file NOT IN (SELECT file FROM stored) GROUP BY batch""").fetchall()
    for batch, documents, lines in outdated:
        origins = {
            id_: {"file": file, "line": line or 1}
            for (id_, file), line in zip(documents, lines, strict=True)
        }
        rows = [row | origins.get(row["id"], {}) for row in read_rows(workspace, batch)]
        write_table(workspace.text(batch), pyarrow.Table.from_pylist(rows, SCHEMA))


def _read_texts(workspace: Workspace, database: Database, manifest: Manifest) -> None:
    database.execute("DELETE FROM texts")
    if names := manifest.text_names:
        texts = files(map(workspace.text, names), ", filename = true, union_by_name = true")
        database.execute(f"""INSERT INTO texts BY NAME SELECT DISTINCT
            COLUMNS('^(id|given_id|digest|file|line)$'), parse_filename(filename, true) AS batch
            FROM {texts}""")
