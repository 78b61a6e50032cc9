"""Analysed charts to forests. This is the only step that runs the network."""

from lexkin_parser.attachment import attach
from lexkin_parser.clitics import FILE as CLITICS_FILE
from lexkin_parser.clitics import Clitics
from lexkin_parser.context import Context, ContextScorer
from lexkin_parser.decoding import decode
from lexkin_parser.forests import assemble, empty_forest, pruned
from lexkin_parser.lattice import build_lattice
from lexkin_parser.rescoring import Rescorer
from lexkin_parser.tagging import Tagger
from lexkin_shared.chart import AnalysedChart
from lexkin_shared.codec import load
from lexkin_shared.forest import Forest
from lexkin_shared.markers import with_first_parse
from lexkin_shared.model import Model


class Parser:
    def __init__(self, model: Model) -> None:
        self.rescorer = Rescorer(model)
        self.scorer = ContextScorer(model)
        self._clitics = load(model.file(CLITICS_FILE), Clitics)
        self._tagger = Tagger(self.scorer.layers)

    def forest(self, chart: AnalysedChart) -> Forest:
        """The forest that is stored: the arcs that are likely under the treebank's weights."""
        return self.prune(self.unpruned(chart))

    def unpruned(self, chart: AnalysedChart, context: Context | None = None) -> Forest:
        """All that is within the network's beams. `context` saves running the network again."""
        layers, scoring = self.scorer.layers, self.rescorer.scoring
        relations = layers.vocabulary.relations
        if not len(chart.tokens.atom_start):
            return empty_forest(chart.tokens.source, relations)
        context = context or self.scorer.read(chart)
        candidates = context.candidates
        lattice = build_lattice(chart.tokens, context, scoring)
        vectors = context.word_vectors(lattice.words)
        types = candidates.word_type[lattice.words]
        nodes = self._tagger.nodes(chart.analyses, types, vectors.tagged, scoring)
        atoms = candidates.option_first[candidates.word_option[lattice.words]]
        arcs = attach(lattice, atoms, vectors, layers, scoring)
        forest = assemble(chart, candidates, lattice, nodes, arcs, relations, scoring)
        return self._clitics.settle(forest)

    def prune(self, forest: Forest) -> Forest:
        parse = decode(forest, self.rescorer.scores(forest).total)
        likely = parse.posterior >= self.rescorer.scoring.min_posterior
        return pruned(with_first_parse(forest, parse.best), likely | parse.best)
