"""The course of a corpus's job, phase by phase. It resumes from whatever files exist."""

import json
import logging
import time
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain

from lexkin_semantics.rounds import m_step, summing, updates
from lexkin_semantics.rounds.aligning import ALIGN
from lexkin_semantics.rounds.repeating import REPEATING
from lexkin_semantics.rounds.retraction import RETRACT
from lexkin_semantics.rounds.steps import (
    FINISH,
    PARSE,
    PLAN,
    PROBE,
    RESCORE,
    SEAL,
    SUM,
    THESAURUS,
    step_of,
)
from lexkin_semantics.rounds.task import Step, Task
from lexkin_semantics.store import housekeeping
from lexkin_semantics.store.database import Resources
from lexkin_semantics.store.manifest import Batch, Failure, Finished, Manifest, Round, State
from lexkin_semantics.store.storage import remove
from lexkin_semantics.store.texts import as_texts, read_rows, store_batch
from lexkin_semantics.store.workspace import Workspace
from lexkin_semantics.translations.alignment import Alignment
from lexkin_shared.arrays.codec import encode
from lexkin_shared.errors import WorkspaceError
from lexkin_shared.payloads.submission import Mode
from lexkin_shared.queues.jobs import TOKENIZER, Job
from lexkin_shared.queues.ledger import PendingJob
from lexkin_shared.queues.logs import log
from lexkin_shared.settings.models import Models

Payload = Callable[[], bytes]


@dataclass
class Phase:
    """Jobs that may run in any order. The script goes on when all have ended."""

    name: str
    round: int
    jobs: list[PendingJob]
    done: int = 0  # before this phase was started or resumed
    failures: dict[str, str] = field(default_factory=dict)  # by job name; the driver fills it


class Script:
    def __init__(
        self,
        workspace: Workspace,
        corpus: str,
        semantics_queue: str,
        resources: Resources,
        models: Models,
    ) -> None:
        self.workspace, self.whole = workspace, workspace.read()
        self.manifest = self.whole.parts[0]  # the part that is being worked on
        self._corpus, self._semantics_queue, self._resources = corpus, semantics_queue, resources
        self._models = models
        self._acquitted: set[str] = set()

    def phases(self) -> Iterator[Phase]:
        """The languages are worked on one after another."""
        while requests := self.workspace.pending_requests():
            yield from self._take_in(requests[0])
        if (whole := self._with_todays_models(self.whole)) != self.whole:
            self._adopt_whole(whole)
        for number in range(len(self.whole.parts)):
            self.manifest = self.whole.parts[number]
            while self.manifest.state == State.RUNNING:
                if not self.manifest.converged:
                    yield from self._round(len(self.manifest.rounds))
                else:
                    yield from self._finish()
        if self.whole.aligning == State.RUNNING:
            yield from self._align()
        if self.whole.aligning == State.DONE:
            remove([Alignment(self.workspace, self.whole).files.scratch])
        if self.whole.whole_state != State.CANCELLED:
            housekeeping.collect(self.workspace, self.whole)
        if self.whole.must_purge:
            self._adopt_whole(replace(self.whole, is_purging=False))

    def _adopt(self, part: Manifest) -> None:
        self._adopt_whole(self.whole.with_part(part))
        self.manifest = part

    def _adopt_whole(self, whole: Manifest) -> None:
        self.workspace.write(whole)
        self.whole, self.manifest = whole, whole.parts[0]

    def _with_todays_models(self, whole: Manifest) -> Manifest:
        return whole.with_parts(map(self._with_todays_model, whole.parts))

    def _with_todays_model(self, part: Manifest) -> Manifest:
        """A new run, if there is parsing to do and the part's bundled model has a successor."""
        model = self._models.of_corpus(part.model)
        if not (part.state == State.RUNNING and not part.converged and model.succeeds(part.model)):
            return part
        log("parsing again with the new bundled model", corpus=self._corpus)
        return replace(part.anew(model.fingerprint), model=model.fingerprint)

    def _task(self, item: str = "", number: int = 0) -> Task:
        return Task(self.workspace, self.manifest, self._models, self._resources, item, number)

    def _job(self, step: Step, item: str, number: int = 0, payload: Payload = bytes) -> PendingJob:
        part = self.manifest
        # What is built from an earlier bundled model's trees needs only its successor.
        model = serving.fingerprint if (serving := self._models.serving(part.model)) else part.model
        job = Job(step.kind, self._corpus, item, part.run, number, self._semantics_queue, model)
        return PendingJob(replace(job, edition=part.edition, language=part.language), payload)

    def _is_done(self, step: Step, item: str, number: int) -> bool:
        return step.output is not None and step.output(self._task(item, number)).exists()

    def _required(self, phase: str, number: int, jobs: list[PendingJob]) -> Iterator[Phase]:
        """Run the jobs whose files do not exist yet. One that strikes out holds the corpus up."""
        left = [
            pending
            for pending in jobs
            if not self._is_done(step_of(pending.job), pending.job.item, pending.job.round)
        ]
        yield (running := Phase(phase, number, left, len(jobs) - len(left)))
        if running.failures:
            raise WorkspaceError(next(iter(running.failures.values())))

    def _take_in(self, request: str) -> Iterator[Phase]:
        if request not in self.whole.requests:
            plan = self.workspace.plan(request)
            job = Job(PLAN.kind, self._corpus, request, semantics_queue=self._semantics_queue)
            yield from self._required(PLAN.phase, 0, [PendingJob(job)])
            planned = Manifest.from_json(json.loads(plan.read_bytes()))
            self._adopt_whole(self._with_todays_models(planned))
        housekeeping.after_request(self.workspace, self.whole, request)

    def _round(self, number: int) -> Iterator[Phase]:
        run, started = self.workspace.run(self.manifest.run), time.monotonic()
        m_step.prepare(run, number)
        if number == 0:
            yield from self._first_parse()
            if not self.manifest.batches:
                return self._adopt(replace(self.manifest, state=State.EMPTY))
        batches = self.manifest.parsed_names
        jobs = [self._job(RESCORE, batch, number) for batch in batches]
        yield from self._required(RESCORE.phase, number, jobs)
        shards = yield from self._sum(number, batches)
        seal = self._job(SEAL, "weights", number, " ".join(shards).encode)
        yield from self._required(SEAL.phase, number, [seal])
        figures = json.loads(run.seal(number + 1).read_bytes())
        finished = Round(**figures, seconds=round(time.monotonic() - started, 2))
        self._adopt(replace(self.manifest, rounds=[*self.manifest.rounds, finished]))
        log("round finished", corpus=self._corpus, round=number, change=finished.change)
        housekeeping.after_round(run, number)
        return None

    def _sum(self, number: int, batches: list[str]) -> Generator[Phase, None, list[str]]:
        """Return the names of the last level's shards."""
        run, last = self.workspace.run(self.manifest.run), list[str]()
        tables = m_step.tables_of(number)
        by_table = (summing.levels(run, number, name, batches, self._resources) for name in tables)
        for level in zip(*by_table, strict=True):
            shards = list(chain.from_iterable(level))
            sums = [self._job(SUM, shard.item, number, partial(encode, shard)) for shard in shards]
            yield from self._required(SUM.phase, number, sums)
            last = [shard.item for shard in shards]
        return last

    def _parsing(self, step: Step, item: str, batch: Batch, payload: Payload = bytes) -> PendingJob:
        pending, settings = self._job(step, item, 0, payload), self.manifest.settings
        differs = settings.lexicon or settings.only_forms or settings.parsing
        lexicon = self.manifest.forest_key if differs else ""
        job = replace(pending.job, lines=batch.mode == Mode.LINES, lexicon=lexicon)
        return replace(pending, job=job if step.fetch else replace(job, first_stage=TOKENIZER))

    def _first_parse(self) -> Iterator[Phase]:
        """Parse the batches that have no forest, and isolate what keeps a batch from parsing."""
        self.workspace.forests(self.manifest.forest_key).mkdir(exist_ok=True)
        while left := {
            batch: self._parsing(PARSE, batch.name, batch)
            for batch in self.manifest.parsed_batches
            if not self._is_done(PARSE, batch.name, 0)
        }:
            done = len(self.manifest.parsed_batches) - len(left)
            yield (phase := Phase(PARSE.phase, 0, list(left.values()), done))
            for batch, pending in left.items():
                if pending.job.name in phase.failures:
                    yield from self._isolate(batch, phase.failures[pending.job.name])

    def _isolate(self, batch: Batch, reason: str) -> Iterator[Phase]:
        """Try each piece alone. The rest is parsed as one batch, since batches affect scores."""
        rows = read_rows(self.workspace, batch.name)
        probes = [
            self._parsing(PROBE, f"{batch.name}.{index}", batch, partial(encode, as_texts([row])))
            for index, row in enumerate(rows)
        ]
        yield (phase := Phase(PROBE.phase, 0, probes))
        reasons = [phase.failures.get(probe.job.name, "") for probe in probes]
        if not any(reasons):  # its workers may have died by chance, but hardly twice over
            if batch.name in self._acquitted:
                raise WorkspaceError(f"batch {batch.name} fails, but no document of it: {reason}")
            self._acquitted.add(batch.name)
            return
        failed = list(self.manifest.failed)
        for row, cause in zip(rows, reasons, strict=True):
            if cause:
                place = (row["id"], row["file"], row["line"], row["offset"])
                failed.append(Failure(*place, cause, store_batch(self.workspace, [row]).name))
                log("isolated", logging.ERROR, corpus=self._corpus, batch=batch.name, id=row["id"])
        sound = [row for row, cause in zip(rows, reasons, strict=True) if not cause]
        batches = list(self.manifest.batches)
        at = batches.index(batch)
        batches[at : at + 1] = [store_batch(self.workspace, sound)] if sound else []
        self._adopt(replace(self.manifest, batches=batches, failed=failed))

    def _catch_up(self) -> Iterator[Phase]:
        """Parse an update's new batches, and score them once, under the weights that it keeps."""
        run, last = self.workspace.run(self.manifest.run), len(self.manifest.rounds) - 1
        for number in {0, last}:
            m_step.prepare(run, number)
        yield from self._first_parse()
        updates.take_over(self.workspace, self.manifest)
        number = last + 1 if last else 0
        jobs = [self._job(RESCORE, batch, number) for batch in self.manifest.parsed_names]
        yield from self._required(RESCORE.phase, last, jobs)
        if self.manifest.is_summed and self.manifest.change.dropped:
            for step in (*REPEATING, RETRACT):
                jobs = [self._job(step, item, last) for item in step.items(self._task())]
                yield from self._required(step.phase, last, jobs)
            if not updates.can_subtract(self.workspace, self.manifest):
                self._adopt(replace(self.manifest, kept=0, carried=0, patched=0))
        updates.take_over_sums(self.workspace, self.manifest)

    def _is_wanted(self, step: Step, last: int) -> bool:
        """Whether to look for its outputs. Scratch files go once their readers are done."""
        return not step.is_scratch or any(
            not self._is_done(reader, item, last)
            for reader in FINISH
            if step.name in reader.needs
            for item in reader.items(self._task())
        )

    def _from_trees(self, last: int) -> Iterator[Phase]:
        """Each step on the batches is a phase. In the last phase, each job waits for its needs."""
        names: dict[str, str] = {}  # by step of the thesaurus: its job
        parts = []
        for step in FINISH:
            items = step.items(self._task()) if self._is_wanted(step, last) else ()
            jobs = [self._job(step, item, last) for item in items]
            if jobs and step.phase == THESAURUS:
                (pending,) = jobs
                names[step.name] = pending.job.name
                after = frozenset(names[need] for need in step.needs if need in names)
                parts.append(replace(pending, after=after))
            elif jobs:
                yield from self._required(step.phase, last, jobs)
        yield from self._required(THESAURUS, last, parts)

    def _align(self) -> Iterator[Phase]:
        """Find the translations between the finished parts."""
        self.manifest, alignment = self.whole, Alignment(self.workspace, self.whole)
        alignment.files.scratch.mkdir(parents=True, exist_ok=True)
        name = self.whole.alignment
        for step in ALIGN:
            jobs = [
                PendingJob(Job(step.kind, self._corpus, item, name, 0, self._semantics_queue))
                for item in step.items(self._task())
            ]
            yield from self._required(step.phase, 0, jobs)
        pairs = alignment.plan.pairs
        self._adopt_whole(
            replace(self.whole, aligning=State.DONE, aligned=name, aligned_pairs=pairs)
        )
        log("aligned", corpus=self._corpus, pairs=sum(pairs.values()))

    def _finish(self) -> Iterator[Phase]:
        run, last = self.workspace.run(self.manifest.run), len(self.manifest.rounds) - 1
        entries = run.entries(self.manifest.edition)
        for folder in (
            run.folder / "trees",
            run.folder / "harvest",
            run.passages("*").parent,
            run.thesaurus,
            run.index.parts,
            entries.mining,
        ):
            folder.mkdir(parents=True, exist_ok=True)
        if self.manifest.base:
            yield from self._catch_up()
        yield from self._from_trees(last)
        manifest = self.manifest
        totals = json.loads(run.built("words").read_bytes())
        finished = Finished(
            manifest.run,
            manifest.model,
            manifest.settings,
            manifest.batches,
            manifest.rounds,
            **totals,
            vectors_left_out=json.loads(run.built("alike").read_bytes()).get("left_out", 0),
            edition=manifest.edition,
            drift=manifest.drift,
            marks=manifest.marks,
            patched=manifest.patched,
        )
        # The user's terms were needed only for the mining, and may be words of removed text.
        self._adopt(
            replace(manifest.detached(), state=State.DONE, finished=finished, added_terms=[])
        )
        log("finished", corpus=self._corpus, round=last, words=finished.words)
        housekeeping.after_run(run, last, manifest.edition)
