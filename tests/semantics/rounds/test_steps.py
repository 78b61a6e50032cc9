"""The table of steps is the job's only graph."""

import re

import pytest

from lexkin_semantics.rounds.steps import STEPS, step_of
from lexkin_shared.errors import InputError
from lexkin_shared.queues.jobs import Job


def test_a_step_stands_after_those_that_it_needs():
    names = list(STEPS)
    assert all(set(STEPS[name].needs) <= set(names[:at]) for at, name in enumerate(names))


def test_the_workers_finish_a_step_only_after_those_that_it_needs(workspace):
    log = (workspace / "workers.log").read_text()
    jobs = re.findall(r"stage=semantics event=done .*batch=(\S+) .*kind=(\S+)", log)
    done = [step_of(Job(kind, "corpus", item)).name for item, kind in jobs]
    for_changes, for_translations = (
        {"mine", "index", "retract", "carry"},
        {"pair", "align", "translate"},
    )
    assert set(STEPS) - set(done) == {"probe", *for_changes, *for_translations}
    for at, name in enumerate(done):
        if name not in ("sum", "seal"):  # these come again in each round
            assert set(STEPS[name].needs).isdisjoint(done[at + 2 :]), name


@pytest.mark.parametrize(("kind", "item"), [("polish", "a"), ("build", "seal"), ("terms", "terms")])
def test_an_unknown_job_is_refused(kind, item):
    with pytest.raises(InputError, match="unknown kind"):
        step_of(Job(kind, "corpus", item))
