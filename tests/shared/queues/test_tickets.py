"""A payload's way through a real broker."""

import pytest

from lexkin.local.embedded import embedded_broker
from lexkin_shared.queues.broker import Broker
from lexkin_shared.queues.jobs import PARSER, Job
from lexkin_shared.queues.tickets import MAX_INLINE, Tickets

FIRST, SECOND = (Job("parse", "corpus", "batch", attempt=attempt) for attempt in "12")


@pytest.fixture
def broker():
    with embedded_broker() as url:
        yield Broker(url)


def test_a_large_payload_is_taken_once_and_only_by_its_own_attempt(broker):
    tickets, payload = Tickets(broker), b"x" * (MAX_INLINE + 1)
    tickets.send(FIRST, PARSER, payload)
    assert len(broker.redis.lindex(FIRST.queue(PARSER), 0)) < 2000
    assert tickets.take_payload(SECOND, PARSER) is None
    assert [tickets.take_payload(FIRST, PARSER) for _ in range(2)] == [payload, None]


def test_a_small_payload_travels_in_its_message(broker):
    Tickets(broker).send(FIRST, PARSER, b"x" * MAX_INLINE)
    assert len(broker.redis.lindex(FIRST.queue(PARSER), 0)) > MAX_INLINE
    assert not broker.redis.keys("lexkin:payloads:*")


def test_the_payloads_of_lost_attempts_go_with_their_job(broker):
    tickets = Tickets(broker)
    for job in (FIRST, SECOND):
        tickets.send(job, PARSER, b"x" * 2 * MAX_INLINE)
    assert broker.redis.keys("lexkin:payloads:*")
    tickets.forget([SECOND])
    assert not broker.redis.keys("lexkin:payloads:*")
