"""From a lattice to one tree a sentence, by the transition parser mixed with the grammar."""

from dataclasses import dataclass, replace

import numpy as np

from lexkin_parser.decoding.eisner import derive
from lexkin_parser.decoding.semirings import best_choices
from lexkin_parser.forest.attachment import Attachments, relation_scores
from lexkin_parser.forest.lattice import Lattice
from lexkin_parser.forest.tagging import Nodes
from lexkin_parser.network.context import WordVectors
from lexkin_parser.network.layers import Layers
from lexkin_parser.shift_reduce import machine
from lexkin_parser.shift_reduce.machine import REACH, Oracle
from lexkin_shared.arrays.codec import load
from lexkin_shared.arrays.columns import Flags, Floats, Ints, offsets_of, owners
from lexkin_shared.arrays.kernels import kernel
from lexkin_shared.errors import ModelError
from lexkin_shared.linguistics.grammar import Grammar
from lexkin_shared.payloads.chart import CHART_SPAN
from lexkin_shared.payloads.forest import ROOT
from lexkin_shared.settings.model import Model
from lexkin_shared.settings.parsing import Parsing

SHARPNESS = 0.4  # of the network's scores, as the oracle sees them
STRICT = 20.0  # from this grammar weight, a tree of seen rules is found whenever there is one


@dataclass(frozen=True)
class StoredOracle:
    hidden: Floats
    output: Floats


def sentence_lattice(lattice: Lattice) -> Lattice:
    """The lattice's best path, with each of its sentences as a span."""
    first = lattice.span_positions[owners(lattice.span_words)]
    start, stop = first + lattice.word_from, first + lattice.word_to
    words = np.flatnonzero(_best_path(start, stop, lattice.word_score, lattice.span_positions))
    ends = (lattice.boundary[stop[words]] > 0) | np.isin(stop[words] + 1, lattice.span_positions)
    span_words = np.append(0, np.flatnonzero(ends) + 1).astype(np.int32)
    number = (np.arange(len(words)) - span_words[owners(span_words)]).astype(np.int32)
    span_positions = offsets_of(np.diff(span_words) + 1)
    boundary = np.full(span_positions[-1], -np.inf, np.float32)
    boundary[span_positions[1:] - 1] = 0
    zeros = np.zeros(len(words), np.float32)
    places = (number, number + np.int32(1), zeros, zeros, span_words, span_positions, boundary)
    return Lattice(lattice.words[words], *places)


def first_nodes(nodes: Nodes) -> Nodes:
    best = nodes.word_nodes[:-1]
    chosen = {name: getattr(nodes, name)[best] for name in ("lemma", "tag", "score")}
    return replace(nodes, word_nodes=np.arange(len(best) + 1, dtype=np.int32), **chosen)


def head_shares(vectors: WordVectors, atoms: Ints, sentences: Ints, layers: Layers) -> list[Floats]:
    queries, keys = layers.biaffine(vectors.dependent), np.ascontiguousarray(vectors.head)
    as_root, bounds = queries @ layers.root, sentences.tolist()
    return [
        machine.head_shares(queries[s], keys[s], as_root[s], layers.distance, atoms[s], SHARPNESS)
        for s in map(slice, bounds, bounds[1:])
    ]


class ShiftReduce:
    def __init__(self, model: Model, grammar: Grammar, layers: Layers) -> None:
        if machine.FILE not in model.checksums:
            raise ModelError(f"the model in {model.folder} has no shift-reduce oracle")
        stored = load(model.file(machine.FILE), StoredOracle)
        self._oracle, self._grammar, self._layers = Oracle(**vars(stored)), grammar, layers
        self._unseen = grammar.counts == 0  # by rule
        self._barred = self._unseen.all(axis=2)  # whatever the relation

    def attach(
        self, lattice: Lattice, atoms: Ints, vectors: WordVectors, nodes: Nodes, parsing: Parsing
    ) -> Attachments:
        """Give each word one head and one relation.

        The lattice has one path, and each word one node.
        """
        grammar, weight = self._grammar, parsing.grammar_weight
        category = np.append(self._categories(nodes), grammar.root)
        head = self._heads(vectors, atoms, category, lattice.span_words, parsing)
        dependent = np.arange(len(atoms))
        side = (head < dependent).astype(np.int8)
        labels = relation_scores(head, dependent, vectors, self._layers)
        penalty = weight if weight < STRICT else 1e3
        labels -= penalty * self._unseen[category[head], side, :, category[dependent]]
        labels[:, 0] = np.where(head == ROOT, np.inf, -np.inf)
        return Attachments(
            word_arcs=np.arange(len(head) + 1, dtype=np.int32),
            head=head,
            relation=labels.argmax(axis=1),
            score=np.zeros(len(head), np.float32),
            is_first=np.ones(len(head), np.bool_),
        )

    def one_tree(
        self,
        lattice: Lattice,
        atoms: Ints,
        vectors: WordVectors,
        nodes: Nodes,
        parsing: Parsing,
        span: slice,
        positions: slice,
    ) -> tuple[Ints, Ints]:
        """Heads and dependents along the best path through one span of any lattice."""
        boundary = lattice.boundary[positions]
        steps = lattice.word_from[span], lattice.word_to[span], lattice.word_score[span]
        words = span.start + np.flatnonzero(_best_path(*steps, offsets_of([len(boundary)])))
        ends = np.flatnonzero(boundary[lattice.word_to[words[:-1]]] > 0) + 1
        path_vectors = WordVectors(**{name: rows[words] for name, rows in vars(vectors).items()})
        sentences = np.array([0, *ends, len(words)])
        head = self._heads(
            path_vectors, atoms[words], self._categories(nodes)[words], sentences, parsing
        )
        return np.append(words, ROOT)[head], words

    def _categories(self, nodes: Nodes) -> Ints:
        """By word: that of its best node."""
        return self._grammar.categories_of(nodes.tags)[nodes.tag[nodes.word_nodes[:-1]]]

    def _heads(
        self, vectors: WordVectors, atoms: Ints, category: Ints, sentences: Ints, parsing: Parsing
    ) -> Ints:
        weight, barred = min(parsing.grammar_weight, 1e3), self._barred
        cost, found = weight * barred.astype(np.float64), []
        by_sentence = head_shares(vectors, atoms, sentences, self._layers)
        for start, shares in zip(sentences.tolist(), by_sentence, strict=False):
            categories = np.append(category[start : start + len(shares)], self._grammar.root)
            heads = machine.parse(shares, self._oracle, categories, cost, parsing.beam)
            if weight >= STRICT and len(heads) <= CHART_SPAN:
                heads = _conforming(heads, shares, categories, barred)
            found.append(np.where(heads == ROOT, ROOT, heads + start))
        return np.concatenate(found)


def _conforming(heads: Ints, shares: Floats, category: Ints, barred: Flags) -> Ints:
    """Heads that use only the treebank's rules, where that can be.

    If the beam was forced into an unseen rule, the chart finds a tree with as few as can be.
    """
    size, words = len(heads), np.arange(len(heads))
    if not barred[category[heads], (heads < words).astype(np.int8), category[:-1]].any():
        return heads
    dependent, head = np.divmod(np.arange(size * (size + 1), dtype=np.int32), np.int32(size + 1))
    head -= 1
    head, dependent = head[head != dependent], dependent[head != dependent]
    apart = np.where(head == ROOT, 0, head - dependent)
    share = shares[dependent, apart.clip(-REACH, REACH) + REACH] * (np.abs(apart) <= REACH)
    is_barred = barred[category[head], (head < dependent).astype(np.int8), category[dependent]]
    scores = np.append(np.log(share + 1e-6) - 1e4 * is_barred, np.zeros(size + 1))
    places = np.arange(size + 1, dtype=np.int32)
    steps = derive(places[:-1], places[1:], head, dependent, places == size)
    return np.asarray(head[best_choices(*steps, scores)[: len(head)]])


@kernel
def _best_path(start: Ints, stop: Ints, score: Floats, span_positions: Ints) -> Flags:
    """By word of a lattice, whose positions are counted over all its spans."""
    best, last = np.full(span_positions[-1], -np.inf), np.full(span_positions[-1], -1)
    best[span_positions[:-1]] = 0
    for word in range(len(start)):
        if best[start[word]] + score[word] > best[stop[word]]:
            best[stop[word]], last[stop[word]] = best[start[word]] + score[word], word
    chosen = np.zeros(len(start), np.bool_)
    for end in span_positions[1:]:
        word = last[end - 1]
        while word >= 0:
            chosen[word], word = True, last[start[word]]
    return chosen
