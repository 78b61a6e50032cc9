"""Analysed charts to forests. This is the only step that runs the network."""

from copy import copy
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from lexkin_parser.decoding import decoders
from lexkin_parser.decoding.chart import decode
from lexkin_parser.feedback.rescoring import Rescorer
from lexkin_parser.feedback.vetoes import VETO, corrected_arcs
from lexkin_parser.forest.assembly import assemble, empty_forest, pruned
from lexkin_parser.forest.attachment import attach
from lexkin_parser.forest.clitics import FILE as CLITICS_FILE
from lexkin_parser.forest.clitics import Clitics
from lexkin_parser.forest.corrections import with_corrections
from lexkin_parser.forest.lattice import build_lattice
from lexkin_parser.forest.tagging import Tagger
from lexkin_parser.network.context import ContextScorer, EncodedChart
from lexkin_parser.shift_reduce import machine
from lexkin_parser.shift_reduce.decoder import ShiftReduce, first_nodes, sentence_lattice
from lexkin_shared.arrays.codec import load
from lexkin_shared.payloads.chart import AnalysedChart
from lexkin_shared.payloads.forest import Forest
from lexkin_shared.payloads.markers import with_first_parse
from lexkin_shared.payloads.stored_forest import rounded
from lexkin_shared.payloads.user_words import UserWords
from lexkin_shared.settings.choices import Decoder
from lexkin_shared.settings.model import Model
from lexkin_shared.settings.parsing import Parsing


class Parser:
    def __init__(self, model: Model) -> None:
        self.rescorer = Rescorer(model.for_dependencies())
        self.scorer = ContextScorer(model)
        self.parsing = Parsing.load(model)
        self._model = model
        self._clitics = load(model.file(CLITICS_FILE), Clitics)
        self._tagger = Tagger(self.scorer.layers)

    @cached_property
    def _shift_reduce(self) -> ShiftReduce:
        return ShiftReduce(self._model, self.rescorer.grammar, self.scorer.layers)

    def knowing(self, user_words: UserWords) -> "Parser":
        """A parser that follows the user's choices, and shares this one's network."""
        parser = copy(self)
        parser.parsing = Parsing.load(self._model, user_words.parsing)
        return parser

    def forest(self, chart: AnalysedChart) -> Forest:
        """The forest that is stored: the arcs that are likely under the treebank's weights."""
        return self.prune(self.unpruned(chart))

    def unpruned(self, chart: AnalysedChart, context: EncodedChart | None = None) -> Forest:
        """All that is within the network's beams. `context` saves running the network again."""
        layers, parsing = self.scorer.layers, self.parsing
        scoring = replace(self.rescorer.scoring, min_posterior=parsing.prune)
        relations = layers.vocabulary.relations
        if not len(chart.tokens.atom_start):
            return empty_forest(chart.tokens.source, relations)
        context = context or self.scorer.read(chart)
        candidates = context.candidates
        lattice = build_lattice(chart.tokens, context, scoring)
        lattice = with_corrections(lattice, candidates, chart, scoring)
        is_single = parsing.decoder == Decoder.SHIFT_REDUCE
        lattice = sentence_lattice(lattice) if is_single else lattice
        vectors = context.word_vectors(lattice.words)
        types = candidates.word_type[lattice.words]
        nodes = self._tagger.nodes(chart.analyses, types, vectors.tagged, scoring)
        atoms = candidates.option_first[candidates.word_option[lattice.words]]
        if is_single:
            nodes = first_nodes(nodes)
            arcs = self._shift_reduce.attach(lattice, atoms, vectors, nodes, parsing)
        else:
            one_tree = None
            if machine.FILE in self._model.checksums:  # it is missing until training ends
                one_tree = partial(
                    self._shift_reduce.one_tree, lattice, atoms, vectors, nodes, parsing
                )
            arcs = attach(lattice, atoms, vectors, layers, scoring, one_tree)
        forest = assemble(chart, candidates, lattice, nodes, arcs, relations, scoring)
        forest = replace(forest, decoder=parsing.decoder, min_risk=parsing.min_risk)
        return self._clitics.settle(forest)

    def prune(self, forest: Forest) -> Forest:
        """The forest without its unlikely arcs.

        Every decoder starts from the chart decoder's parse, so its arcs stay too.
        """
        if forest.decoder == Decoder.SHIFT_REDUCE:
            return rounded(with_first_parse(forest, np.ones(len(forest.arc_head), np.bool_)))
        scores = self.rescorer.scores(forest).total
        first = decode(forest, scores)
        parse = decoders.parse(forest, scores, first=first)
        kept = np.maximum(first.posterior, parse.posterior) >= self.parsing.prune
        kept |= first.best | parse.best
        if (corrected := corrected_arcs(forest)).any():  # the corpus may yet veto them
            kept |= decode(forest, scores + VETO * corrected, only_best=True).best
        return rounded(pruned(with_first_parse(forest, parse.best), kept))
