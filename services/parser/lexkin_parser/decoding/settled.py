"""A forest whose words, analyses and sentence ends are settled, so that only the arcs are open.

Over a lattice, neither a spanning tree nor a count of right arcs is well defined. So the chart
decoder settles the words first, and the other decoders choose among the arcs between them.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lexkin_parser.decoding.chart import Parse, decode_spans
from lexkin_shared.arrays.columns import Flags, Floats, Ints, offsets_of, owners
from lexkin_shared.payloads.forest import ROOT, Forest, sentence_offsets


@dataclass(frozen=True)
class Settled:
    nodes: Ints  # by word: the forest's node
    sentences: Ints  # offsets into the words
    arcs: Ints  # the forest's, sorted by dependent
    word_arcs: Ints  # offsets
    head: Ints  # by arc: a word, counted from its sentence's first, or ROOT
    dependent: Ints

    @classmethod
    def of(cls, forest: Forest, parse: Parse) -> "Settled":
        nodes = forest.arc_dependent[parse.best]
        sentences = sentence_offsets(forest, nodes, parse.breaks)
        sentence, number = np.full((2, len(forest.node_from) + 1), ROOT, np.int32)
        sentence[nodes] = owners(sentences)
        number[nodes] = np.arange(len(nodes)) - sentences[sentence[nodes]]
        head, dependent = forest.arc_head_node, forest.arc_dependent
        together = (head == ROOT) | (sentence[head] == sentence[dependent])
        arcs = np.flatnonzero(together & (sentence[dependent] >= 0))
        word_arcs = offsets_of(np.bincount(dependent[arcs], minlength=len(number))[nodes])
        return cls(nodes, sentences, arcs, word_arcs, number[head[arcs]], number[dependent[arcs]])

    def each(self) -> Iterator[tuple[int, slice]]:
        """Each sentence's number of words, and its arcs."""
        bounds = self.word_arcs[self.sentences].tolist()
        sizes = np.diff(self.sentences).tolist()
        return zip(sizes, map(slice, bounds, bounds[1:]), strict=True)

    def projective(self, scores: Floats) -> Flags:
        """The arcs of each sentence's best projective tree. `scores` are by settled arc."""
        sentence = owners(self.sentences)
        positions = offsets_of(np.diff(self.sentences) + 1)
        start = (np.arange(len(sentence)) - self.sentences[sentence]).astype(np.int32)
        boundary = np.full(positions[-1], -np.inf)
        boundary[positions[1:] - 1] = 0
        words = (self.sentences, positions, start, start + np.int32(1))
        arcs = (self.word_arcs, self.head, owners(self.word_arcs), scores.astype(np.float64))
        return decode_spans(*words, *arcs, boundary, True)[0]
