"""Every Prometheus metric. docs/operations.md explains them."""

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Gauge,
    Histogram,
    ProcessCollector,
    disable_created_metrics,
)

disable_created_metrics()  # type: ignore[no-untyped-call]
REGISTRY = CollectorRegistry()
ProcessCollector(namespace="lexkin", registry=REGISTRY)

MAX_CORPORA = 50  # with series of their own, on one worker


def _counter(name: str, text: str, *labels: str) -> Counter:
    return Counter(f"lexkin_{name}", text, labels, registry=REGISTRY)


def _gauge(name: str, text: str, *labels: str) -> Gauge:
    return Gauge(f"lexkin_{name}", text, labels, registry=REGISTRY)


WORKER = _gauge("worker_info", "1 for each worker", "stage", "model")
BATCHES = _counter("batches", "Jobs finished", "stage", "kind")
WORDS = _counter("words", "Words handled; before the parser, atoms", "stage")
SENTENCES = _counter("sentences", "Sentences handled; before the parser, sure ones", "stage")
FAILURES = _counter("failures", "Jobs that did not finish", "stage", "reason")
RETRIES = _counter("retries", "Jobs sent again", "reason")
DROPPED = _counter("stale_messages", "Late or doubled messages that were dropped", "stage")
SET_ASIDE = _counter("set_aside", "Malformed messages, and those of an unknown version")
BUSY = _counter("busy_seconds", "Time spent on jobs", "stage")
LATENCY = Histogram(
    "lexkin_batch_seconds",
    "The time that one job takes",
    ["stage"],
    buckets=(0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 120, 600),
    registry=REGISTRY,
)

UNKNOWN_WORDS = _counter("unknown_words", "Atoms that are words outside the lexicon")
CHART_ITEMS = _counter("chart_items", "Token edges, analyses or forest arcs made", "stage")
WEIGHTS_VERSION = _gauge("weights_version", "The version of the weights that a parser last used")

QUEUE_DEPTH = _gauge("queue_depth", "Messages waiting", "stage")
QUEUE_AGE = _gauge("queue_age_seconds", "How long the oldest message has waited", "stage")
CORPUS_ROUND = _gauge("em_round", "The round in progress, or the last one", "corpus")
CORPUS_CHANGE = _gauge("em_change", "The change in the weights in the last round", "corpus")
CORPUS_LIKELIHOOD = _gauge(
    "em_log_likelihood", "A word's log-likelihood in the last round", "corpus"
)
CORPUS_LEFT = _gauge("jobs_left", "Jobs left in the phase in progress", "corpus")
CORPUS_ETA = _gauge("seconds_left", "Time left in the phase in progress, estimated", "corpus")
CORPUS_FAILED = _gauge("failed_documents", "Documents that were isolated", "corpus")
CORPUS_BLOCKED = _gauge("corpus_blocked", "1 while an error holds the corpus up", "corpus")
