"""How often the right answer is in the chart and in the forest, sentence by sentence."""

import math
from dataclasses import dataclass

import numpy as np

from lexkin.inprocess.pipeline import Pipeline
from lexkin_parser.decoding.chart import log_tree_counts
from lexkin_parser.network.candidates import Candidates
from lexkin_parser.training.calibration import gold_heads
from lexkin_shared.arrays.columns import Flags, Floats, Ints, offsets_of, owners
from lexkin_shared.linguistics.projectivity import is_projective
from lexkin_shared.payloads.batching import packed
from lexkin_shared.payloads.chart import AnalysedChart, Texts
from lexkin_shared.payloads.forest import ROOT, Forest
from lexkin_shared.treebanks.conllu import ConlluSentence

Place = tuple[int, int, int]  # a word's token's start and end, and its part of that token
_NOT_GOLD = -2


@dataclass(frozen=True)
class ForestCoverage:
    gold_heads: float  # percent of sentences with a tree of the gold tokens and heads
    gold_tree: float  # and the gold relations too
    median_trees: float
    arcs_per_word: float


@dataclass(frozen=True)
class Coverage:
    sentences: int
    gold_tokens: float  # percent of sentences whose tokens are all in the chart
    gold_analyses: float  # and whose lemmas and UPOS are too
    derivable: float  # tokens in the chart and a projective tree: what the grammar allows at all
    before_pruning: ForestCoverage
    after_pruning: ForestCoverage


class _Gold:
    def __init__(self, sentences: list[ConlluSentence]) -> None:
        texts = [sentence.text for sentence in sentences]
        self.source = Texts([""] * len(texts), texts, [0] * len(texts))
        self.words = [word for sentence in sentences for word in sentence.words]
        self.sentence = owners(offsets_of([len(sentence.words) for sentence in sentences]))
        self.head = gold_heads(sentences)
        self.at: dict[Place, int] = {}
        for sentence, start in zip(sentences, self.source.starts.tolist(), strict=True):
            for token in sentence.tokens:
                for part in token.parts:
                    self.at[start, start + len(token.form), part] = len(self.at)
                start += len(token.form) + token.space_after

    def find(self, starts: Ints, ends: Ints, parts: Ints) -> Ints:
        places = zip(starts.tolist(), ends.tolist(), parts.tolist(), strict=True)
        return np.array([self.at.get(place, _NOT_GOLD) for place in places], np.int64)

    def wholly(self, by_word: Flags) -> Flags:
        return np.asarray(np.bincount(self.sentence, ~by_word) == 0)


def coverage(pipeline: Pipeline, sentences: list[ConlluSentence]) -> Coverage:
    rows, arcs = [], np.zeros(2)
    for batch in packed(sentences, lambda sentence: len(sentence.text)):
        gold = _Gold(batch)
        chart = pipeline.chart(gold.source, lines=True)
        unpruned = pipeline.parser.unpruned(chart)
        forests = (unpruned, pipeline.parser.prune(unpruned))
        arcs += [len(forest.arc_head) for forest in forests]
        rows.append(
            np.column_stack(
                [*_in_chart(gold, chart), *(c for f in forests for c in _in_forest(gold, f))]
            )
        )
    tokens, analyses, *by_forest = np.vstack(rows).T
    projective = np.array([is_projective([w.head or 0 for w in s.words]) for s in sentences])
    arcs /= sum(len(sentence.words) for sentence in sentences)

    def percent(shares: Floats) -> float:
        return round(100 * float(shares.mean()), 1)

    before, after = (
        ForestCoverage(
            percent(heads),
            percent(trees),
            round(math.exp(np.median(counts))),
            round(float(size), 1),
        )
        for (heads, trees, counts), size in zip((by_forest[:3], by_forest[3:]), arcs, strict=True)
    )
    return Coverage(
        len(sentences),
        percent(tokens),
        percent(analyses),
        percent(tokens * projective),
        before,
        after,
    )


def _in_chart(gold: _Gold, chart: AnalysedChart) -> tuple[Flags, Flags]:
    tokens, analyses, offered = chart.tokens, chart.analyses, Candidates.of(chart)
    first, last = (
        offered.option_first[offered.word_option],
        offered.option_last[offered.word_option],
    )
    found = gold.find(tokens.atom_start[first], tokens.atom_end[last], offered.word_part)
    has_token, has_analysis = np.zeros((2, len(gold.words)), np.bool_)
    for number, kind in zip(
        found[found >= 0].tolist(), offered.word_type[found >= 0].tolist(), strict=True
    ):
        word, rows = gold.words[number], range(*analyses.word_analyses[kind : kind + 2])
        has_token[number] |= analyses.word_form[kind].lower() == word.form.lower()
        has_analysis[number] |= any(
            analyses.tags[analyses.tag[row]].startswith(f"{word.upos}\t")
            and word.lemma in ("_", analyses.lemmas[analyses.lemma[row]])
            for row in rows
        )
    return gold.wholly(has_token), gold.wholly(has_token & has_analysis)


def _in_forest(gold: _Gold, forest: Forest) -> tuple[Flags, Flags, Floats]:
    """By sentence: has the gold heads; has the gold relations too; the log of its tree count."""
    words = forest.words
    word = np.append(gold.find(words.start, words.end, words.part), ROOT)
    dependent = word[forest.arc_dependent]
    right_head = (dependent >= 0) & (gold.head[dependent] == word[forest.arc_head_node])
    ids = {relation: index for index, relation in enumerate(forest.relations)}
    right_relation = (
        np.array([ids.get(w.relation, -1) for w in gold.words])[dependent] == forest.arc_relation
    )
    sentence = gold.source.piece_at(words.start[forest.span_nodes[:-1]])

    def log_count(allowed: Flags | None) -> Floats:
        sums = np.bincount(sentence, log_tree_counts(forest, allowed), len(gold.source.texts))
        return sums.astype(np.float64)

    return (
        np.isfinite(log_count(right_head)),
        np.isfinite(log_count(right_head & right_relation)),
        log_count(None),
    )
