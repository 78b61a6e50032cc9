"""Score a forest's arcs under the treebank's weights or a corpus's."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexkin_parser.association import associations
from lexkin_parser.decoding import decode
from lexkin_parser.scoring import Scoring
from lexkin_shared.columns import Floats, Ints
from lexkin_shared.expectation import Votes
from lexkin_shared.forest import Forest, Trees, trees_of
from lexkin_shared.grammar import Grammar
from lexkin_shared.weights import Weights


@dataclass(frozen=True)
class ArcScores:
    """An arc's three parts, and the score of its dependent's token and analysis."""

    rule: Floats
    context: Floats
    association: Floats
    word: Floats

    @property
    def total(self) -> Floats:
        return self.rule + self.context + self.association + self.word


@dataclass(frozen=True)
class Rescorer:
    grammar: Grammar
    scoring: Scoring

    @cached_property
    def _treebank_rules(self) -> Floats:
        return self.grammar.weights()

    def rules_of(self, forest: Forest) -> Ints:
        """Each arc's rule, as a flat index into the grammar's counts."""
        own = self.grammar.categories_of(forest.words.tags)[forest.words.tag]
        category = np.append(own, self.grammar.root)
        head, dependent = forest.arc_head_node, forest.arc_dependent
        index = (category[head], head < dependent, forest.arc_relation, category[dependent])
        return np.ravel_multi_index(index, self.grammar.counts.shape)

    def scores(
        self, forest: Forest, weights: Weights | None = None, own: Votes | None = None
    ) -> ArcScores:
        """`own` is what this forest added to the weights' counts."""
        rules = self._treebank_rules if weights is None else weights.rules
        scale = self.scoring.sharpness * self.scoring.rule
        association = np.zeros(len(forest.arc_head), np.float32)
        if weights is not None:
            association = self.scoring.sharpness * associations(forest, weights, own)
        return ArcScores(
            rule=scale * rules.ravel()[self.rules_of(forest)],
            context=forest.arc_context,
            association=association,
            word=forest.node_score[forest.arc_dependent],
        )

    def trees(self, forest: Forest, weights: Weights | None = None) -> Trees:
        parse = decode(forest, self.scores(forest, weights).total, only_best=True)
        return trees_of(forest, parse.best, parse.breaks)
