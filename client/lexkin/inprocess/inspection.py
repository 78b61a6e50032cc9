"""Look inside the stages: a text's token chart, its analyses, and the choices behind its tree."""

import math
from dataclasses import dataclass

import numpy as np

from lexkin.inprocess.pipeline import Pipeline
from lexkin.inprocess.sentences import Sentence, sentences_of
from lexkin_shared.errors import InputError
from lexkin_shared.linguistics.plain_forms import clean
from lexkin_shared.payloads.chart import Analyses, Texts, TokenChart
from lexkin_shared.payloads.forest import ROOT, Forest, trees_of

SURE = 0.95  # a word whose best arc has a lower posterior is doubtful
LIKELY = 0.01  # an analysis with less is shown only on request
MIN_RIVAL = 0.01
MAX_RIVALS = 5


@dataclass(frozen=True)
class Edge:
    form: str
    start: int
    end: int
    kind: str
    unknown: bool
    weight: float  # log-odds against its atoms as separate tokens
    ends_sentence: float  # the tokenizer's probability of a sentence end after it


@dataclass(frozen=True)
class Analysis:
    token: str
    form: str  # one word of the token
    lemma: str
    upos: str
    xpos: str
    feats: str
    probability: float  # of this division of the token, and this analysis of the word


@dataclass(frozen=True)
class Arc:
    """One way to attach a word. Its score is the sum of the last three."""

    head: str
    head_start: int | None  # None for the root
    relation: str
    tags: str  # the head's and the dependent's
    chosen: bool
    posterior: float
    posterior_without_corpus: float
    rule: float
    context: float
    association: float


@dataclass(frozen=True)
class Doubt:
    word: str
    start: int
    changed: bool  # the corpus's weights gave it another head
    arcs: list[Arc]


@dataclass(frozen=True)
class Explanation:
    edges: list[Edge]
    analyses: list[Analysis]
    log10_trees_unpruned: float
    log10_trees: float
    sentences: list[Sentence]
    sentences_without_corpus: list[Sentence]
    doubts: list[Doubt]


def edges_of(chart: TokenChart) -> list[Edge]:
    ends = 1 / (1 + np.exp(-chart.boundary.astype(np.float64)))
    columns = (
        chart.edge_first,
        chart.edge_last,
        chart.edge_form,
        chart.edge_class,
        chart.edge_unknown,
        chart.edge_weight,
    )
    return [
        Edge(
            chart.forms[form],
            int(chart.atom_start[first]),
            int(chart.atom_end[last]),
            chart.classes[kind],
            unknown,
            round(weight, 2) + 0.0,
            round(float(ends[last]), 3),
        )
        for first, last, form, kind, unknown, weight in zip(
            *(c.tolist() for c in columns), strict=True
        )
    ]


def analyses_of(forms: list[str], found: Analyses) -> list[Analysis]:
    listed = []
    for number, token in enumerate(forms):
        splits = range(found.form_splits[number], found.form_splits[number + 1])
        for split in sorted(splits, key=lambda split: -found.split_weight[split]):
            for word in range(found.split_words[split], found.split_words[split + 1]):
                for row in range(found.word_analyses[word], found.word_analyses[word + 1]):
                    upos, xpos, feats = found.tags[found.tag[row]].split("\t")
                    share = round(math.exp(found.split_weight[split] + found.weight[row]), 4)
                    lemma = found.lemmas[found.lemma[row]]
                    listed.append(
                        Analysis(token, found.word_form[word], lemma, upos, xpos, feats, share)
                    )
    return listed


def analyse_words(pipeline: Pipeline, words: list[str]) -> list[Analysis]:
    forms = [clean(word).strip() for word in words]
    if not all(forms):
        raise InputError("a word cannot be empty")
    return analyses_of(forms, pipeline.analyser.analyses(forms))


def explain(pipeline: Pipeline, text: str) -> Explanation:
    from lexkin_parser.decoding import decoders
    from lexkin_parser.decoding.chart import log_tree_counts

    chart, parser = pipeline.chart(Texts.of(text)), pipeline.parser
    unpruned = pipeline.unpruned(chart)
    forest = parser.prune(unpruned)
    scores = parser.rescorer.scores(forest, pipeline.weights)
    parse, plain = (
        decoders.parse(forest, scores.total),
        decoders.parse(forest, parser.rescorer.scores(forest).total),
    )
    place = np.append(forest.words.start.astype(np.int64) * 16 + forest.words.part, ROOT)
    dependent, head = place[forest.arc_dependent], place[forest.arc_head_node]

    # Arcs that differ only in their head's analysis are one choice for the dependent.
    alike = np.column_stack([forest.arc_dependent, head, forest.arc_relation])
    choice = np.unique(alike, axis=0, return_inverse=True)[1].ravel()
    now, before = (np.bincount(choice, p.posterior)[choice] for p in (parse, plain))

    def arc(index: int) -> Arc:
        node = forest.arc_head_node[index]
        parts = (now, before, scores.rule, scores.context, scores.association)
        return Arc(
            "ROOT" if node == ROOT else forest.words.forms[forest.words.form[node]],
            None if node == ROOT else int(forest.words.start[node]),
            forest.relations[forest.arc_relation[index]],
            " → ".join(_xpos(forest, n) for n in (node, forest.arc_dependent[index])),
            bool(parse.best[index]),
            *(round(float(part[index]), 3) + 0.0 for part in parts),
        )

    doubts = []
    for best in np.flatnonzero(parse.best):
        rivals = np.flatnonzero(dependent == dependent[best])
        changed = not (plain.best[rivals] & (head[rivals] == head[best])).any()
        ranked = sorted(rivals.tolist(), key=lambda i: (i != best, -now[i], -parse.posterior[i]))
        firsts = sorted({choice[i]: i for i in reversed(ranked)}.values(), key=ranked.index)
        shown = [i for i in firsts if i == best or max(now[i], before[i]) >= MIN_RIVAL][:MAX_RIVALS]
        if changed or (min(now[best], before[best]) < SURE and len(shown) > 1):
            node = forest.arc_dependent[best]
            form = forest.words.forms[forest.words.form[node]]
            doubts.append(
                Doubt(form, int(forest.words.start[node]), changed, [arc(i) for i in shown])
            )
    return Explanation(
        edges=edges_of(chart.tokens),
        analyses=analyses_of(chart.tokens.forms, chart.analyses),
        log10_trees_unpruned=round(float(log_tree_counts(unpruned).sum()) / math.log(10), 6),
        log10_trees=round(float(log_tree_counts(forest).sum()) / math.log(10), 6),
        sentences=list(sentences_of(trees_of(forest, parse.best, parse.breaks))),
        sentences_without_corpus=list(sentences_of(trees_of(forest, plain.best, plain.breaks))),
        doubts=doubts,
    )


def tree_count(log10: float) -> str:
    return f"{round(10**log10):,}" if log10 < 5 else f"about 10^{log10:.0f}"


def _xpos(forest: Forest, node: int) -> str:
    if node == ROOT:
        return "ROOT"
    upos, xpos, _ = forest.words.tags[forest.words.tag[node]].split("\t")
    return str(upos if xpos == "_" else xpos)
