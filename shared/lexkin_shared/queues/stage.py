"""What every worker does around its stage's function: claim a job, run it, pass it on."""

import logging
import os
import secrets
import sys
import threading
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from redis import ConnectionError as RedisConnectionError
from redis import RedisError
from redis import TimeoutError as RedisTimeoutError

from lexkin_shared.arrays.codec import decode
from lexkin_shared.errors import LexkinError, PayloadError, cause
from lexkin_shared.queues import metrics
from lexkin_shared.queues.board import Board
from lexkin_shared.queues.broker import TASK, Broker
from lexkin_shared.queues.jobs import SEMANTICS, STAGES, Job
from lexkin_shared.queues.logs import SEE_ABOVE, log
from lexkin_shared.queues.tickets import State, Tickets
from lexkin_shared.queues.transport import set_aside
from lexkin_shared.settings.model import Model
from lexkin_shared.settings.models import Models

HEARTBEAT_SECONDS = 1.0
IDLE_BEATS = 1  # whole beats without a job, after which a worker counts as idle
_RETRY_REASONS = ("lost", State.FAILED, State.DEFERRED)


class NotNow(LexkinError):
    """The job is sound, but this worker cannot do it at present."""


@dataclass(frozen=True)
class Done:
    payload: bytes = b""  # for the next stage
    words: int = 0
    sentences: int = 0
    next_stage: str = ""  # if semantics only fetched what that stage is to work on


@dataclass(frozen=True)
class Stage:
    name: str
    queue: str
    model: str  # the fingerprint of the one that it was given, or else of the English one
    handle: Callable[[Job, bytes], Done]


def model_of(job: Job, models: Models, stage: str) -> Model:
    """The model that a job names: the worker's own, or a bundled one."""
    model = models.serving(job.model) if job.model else models.default
    if model is None or job.model not in ("", model.fingerprint):
        raise NotNow(
            f"a {stage} worker has the model {models.default.fingerprint}, but the corpus was "
            f"made with {job.model}; give the worker that model with --model"
        )
    return model


class Worker:
    def __init__(self, broker: Broker, stage: Stage, time_limit: float) -> None:
        """A job of over `time_limit` seconds counts as hung, except in semantics."""
        self._broker, self._stage = broker, stage
        self._time_limit = float("inf") if stage.name == SEMANTICS else time_limit
        self._tickets, self._board = Tickets(broker), Board(broker)
        self._name = secrets.token_hex(6)
        self._running: tuple[Job, float] | None = None
        self._lock = threading.Lock()  # a lease must not be renewed once the job has moved on
        self._stopped = threading.Event()
        self._jobs = 0
        self._counted = 0.0  # the time up to which the busy seconds are counted

    def serve(
        self, when_idle: Callable[[], None], once_ready: Callable[[], None] = lambda: None
    ) -> None:
        """Take jobs until SIGTERM, which lets the current one finish."""
        from celery import signals

        threading.excepthook = _crash
        stage, app = self._stage, self._broker.app
        metrics.WORKER.labels(stage.name, stage.model).set(1)
        for counter in (metrics.WORDS, metrics.SENTENCES, metrics.BUSY, metrics.DROPPED):
            counter.labels(stage.name)
        for reason in ("error", "deferred", "broker"):
            metrics.FAILURES.labels(stage.name, reason)
        for reason in _RETRY_REASONS:
            metrics.RETRIES.labels(reason)

        def receive(job: bytes, payload: bytes) -> None:
            self.receive(job, payload)

        def keep_our_logging(**_: object) -> None:
            """Celery sets up no logging of its own once this signal has a receiver."""

        # That warning is about pickle, which is never accepted here.
        warnings.filterwarnings("ignore", "You're running the worker with superuser")
        signals.setup_logging.connect(keep_our_logging)
        app.task(name=TASK, shared=False)(receive)
        heart = threading.Thread(target=self._beat, args=[when_idle], daemon=True)
        heart.start()
        log("started", queue=stage.queue, model=stage.model, broker=self._broker)
        celery_worker = app.Worker(
            hostname=f"{stage.name}-{self._name}@%h",
            queues=[stage.queue],
            pool="solo",
            concurrency=1,
            quiet=True,
            without_gossip=True,
            without_mingle=True,
            without_heartbeat=True,
        )
        celery_worker.set_process_status = lambda _: None  # or Celery would rename the process
        once_ready()
        celery_worker.start()
        self._stopped.set()
        heart.join(2 * HEARTBEAT_SECONDS)
        if celery_worker.exitcode:
            raise LexkinError(f"the {stage.name} worker crashed; {SEE_ABOVE}")

    def receive(self, header: bytes, payload: bytes) -> None:
        stage = self._stage.name
        try:
            job = decode(header, Job)
        except PayloadError as error:
            set_aside(self._broker.redis, cause(error), header)
            return
        try:
            if self._tickets.claim(job, stage):
                self._work(job, payload)
            else:
                metrics.DROPPED.labels(stage).inc()
        except RedisError as error:  # the ledger will notice
            metrics.FAILURES.labels(stage, "broker").inc()
            _log(job, "broker failed", logging.WARNING, cause=cause(error))

    def _work(self, job: Job, payload: bytes) -> None:
        stage, started, processor = self._stage.name, time.monotonic(), time.process_time()
        self._running, self._jobs = (job, started), self._jobs + 1
        try:
            payload = self._payload(job) if job.is_payload_beside else payload
            done = self._stage.handle(job, payload)
        except (NotNow, OSError, RedisError) as error:
            self._stop_lease(job)
            return self._give_up(job, State.DEFERRED, cause(error))
        except Exception as error:  # whatever a document does to a stage must not stop the worker
            self._stop_lease(job)
            if isinstance(error, PayloadError):
                set_aside(self._broker.redis, cause(error), payload)
            return self._give_up(job, State.FAILED, f"{stage}: {cause(error)}")
        self._stop_lease(job)
        seconds = time.monotonic() - started
        if done.next_stage:
            return self._tickets.send(job, done.next_stage, done.payload)
        if stage == SEMANTICS:
            self._tickets.close(job, stage, State.DONE)
        else:
            spent = {**job.seconds, stage: time.process_time() - processor}
            passed_on = replace(job, seconds=spent, passed_on_by=stage)
            self._tickets.send(passed_on, STAGES[STAGES.index(stage) + 1], done.payload)
        metrics.BATCHES.labels(stage, job.kind).inc()
        metrics.WORDS.labels(stage).inc(done.words)
        metrics.SENTENCES.labels(stage).inc(done.sentences)
        metrics.LATENCY.labels(stage).observe(seconds)
        _log(job, "done", logging.INFO, words=done.words, seconds=round(seconds, 3))
        return None

    def _payload(self, job: Job) -> bytes:
        if (payload := self._tickets.take_payload(job, self._stage.name)) is None:
            raise NotNow("the job's payload is no longer in the broker")
        return payload

    def _stop_lease(self, job: Job) -> None:
        """Stop renewing the job's ticket, and withdraw its strike.

        The work is over, and did not kill the worker. Wait for the broker to say so.
        """
        with self._lock:
            if self._running:
                self._count_busy()
            self._running = None
        for _ in range(60):
            with suppress(RedisConnectionError, RedisTimeoutError):
                return self._tickets.acquit(job)
            time.sleep(HEARTBEAT_SECONDS)
        return None

    def _give_up(self, job: Job, state: State, reason: str) -> None:
        kind = "error" if state == State.FAILED else "deferred"
        metrics.FAILURES.labels(self._stage.name, kind).inc()
        _log(job, str(state), logging.ERROR, cause=reason)
        self._tickets.close(job, self._stage.name, state, reason)

    def _count_busy(self) -> None:
        """Add the time at work to its metric.

        Counted as time passes, so that a long job shows while it runs.
        """
        now = time.monotonic()
        if self._running:
            metrics.BUSY.labels(self._stage.name).inc(now - max(self._running[1], self._counted))
        self._counted = now

    def _beat(self, when_idle: Callable[[], None]) -> None:
        seen = idle_beats = 0
        while True:
            with self._lock, suppress(RedisError):
                self._count_busy()
                if self._running:
                    job, started = self._running
                    if time.monotonic() - started > self._time_limit:
                        self._restart(job)
                    self._tickets.renew(job)
            idle_beats = 0 if self._running or seen != self._jobs else idle_beats + 1
            seen = self._jobs
            if idle_beats == IDLE_BEATS:
                when_idle()
            with suppress(RedisError):
                self._board.announce(self._name, self._stage.queue)
            if self._stopped.wait(HEARTBEAT_SECONDS):
                break
        with suppress(RedisError):
            self._board.withdraw(self._name, self._stage.queue)

    def _restart(self, job: Job) -> None:
        """Replace this process, since nothing else can interrupt a compiled loop."""
        reason = f"{self._stage.name}: took more than {self._time_limit:g} s"
        with suppress(RedisError):
            self._give_up(job, State.FAILED, reason)
        os.execv(sys.executable, [sys.executable, *sys.orig_argv[1:]])


def _crash(failure: threading.ExceptHookArgs) -> None:
    """Without its heartbeat or its driver, a worker would only seem to be alive."""
    log("crashed", logging.CRITICAL, cause=cause(failure.exc_value or failure.exc_type()))
    os._exit(1)


def _log(job: Job, event: str, level: int, **fields: object) -> None:
    log(event, level, corpus=job.corpus, batch=job.item, round=job.round, kind=job.kind, **fields)
