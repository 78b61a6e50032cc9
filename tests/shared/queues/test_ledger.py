"""The order in which the ledger sends jobs, through a real broker."""

import pytest

from lexkin.local.embedded import embedded_broker
from lexkin_shared.queues.broker import Broker
from lexkin_shared.queues.jobs import SEMANTICS, Job
from lexkin_shared.queues.ledger import MAX_STRIKES, Ledger, PendingJob
from lexkin_shared.queues.tickets import State, Tickets

NEEDS = {"a": "", "b": "a", "c": "", "d": "bc"}
JOBS = {name: Job("build", "corpus", name) for name in NEEDS}


@pytest.fixture
def tickets():
    with embedded_broker() as url:
        yield Tickets(Broker(url))


@pytest.fixture
def ledger(tickets):
    after = {name: frozenset(JOBS[need].name for need in needs) for name, needs in NEEDS.items()}
    return Ledger(tickets, [PendingJob(job, after=after[name]) for name, job in JOBS.items()])


def sent(ledger, tickets, ended="", state=State.DONE):
    """The jobs in flight, once these have ended."""
    for name in ended:
        (ticket,) = tickets.read([JOBS[name]])
        job = Job("build", "corpus", name, attempt=ticket.attempt)
        tickets.close(job, SEMANTICS, state, "a reason")
    list(ledger.step(9))
    return "".join(name for name, job in JOBS.items() if tickets.read([job])[0])


def test_a_job_starts_as_soon_as_those_before_it_have_succeeded(ledger, tickets):
    assert [sent(ledger, tickets, name) for name in ("", *"abc")] == ["ac", "bc", "c", "d"]
    assert not ledger.finished
    assert (sent(ledger, tickets, "d"), ledger.finished) == ("", True)


def test_no_job_starts_after_one_that_failed(ledger, tickets):
    sent(ledger, tickets)
    for _ in range(MAX_STRIKES):
        sent(ledger, tickets, "a", State.FAILED)
    assert (sent(ledger, tickets, "c"), ledger.finished) == ("", True)
