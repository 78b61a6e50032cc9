"""Drive each corpus through its script. Of all semantics workers, the one with its lock does."""

import logging
import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import IO, Any

import numpy as np
from redis import RedisError

from lexkin_semantics.rounds import gauges
from lexkin_semantics.rounds.script import Phase, Script
from lexkin_semantics.rounds.steps import PLAN, PROBE, RESCORE
from lexkin_semantics.store.database import Resources
from lexkin_semantics.store.status import ALIGNING, Status, describe
from lexkin_semantics.store.storage import try_lock
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.arrays.codec import encode
from lexkin_shared.errors import cause
from lexkin_shared.payloads.user_words import UserWords
from lexkin_shared.payloads.weights import PARTS, published_name
from lexkin_shared.queues.board import Board
from lexkin_shared.queues.broker import Broker
from lexkin_shared.queues.jobs import PARSER, STAGES, queue_of
from lexkin_shared.queues.ledger import Ledger
from lexkin_shared.queues.logs import log
from lexkin_shared.queues.tickets import Tickets
from lexkin_shared.settings.models import Models

BUSY_POLL, IDLE_POLL, REVIEW, RETRY = 0.004, 0.1, 0.5, 5.0  # seconds
POLL_PER_JOB = 0.0002  # seconds for each job in flight, since a tick looks at them all
POLLS_PER_JOB = 6  # more would only take the processor from the workers
MAX_WINDOW = 1024  # jobs of one corpus in flight
CHARACTERS_PER_WORD = 5.2  # only for the rate shown before any round has counted the words


class Driver:
    """Drives one corpus. It has its own window of jobs, so no corpus starves another."""

    def __init__(self, script: Script, corpus: str, semantics_queue: str, broker: Broker) -> None:
        self._script, self._corpus, self._semantics_queue = script, corpus, semantics_queue
        self._tickets, self._board = Tickets(broker), Board(broker)
        self._phases: Iterator[Phase] | None = script.phases()
        self._phase: Phase | None = None
        self.ledger = Ledger(self._tickets, [])
        self._ended, self._started = 0, time.monotonic()
        self._published: set[str] = set()
        self._window, self._reviewed = 1, -math.inf
        self._error: str | None = None
        self._resume_at = 0.0

    @property
    def busy(self) -> bool:
        return self._phases is not None

    @property
    def pause(self) -> float:
        """The seconds until the next tick: the longer this phase's jobs take, the more."""
        pace = (time.monotonic() - self._started) / (self._ended + 1) / POLLS_PER_JOB
        return min(max(pace, BUSY_POLL, self.ledger.in_flight * POLL_PER_JOB), IDLE_POLL)

    def tick(self) -> None:
        """Take new requests, and move the jobs on. Broker errors pass through, and lose nothing."""
        try:
            self._take_requests()
            if time.monotonic() - self._reviewed > (REVIEW if self.busy else 4 * REVIEW):
                self._review()
            self._advance()
        except RedisError:
            raise
        except Exception as error:  # a full disk, a damaged file: report it, and try again
            log("held up", logging.ERROR, corpus=self._corpus, cause=cause(error))
            self._error, self._resume_at = cause(error), time.monotonic() + RETRY
            self._stop()

    def _stop(self) -> None:
        ledger, self.ledger = self.ledger, Ledger(self._tickets, [])
        self._phases, self._phase, self._reviewed = None, None, -math.inf
        ledger.abandon()

    def _take_requests(self) -> None:
        planning = self._phase is not None and self._phase.name == PLAN.phase
        if planning or time.monotonic() < self._resume_at:
            return
        if self._script.workspace.pending_requests() or (self._error and not self.busy):
            self._stop()
            self._phases = self._script.phases()

    def _advance(self) -> None:
        while self._phases is not None:
            for outcome in self.ledger.step(self._window):
                self._ended += 1
                if outcome.failure is None and outcome.job.kind != PROBE.kind:
                    self._error = None
                elif outcome.failure and self._phase:
                    self._phase.failures[outcome.job.name] = outcome.failure
            if not self.ledger.finished:
                return
            self._phase = next(self._phases, None)
            if self._phase is None:
                self._phases, self._error = None, None
            self.ledger = Ledger(self._tickets, self._phase.jobs if self._phase else [])
            self._ended, self._started, self._reviewed = 0, time.monotonic(), -math.inf
            self._review()

    def _review(self) -> None:
        self._board.post_status(self._corpus, status := self._status())
        gauges.of_corpus(status)
        workers = self._board.workers()
        # Enough to keep every worker busy, with one more waiting for each parser.
        queues = [queue_of(stage, self._semantics_queue) for stage in STAGES]
        wanted = sum(workers[queue] for queue in queues) + workers[queue_of(PARSER)]
        self._window = min(max(wanted, len(STAGES)), MAX_WINDOW)
        self._reviewed = time.monotonic()
        needed = self._needed()
        for name in self._published - set(needed):
            self._board.retract(name)
        self._published = set(needed)
        for name, content in needed.items():
            if not self._board.keep(name):
                self._board.publish(name, content())

    def _needed(self) -> dict[str, Callable[[], Any]]:
        """What the workers of this phase fetch from the broker."""
        if not self._phase or not self._phase.jobs:
            return {}
        job, manifest = self._phase.jobs[0].job, self._script.manifest
        if job.lexicon:
            settings = manifest.settings
            words = UserWords(settings.lexicon, settings.only_forms, settings.parsing)
            return {job.lexicon: lambda: encode(words)}
        if job.kind != RESCORE.kind or not job.round:
            return {}
        folder = self._script.workspace.run(job.run).weights(job.round)

        def content(part: str) -> Callable[[], Any]:
            return lambda: np.load(folder / f"{part}.npy", "r").view(np.uint8).data

        return {published_name(job.corpus, job.run, job.round, p): content(p) for p in PARTS}

    def _status(self) -> Status:
        workspace, manifest = self._script.workspace, self._script.whole
        try:
            status = describe(workspace, manifest, self._corpus)
        except (OSError, ValueError) as error:  # a client must hear of a damaged file too
            status = describe(workspace, replace(manifest, skipped="", metadata=""), self._corpus)
            return {**status, "state": "failed", "error": cause(error)}
        status["error"] = self._error
        if self._error and not self.busy:
            status["state"] = "failed"
        if phase := self._phase:
            status["error"] = next(iter(self.ledger.obstacles.values()), self._error)
            status["progress"] = self._progress(phase)
        return status

    def _progress(self, phase: Phase) -> dict[str, Any]:
        total, done = phase.done + len(phase.jobs), phase.done + self._ended
        seconds, manifest = time.monotonic() - self._started, self._script.manifest
        words = manifest.characters / CHARACTERS_PER_WORD
        words = manifest.rounds[-1].words if manifest.rounds else words
        by_batch = (
            phase.name in ("parsing", "rescoring", "writing trees", "finding terms") and self._ended
        )
        is_of_one_language = self._script.whole.others and phase.name != ALIGNING
        return {
            "phase": phase.name,
            "round": phase.round,
            **({"language": manifest.language} if is_of_one_language else {}),
            "done": done,
            "total": total,
            "at_stage": dict(self.ledger.stages()),
            "words_per_second": round(words * self._ended / total / seconds) if by_batch else None,
            "seconds_left": round(seconds / self._ended * (total - done)) if self._ended else None,
        }


def drive(
    find: Callable[[], dict[str, Workspace]],
    semantics_queue: str,
    broker: Broker,
    resources: Resources,
    models: Models,
    stopped: threading.Event,
) -> None:
    """Drive every corpus that `find` gives and no other worker drives, until stopped."""
    drivers: dict[str, tuple[Driver, IO[bytes]]] = {}
    unreadable: set[str] = set()
    searched = measured = -math.inf
    pause = 0.0
    while not stopped.wait(pause):
        if time.monotonic() - searched > IDLE_POLL:
            searched, found = time.monotonic(), find()
            for corpus in drivers.keys() - found.keys():
                drivers.pop(corpus)[1].close()
                gauges.forget(corpus)
            for corpus in found.keys() - drivers.keys():
                try:
                    if lock := try_lock(found[corpus].folder / "driver.lock"):
                        script = Script(found[corpus], corpus, semantics_queue, resources, models)
                        drivers[corpus] = Driver(script, corpus, semantics_queue, broker), lock
                except Exception as error:  # one damaged workspace must not stop the others
                    lock = None
                    if corpus not in unreadable:
                        log("cannot open", logging.ERROR, corpus=corpus, cause=cause(error))
                    unreadable.add(corpus)
        for driver, _ in drivers.values():
            try:
                driver.tick()
            except RedisError as error:
                log("broker failed", logging.WARNING, cause=cause(error))
                stopped.wait(REVIEW)
        pause = min((driver.pause for driver, _ in drivers.values()), default=IDLE_POLL)
        if time.monotonic() - measured > REVIEW:
            measured = time.monotonic()
            with suppress(RedisError):
                gauges.of_queues(
                    broker, semantics_queue, [driver.ledger for driver, _ in drivers.values()]
                )
