"""The suggestions that a page offers for a concept."""

import threading
import time
from collections.abc import Callable
from copy import copy

from lexkin_semantics.concepts.scheme import Scheme
from lexkin_semantics.results import Concept
from lexkin_semantics.suggestions.results import Suggestion
from lexkin_semantics.suggestions.suggester import Suggester
from lexkin_semantics.vocabulary.records import is_language

OFFERED = 5  # of each relation, so that in the queue each has a digit
MIN_CONFIDENCE = 0.05  # one key takes it, and under this most are mere neighbours
NOTICEABLE = 0.5  # seconds
PATIENCE = 20  # so that learning takes at most a twentieth of a reviewer's time


class Offers:
    """Learning a changed vocabulary takes seconds if it is large, and each key changes it.

    Where that is noticeable, the suggestions come for a while from the state that was learnt last.
    """

    def __init__(self, suggester_of: Callable[[Scheme], Suggester]) -> None:
        self._suggester_of = suggester_of
        self._lock = threading.Lock()
        self._learnt: tuple[Suggester, Scheme] | None = None
        self._good_until = 0.0

    def of(self, scheme: Scheme, concept: Concept) -> dict[str, list[Suggestion]]:
        """By relation, the best that the concept does not have yet."""
        own = (label for label in concept.labels if is_language(label.language, scheme.language))
        names = {label.text.casefold() for label in (concept.labels[0], *own)}
        parents = {concept.linked[id_].casefold() for id_ in concept.broader}
        found = {}
        with self._lock:
            suggester, learnt = self._prepared(scheme)
            for relation, had in (("synonym", names), ("broader", names | parents)):
                best = suggester.suggest(
                    learnt, [concept.label], relation, None, OFFERED + len(had)
                )
                likely = (s for s in best if s.confidence >= MIN_CONFIDENCE)
                new = (s for s in likely if s.other.casefold() not in had and s.id != concept.id)
                found[relation] = list(new)[:OFFERED]
        return found

    def _prepared(self, scheme: Scheme) -> tuple[Suggester, Scheme]:
        if self._learnt is None or self._learnt[0].corpus is not scheme.corpus:
            suggester = copy(self._suggester_of(scheme))  # it learns at its own pace
        elif self._learnt[1] is scheme or time.monotonic() < self._good_until:
            return self._learnt
        else:
            suggester = self._learnt[0]
        start = time.thread_time()
        suggester.suggest(scheme, [], "broader", None, OFFERED)
        cost = time.thread_time() - start
        self._good_until = time.monotonic() + (PATIENCE * cost if cost > NOTICEABLE else 0)
        self._learnt = suggester, scheme
        return self._learnt
