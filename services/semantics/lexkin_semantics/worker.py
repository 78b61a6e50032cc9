"""Semantics as a stage of the cluster: the only one that touches the workspaces."""

import time
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from lexkin_semantics import findings
from lexkin_semantics.rounds import intake, lemmas, m_step, summing
from lexkin_semantics.rounds.extraction import extract, take_census
from lexkin_semantics.search.building import merge
from lexkin_semantics.search.parts import index_batch
from lexkin_semantics.store.database import Resources
from lexkin_semantics.store.manifest import Manifest
from lexkin_semantics.store.storage import together, version_of, write_bytes
from lexkin_semantics.store.texts import read_source
from lexkin_semantics.store.workspace import MANIFEST, Workspace
from lexkin_semantics.vectors.build import build
from lexkin_shared.arrays.codec import decode, encode
from lexkin_shared.errors import InputError
from lexkin_shared.linguistics.grammar import Grammar
from lexkin_shared.payloads.expected_counts import ExpectedCounts, Posteriors, StoredForest
from lexkin_shared.payloads.submission import Parcel, Request
from lexkin_shared.queues.jobs import (
    PARSER,
    SEMANTICS,
    SEMANTICS_QUEUE,
    TOKENIZER,
    Job,
    Kind,
    checked_name,
)
from lexkin_shared.queues.stage import Done, NotNow, Stage
from lexkin_shared.settings.model import Model


@dataclass(frozen=True)
class DataFolder:
    """The workspaces that a worker serves: all in a data folder, or the one of a local run."""

    folder: Path
    only: str | None = None  # the corpus whose workspace is `folder` itself

    @property
    def queue(self) -> str:
        return f"{SEMANTICS_QUEUE}.{self.only}" if self.only else SEMANTICS_QUEUE

    def workspace(self, corpus: str) -> Workspace:
        if self.only and corpus != self.only:
            raise InputError(f"this worker serves only the corpus {self.only}")
        return Workspace(self.folder if self.only else self.folder / checked_name(corpus))

    def workspaces(self) -> dict[str, Workspace]:
        if self.only:
            return {self.only: Workspace(self.folder)}
        return {inbox.parent.name: Workspace(inbox.parent) for inbox in self.folder.glob("*/inbox")}


def stage(model: Model, data: DataFolder, resources: Resources) -> Stage:
    grammar = Grammar.load(model)

    def handle(job: Job, payload: bytes) -> Done:
        workspace, item = data.workspace(job.corpus), checked_name(job.item)
        match job.kind:
            case Kind.UPLOAD:
                intake.store_parcel(workspace, item, decode(payload, Parcel))
            case Kind.REQUEST:
                request = decode(payload, Request)
                for parcel in request.parcels + request.tables:
                    checked_name(parcel)
                if item not in _manifest(workspace).requests:
                    write_bytes(workspace.request(item), payload)
            case Kind.PLAN:
                if workspace.request(item).exists() and not workspace.plan(item).exists():
                    intake.plan(workspace, item, model, resources)
            case Kind.PROBE:
                pass
            case _:
                return _in_run(workspace, job, payload, model, grammar, resources)
        return Done()

    return Stage(SEMANTICS, data.queue, model.fingerprint, handle)


def _in_run(
    workspace: Workspace,
    job: Job,
    payload: bytes,
    model: Model,
    grammar: Grammar,
    resources: Resources,
) -> Done:
    manifest, started = _manifest(workspace), time.process_time()
    if job.run != manifest.run:
        raise NotNow("the job belongs to a run that was replaced")
    run, batches = workspace.run(job.run), manifest.parsed_names
    match job.kind:
        case Kind.PARSE if not payload:
            return Done(encode(read_source(workspace.text(job.item))), next_stage=TOKENIZER)
        case Kind.RESCORE if not payload:
            forest = workspace.forest(manifest.forest_key, job.item).read_bytes()
            before = Posteriors.none()
            if job.round and not manifest.base:  # else the weights have none of its counts
                before = m_step.read_e_step(run, job.round - 1, job.item).posteriors
            return Done(encode(StoredForest(forest, before)), next_stage=PARSER)
        case Kind.PARSE | Kind.RESCORE:
            found = decode(payload, ExpectedCounts)
            if found.forest:
                write_bytes(workspace.forest(manifest.forest_key, job.item), found.forest)
            seconds = {**job.seconds, SEMANTICS: time.process_time() - started}
            m_step.keep(run, manifest.stored_round(job.round), job.item, found, seconds)
            return Done(words=found.figures.words, sentences=found.figures.sentences)
        case Kind.SUM:
            summing.sum_shard(run, job.round, decode(payload, summing.Shard))
        case Kind.SEAL:
            items = [checked_name(item) for item in payload.decode().split()]
            m_step.seal(run, job.round, items, batches, grammar)
        case Kind.CENSUS:
            take_census(workspace, manifest, job.item)
        case Kind.CORRECT:
            lemmas.settle(run, batches, resources)
        case Kind.EXTRACT:
            with together():
                trees = extract(workspace, manifest, job.item)
                if manifest.numbers[job.item] >= manifest.carried:
                    edition = findings.edition_of(workspace, manifest, model, resources)
                    findings.mine(edition, job.item, trees)
        case Kind.INDEX:
            index_batch(workspace, run, run.index, job.item)
        case Kind.MERGE:
            added = [batch.name for batch in manifest.batches[manifest.summed :]]
            merge(run, run.index, added, workspace.summed_base(manifest), resources)
        case Kind.MINE | Kind.BUILD if payload:
            if payload.decode() != manifest.edition:
                raise NotNow("the job belongs to terms that were replaced")
            edition = findings.edition_of(workspace, manifest, model, resources)
            if job.kind == Kind.MINE:
                findings.mine_stored(workspace, edition, job.item)
            else:
                findings.build(edition, job.item)
        case Kind.BUILD:
            build(workspace, manifest, job.item, resources)
        case _:
            raise InputError(f"unknown kind of job: {job.kind!r}")
    return Done()


def _manifest(workspace: Workspace) -> Manifest:
    """The workspace's manifest, from a cache.

    A large corpus's manifest takes longer to read than a batch's result does to store.
    """
    if not workspace.exists():
        return workspace.read()
    return _read_manifest(workspace, version_of(workspace.folder / MANIFEST))


@lru_cache(maxsize=8)
def _read_manifest(workspace: Workspace, _version: tuple[int, int, int]) -> Manifest:
    return workspace.read()
