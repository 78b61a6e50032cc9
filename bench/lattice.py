"""What the lattice and the rule weights add, on dev data: python bench/lattice.py"""

from collections.abc import Iterator
from dataclasses import replace

from setting import DATA, table  # isort: skip (it limits NumPy's threads)

import numpy as np

from lexkin.evaluation.conll18 import score
from lexkin.inprocess.pipeline import Pipeline
from lexkin_parser.decoding.chart import decode
from lexkin_parser.network.candidates import path_posteriors
from lexkin_shared.arrays.columns import offsets_of, owners
from lexkin_shared.payloads.chart import AnalysedChart
from lexkin_shared.payloads.forest import Forest, Trees, trees_of
from lexkin_shared.settings.model import Model
from lexkin_shared.treebanks.conllu import read_treebank
from lexkin_shared.treebanks.conllu_writer import as_sentences
from lexkin_shared.treebanks.gold import GoldText

MEASURES = ("Words", "Sentences", "UPOS", "Lemmas", "LAS")


def best_tokens(chart: AnalysedChart) -> AnalysedChart:
    """The tokenizer's best path and boundaries, and morph's best division of each token."""
    tokens, found = chart.tokens, chart.analyses
    tie_breaks = np.random.default_rng(0).random(len(tokens.edge_weight))
    weights = 1e5 * tokens.edge_weight + 1e3 * tie_breaks
    on_path = (
        path_posteriors(
            tokens.edge_first, tokens.edge_last, weights.astype(np.float32), len(tokens.boundary)
        )
        > 0.5
    )
    edges = {
        name: column[on_path] for name, column in vars(tokens).items() if name.startswith("edge_")
    }
    may_end = np.isin(np.arange(len(tokens.boundary)), edges["edge_last"])
    boundary = np.where((tokens.boundary > 0) & may_end, np.inf, -np.inf).astype(np.float32)
    best = np.maximum.reduceat(found.split_weight, found.form_splits[:-1])[
        owners(found.form_splits)
    ]
    splits = replace(
        found, split_weight=np.where(found.split_weight < best, -1e4, 0).astype(np.float32)
    )
    return AnalysedChart(replace(tokens, boundary=boundary, **edges), splits)


def best_analyses(chart: AnalysedChart) -> AnalysedChart:
    found = chart.analyses
    first, words = found.word_analyses[:-1], len(found.word_form)
    columns = {name: getattr(found, name)[first] for name in ("lemma", "tag", "weight")}
    only = replace(
        found,
        word_analyses=offsets_of([1] * words),
        word_listed=np.ones(words, np.bool_),
        **columns,
    )
    return replace(chart, analyses=only)


def network_first(pipeline: Pipeline, forest: Forest) -> Trees:
    """The network's tokens, analyses and boundaries are fixed before any arc is weighed."""
    scores = pipeline.parser.rescorer.scores(forest)
    parse = decode(forest, scores.total + 1e3 * scores.word, 1e3 * forest.boundary)
    return trees_of(forest, parse.best, parse.breaks)


def variants(pipeline: Pipeline, chart: AnalysedChart) -> Iterator[tuple[str, Trees]]:
    yield "each stage's best guess", pipeline.trees(best_analyses(best_tokens(chart)))
    yield "the tokenizer's best guess only", pipeline.trees(best_tokens(chart))
    forest = pipeline.parser.unpruned(chart)
    yield "the network's best guess, then arcs", network_first(pipeline, forest)
    scores = pipeline.parser.rescorer.scores(forest)
    parse = decode(forest, scores.total - scores.rule)
    yield "the lattice, without rule weights", trees_of(forest, parse.best, parse.breaks)
    yield "the lattice", pipeline.trees(chart)


def rows() -> Iterator[list[object]]:
    pipeline, figures = Pipeline(Model.open()), dict[str, list[str]]()
    for treebank, measures in (("en_ewt-ud-dev", MEASURES), ("en_gum-ud-dev", ["LAS"])):
        gold = GoldText.of(read_treebank(DATA / "ud" / f"{treebank}.conllu"))
        for name, trees in variants(pipeline, pipeline.chart(gold.source)):
            found = score(gold.sentences, list(as_sentences([trees])))
            figures.setdefault(name, []).extend(f"{found[measure].f1:.1f}" for measure in measures)
    yield from ([name, *values] for name, values in figures.items())


if __name__ == "__main__":
    table(["EWT dev, raw text", *MEASURES, "GUM dev LAS"], rows())
