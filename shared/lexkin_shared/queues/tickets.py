"""A ticket in Redis says where each outstanding job is. A job without one is lost.

A worker keeps the ticket of its running job alive, so the ticket expires soon after the worker
dies. Whoever sent the job then sends it again as a new attempt, and any late or doubled message of
the old attempt is dropped.
"""

import math
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import lru_cache
from typing import Any

from lexkin_shared.arrays.codec import encode
from lexkin_shared.queues.broker import Broker
from lexkin_shared.queues.jobs import Job

LEASE_SECONDS = 6
MAX_INLINE = 32 << 10  # bytes of a payload that travels in its message
_DAY = 86_400  # nothing in Redis outlives its use by more than this

# Only a message of the current attempt, waiting at this stage, may start. The strike is noted
# before the work starts, and taken back after it, so that a job that kills its worker is found out.
_CLAIM = """
local ticket = redis.call('GET', KEYS[1])
if not ticket or string.sub(ticket, 1, #ARGV[1]) ~= ARGV[1] then return false end
redis.call('SET', KEYS[1], ARGV[2], 'EX', ARGV[3])
local queued = string.sub(ticket, #ARGV[1] + 1)
redis.call('SET', KEYS[2], queued, 'EX', ARGV[6])
redis.call('HSET', KEYS[3], ARGV[4], ARGV[5])
redis.call('EXPIRE', KEYS[3], ARGV[6])
return queued
"""
_ENQUEUE = """
local now = redis.call('TIME')
local queued = now[1] .. '.' .. string.format('%06d', now[2])
redis.call('SET', KEYS[1], ARGV[1] .. queued, 'EX', ARGV[2])
"""


class State(StrEnum):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"  # the job itself is at fault
    DEFERRED = "deferred"  # something else is: a full disk, a worker with another model


@dataclass(frozen=True)
class Ticket:
    attempt: str
    stage: str
    state: str
    detail: str  # when it was queued, by Redis's clock; or why it did not succeed


class Tickets:
    def __init__(self, broker: Broker) -> None:
        self._broker = broker
        self._redis: Any = broker.redis

    def send(self, job: Job, stage: str, payload: bytes) -> None:
        """A large payload waits beside the ticket, since Celery would copy it many times over."""
        sending, is_beside = self._redis.pipeline(False), len(payload) > MAX_INLINE
        if is_beside:
            sending.hset(_payloads(job), f"{job.attempt}|{stage}", payload)
            sending.expire(_payloads(job), _DAY)
        sending.eval(_ENQUEUE, 1, _key(job), _value(job, stage, State.QUEUED), _DAY).execute()
        header = encode(replace(job, is_payload_beside=is_beside))
        self._broker.send(job.queue(stage), header, b"" if is_beside else payload)

    def take_payload(self, job: Job, stage: str) -> bytes | None:
        """That of a claimed job whose message did not hold it."""
        field = _payloads(job), f"{job.attempt}|{stage}"
        payload: bytes | None = self._redis.pipeline(False).hget(*field).hdel(*field).execute()[0]
        return payload

    def claim(self, job: Job, stage: str) -> bool:
        keys = (_key(job), _started(job.queue(stage)), _strikes(job))
        values = (_value(job, stage, State.QUEUED), _value(job, stage, State.RUNNING))
        strike = (job.attempt, f"the {stage} worker died on it")
        return bool(self._redis.eval(_CLAIM, 3, *keys, *values, LEASE_SECONDS, *strike, _DAY))

    def renew(self, job: Job) -> None:
        self._redis.expire(_key(job), LEASE_SECONDS)

    def acquit(self, job: Job) -> None:
        self._redis.hdel(_strikes(job), job.attempt)

    def close(self, job: Job, stage: str, state: State, reason: str = "") -> None:
        if state == State.FAILED:
            self._redis.hset(_strikes(job), job.attempt, reason)
        current = self.read([job])[0]
        if current is None or current.attempt == job.attempt:
            self._redis.set(_key(job), _value(job, stage, state) + reason, ex=_DAY)

    def read(self, jobs: list[Job]) -> list[Ticket | None]:
        values = self._redis.mget([_key(job) for job in jobs]) if jobs else []
        return [_ticket(value) if value else None for value in values]

    def strikes(self, job: Job) -> list[str]:
        """Why each attempt that the job itself may have spoilt did not succeed."""
        return [reason.decode() for reason in self._redis.hvals(_strikes(job))]

    def passed(self, queue: str) -> float:
        """A time: whatever was put into the queue before it should by now have been taken."""
        length, started = self._redis.pipeline(False).llen(queue).get(_started(queue)).execute()
        return float(started or 0) if length else math.inf

    def forget(self, jobs: list[Job]) -> None:
        if jobs:
            self._redis.delete(*(key(job) for job in jobs for key in (_key, _strikes, _payloads)))


@lru_cache(maxsize=4096)
def _ticket(value: bytes) -> Ticket:
    """Cached, since most are as they were at the last look."""
    return Ticket(*value.decode().split("|", 3))


def _key(job: Job) -> str:
    return f"lexkin:ticket:{job.name}"


def _strikes(job: Job) -> str:
    return f"lexkin:strikes:{job.name}"


def _payloads(job: Job) -> str:
    return f"lexkin:payloads:{job.name}"


def _started(queue: str) -> str:
    """Holds the time at which the message last taken from the queue was put into it."""
    return f"lexkin:started:{queue}"


def _value(job: Job, stage: str, state: State) -> str:
    return f"{job.attempt}|{stage}|{state}|"
