"""What a worker does for the steps that need more than one call."""

import json
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from lexkin_semantics import findings
from lexkin_semantics.concepts.ids import write_ids
from lexkin_semantics.rounds import intake, m_step
from lexkin_semantics.rounds.extraction import extract
from lexkin_semantics.rounds.task import Task
from lexkin_semantics.search.building import merge
from lexkin_semantics.search.carried import Carried
from lexkin_semantics.store.database import Database, connect
from lexkin_semantics.store.storage import together, write_bytes, write_json
from lexkin_semantics.store.texts import read_source
from lexkin_semantics.terms.findings import carry_findings
from lexkin_semantics.vectors.spaces import build_space
from lexkin_semantics.words.tables import Sources
from lexkin_shared.arrays.codec import decode, encode
from lexkin_shared.linguistics.grammar import Grammar
from lexkin_shared.payloads.expected_counts import ExpectedCounts, Posteriors, StoredForest
from lexkin_shared.payloads.submission import Request
from lexkin_shared.queues.jobs import PARSER, SEMANTICS, TOKENIZER, checked_name
from lexkin_shared.queues.stage import Done


def store_request(task: Task) -> None:
    request = decode(task.payload, Request)
    for parcel in request.parcels + request.tables:
        checked_name(parcel)
    if task.item not in task.workspace.read().requests:
        write_bytes(task.workspace.request(task.item), task.payload)


def plan(task: Task) -> None:
    workspace = task.workspace
    if workspace.request(task.item).exists() and not workspace.plan(task.item).exists():
        intake.plan(workspace, task.item, task.models, task.resources)


def fetch_text(task: Task) -> Done:
    return Done(encode(read_source(task.workspace.text(task.item))), next_stage=TOKENIZER)


def fetch_forest(task: Task) -> Done:
    forest = task.workspace.forest(task.manifest.forest_key, task.item).read_bytes()
    before = Posteriors.none()
    if task.round and not task.manifest.base:  # else the weights have none of its counts
        before = m_step.read_e_step(task.run, task.round - 1, task.item).posteriors
    return Done(encode(StoredForest(forest, before)), next_stage=PARSER)


def keep_counts(task: Task) -> Done:
    """Store what a parser found for a batch."""
    manifest, started = task.manifest, time.process_time()
    found = decode(task.payload, ExpectedCounts)
    if found.forest:
        write_bytes(task.workspace.forest(manifest.forest_key, task.item), found.forest)
    seconds = {**task.seconds, SEMANTICS: time.process_time() - started}
    m_step.keep(task.run, manifest.stored_round(task.round), task.item, found, seconds)
    return Done(words=found.figures.words, sentences=found.figures.sentences)


def seal(task: Task) -> None:
    shards = [checked_name(shard) for shard in task.payload.decode().split()]
    m_step.seal(task.run, task.round, shards, task.manifest.parsed_names, Grammar.load(task.model))


def write_trees(task: Task) -> None:
    """While a batch's trees are at hand, they are also indexed and mined."""
    with together():
        trees = extract(task.workspace, task.manifest, task.item, task.edition.language.folder)
        if task.item in unmined_batches(task):
            findings.mine(task.edition, task.item, trees)


def unsummed_batches(task: Task) -> list[str]:
    """The batches that the run before has not summed."""
    return task.manifest.change.added if task.manifest.is_summed else list(task.manifest.numbers)


def unmined_batches(task: Task) -> list[str]:
    """The batches whose findings the run before has not left."""
    return task.manifest.change.added if task.manifest.carried else list(task.manifest.numbers)


def carry(task: Task) -> None:
    base = task.workspace.run(task.manifest.base).entries(task.manifest.edition)
    with connect(task.resources, task.entries.mining) as database:
        carry_findings(database, task.edition, base, task.manifest.change)
    write_json(task.entries.built(task.item), {})


def merge_index(task: Task) -> None:
    base, change = task.workspace.summed_base(task.manifest), task.manifest.change
    carried = Carried(base, change) if base else None
    merge(task.run, task.run.index, list(task.manifest.numbers), carried, task.resources)


def sum_table(task: Task, write: Callable[[Database, Sources], dict[str, Any]]) -> None:
    base, change = task.workspace.summed_base(task.manifest), task.manifest.change
    sources = Sources(task.run, base, change if base else replace(change, before=[]))
    with connect(task.resources, task.run.folder) as database:
        facts = write(database, sources)
    write_json(task.run.built(task.item), facts)


def write_word_vectors(task: Task) -> None:
    run, base = task.run, task.workspace.summed_base(task.manifest)
    totals = json.loads(run.built("words").read_bytes())
    total = totals["words"] - totals.get("echoes", 0)
    is_slight = bool(task.manifest.patched) and task.manifest.change.only_appends
    facts = build_space(run, base, task.item, total, task.resources, is_slight)
    write_json(run.built(task.item), facts)


def give_ids(task: Task) -> None:
    write_json(task.entries.built("ids"), write_ids(task.workspace, task.edition))
