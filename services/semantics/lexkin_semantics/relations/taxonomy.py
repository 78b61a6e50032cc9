"""The dictionary's tree of nouns: what is a kind of what, in any of their senses."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from lexkin_shared.arrays.columns import Ints, offsets_of

MAX_SENSES = 3  # of a word, for its likeness to another
USUAL_LIKENESS, USUAL_DEPTH = 0.4, 8  # so that a word that the dictionary lacks counts as usual


def headed_parts(words: Sequence[str], head: str, head_first: bool) -> list[str]:
    """A phrase without more and more of its modifiers, down to two words."""
    sizes = range(len(words) - 1, 1, -1)
    if not words or words[0 if head_first else -1] != head:
        return []
    return [" ".join(words[:size] if head_first else words[-size:]) for size in sizes]


class Taxonomy:
    def __init__(
        self,
        senses: dict[str, list[int]],
        broader: Ints | Sequence[Sequence[int]],
        head_first: bool = False,
    ) -> None:
        """`senses` has each noun's synsets, the commonest first. `broader` has pairs of synsets."""
        self._senses, self._head_first = senses, head_first
        low, high = np.array(broader, np.int64).reshape(-1, 2).T
        self._parents: list[int] = high[np.argsort(low, kind="stable")].tolist()
        self._starts: list[int] = offsets_of(np.bincount(low)).tolist()  # by synset
        self.steps_up = cache(self._steps_up)
        self._of_term = cache(self._synsets)
        self._above = cache(self._all_above)

    def _steps_up(self, synset: int) -> dict[int, int]:
        """The synset and all above it, each with its distance, the nearest first."""
        found, pending = {synset: 0}, [synset]
        for low in pending:  # it grows
            bounds = self._starts[low : low + 2] or [0]
            for high in self._parents[bounds[0] : bounds[-1]]:
                if high not in found:
                    found[high] = found[low] + 1
                    pending.append(high)
        return found

    def _synsets(self, base: str, head: str) -> list[int]:
        """Those of the term, or else those of its longest part with the head, or of that."""
        texts = (base.lower(), *headed_parts(base.lower().split(), head, self._head_first), head)
        return next((self._senses[text] for text in texts if text in self._senses), [])

    def _all_above(self, base: str, head: str) -> set[int]:
        return {above for s in self._of_term(base, head) for above in self.steps_up(s)}

    def knows(self, base: str) -> bool:
        return base.lower() in self._senses

    def are_synonyms(self, first: str, second: str) -> bool:
        a, b = (self._senses.get(base.lower(), ()) for base in (first, second))
        return not set(a).isdisjoint(b)

    def is_kind(self, term: tuple[str, str], other: tuple[str, str]) -> bool:
        """Each term is its base and its head word."""
        return not self._above(*term).isdisjoint(self._of_term(*other))

    def likeness(self, term: tuple[str, str], other: tuple[str, str]) -> float | None:
        """The share of their ancestors that their nearest senses have in common, less the usual.

        It is None unless the dictionary has both.
        """
        lines = [
            [self.steps_up(synset).keys() for synset in self._of_term(*side)[:MAX_SENSES]]
            for side in (term, other)
        ]
        shares = (2 * len(a & b) / (len(a) + len(b)) for a in lines[0] for b in lines[1])
        return max(shares) - USUAL_LIKENESS if all(lines) else None

    def ambiguity(self, term: tuple[str, str]) -> float:
        """The log of the number of its senses."""
        return math.log(max(len(self._of_term(*term)), 1))

    def depth(self, term: tuple[str, str]) -> float:
        """The log of how much deeper than usual its commonest sense lies. Vague nouns lie high."""
        senses = self._of_term(*term)
        return math.log(len(self.steps_up(senses[0])) / USUAL_DEPTH) if senses else 0
