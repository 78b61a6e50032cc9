"""Give each job a stage that knows the user's words for its corpus."""

from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar

from lexkin_shared.arrays.codec import decode
from lexkin_shared.payloads.user_words import UserWords
from lexkin_shared.queues.board import Board
from lexkin_shared.queues.stage import NotNow

_Stage = TypeVar("_Stage")


def by_lexicon(board: Board, build: Callable[[UserWords], _Stage]) -> Callable[[str], _Stage]:
    """A function from `Job.lexicon` to what `build` makes of the words published under it."""

    @lru_cache(maxsize=8)
    def for_job(name: str) -> _Stage:
        if not name:
            return build(UserWords())
        if (published := board.fetch(name)) is None:
            raise NotNow("the corpus's lexicon is not in the broker")
        return build(decode(bytes(published), UserWords))

    return for_job
