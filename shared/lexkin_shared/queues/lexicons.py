"""Give each job a stage that has its model, and knows the user's words for its corpus."""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from typing import TypeVar

from lexkin_shared.arrays.codec import decode
from lexkin_shared.errors import ModelError
from lexkin_shared.payloads.user_words import UserWords
from lexkin_shared.queues.board import Board
from lexkin_shared.queues.jobs import Job
from lexkin_shared.queues.stage import NotNow, model_of
from lexkin_shared.settings.model import Model
from lexkin_shared.settings.models import Models, bundled_model

_Stage = TypeVar("_Stage")


def by_job(
    stage: str, models: Models, board: Board, load: Callable[[Model], Callable[[UserWords], _Stage]]
) -> Callable[[Job], _Stage]:
    """`load` is called at once for a given or expected model, and else when a job names one."""
    loaded = {models.given.fingerprint: load(models.given)} if models.given else {}
    if models.expected:
        with suppress(ModelError):  # the job that needs it will say what is wrong
            expected = bundled_model(models.expected)
            loaded[expected.fingerprint] = load(expected)

    @lru_cache(maxsize=16)
    def knowing(model: str, lexicon: str) -> _Stage:
        if not lexicon:
            return loaded[model](UserWords())
        if (published := board.fetch(lexicon)) is None:
            raise NotNow("the corpus's lexicon is not in the broker")
        return loaded[model](decode(bytes(published), UserWords))

    def for_job(job: Job) -> _Stage:
        model = model_of(job, models, stage)
        if model.fingerprint not in loaded:
            try:
                loaded[model.fingerprint] = load(model)
            except ModelError as error:  # no document is to blame
                raise NotNow(str(error)) from error
        return knowing(model.fingerprint, job.lexicon)

    return for_job
