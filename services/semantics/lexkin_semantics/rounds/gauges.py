"""The metrics that only a driver knows: the queues, and each corpus's progress."""

import math
from contextlib import suppress

from lexkin_semantics.store.manifest import State
from lexkin_semantics.store.status import Status
from lexkin_shared.queues import metrics
from lexkin_shared.queues.broker import Broker
from lexkin_shared.queues.jobs import STAGES, queue_of
from lexkin_shared.queues.ledger import Ledger

_BY_CORPUS = (
    metrics.CORPUS_ROUND,
    metrics.CORPUS_CHANGE,
    metrics.CORPUS_LIKELIHOOD,
    metrics.CORPUS_LEFT,
    metrics.CORPUS_ETA,
    metrics.CORPUS_FAILED,
    metrics.CORPUS_BLOCKED,
)
_shown: dict[str, bool] = {}  # the corpora that have series, and whether each is at work


def of_queues(broker: Broker, semantics_queue: str, ledgers: list[Ledger]) -> None:
    ages = [ledger.oldest() for ledger in ledgers]
    for stage in STAGES:
        metrics.QUEUE_DEPTH.labels(stage).set(broker.redis.llen(queue_of(stage, semantics_queue)))
        metrics.QUEUE_AGE.labels(stage).set(max((age.get(stage, 0) for age in ages), default=0))


def of_corpus(status: Status) -> None:
    """Set a corpus's gauges.

    When there are too many corpora for each to have series, those at work come first.
    """
    corpus, at_work = status["corpus"], status["state"] in (State.RUNNING, "failed")
    if corpus not in _shown and len(_shown) >= metrics.MAX_CORPORA:
        idle = next((name for name, working in _shown.items() if not working), None)
        if idle is None or not at_work:
            return
        forget(idle)
    _shown[corpus] = at_work
    progress, last = status["progress"] or {}, (status["rounds"] or [{}])[-1]
    values = (
        progress.get("round", last.get("round", 0)),
        last.get("change"),
        last.get("log_likelihood"),
        progress.get("total", 0) - progress.get("done", 0),
        progress.get("seconds_left", 0),
        len(status["failed"]),
        status["error"] is not None,
    )
    for gauge, value in zip(_BY_CORPUS, values, strict=True):
        gauge.labels(corpus).set(math.nan if value is None else value)


def forget(corpus: str) -> None:
    _shown.pop(corpus, None)
    for gauge in _BY_CORPUS:
        with suppress(KeyError):
            gauge.remove(corpus)
