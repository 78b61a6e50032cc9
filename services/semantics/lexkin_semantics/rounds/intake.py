"""Take a client's request in, and plan the manifest that follows from it."""

from collections import Counter
from dataclasses import asdict, replace

import pyarrow

from lexkin_semantics.decisions.recording import note_meanings
from lexkin_semantics.rounds.documents import PARCEL, with_documents
from lexkin_semantics.rounds.editions import lacks_something, with_edition
from lexkin_semantics.rounds.marks import with_marks
from lexkin_semantics.rounds.metadata import take_metadata
from lexkin_semantics.rounds.removal import with_reported, without_ids
from lexkin_semantics.rounds.updates import as_update
from lexkin_semantics.store.database import Resources, connect
from lexkin_semantics.store.manifest import State
from lexkin_semantics.store.storage import write_json, write_scratch
from lexkin_semantics.store.texts import read_rows, store_batch
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.arrays.codec import decode
from lexkin_shared.payloads.submission import UNKNOWN, UNMATCHED, Notice, Parcel, Request
from lexkin_shared.settings.model import Model

KEPT_REQUESTS, SHOWN_IDS = 50, 5


def store_parcel(workspace: Workspace, name: str, parcel: Parcel) -> None:
    """Keep a parcel of documents in the inbox, until a request names it."""
    workspace.create()
    write_scratch(workspace.parcel(name), pyarrow.Table.from_pylist(parcel.pieces, PARCEL))


def plan(workspace: Workspace, name: str, model: Model, resources: Resources) -> None:
    """Write the manifest that follows from the current one and a request. The driver adopts it."""
    before = workspace.read()
    if before.finished:
        note_meanings(workspace, before.finished)
    request = decode(workspace.request(name).read_bytes(), Request)
    given = {key: getattr(request, key) for key in asdict(before.settings)}
    given["parsing"] = {**before.settings.parsing, **request.parsing}
    after = replace(
        before,
        model=model.fingerprint if request.reparse or not before.model else before.model,
        settings=replace(before.settings, **{k: v for k, v in given.items() if v is not None}),
    )
    after = with_reported(with_edition(workspace, after, model), request.reported)
    outcomes: Counter[str] = Counter()
    if request.retry and before.failed:
        retried = [store_batch(workspace, read_rows(workspace, f.batch)) for f in before.failed]
        after = replace(after, batches=[*before.batches, *retried], failed=[])
        outcomes["retried"] = len(retried)
    with connect(resources, workspace.inbox) as database:
        if request.has_inputs:
            after, sent = with_documents(workspace, database, after, name, request)
            outcomes.update(sent)
        if request.remove:
            after, unknown = without_ids(workspace, database, after, name, request.remove)
            after = replace(after, unknown=unknown[:SHOWN_IDS])
            outcomes[UNKNOWN if unknown else Notice.REMOVED] = len(set(unknown or request.remove))
        is_touched = request.has_inputs or request.tables or outcomes[Notice.REMOVED]
        if after.batches and (is_touched or not after.metadata):
            unmatched = take_metadata(workspace, database, after, name, request)
            after = replace(after, metadata=name, unmatched=unmatched[:SHOWN_IDS])
            outcomes += Counter({UNMATCHED: len(unmatched)})
            after = with_marks(workspace, database, after, name, request)
    if after.marks != before.marks and after.batches == before.batches:
        after = with_edition(workspace, replace(after, remarked=name), model)

    if request.cancel:
        after = replace(after, state=State.CANCELLED) if after.state == State.RUNNING else after
    elif not after.batches:
        after = replace(after.anew(name), state=State.EMPTY, run="", finished=None)
        after = replace(after, metadata="", marks="")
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
    if after.state in (State.DONE, State.EMPTY):  # they may be words of removed text
        after = replace(after, added_terms=[])
    requests = [*before.requests.items(), (name, dict(outcomes))][-KEPT_REQUESTS:]
    write_json(workspace.plan(name), replace(after, requests=dict(requests)).to_json())
