"""The ledger: send jobs a few at a time, and send again whatever is lost."""

import logging
import secrets
import time
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cache

from lexkin_shared.queues import metrics
from lexkin_shared.queues.jobs import Job
from lexkin_shared.queues.logs import log
from lexkin_shared.queues.tickets import State, Ticket, Tickets

MAX_STRIKES = 3
MISSING_SECONDS = 3.0  # how long a message may be neither in its queue nor claimed
DEFER_SECONDS = 1.0


@dataclass(frozen=True)
class PendingJob:
    job: Job
    payload: Callable[[], bytes] = bytes  # read anew for each attempt
    after: frozenset[str] = frozenset()  # the names of earlier jobs, which must succeed first


@dataclass
class _Entry:
    pending: PendingJob
    sent: Job | None = None  # the current attempt
    ticket: Ticket | None = None
    changed: float = field(default_factory=time.monotonic)
    suspected: float | None = None


@dataclass(frozen=True)
class Outcome:
    job: Job
    failure: str | None = None  # set if the job has struck out


class Ledger:
    def __init__(self, tickets: Tickets, jobs: Iterable[PendingJob]) -> None:
        self._tickets = tickets
        self._jobs = iter(jobs)
        self._exhausted = False
        self._entries: dict[str, _Entry] = {}
        self._held: list[PendingJob] = []  # until the jobs that they come after have succeeded
        self._unfinished: set[str] = set()
        self.obstacles: dict[str, str] = {}  # by job: why it was last deferred

    @property
    def finished(self) -> bool:
        """Whether nothing more can run. A job that comes after a failed one never does."""
        return self._exhausted and not self._entries

    @property
    def in_flight(self) -> int:
        return len(self._entries)

    def stages(self) -> Counter[str]:
        """How many jobs are at each stage."""
        return Counter(entry.ticket.stage for entry in self._entries.values() if entry.ticket)

    def oldest(self) -> dict[str, float]:
        """By stage: the seconds for which its longest-waiting job has been queued."""
        ages: dict[str, float] = {}
        for entry in self._entries.values():
            if entry.ticket and entry.ticket.state == State.QUEUED:
                stage = entry.ticket.stage
                ages[stage] = max(ages.get(stage, 0.0), time.monotonic() - entry.changed)
        return ages

    def step(self, window: int) -> Iterable[Outcome]:
        """Keep up to `window` jobs in flight, and yield those that have ended.

        A `redis.RedisError` loses nothing: call again.
        """
        entries = list(self._entries.values())
        passed = cache(self._tickets.passed)  # asked once for each queue
        for entry, ticket in zip(
            entries, self._tickets.read([e.pending.job for e in entries]), strict=True
        ):
            if outcome := self._review(entry, ticket, passed):
                self._tickets.forget([outcome.job])
                del self._entries[outcome.job.name]
                self.obstacles.pop(outcome.job.name, None)
                if outcome.failure is None:
                    self._unfinished.discard(outcome.job.name)
                yield outcome
        while len(self._entries) < window and (pending := self._next()):
            self._entries[pending.job.name] = entry = _Entry(pending)
            self._send(entry)

    def _next(self) -> PendingJob | None:
        """The first job that may start."""
        for at, pending in enumerate(self._held):
            if self._unfinished.isdisjoint(pending.after):
                return self._held.pop(at)
        for pending in self._jobs:
            self._unfinished.add(pending.job.name)
            if self._unfinished.isdisjoint(pending.after):
                return pending
            self._held.append(pending)
        self._exhausted = True
        return None

    def abandon(self) -> None:
        """Have the workers drop the messages that are still queued."""
        self._tickets.forget([entry.pending.job for entry in self._entries.values()])

    def _review(
        self, entry: _Entry, ticket: Ticket | None, passed: Callable[[str], float]
    ) -> Outcome | None:
        job, now = entry.pending.job, time.monotonic()
        if ticket != entry.ticket:
            entry.ticket, entry.changed, entry.suspected = ticket, now, None
        if ticket and ticket.state == State.DONE:
            return Outcome(job)
        if ticket is None or entry.sent is None:
            reason = "lost"
        elif ticket.state == State.QUEUED:
            if now - entry.changed < 1 or passed(job.queue(ticket.stage)) <= float(ticket.detail):
                entry.suspected = None
                return None
            entry.suspected = entry.suspected or now
            if now - entry.suspected < MISSING_SECONDS:
                return None
            reason = "lost"
        elif ticket.state == State.RUNNING:
            return None
        else:
            reason = ticket.state
            if ticket.state == State.DEFERRED:
                self.obstacles[job.name] = ticket.detail
                if now - entry.changed < DEFER_SECONDS:
                    return None
        if len(strikes := self._tickets.strikes(job)) >= MAX_STRIKES:
            return Outcome(job, Counter(strikes).most_common(1)[0][0])
        metrics.RETRIES.labels(reason).inc()
        log(
            "sent again",
            logging.WARNING,
            corpus=job.corpus,
            batch=job.item,
            round=job.round,
            reason=reason,
        )
        self._send(entry)
        return None

    def _send(self, entry: _Entry) -> None:
        entry.sent = None
        job = replace(entry.pending.job, attempt=secrets.token_hex(6))
        self._tickets.send(job, job.first_stage, entry.pending.payload())
        entry.sent = job
