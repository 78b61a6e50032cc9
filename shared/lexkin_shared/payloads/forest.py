"""What the parser makes of a chart: a pruned forest, and the best trees in it."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from lexkin_shared.arrays.columns import Flags, Floats, Ints, compact, owners
from lexkin_shared.payloads.chart import Texts
from lexkin_shared.settings.choices import Decoder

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
    correction: Ints | None = None  # the spelling that was meant; None if no word has one
    corrections: list[str] = field(default_factory=lambda: [""])

    def take(self, rows: Ints) -> "Words":
        """These rows, over tables that hold only their strings."""
        form, forms = compact(self.form[rows], self.forms)
        lemma, lemmas = compact(self.lemma[rows], self.lemmas)
        tag, tags = compact(self.tag[rows], self.tags)
        place = (self.start[rows], self.end[rows], self.part[rows], self.gap[rows])
        meant = None if self.correction is None else self.correction[rows]
        return Words(*place, form, lemma, tag, forms, lemmas, tags, meant, self.corrections)

    def correct_forms(self) -> list[str]:
        """By word: the spelling that was meant, or nothing."""
        ids = [0] * len(self.form) if self.correction is None else self.correction.tolist()
        return [self.corrections[index] for index in ids]


@dataclass(frozen=True)
class Forest:
    """Every tree still in play, as lattices with arcs. It is rescored without the network.

    A span is a stretch between sure sentence ends. Its positions are numbered from 0, and a
    node leads from one position to a later one.
    """

    source: Texts
    words: Words  # one a node
    relations: list[str]
    markers: list[str]  # lemmas; the first is empty
    unknown_share: float  # of the text's words that the lexicon lacks, beyond its usual share

    span_positions: Ints  # offsets
    span_nodes: Ints  # offsets; a span's nodes are sorted by `node_from`
    boundary: Floats  # by position: the score of a sentence break there, or -inf

    node_from: Ints
    node_to: Ints
    node_score: Floats  # of its token and its analysis
    node_marker: Ints  # its preposition or conjunction in the first tree: a marker, 0 for none
    node_arcs: Ints  # offsets: the arcs of which the node is the dependent

    arc_head: Ints  # a node, counted from the span's first, or ROOT
    arc_relation: Ints
    arc_context: Floats
    arc_first: Flags  # it is in the best tree under the treebank's weights

    decoder: str = Decoder.CHART  # the one that it was pruned for
    min_risk: bool = False
    guessed_lemmas: list[str] = field(default_factory=list)  # the corpus may correct these
    is_packed: bool = False  # only within `stored_forest`

    @cached_property
    def node_span(self) -> Ints:
        return owners(self.span_nodes)

    @cached_property
    def node_position(self) -> Ints:
        """Where each node starts, counted from the forest's first position."""
        return self.span_positions[self.node_span] + self.node_from

    @cached_property
    def arc_dependent(self) -> Ints:
        return owners(self.node_arcs)

    @cached_property
    def arc_head_node(self) -> Ints:
        """Each arc's head counted from the forest's first node, or ROOT."""
        first = self.span_nodes[self.node_span[self.arc_dependent]]
        return np.where(self.arc_head == ROOT, np.int32(ROOT), first + self.arc_head)


@dataclass(frozen=True)
class Trees:
    """One tree for each sentence of a batch."""

    source: Texts
    words: Words
    sentences: Ints  # offsets into the words
    head: Ints  # as in CoNLL-U: counted from 1 in the sentence, and 0 for the root
    relation: Ints
    relations: list[str]
    rank: list[int] | None = None  # by tree, if each sentence comes with several
    probability: list[float] | None = None


def sentence_offsets(forest: Forest, nodes: Ints, breaks: Flags) -> Ints:
    """Where each sentence starts among the nodes of a parse."""
    ends = breaks[forest.span_positions[forest.node_span[nodes]] + forest.node_to[nodes]]
    return np.append(0, np.flatnonzero(ends) + 1).astype(np.int32)


def trees_of(forest: Forest, best: Flags, breaks: Flags) -> Trees:
    """The trees that these arcs and sentence breaks make."""
    arcs = np.flatnonzero(best)
    return trees_from(forest, arcs, sentence_offsets(forest, forest.arc_dependent[arcs], breaks))


def trees_from(forest: Forest, arcs: Ints, sentences: Ints) -> Trees:
    """The trees that these arcs make.

    `arcs` has one for each word of each sentence in turn. A sentence may come twice.
    """
    nodes, heads = forest.arc_dependent[arcs], forest.arc_head_node[arcs]
    number = np.zeros(len(forest.node_from) + 1, np.int32)  # ROOT reads the last one
    number[nodes] = np.arange(len(nodes)) - np.repeat(sentences[:-1], np.diff(sentences)) + 1
    return Trees(
        source=forest.source,
        words=forest.words.take(nodes),
        sentences=sentences,
        head=number[heads],
        relation=forest.arc_relation[arcs],
        relations=forest.relations,
    )


def earlier_heads(forest: Forest, earlier: Flags, later: Flags) -> tuple[Ints, Ints]:
    """The later tree's arcs whose word had another head in the earlier one, and those arcs."""
    position = np.append(forest.node_position, ROOT)
    arc_at = np.zeros(len(forest.boundary), np.int64)
    arc_at[position[forest.arc_dependent[earlier]]] = np.flatnonzero(earlier)
    arcs = np.flatnonzero(later)
    before = arc_at[position[forest.arc_dependent[arcs]]]
    moved = position[forest.arc_head_node[arcs]] != position[forest.arc_head_node[before]]
    return arcs[moved], before[moved]
