"""A client of a cluster. It needs nothing but the broker."""

import secrets
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import Any, TypeVar

from redis import RedisError

from lexkin.cluster import notices
from lexkin_shared.arrays.codec import encode
from lexkin_shared.errors import BrokerError, InputError, WorkspaceError
from lexkin_shared.payloads.batching import packed
from lexkin_shared.payloads.submission import UNKNOWN, Mode, Notice, Parcel, Piece, Request
from lexkin_shared.queues.board import Board
from lexkin_shared.queues.broker import Broker
from lexkin_shared.queues.jobs import SEMANTICS_QUEUE, STAGES, Job, Kind, checked_name, queue_of
from lexkin_shared.queues.ledger import Ledger, PendingJob
from lexkin_shared.queues.tickets import Tickets

Status = dict[str, Any]
_Result = TypeVar("_Result")

UPLOAD_WINDOW = 8  # parcels in flight
POLL_SECONDS, MAX_POLL = 0.01, 0.25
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

    def removing(self, count: int, first_ids: list[str]) -> None:
        """These documents will go, but files still hold them."""

    def removed(self, count: int, first_ids: list[str]) -> None:
        """No file holds these documents any more."""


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
        self._request = ""
        self._unwanted: list[str] = []  # the ids that the request gave to remove
        self._unknown = ""  # those of them that no document has
        self._removal: tuple[int, list[str]] = (0, [])  # how many documents go, and the first ids

    def submit(self, pieces: Iterable[Piece], request: Request) -> Status:
        """Upload the documents and then the request.

        Return once every document is stored. Until the end, the corpus is not changed at all.
        """
        parcels: list[str] = []
        tables: list[str] = []
        self._broker.check()
        self._deliver(self._uploads(pieces, self._new_name(), parcels, tables))
        status = self._send(replace(request, parcels=parcels, tables=tables))
        outcomes, self._unwanted = status["requests"][self._request], request.remove
        first_ids = request.remove or notices.ids_of(Notice.REMOVED, status)
        self._removal = outcomes.get(Notice.REMOVED, 0), first_ids
        if count := outcomes.get(UNKNOWN):
            self._unknown = notices.listed(status["unknown_ids"], count)
        else:
            self._unknown = ""
            self._watcher.accepted(outcomes, status)
        return status

    def leave(self, status: Status) -> None:
        """Do without waiting for the end of the request that gave this status."""
        if self._removal[0]:
            self._watcher.removing(*self._removal)
        else:
            require_text(status)

    def wait(self, stop_if_held_up: bool = False) -> Status:
        """Follow the corpus to its end. With no workers, a cluster's client waits for some."""

        def ended(status: Status) -> bool:
            self._watcher.progressed(status)
            self._worker_seen = time.monotonic()
            return bool(status["state"] not in ("running", "failed"))

        status = self._poll(lambda: self._status(ended, stop_if_held_up))
        if status["state"] == "cancelled":
            raise WorkspaceError(f"the corpus {self._corpus} was cancelled")
        if self._unknown:
            raise InputError(f"nothing was removed: the corpus has no document {self._unknown}")
        if not self._removal[0]:
            return require_text(status)
        self._watcher.removed(*self._removal)
        if self._unwanted:  # until the corpus hears of this, the same removal can be asked again
            self._send(Request(reported=self._unwanted))
            self._poll(lambda: self._status(ended, stop_if_held_up))
        return status

    def _send(self, request: Request) -> Status:
        """Return the first status that has seen the request."""
        self._request, payload = self._new_name(), encode(request)
        self._deliver([PendingJob(self._job(Kind.REQUEST, self._request), lambda: payload)])
        return self._poll(lambda: self._status(lambda _: True, stop_if_held_up=True))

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
        sized = partial(packed, size=lambda piece: len(piece.text + piece.fields + piece.marks))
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

        self._poll(step, pause=POLL_SECONDS / 2)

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

    def _poll(self, attempt: Callable[[], _Result | None], pause: float | None = None) -> _Result:
        """Unless a `pause` is given, the longer it has waited, the less often it tries."""
        started = reached = time.monotonic()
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
            time.sleep(pause or min(POLL_SECONDS + (time.monotonic() - started) / 200, MAX_POLL))


def require_text(status: Status) -> Status:
    if status["state"] == "empty":
        reasons = [f"{count} {reason}" for reason, count in status["skipped_by_reason"].items()]
        reasons += [f"{failure['id']}: {failure['reason']}" for failure in status["failed"][:1]]
        why = f": {', '.join(reasons)}" if reasons else ""
        raise InputError(f"the corpus is empty{why}")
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
