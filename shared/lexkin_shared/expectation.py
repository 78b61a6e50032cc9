"""What an E-step returns for one batch. Counts are integers, so their sum has no order."""

from dataclasses import dataclass

from lexkin_shared.columns import Flags, Hashes, Ints
from lexkin_shared.forest import Trees

ONE = 255  # the count of one sure occurrence


@dataclass(frozen=True)
class Tally:
    """Counts of hashed events."""

    keys: Hashes  # sorted, distinct, and uniform over 64 bits
    counts: Ints


@dataclass(frozen=True)
class Votes:
    """What a forest put into a round's counts. The next round leaves that out again."""

    share: Ints  # by arc: its posterior, out of ONE
    best: Flags  # by arc: it is in the best tree


@dataclass(frozen=True)
class Pairs:
    """Expected dependencies between lemmas, by name: the thesaurus's raw material."""

    head: Ints
    relation: Ints
    dependent: Ints
    count: Ints
    words: list[str]  # "lemma|UPOS"
    relations: list[str]  # "obj", or with a preposition, "obl:with"


@dataclass(frozen=True)
class Expectation:
    trees: Trees
    votes: Votes
    pairs: Pairs
    rules: Tally  # keyed by the rule's flat index in `Grammar.counts`, which is not a hash
    arcs: Tally  # the events behind lexical association
    windows: Tally  # co-occurrence without grammar; empty after round 0
    log_likelihood: float  # the sum over spans of the log of the total weight of their trees
    heads_changed: int  # words whose head differs from the one in the votes that were passed in
