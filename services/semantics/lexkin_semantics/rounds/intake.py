"""Take a client's documents in: which are new, changed or duplicates, and in which batches."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, fields, replace

import pyarrow

from lexkin_semantics.store.database import Database, Resources, connect, files, write_query
from lexkin_semantics.store.manifest import Batch, Manifest, State, digest
from lexkin_semantics.store.storage import read_table, write_json, write_table
from lexkin_semantics.store.texts import Row, read_rows, store_batch, store_batches
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.arrays.codec import decode
from lexkin_shared.payloads.submission import Parcel, Piece, Request

KEPT_REQUESTS = 50

_PARCEL = pyarrow.schema(
    {
        field.name: pyarrow.int64() if field.type is int else pyarrow.string()
        for field in fields(Piece)
    }
)

# A document's outcome is its problem, or: duplicate, unchanged, changed, new.
_OUTCOMES = """
CREATE TEMP TABLE outcomes AS
WITH sent AS (
    SELECT document, min(id) AS id, min(file) AS file, min(line) AS line,
        max(problem) AS problem, max(detail) AS detail,
        md5(bit_xor(md5_number(mode || "offset" || ':' || text || trees))::VARCHAR) AS digest
    FROM {parcels} GROUP BY document
), firsts AS (
    SELECT digest, min(document) AS document, arg_min(id, document) AS id
    FROM sent WHERE problem = '' GROUP BY digest
), named AS (
    -- Two different texts with one id in one submission are both kept.
    SELECT document, digest, id || CASE WHEN n > 1 THEN '#' || n ELSE '' END AS id
    FROM (SELECT *, row_number() OVER (PARTITION BY id ORDER BY document) AS n FROM firsts)
), staying AS (
    SELECT stored.digest, min(stored.id) AS id FROM stored LEFT JOIN named USING (id)
    WHERE named.digest IS NULL GROUP BY stored.digest
)
SELECT sent.document, coalesce(named.id, sent.id) AS id, sent.file, sent.line, sent.digest,
    CASE WHEN sent.problem <> '' THEN sent.problem
        WHEN old.digest = sent.digest THEN 'unchanged'
        WHEN named.id IS NULL OR staying.id IS NOT NULL THEN 'duplicate'
        WHEN old.digest IS NOT NULL THEN 'changed'
        ELSE 'new' END AS outcome,
    CASE WHEN sent.problem <> '' THEN sent.detail
        ELSE 'the same text as ' || coalesce(staying.id, firsts.id) END AS detail,
    old.digest <> sent.digest AS replaces
FROM sent
LEFT JOIN named ON named.document = sent.document
LEFT JOIN firsts ON firsts.digest = sent.digest
LEFT JOIN staying ON staying.digest = sent.digest
LEFT JOIN (SELECT DISTINCT id, digest FROM stored) AS old ON old.id = named.id
"""


def store_parcel(workspace: Workspace, name: str, parcel: Parcel) -> None:
    workspace.create()
    write_table(workspace.parcel(name), pyarrow.Table.from_pylist(parcel.pieces, _PARCEL))


def plan(workspace: Workspace, name: str, model: str, resources: Resources) -> None:
    """Write the manifest that follows from the current one and a request. The driver adopts it."""
    before = workspace.read()
    request = decode(workspace.request(name).read_bytes(), Request)
    given = {key: getattr(request, key) for key in asdict(before.settings)}
    given["parsing"] = {**before.settings.parsing, **request.parsing}
    after = replace(
        before,
        model=model if request.reparse or not before.model else before.model,
        settings=replace(before.settings, **{k: v for k, v in given.items() if v is not None}),
    )
    outcomes: Counter[str] = Counter()
    if request.retry and before.failed:
        retried = [store_batch(workspace, read_rows(workspace, f.batch)) for f in before.failed]
        after = replace(after, batches=[*before.batches, *retried], failed=[])
        outcomes["retried"] = len(retried)
    if request.parcels:
        with connect(resources, workspace.inbox) as database:
            after, sent = _with_documents(workspace, database, after, name, request.parcels)
        outcomes.update(sent)

    if request.cancel:
        after = replace(after, state=State.CANCELLED) if after.state == State.RUNNING else after
    elif not after.batches:
        after = replace(after, state=State.EMPTY, rounds=[])
    elif (after.batches, after.settings, after.model) != (
        before.batches,
        before.settings,
        before.model,
    ):
        after = replace(after, state=State.RUNNING, run=digest([before.run, name]), rounds=[])
    elif after.state == State.CANCELLED:
        after = replace(after, state=State.RUNNING)
    requests = [*before.requests.items(), (name, dict(outcomes))][-KEPT_REQUESTS:]
    write_json(workspace.plan(name), replace(after, requests=dict(requests)).to_json())


def _with_documents(
    workspace: Workspace, database: Database, manifest: Manifest, request: str, parcels: list[str]
) -> tuple[Manifest, Counter[str]]:
    names = [*(batch.name for batch in manifest.batches), *(f.batch for f in manifest.failed)]
    stored = "SELECT '' AS id, '' AS digest, '' AS batch WHERE false"
    if names:
        texts = files(map(workspace.text, names), ", filename = true")
        stored = f"SELECT id, digest, parse_filename(filename, true) AS batch FROM {texts}"
    database.execute(f"CREATE TEMP TABLE stored AS {stored}")
    database.execute(_OUTCOMES.format(parcels=files(map(workspace.parcel, parcels))))

    outdated = (
        "SELECT batch, list(id) FROM stored JOIN outcomes USING (id) WHERE replaces GROUP BY 1"
    )
    removed = {batch: set(ids) for batch, ids in database.execute(outdated).fetchall()}
    batches: list[Batch] = []
    for batch in manifest.batches:
        if batch.name not in removed:
            batches.append(batch)
        elif rows := [
            r for r in read_rows(workspace, batch.name) if r["id"] not in removed[batch.name]
        ]:
            batches.append(store_batch(workspace, rows))
    batches += store_batches(workspace, _accepted(workspace, database, parcels))

    skipped = """SELECT id, file, line, outcome AS reason, detail FROM outcomes
        WHERE outcome NOT IN ('new', 'changed', 'unchanged')"""
    if manifest.skipped:
        skipped += f""" UNION ALL SELECT * FROM {files([workspace.skipped(manifest.skipped)])}
            WHERE file NOT IN (SELECT file FROM outcomes)"""
    write_query(database, f"{skipped} ORDER BY file, line, id", workspace.skipped(request))
    counts = database.execute("SELECT outcome, count(*) FROM outcomes GROUP BY 1 ORDER BY 1")
    failed = [failure for failure in manifest.failed if failure.batch not in removed]
    changed = replace(manifest, batches=batches, failed=failed, skipped=request)
    return changed, Counter(dict(counts.fetchall()))


def _accepted(workspace: Workspace, database: Database, parcels: list[str]) -> Iterator[Row]:
    """The pieces of the new and changed documents, in the order in which they were sent."""
    database.execute("""CREATE TEMP TABLE accepted AS SELECT document, id, digest FROM outcomes
        WHERE outcome IN ('new', 'changed') ORDER BY document""")
    for parcel in parcels:
        rows = read_table(workspace.parcel(parcel)).to_pylist()
        found = database.execute(
            "SELECT * FROM accepted WHERE document BETWEEN ? AND ?",
            [rows[0]["document"], rows[-1]["document"]],
        )
        accepted = {number: {"id": id_, "digest": hash_} for number, id_, hash_ in found.fetchall()}
        yield from (
            {**row, **accepted[row["document"]]} for row in rows if row["document"] in accepted
        )
