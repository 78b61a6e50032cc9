"""Take a client's documents in: which are new, changed or duplicates, and in which batches."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, fields, replace
from itertools import count

import pyarrow

from lexkin_semantics.rounds.editions import lacks_something, with_edition
from lexkin_semantics.rounds.metadata import take_metadata
from lexkin_semantics.rounds.removal import without, without_ids
from lexkin_semantics.rounds.updates import as_update
from lexkin_semantics.store.database import Database, Resources, connect, files, write_query
from lexkin_semantics.store.manifest import Manifest, State
from lexkin_semantics.store.storage import read_table, together, write_json, write_scratch
from lexkin_semantics.store.texts import Row, read_rows, store_batch, store_batches
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.arrays.codec import decode
from lexkin_shared.payloads.submission import UNKNOWN, UNMATCHED, Parcel, Piece, Request
from lexkin_shared.settings.model import Model

KEPT_REQUESTS, SHOWN_IDS = 50, 5

_PARCEL = pyarrow.schema(
    {
        field.name: pyarrow.int64() if field.type is int else pyarrow.string()
        for field in fields(Piece)
    }
)

_SENT = """
CREATE TEMP TABLE sent AS
SELECT document, min(id) AS given_id, min(id) AS id, min(file) AS file, min(line) AS line,
    max(problem) AS problem, max(detail) AS detail,
    md5(bit_xor(md5_number(mode || "offset" || ':' || text || trees))::VARCHAR) AS digest
FROM {parcels} GROUP BY document
"""

# A document's outcome is its problem, or: unchanged, duplicate, changed, new. What was stored under
# its id goes, even if the new text is empty or a duplicate. It stays if the new one is unreadable.
_OUTCOMES = """
CREATE TEMP TABLE outcomes AS
WITH compared AS (
    SELECT sent.*, old.digest IS NOT NULL AS is_stored,
        is_stored AND problem = '' AND old.digest = sent.digest AS is_unchanged,
        is_stored AND problem IN ('', 'empty') AND NOT is_unchanged AS replaces
    FROM sent LEFT JOIN (SELECT id, min(digest) AS digest FROM stored GROUP BY id) AS old USING (id)
), staying AS (
    SELECT digest, min(id) AS id FROM stored
    WHERE id NOT IN (SELECT id FROM compared WHERE replaces) GROUP BY digest
), firsts AS (
    SELECT digest, arg_min(id, document) AS id FROM compared WHERE problem = '' GROUP BY digest
)
SELECT document, compared.id, given_id, file, line, digest, replaces,
    CASE WHEN problem <> '' THEN problem
        WHEN is_unchanged THEN 'unchanged'
        WHEN staying.id IS NOT NULL OR firsts.id <> compared.id THEN 'duplicate'
        WHEN is_stored THEN 'changed'
        ELSE 'new' END AS outcome,
    concat_ws('; ',
        CASE WHEN problem <> '' THEN nullif(detail, '')
            ELSE 'the same text as ' || coalesce(staying.id, firsts.id) END,
        CASE WHEN replaces THEN 'its earlier text was removed'
            WHEN is_stored THEN 'its earlier text was kept' END) AS detail
FROM compared LEFT JOIN staying USING (digest) LEFT JOIN firsts USING (digest)
"""


def store_parcel(workspace: Workspace, name: str, parcel: Parcel) -> None:
    """Keep a parcel of documents in the inbox, until a request names it."""
    workspace.create()
    write_scratch(workspace.parcel(name), pyarrow.Table.from_pylist(parcel.pieces, _PARCEL))


def plan(workspace: Workspace, name: str, model: Model, resources: Resources) -> None:
    """Write the manifest that follows from the current one and a request. The driver adopts it."""
    before = workspace.read()
    request = decode(workspace.request(name).read_bytes(), Request)
    given = {key: getattr(request, key) for key in asdict(before.settings)}
    given["parsing"] = {**before.settings.parsing, **request.parsing}
    after = replace(
        before,
        model=model.fingerprint if request.reparse or not before.model else before.model,
        settings=replace(before.settings, **{k: v for k, v in given.items() if v is not None}),
    )
    after = with_edition(workspace, after, model)
    outcomes: Counter[str] = Counter()
    if request.retry and before.failed:
        retried = [store_batch(workspace, read_rows(workspace, f.batch)) for f in before.failed]
        after = replace(after, batches=[*before.batches, *retried], failed=[])
        outcomes["retried"] = len(retried)
    with connect(resources, workspace.inbox) as database:
        if request.parcels:
            after, sent = _with_documents(workspace, database, after, name, request.parcels)
            outcomes.update(sent)
        if request.remove:
            after, unknown = without_ids(workspace, database, after, name, request.remove)
            after = replace(after, unknown=unknown[:SHOWN_IDS])
            outcomes[UNKNOWN if unknown else "removed"] = len(set(unknown or request.remove))
        is_touched = request.parcels or request.tables or outcomes["removed"]
        if after.batches and (is_touched or not after.metadata):
            unmatched = take_metadata(workspace, database, after, name, request)
            after = replace(after, metadata=name, unmatched=unmatched[:SHOWN_IDS])
            outcomes += Counter({UNMATCHED: len(unmatched)})

    if request.cancel:
        after = replace(after, state=State.CANCELLED) if after.state == State.RUNNING else after
    elif not after.batches:
        after = replace(after.anew(name), state=State.EMPTY, run="", finished=None, metadata="")
    elif request.redo_rounds:
        after = after.anew(name)
    elif (after.batches, after.forest_key, after.settings) != (
        before.batches,
        before.forest_key,
        before.settings,
    ):
        after = as_update(workspace, before, after.anew(name))
    elif after.state == State.CANCELLED or lacks_something(workspace, after):
        after = replace(after, state=State.RUNNING)
    requests = [*before.requests.items(), (name, dict(outcomes))][-KEPT_REQUESTS:]
    write_json(workspace.plan(name), replace(after, requests=dict(requests)).to_json())


def _with_documents(
    workspace: Workspace, database: Database, manifest: Manifest, request: str, parcels: list[str]
) -> tuple[Manifest, Counter[str]]:
    """The manifest with the parcels' documents in it, and how many had each outcome."""
    database.execute("""CREATE TEMP TABLE stored
        (id TEXT, given_id TEXT, digest TEXT, file TEXT, batch TEXT)""")
    if names := manifest.text_names:
        texts = files(map(workspace.text, names), ", filename = true, union_by_name = true")
        database.execute(f"""INSERT INTO stored BY NAME
            SELECT COLUMNS('^(id|given_id|digest|file)$'), parse_filename(filename, true) AS batch
            FROM {texts}""")
    database.execute(
        _SENT.format(parcels=files(map(workspace.parcel, parcels), ", union_by_name = true"))
    )
    _number_repeated_ids(database)
    database.execute(_OUTCOMES)

    outdated = (
        "SELECT batch, list(id) FROM stored JOIN outcomes USING (id) WHERE replaces GROUP BY 1"
    )
    removed = {batch: set(ids) for batch, ids in database.execute(outdated).fetchall()}
    manifest = without(workspace, manifest, request, removed)
    with together():
        added = list(store_batches(workspace, _accepted(workspace, database, parcels)))
    batches = [*manifest.batches, *added]

    skipped = """SELECT given_id AS id, file, line, outcome AS reason, detail FROM outcomes
        WHERE outcome NOT IN ('new', 'changed', 'unchanged')"""
    if manifest.skipped:
        skipped += f""" UNION ALL SELECT * FROM {files([workspace.skipped(manifest.skipped)])}
            WHERE file NOT IN (SELECT file FROM outcomes)"""
    write_query(database, f"{skipped} ORDER BY file, line, id", workspace.skipped(request))
    counts = database.execute("SELECT outcome, count(*) FROM outcomes GROUP BY 1 ORDER BY 1")
    return replace(manifest, batches=batches, skipped=request), Counter(dict(counts.fetchall()))


def _number_repeated_ids(database: Database) -> None:
    """Give the later documents with one id the ids `ID#2`, `ID#3`, …, but none that is taken.

    An id is taken if the user gave it, now or earlier. One that lexkin made is used again, so that
    a file which is sent twice replaces its own documents.
    """
    repeated = database.execute("""SELECT id, list(document ORDER BY document) FROM sent
        GROUP BY id HAVING count(*) > 1""").fetchall()
    if not repeated:
        return
    # Format 1 did not record the given id. There, an id from the same file counts as made.
    given = database.execute("""SELECT id FROM sent WHERE contains(id, '#')
        UNION SELECT id FROM stored WHERE contains(id, '#')
            AND coalesce(given_id = id, file NOT IN (SELECT file FROM sent))""").fetchall()
    taken = {id_ for (id_,) in given}
    renamed: dict[int, str] = {}
    for id_, documents in repeated:
        free = (name for number in count(2) if (name := f"{id_}#{number}") not in taken)
        renamed.update(zip(documents[1:], free, strict=False))
    database.register("renamed", pyarrow.table({"document": [*renamed], "id": [*renamed.values()]}))
    database.execute("UPDATE sent SET id = r.id FROM renamed AS r WHERE r.document = sent.document")


def _accepted(workspace: Workspace, database: Database, parcels: list[str]) -> Iterator[Row]:
    """The pieces of the new and changed documents, in the order in which they were sent."""
    database.execute("""CREATE TEMP TABLE accepted AS SELECT document, id, given_id, digest
        FROM outcomes WHERE outcome IN ('new', 'changed') ORDER BY document""")
    for parcel in parcels:
        rows = read_table(workspace.parcel(parcel)).to_pylist()
        found = database.execute(
            "SELECT * FROM accepted WHERE document BETWEEN ? AND ?",
            [rows[0]["document"], rows[-1]["document"]],
        )
        accepted = {
            number: {"id": id_, "given_id": given, "digest": hash_}
            for number, id_, given, hash_ in found.fetchall()
        }
        yield from (
            {**row, **accepted[row["document"]]} for row in rows if row["document"] in accepted
        )
