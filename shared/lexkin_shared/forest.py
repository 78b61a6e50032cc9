"""What the parser makes of a chart: a pruned forest, and the best trees in it."""

from dataclasses import dataclass

from lexkin_shared.chart import Texts
from lexkin_shared.columns import Floats, Ints

ROOT = -1


@dataclass(frozen=True)
class Words:
    """Analysed words: a forest's nodes, or a tree's."""

    start: Ints  # the token's character offsets into `Texts.joined`
    end: Ints
    part: Ints  # 0 for a whole token; 1, 2, … for the words of a multiword token
    gap: Ints  # the `Gap` after the token
    form: Ints
    lemma: Ints
    tag: Ints
    forms: list[str]
    lemmas: list[str]
    tags: list[str]  # "UPOS\tXPOS\tFEATS"


@dataclass(frozen=True)
class Forest:
    """Every tree still in play, as lattices with arcs. It is rescored without the network.

    A span is a stretch between sure sentence ends. Its positions are numbered from 0, and a
    node leads from one position to a later one.
    """

    source: Texts
    words: Words  # one a node
    relations: list[str]

    span_positions: Ints  # offsets
    span_nodes: Ints  # offsets; a span's nodes are sorted by `node_from`
    boundary: Floats  # by position: the score of a sentence break there, or -inf

    node_from: Ints
    node_to: Ints
    node_score: Floats  # of its token and its analysis
    node_marker: Ints  # the lemma of its preposition or conjunction in the first tree, or -1
    node_arcs: Ints  # offsets: the arcs of which the node is the dependent

    arc_head: Ints  # a node, counted from the span's first, or ROOT
    arc_relation: Ints
    arc_context: Floats


@dataclass(frozen=True)
class Trees:
    """One tree for each sentence of a batch."""

    source: Texts
    words: Words
    sentences: Ints  # offsets into the words
    head: Ints  # as in CoNLL-U: counted from 1 in the sentence, and 0 for the root
    relation: Ints
    relations: list[str]
