"""The course of a corpus's job, phase by phase. It resumes from whatever files exist."""

import json
import logging
import time
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain
from pathlib import Path

from lexkin_semantics.rounds import lemmas, m_step, summing, updates
from lexkin_semantics.store import housekeeping
from lexkin_semantics.store.database import Resources
from lexkin_semantics.store.manifest import Batch, Failure, Finished, Manifest, Round, State
from lexkin_semantics.store.texts import as_texts, read_rows, store_batch
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.arrays.codec import encode
from lexkin_shared.errors import WorkspaceError
from lexkin_shared.payloads.submission import Mode
from lexkin_shared.queues.jobs import Job, Kind
from lexkin_shared.queues.ledger import PendingJob
from lexkin_shared.queues.logs import log
from lexkin_shared.settings.model import Model

# Each part of the thesaurus after those that it needs. Of parts that are ready, the earlier start
# first, so the longest chain leads.
THESAURUS_PARTS = {
    "words": [],
    "terms": ["words"],
    "counts": ["words"],
    "search": ["words"],
    "index": ["terms", "counts", "search"],
    "alike": ["counts"],
    "related": ["search"],
    "proposals": ["index"],  # it needs only the terms, but must not get ahead of the longer parts
    "term-alike": ["index", "alike"],
    "term-related": ["index", "related"],
    # These two repeat some work, but end sooner side by side than as one job.
    "relations": ["proposals", "term-alike", "term-related"],
    "corpus-relations": ["proposals", "term-alike", "term-related"],
    "changes": [],
}
_OF_WORDS = ("words", "counts", "alike", "related")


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
        model: Model,
    ) -> None:
        self.workspace, self.manifest = workspace, workspace.read()
        self._corpus, self._semantics_queue, self._resources = corpus, semantics_queue, resources
        self._model = model
        self._acquitted: set[str] = set()

    def phases(self) -> Iterator[Phase]:
        while requests := self.workspace.pending_requests():
            yield from self._take_in(requests[0])
        if (manifest := self._with_todays_model(self.manifest)) is not self.manifest:
            self._adopt(manifest)
        while self.manifest.state == State.RUNNING:
            if not self.manifest.converged:
                yield from self._round(len(self.manifest.rounds))
            else:
                yield from self._finish()
        if self.manifest.state != State.CANCELLED:
            housekeeping.collect(self.workspace, self.manifest)
        if self.manifest.must_purge:
            self._adopt(replace(self.manifest, is_purging=False))

    def _adopt(self, manifest: Manifest) -> None:
        self.workspace.write(manifest)
        self.manifest = manifest

    def _with_todays_model(self, manifest: Manifest) -> Manifest:
        """A new run, if there is parsing to do and the corpus's bundled model has a successor."""
        must_parse = manifest.state == State.RUNNING and not manifest.converged
        if not (must_parse and self._model.succeeds(manifest.model)):
            return manifest
        log("parsing again with the new bundled model", corpus=self._corpus)
        return replace(manifest.anew(self._model.fingerprint), model=self._model.fingerprint)

    def _job(
        self, kind: Kind, item: str, number: int = 0, payload: Callable[[], bytes] = bytes
    ) -> PendingJob:
        manifest = self.manifest
        # What is built from an earlier bundled model's trees needs only its successor.
        model = self._model.fingerprint if self._model.succeeds(manifest.model) else manifest.model
        job = Job(kind, self._corpus, item, manifest.run, number, self._semantics_queue, model)
        return PendingJob(job, payload)

    def _of_edition(self, kind: Kind, item: str) -> PendingJob:
        """A job on the terms and relations. Its payload says which edition it is for."""
        return self._job(kind, item, len(self.manifest.rounds) - 1, self.manifest.edition.encode)

    def _required(self, name: str, number: int, jobs: dict[Path, PendingJob]) -> Iterator[Phase]:
        """Run the jobs whose files do not exist yet. One that strikes out holds the corpus up."""
        left = [pending for path, pending in jobs.items() if not path.exists()]
        yield (phase := Phase(name, number, left, len(jobs) - len(left)))
        if phase.failures:
            raise WorkspaceError(next(iter(phase.failures.values())))

    def _take_in(self, request: str) -> Iterator[Phase]:
        if request not in self.manifest.requests:
            plan = self.workspace.plan(request)
            pending = PendingJob(
                Job(Kind.PLAN, self._corpus, request, semantics_queue=self._semantics_queue)
            )
            yield from self._required("planning", 0, {plan: pending})
            self._adopt(self._with_todays_model(Manifest.from_json(json.loads(plan.read_bytes()))))
        housekeeping.after_request(self.workspace, self.manifest, request)

    def _round(self, number: int) -> Iterator[Phase]:
        run, started = self.workspace.run(self.manifest.run), time.monotonic()
        m_step.prepare(run, number)
        if number == 0:
            yield from self._first_parse()
            if not self.manifest.batches:
                return self._adopt(replace(self.manifest, state=State.EMPTY))
        batches = self.manifest.parsed_names
        rescore = {
            run.posteriors(number, batch): self._job(Kind.RESCORE, batch, number)
            for batch in batches
        }
        yield from self._required("rescoring", number, rescore)
        shards = yield from self._sum(number, batches)
        seal = self._job(Kind.SEAL, "weights", number, " ".join(shards).encode)
        yield from self._required("counting", number, {run.seal(number + 1): seal})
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
        own = (summing.levels(run, number, name, batches, self._resources) for name in tables)
        for level in zip(*own, strict=True):
            shards = list(chain.from_iterable(level))
            sums = {
                run.shard(number, s.item): self._job(Kind.SUM, s.item, number, partial(encode, s))
                for s in shards
            }
            yield from self._required("counting", number, sums)
            last = [shard.item for shard in shards]
        return last

    def _parsing(
        self, kind: Kind, item: str, batch: Batch, payload: Callable[[], bytes] = bytes
    ) -> PendingJob:
        pending, settings = self._job(kind, item, 0, payload), self.manifest.settings
        has_own = settings.lexicon or settings.only_forms or settings.parsing
        lexicon = self.manifest.forest_key if has_own else ""
        return replace(
            pending, job=replace(pending.job, lines=batch.mode == Mode.LINES, lexicon=lexicon)
        )

    def _first_parse(self) -> Iterator[Phase]:
        """Parse the batches that have no forest, and isolate what keeps a batch from parsing."""
        self.workspace.forests(self.manifest.forest_key).mkdir(exist_ok=True)
        while left := {
            batch: self._parsing(Kind.PARSE, batch.name, batch)
            for batch in self.manifest.parsed_batches
            if not self.workspace.forest(self.manifest.forest_key, batch.name).exists()
        }:
            done = len(self.manifest.parsed_batches) - len(left)
            yield (phase := Phase("parsing", 0, list(left.values()), done))
            for batch, pending in left.items():
                if pending.job.name in phase.failures:
                    yield from self._isolate(batch, phase.failures[pending.job.name])

    def _isolate(self, batch: Batch, reason: str) -> Iterator[Phase]:
        """Try each piece alone. The rest is parsed as one batch, since batches affect scores."""
        rows = read_rows(self.workspace, batch.name)
        probes = [
            self._parsing(
                Kind.PROBE, f"{batch.name}.{index}", batch, partial(encode, as_texts([row]))
            )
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

    def _correct_lemmas(self, last: int) -> Iterator[Phase]:
        run = self.workspace.run(self.manifest.run)
        counts = {
            run.extract(lemmas.CENSUS, batch.name): self._job(Kind.CENSUS, batch.name, last)
            for batch in self.manifest.parsed_batches
        }
        yield from self._required("checking lemmas", last, counts)
        correct = self._job(Kind.CORRECT, "lemmas", last)
        yield from self._required("checking lemmas", last, {run.lemmas: correct})

    def _catch_up(self) -> Iterator[Phase]:
        """Parse an update's new batches, and score them once, under the weights that it keeps."""
        run, last = self.workspace.run(self.manifest.run), len(self.manifest.rounds) - 1
        for number in {0, last}:
            m_step.prepare(run, number)
        yield from self._first_parse()
        updates.take_over(self.workspace, self.manifest)
        rescore = {
            run.posteriors(last, batch): self._job(Kind.RESCORE, batch, last + 1 if last else 0)
            for batch in self.manifest.parsed_names
        }
        yield from self._required("rescoring", last, rescore)

    def _thesaurus_jobs(self, last: int) -> dict[Path, PendingJob]:
        run, names, jobs = self.workspace.run(self.manifest.run), dict[str, str](), {}
        for part, needed in THESAURUS_PARTS.items():
            if part == "search":
                path, pending = run.index.facts, self._job(Kind.MERGE, "index", last)
            elif part == "changes":  # a run of format 3 or earlier has only its table to show
                path, pending = run.thesaurus / "changes.parquet", self._job(Kind.BUILD, part, last)
            elif part in _OF_WORDS:
                path, pending = run.built(part), self._job(Kind.BUILD, part, last)
            else:
                path = run.entries(self.manifest.edition).built(part)
                pending = self._of_edition(Kind.BUILD, part)
            names[part] = pending.job.name
            jobs[path] = replace(pending, after=frozenset(names[name] for name in needed))
        return jobs

    def _finish(self) -> Iterator[Phase]:
        if self.manifest.base:
            yield from self._catch_up()
        manifest = self.manifest
        run, last = self.workspace.run(manifest.run), len(manifest.rounds) - 1
        entries = run.entries(manifest.edition)
        for folder in (
            run.folder / "trees",
            run.folder / "harvest",
            run.thesaurus,
            run.index.parts,
            entries.mining,
        ):
            folder.mkdir(parents=True, exist_ok=True)
        extractions = {
            run.trees(b.name): self._job(Kind.EXTRACT, b.name, last) for b in manifest.batches
        }
        if manifest.parsed_batches and not any(p.exists() for p in (run.lemmas, *extractions)):
            yield from self._correct_lemmas(last)
        yield from self._required("writing trees", last, extractions)
        if not entries.built("corpus-relations").exists():  # the last part to read the findings
            mining = {
                entries.mined("forms", b.name): self._of_edition(Kind.MINE, b.name)
                for b in manifest.batches[manifest.carried :]
            }
            yield from self._required("finding terms", last, mining)
        if not run.index.facts.exists():
            indexing = {
                run.index.columns_of(b.name): self._job(Kind.INDEX, b.name, last)
                for b in manifest.batches[manifest.summed :]
            }
            yield from self._required("indexing", last, indexing)
        yield from self._required("thesaurus", last, self._thesaurus_jobs(last))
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
            added_terms=manifest.added_terms,
            drift=manifest.drift,
        )
        self._adopt(replace(manifest.detached(), state=State.DONE, finished=finished))
        log("finished", corpus=self._corpus, round=last, words=finished.words)
        housekeeping.after_run(run, last, manifest.edition)
