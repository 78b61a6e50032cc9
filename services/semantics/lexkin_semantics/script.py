"""The course of a corpus's job, phase by phase. It resumes from whatever files exist."""

import json
import logging
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from lexkin_semantics import housekeeping, m_step
from lexkin_semantics.database import Resources
from lexkin_semantics.manifest import Batch, Failure, Finished, Manifest, Round, State
from lexkin_semantics.texts import Row, as_texts, read_rows, store_batch
from lexkin_semantics.workspace import Workspace
from lexkin_shared.codec import encode
from lexkin_shared.errors import WorkspaceError
from lexkin_shared.expectation import Question, Votes
from lexkin_shared.logs import log
from lexkin_shared.queues.jobs import Job, Kind
from lexkin_shared.queues.ledger import Order
from lexkin_shared.submission import Mode

THESAURUS_STEPS = (("words",), ("counts", "examples"), ("alike", "related"))


@dataclass
class Phase:
    """Jobs that may run in any order. The script goes on when all have ended."""

    name: str
    round: int
    orders: list[Order]
    done: int = 0  # before this phase was started or resumed
    failures: dict[str, str] = field(default_factory=dict)  # by job name; the driver fills it


class Script:
    def __init__(self, workspace: Workspace, corpus: str, home: str, resources: Resources) -> None:
        self.workspace, self.manifest = workspace, workspace.read()
        self._corpus, self._home, self._resources = corpus, home, resources
        self._acquitted: set[str] = set()

    def phases(self) -> Iterator[Phase]:
        while requests := self.workspace.pending_requests():
            yield from self._take_in(requests[0])
        while self.manifest.state == State.RUNNING:
            if not self.manifest.converged:
                yield from self._round(len(self.manifest.rounds))
            else:
                yield from self._finish()

    def _adopt(self, manifest: Manifest) -> None:
        self.workspace.write(manifest)
        self.manifest = manifest

    def _order(
        self, kind: Kind, item: str, number: int = 0, payload: Callable[[], bytes] = bytes
    ) -> Order:
        manifest = self.manifest
        job = Job(kind, self._corpus, item, manifest.run, number, self._home, manifest.model)
        return Order(job, payload)

    def _required(self, name: str, number: int, orders: dict[Path, Order]) -> Iterator[Phase]:
        """Run the orders whose files do not exist yet. One that strikes out holds the corpus up."""
        left = [order for path, order in orders.items() if not path.exists()]
        yield (phase := Phase(name, number, left, len(orders) - len(left)))
        if phase.failures:
            raise WorkspaceError(next(iter(phase.failures.values())))

    def _take_in(self, request: str) -> Iterator[Phase]:
        if request not in self.manifest.requests:
            plan = self.workspace.plan(request)
            order = Order(Job(Kind.PLAN, self._corpus, request, home=self._home))
            yield from self._required("planning", 0, {plan: order})
            self._adopt(Manifest.from_json(json.loads(plan.read_bytes())))
        housekeeping.after_request(self.workspace, self.manifest, request)

    def _round(self, number: int) -> Iterator[Phase]:
        run, started = self.workspace.run(self.manifest.run), time.monotonic()
        self.workspace.forests(self.manifest.reading).mkdir(exist_ok=True)
        for folder in ("votes", "sums", *m_step.tables_of(number)):
            (run.round(number) / folder).mkdir(parents=True, exist_ok=True)
        if number == 0:
            yield from self._first_parse()
            if not self.manifest.batches:
                return self._adopt(replace(self.manifest, state=State.EMPTY))
        batches = [batch.name for batch in self.manifest.parsed_batches]
        rescore = {run.votes(number, batch): self._rescoring(number, batch) for batch in batches}
        yield from self._required("rescoring", number, rescore)
        shards = m_step.shards(run, number, batches, self._resources)
        sums = {run.shard(number, item): self._order(Kind.SUM, item, number) for item in shards}
        yield from self._required("counting", number, sums)
        seal = self._order(Kind.SEAL, "weights", number, " ".join(shards).encode)
        yield from self._required("counting", number, {run.seal(number + 1): seal})
        figures = json.loads(run.seal(number + 1).read_bytes())
        finished = Round(**figures, seconds=round(time.monotonic() - started, 2))
        self._adopt(replace(self.manifest, rounds=[*self.manifest.rounds, finished]))
        log("round finished", corpus=self._corpus, round=number, change=finished.change)
        housekeeping.after_round(run, number)
        return None

    def _rescoring(self, number: int, batch: str) -> Order:
        run = self.workspace.run(self.manifest.run)
        forest = self.workspace.forest(self.manifest.reading, batch)

        def question() -> bytes:
            votes = m_step.read_ballot(run, number - 1, batch).votes if number else Votes.none()
            return encode(Question(forest.read_bytes(), votes))

        return self._order(Kind.RESCORE, batch, number, question)

    def _parsing(self, kind: Kind, item: str, batch: Batch, rows: Callable[[], list[Row]]) -> Order:
        order = self._order(kind, item, 0, lambda: encode(as_texts(rows())))
        settings = self.manifest.settings
        has_own = settings.lexicon or settings.only_forms or settings.parsing
        lexicon = self.manifest.reading if has_own else ""
        return replace(
            order, job=replace(order.job, lines=batch.mode == Mode.LINES, lexicon=lexicon)
        )

    def _first_parse(self) -> Iterator[Phase]:
        """Parse the batches that have no forest, and isolate what keeps a batch from parsing."""
        while left := {
            batch: self._parsing(
                Kind.PARSE, batch.name, batch, partial(read_rows, self.workspace, batch.name)
            )
            for batch in self.manifest.parsed_batches
            if not self.workspace.forest(self.manifest.reading, batch.name).exists()
        }:
            done = len(self.manifest.parsed_batches) - len(left)
            yield (phase := Phase("parsing", 0, list(left.values()), done))
            for batch, order in left.items():
                if order.job.name in phase.failures:
                    yield from self._isolate(batch, phase.failures[order.job.name])

    def _isolate(self, batch: Batch, reason: str) -> Iterator[Phase]:
        """Try each piece alone. The rest is parsed as one batch, since batches affect scores."""
        rows = read_rows(self.workspace, batch.name)
        probes = [
            self._parsing(Kind.PROBE, f"{batch.name}.{index}", batch, [row].copy)
            for index, row in enumerate(rows)
        ]
        yield (phase := Phase("isolating", 0, probes))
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

    def _finish(self) -> Iterator[Phase]:
        manifest = self.manifest
        run, last = self.workspace.run(manifest.run), len(manifest.rounds) - 1
        for folder in ("trees", "harvest", "thesaurus"):
            (run.folder / folder).mkdir(exist_ok=True)
        harvests = {
            run.trees(b.name): self._order(Kind.HARVEST, b.name, last) for b in manifest.batches
        }
        yield from self._required("writing trees", last, harvests)
        for step in THESAURUS_STEPS:
            parts = {run.built(part): self._order(Kind.BUILD, part, last) for part in step}
            yield from self._required(f"thesaurus: {', '.join(step)}", last, parts)
        totals = json.loads(run.built("words").read_bytes())
        finished = Finished(
            manifest.run,
            manifest.model,
            manifest.settings,
            manifest.batches,
            manifest.rounds,
            **totals,
        )
        self._adopt(replace(manifest, state=State.DONE, finished=finished))
        log("finished", corpus=self._corpus, round=last, words=finished.words)
        housekeeping.after_run(run, last)
