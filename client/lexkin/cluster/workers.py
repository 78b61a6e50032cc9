"""Start one worker of any stage."""

import gc
import sys
import threading
import time
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path

from prometheus_client import start_http_server

from lexkin.cluster.allocator import (
    keep_freed_memory,
    keep_some_freed_memory,
    release_freed_memory,
    share_with_arrow,
)
from lexkin_shared.errors import LexkinError
from lexkin_shared.queues import metrics
from lexkin_shared.queues.board import Board
from lexkin_shared.queues.broker import Broker
from lexkin_shared.queues.jobs import SEMANTICS, Job
from lexkin_shared.queues.logs import log_to_stderr
from lexkin_shared.queues.stage import Done, Stage, Worker
from lexkin_shared.settings.models import Models, bundled_model

LONG_JOB = 2.0  # seconds
PLANNED = 0.3  # seconds from a start, after which semantics mostly waits for the parsers
_SHARED = (
    *("celery.apps.worker", "celery.concurrency.solo", "celery.app.amqp", "celery.app.builtins"),
    *("celery.worker.consumer", "celery.worker.components", "celery.worker.strategy"),
    *("lexkin_shared.queues.sealed", "lexkin_semantics.worker", "lexkin_semantics.rounds.driver"),
    *("celery.backends.base", "billiard.pool", "kombu.pidbox"),
    *("pyarrow.parquet", "pyarrow.compute"),
)


@dataclass(frozen=True)
class WorkerSettings:
    time_limit: float
    metrics_host: str
    metrics_port: int | None
    data: Path  # this and the rest are for semantics
    only: str | None
    memory: int
    threads: int


def load_libraries() -> None:
    """Load what the workers of all stages need, apart from what may start a thread."""
    share_with_arrow()
    for name in _SHARED:
        import_module(name)
    from lexkin_shared.arrays.kernels import start_numba

    start_numba()


def run_worker(stage: str, broker: Broker, models: Models, settings: WorkerSettings) -> None:
    log_to_stderr(stage)
    broker.check()
    if settings.metrics_port:
        try:
            start_http_server(settings.metrics_port, settings.metrics_host, metrics.REGISTRY)
        except OSError as error:
            address = f"{settings.metrics_host}:{settings.metrics_port}"
            raise LexkinError(f"cannot serve metrics on {address}: {error.strerror}") from error
    if stage == SEMANTICS:
        keep_some_freed_memory()
        _run_semantics(broker, models, settings)
    else:
        keep_freed_memory()
        # Only the stage's own libraries are loaded.
        work = import_module(f"lexkin_{stage}.worker").stage(models, Board(broker))
        Worker(broker, work, settings.time_limit).serve(release_freed_memory)


def _run_semantics(broker: Broker, models: Models, settings: WorkerSettings) -> None:
    from lexkin_semantics.findings import prepare
    from lexkin_semantics.rounds.driver import drive
    from lexkin_semantics.store.database import Resources
    from lexkin_semantics.worker import DataFolder, stage

    sys.setswitchinterval(0.001)  # the driver waits that long for a job's thread, at every call
    settings.data.mkdir(parents=True, exist_ok=True)
    data = DataFolder(settings.data.resolve(), settings.only)
    resources, stopped = Resources(settings.memory, settings.threads), threading.Event()
    worker = Worker(broker, _releasing(stage(models, data, resources)), settings.time_limit)
    arguments = (data.workspaces, data.queue, broker, resources, models, stopped)
    driver = threading.Thread(target=drive, args=arguments, daemon=True)
    if models.expected:
        preparing = threading.Timer(PLANNED, prepare, [bundled_model(models.expected)])
        preparing.daemon = True
        preparing.start()
    try:
        worker.serve(release_freed_memory, once_ready=driver.start)
    finally:
        stopped.set()


def _releasing(stage: Stage) -> Stage:
    """The stage, freeing memory between its jobs.

    Within one, the collector would search millions of objects in vain. What a long job has freed
    goes back to the system, since DuckDB could not use it in the next.
    """

    def handle(job: Job, payload: bytes) -> Done:
        started = time.monotonic()
        gc.disable()
        try:
            done = stage.handle(job, payload)
        finally:
            gc.enable()
        if time.monotonic() - started > LONG_JOB:
            release_freed_memory()
        return done

    return replace(stage, handle=handle)
