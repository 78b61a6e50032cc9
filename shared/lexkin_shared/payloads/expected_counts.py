"""What an E-step takes and returns for one batch. Counts are integers, to sum in any order."""

from dataclasses import dataclass

import numpy as np

from lexkin_shared.arrays.columns import Flags, Hashes, Ints

ONE = 255  # the count of one sure occurrence


@dataclass(frozen=True)
class Posteriors:
    """A forest's parse in one round. The next round leaves it out of the counts again."""

    share: Ints  # by arc: its posterior, out of ONE
    best: Flags  # by arc: it is in the best tree
    breaks: Flags  # by position: a sentence ends there

    @property
    def counted(self) -> Ints:
        """The arcs that are counted. The less likely ones would double the tables for nothing."""
        return np.flatnonzero(self.share >= ONE // 8)

    @classmethod
    def none(cls) -> "Posteriors":
        return cls(np.zeros(0, np.uint8), np.zeros(0, np.bool_), np.zeros(0, np.bool_))


@dataclass(frozen=True)
class Figures:
    """A batch's share of the figures that a round reports."""

    words: int
    sentences: int
    log_likelihood: float  # over spans: the log of the summed weight of their trees
    heads_changed: int  # since the round before


@dataclass(frozen=True)
class StoredForest:
    """What a parser is sent for rescoring."""

    forest: bytes  # as stored
    posteriors: Posteriors  # of the round before; none if the weights do not hold its counts


@dataclass(frozen=True)
class ExpectedCounts:
    """What an E-step finds in one batch."""

    posteriors: Posteriors
    figures: Figures
    rules: Hashes  # a tally, keyed by the rule's place in the grammar
    arcs: Hashes  # a tally of the events behind lexical association
    windows: Hashes  # a tally of co-occurrences without grammar; empty after round 0
    forest: bytes = b""  # to store, if the batch came as text
