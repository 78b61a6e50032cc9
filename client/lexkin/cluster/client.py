"""A client of a cluster. It needs nothing but the broker."""

import secrets
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import Any, TypeVar

from redis import RedisError

from lexkin_shared.arrays.codec import encode
from lexkin_shared.errors import BrokerError, InputError, WorkspaceError
from lexkin_shared.payloads.batching import packed
from lexkin_shared.payloads.submission import UNKNOWN, UNMATCHED, Mode, Parcel, Piece, Request
from lexkin_shared.queues.board import Board
from lexkin_shared.queues.broker import Broker
from lexkin_shared.queues.jobs import SEMANTICS_QUEUE, STAGES, Job, Kind, checked_name, queue_of
from lexkin_shared.queues.ledger import Ledger, PendingJob
from lexkin_shared.queues.tickets import Tickets

Status = dict[str, Any]
_Result = TypeVar("_Result")

UPLOAD_WINDOW = 8  # parcels in flight
POLL_SECONDS = 0.02
BROKER_PATIENCE = 120.0  # seconds for which the broker may be out of reach
WORKER_PATIENCE = 30.0  # seconds for which there may be no semantics worker
WORKER_CHECK = 1.0  # seconds without news of one, after which the client looks
REPOST_SECONDS = 3.0
OBSTACLE_PATIENCE = 3.0  # seconds for which an error may hold the corpus up

REPARSING = "the corpus was parsed with an earlier model, so all its text is parsed again"


class Watcher:
    """Hears how a job is going. This one says nothing."""

    def stored(self, characters: int) -> None: ...

    def accepted(self, outcomes: dict[str, int], status: Status) -> None: ...

    def progressed(self, status: Status) -> None: ...


class Client:
    def __init__(
        self,
        broker: Broker,
        corpus: str,
        watcher: Watcher,
        semantics_queue: str = SEMANTICS_QUEUE,
        meanwhile: Callable[[], None] = lambda: None,
    ) -> None:
        """A client for one corpus. `meanwhile` is called over and over during every wait."""
        self._broker, self._corpus, self._semantics_queue = (
            broker,
            checked_name(corpus),
            semantics_queue,
        )
        self._board, self._watcher, self._meanwhile = Board(broker), watcher, meanwhile
        self._worker_seen = time.monotonic()
        self._held_up_since: float | None = None
        self._request, self._removes = "", False

    def submit(self, pieces: Iterable[Piece], request: Request) -> Status:
        """Upload the documents and then the request.

        Return once every document is stored. Until the end, the corpus is not changed at all.
        """
        parcels: list[str] = []
        tables: list[str] = []
        self._broker.check()
        self._deliver(self._uploads(pieces, self._new_name(), parcels, tables))
        name = self._new_name()
        payload = encode(replace(request, parcels=parcels, tables=tables))
        self._deliver([PendingJob(self._job(Kind.REQUEST, name), lambda: payload)])
        self._request, self._removes = name, bool(request.remove)
        status = self._poll(lambda: self._status(lambda _: True, stop_if_held_up=True))
        self._watcher.accepted(status["requests"][name], status)
        return status

    def wait(self, stop_if_held_up: bool = False) -> Status:
        """Follow the corpus to its end. With no workers, a cluster's client waits for some."""

        def ended(status: Status) -> bool:
            self._watcher.progressed(status)
            self._worker_seen = time.monotonic()
            return bool(status["state"] not in ("running", "failed"))

        status = self._poll(lambda: self._status(ended, stop_if_held_up), pause=5 * POLL_SECONDS)
        if status["state"] == "cancelled":
            raise WorkspaceError(f"the corpus {self._corpus} was cancelled")
        if self._removes and (count := status["requests"][self._request].get(UNKNOWN)):
            ids = _listed(status["unknown_ids"], count)
            raise InputError(f"nothing was removed: the corpus has no document {ids}")
        return status if self._removes else require_text(status)

    def _new_name(self) -> str:
        """Requests are taken in the order of their names, so these follow the broker's clock."""
        return f"{int(self._poll(self._board.now) * 1e9):x}{secrets.token_hex(4)}"

    def _job(self, kind: Kind, item: str) -> Job:
        return Job(kind, self._corpus, item, semantics_queue=self._semantics_queue)

    def _uploads(
        self, pieces: Iterable[Piece], request: str, parcels: list[str], tables: list[str]
    ) -> Iterator[PendingJob]:
        characters = 0
        runs = groupby(pieces, lambda piece: piece.mode == Mode.METADATA)
        sized = partial(packed, size=lambda piece: len(piece.text) + len(piece.fields))
        for group in (group for _, alike in runs for group in sized(alike)):
            payload = encode(Parcel([vars(piece) for piece in group]))
            names = tables if group[0].mode == Mode.METADATA else parcels
            names.append(f"{request}-{len(parcels) + len(tables)}")
            yield PendingJob(self._job(Kind.UPLOAD, names[-1]), lambda payload=payload: payload)  # type: ignore[misc]
            characters += sum(len(piece.text) for piece in group)
            self._watcher.stored(characters)

    def _deliver(self, jobs: Iterable[PendingJob]) -> None:
        ledger = Ledger(Tickets(self._broker), jobs)

        def step() -> bool | None:
            for outcome in ledger.step(UPLOAD_WINDOW):
                if outcome.failure:
                    raise WorkspaceError(f"the documents could not be stored: {outcome.failure}")
            self._note_obstacle(next(iter(ledger.obstacles.values()), None))
            return ledger.finished or None

        self._poll(step, pause=POLL_SECONDS / 4)

    def _status(self, wanted: Callable[[Status], bool], stop_if_held_up: bool) -> Status | None:
        """The status, if it is the wanted one and has seen this client's request."""
        status = self._board.status(self._corpus)
        if status and (stop_if_held_up or status["state"] == "failed"):
            self._note_obstacle(status["error"])
        return status if status and self._request in status["requests"] and wanted(status) else None

    def _note_obstacle(self, error: str | None) -> None:
        self._held_up_since = (self._held_up_since or time.monotonic()) if error else None
        if self._held_up_since and time.monotonic() - self._held_up_since > OBSTACLE_PATIENCE:
            raise WorkspaceError(f"{error}. Nothing is lost: the job resumes once that is mended")

    def _poll(self, attempt: Callable[[], _Result | None], pause: float = POLL_SECONDS) -> _Result:
        reached = time.monotonic()
        while True:
            self._meanwhile()
            try:
                if (result := attempt()) is not None:
                    return result
                unseen = time.monotonic() - self._worker_seen
                if unseen > WORKER_CHECK and self._board.workers()[self._semantics_queue]:
                    self._worker_seen = time.monotonic()
                elif unseen > WORKER_PATIENCE:
                    raise BrokerError(f"no semantics worker is connected to {self._broker}")
                reached = time.monotonic()
            except RedisError as error:
                self._worker_seen = time.monotonic()
                if time.monotonic() - reached > BROKER_PATIENCE:
                    raise BrokerError(f"lost the broker at {self._broker}: {error}") from None
                time.sleep(0.5)
            time.sleep(pause)


def unmatched(outcomes: dict[str, int], status: Status) -> str | None:
    """A warning of the ids in a request's table of metadata that no document has."""
    if not (count := outcomes.get(UNMATCHED)):
        return None
    return (
        f"{count:,} of the metadata's ids match no document: {_listed(status['unmatched'], count)}"
    )


def _listed(first: list[str], count: int) -> str:
    return ", ".join(first) + ", …" * (count > len(first))


def require_text(status: Status) -> Status:
    if status["state"] == "empty":
        reasons = [f"{count} {reason}" for reason, count in status["skipped_by_reason"].items()]
        reasons += [f"{failure['id']}: {failure['reason']}" for failure in status["failed"][:1]]
        raise InputError(f"the corpus is empty{': ' * bool(reasons)}{', '.join(reasons)}")
    return status


def corpus_status(broker: Broker, corpus: str) -> Status:
    board, deadline = Board(broker.check()), time.monotonic() + REPOST_SECONDS
    while (status := board.status(corpus)) is None:
        if time.monotonic() > deadline:  # after a restart of Redis, it takes a moment to come back
            hint = "" if board.workers()[SEMANTICS_QUEUE] else ": no semantics worker is connected"
            raise InputError(f"the cluster knows no corpus {corpus!r}{hint}")
        time.sleep(0.1)
    return status


def overview(broker: Broker) -> dict[str, Any]:
    board = Board(broker.check())
    workers = board.workers()
    stages = {
        stage: {"workers": workers[queue_of(stage)], "queued": broker.redis.llen(queue_of(stage))}
        for stage in STAGES
    }
    return {"stages": stages, "corpora": board.statuses()}
