"""The general CYK against a list of every tree, and against the dependency parser."""

import math
from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from lexkin_parser.decoding.chart import decode
from lexkin_parser.decoding.eisner import derive
from lexkin_parser.decoding.semirings import best_choices
from lexkin_parser.phrases import cyk
from lexkin_parser.phrases.cyk import BOTTOM, TOP, Cells, Rules
from lexkin_shared.linguistics.grammar import LEFT, RIGHT, Grammar
from lexkin_shared.payloads.chart import Texts
from lexkin_shared.payloads.forest import ROOT

SYMBOLS = 3


def rules_of(symbols, binary, unary):
    """From two dictionaries of weights. Each symbol and rule is its own coarse counterpart."""

    def table(rules):
        numbered = [[*rule, number] for number, rule in enumerate(rules)]
        return np.array(numbered, np.int32), np.array(list(rules.values()), np.float64)

    return Rules.of(np.arange(symbols, dtype=np.int32), *table(binary), *table(unary))


def random_grammar(seed):
    random = np.random.default_rng(seed)
    binary = {
        r: random.random() for r in product(range(SYMBOLS), repeat=3) if random.random() < 0.2
    }
    unary = {r: random.random() for r in product(range(SYMBOLS), repeat=2) if random.random() < 0.3}
    words = random.random((random.integers(1, 5), SYMBOLS))
    return {**binary, (0, 1, 0): 0.5}, {**unary, (0, 0): 0.7, (1, 1): 0.6}, words


def trees(grammar, start, stop, top):
    """(weight, steps): a step is a span, a layer, a rule and a split."""
    binary, unary, words = grammar
    for (parent, bottom), weight in unary.items():
        top_steps = [(start, stop, TOP, (parent, bottom), 0)]
        if parent == top and stop - start == 1:
            yield weight * words[start, bottom], top_steps
        for rule, middle in product(binary if parent == top else (), range(start + 1, stop)):
            if rule[0] == bottom:
                sides = (
                    trees(grammar, start, middle, rule[1]),
                    trees(grammar, middle, stop, rule[2]),
                )
                for (a, left), (b, right) in product(*sides):
                    steps = [*top_steps, (start, stop, BOTTOM, rule, middle), *left, *right]
                    yield weight * binary[rule] * a * b, steps


@pytest.mark.parametrize("seed", range(25))
def test_inside_outside_and_max_rule_agree_with_enumeration(seed):
    binary, unary, words = grammar = random_grammar(seed)
    size, rules = len(words), rules_of(SYMBOLS, binary, unary)
    cells = Cells.every(size, SYMBOLS)
    is_long = np.isin(np.arange(len(cells.allowed)), np.diagonal(cells.row, 1), invert=True)
    cells.allowed[is_long, BOTTOM] = 0.5 + np.random.default_rng(seed).random(
        (is_long.sum(), SYMBOLS)
    )
    every = [
        (weight * math.prod(cells.allowed[cells.row[s[:2]], s[2], s[3][0]] for s in steps), steps)
        for weight, steps in trees(grammar, 0, size, 0)
    ]
    goal, total = (cells.row[0, size], TOP, 0), sum(weight for weight, _ in every)
    assert cyk.inside(rules, cells, words, True)[goal] == pytest.approx(max(every)[0])
    inner = cyk.inside(rules, cells, words, False)
    assert inner[goal] == pytest.approx(total)

    posterior, expected = Counter(), np.zeros(inner.shape)
    for weight, steps in every:
        for step in steps:
            posterior[step] += weight / total
            expected[cells.row[step[:2]], step[2], step[3][0]] += weight / total
    outer = cyk.outside(rules, cells, inner, 0)
    assert (inner * outer)[:, TOP] == pytest.approx(expected[:, TOP], abs=1e-6)
    assert (inner * outer)[is_long] == pytest.approx(expected[is_long], abs=1e-6)

    tables = (np.array([[*rule, 0] for rule in table], np.int32) for table in (binary, unary))
    choice = cyk.max_rule(rules, tuple(tables), cells, inner, outer)

    def merit(start, stop, top):
        rule = list(unary)[choice[cells.row[start, stop], TOP, top, 0]]
        top_posterior = posterior[start, stop, TOP, rule, 0]
        if stop - start == 1:
            return top_posterior
        number, middle = choice[cells.row[start, stop], BOTTOM, rule[1]]
        rule = list(binary)[number]
        below = merit(start, middle, rule[1]) * merit(middle, stop, rule[2])
        return top_posterior * posterior[start, stop, BOTTOM, rule, middle] * below

    best = max(math.prod(posterior[step] for step in steps) for _, steps in every)
    assert merit(0, size, 0) == pytest.approx(best)


@pytest.mark.parametrize("seed", range(15))
def test_pruning_leaves_exactly_the_trees_within_the_kept_cells(seed):
    binary, unary, words = grammar = random_grammar(seed)
    size, every = len(words), list(trees(grammar, 0, len(words), 0))
    cells = Cells.every(size, SYMBOLS)
    allowed = np.random.default_rng(seed).random(cells.allowed.shape) < 0.5
    allowed[np.diagonal(cells.row, 1), BOTTOM] = True
    for start, stop, layer, rule, _ in every[0][1]:
        allowed[cells.row[start, stop], layer, rule[0]] = True
    kept = cells.keeping(allowed)
    inner = cyk.inside(rules_of(SYMBOLS, binary, unary), kept, words, False)
    assert inner[kept.row[0, size], TOP, 0] == pytest.approx(
        sum(
            weight
            for weight, steps in every
            if all(allowed[cells.row[s[:2]], s[2], s[3][0]] for s in steps)
        )
    )


def best_by_cyk(binary, unary, leaves):
    """The best score of ROOT:root, from rules over named symbols with their scores."""
    names = dict.fromkeys(["ROOT:root", *leaves, *(s for rule in [*binary, *unary] for s in rule)])
    ids = {name: number for number, name in enumerate(names)}
    unary = {**{(name, name): 0.0 for name in names}, **unary}
    numbered = (
        {tuple(ids[name] for name in rule): math.exp(score) for rule, score in scores.items()}
        for scores in (binary, unary)
    )
    cells, words = Cells.every(len(leaves), len(ids)), np.eye(len(ids))[[ids[n] for n in leaves]]
    inner = cyk.inside(rules_of(len(ids), *numbered), cells, words, True)
    return math.log(inner[cells.row[0, -1], TOP, 0])


SENTENCES = [
    "Go.",
    "The old man saw a dog with a telescope in the park.",
    "Prices that rose quickly last year have not fallen, and nobody knows why.",
]


@pytest.mark.parametrize("text", SENTENCES)
def test_cyk_on_the_printed_grammar_and_eisner_find_the_same_best_score(model, parse, text):
    grammar, (sentence,) = Grammar.load(model), parse(text)
    categories = [grammar.category(f"{token.upos}\t{token.xpos}") for token in sentence.tokens]
    weights, size = grammar.weights().astype(np.float64), len(categories)

    # One XPOS may go with two parts of speech, so the symbols name both.
    names = [category.replace("\t", "/") for category in grammar.categories]
    printed, binary, unary = replace(grammar, categories=[f"_\t{n}" for n in names]), {}, {}
    for rule in np.argwhere(grammar.counts).tolist():
        if rule[0] in (*categories, grammar.root) and rule[3] in categories:
            parent, _, *children = printed.rule(*rule).split()
            (binary if children[1:] else unary)[parent, *children] = weights[tuple(rule)]
            unary.update({(child, child.partition(":")[0] + ":*"): 0.0 for child in children})
    by_cyk = best_by_cyk(binary, unary, [f"{names[category]}:*" for category in categories])

    arcs = [
        (head, dependent, weights[(*rule, relation, categories[dependent])])
        for dependent, head in product(range(size), range(ROOT, size))
        for rule in [([*categories, grammar.root][head], RIGHT if head < dependent else LEFT)]
        for relation in np.flatnonzero(grammar.counts[(*rule, slice(None), categories[dependent])])
        if head != dependent
    ]
    head, dependent = np.array([arc[:2] for arc in arcs], np.int32).T.copy()
    places, scores = np.arange(size + 1, dtype=np.int32), np.array([arc[2] for arc in arcs])
    steps = derive(places[:-1], places[1:], head, dependent, places == size)
    chosen = best_choices(*steps, np.append(scores, np.zeros(size + 1)))[: len(arcs)]
    assert by_cyk == pytest.approx(scores[chosen].sum())


@pytest.mark.parametrize("text", SENTENCES)
def test_cyk_finds_the_parsers_best_score_in_a_real_forest(pipeline, text):
    """Each node is a symbol, so that a rule can carry its arc's whole score."""
    forest = pipeline.unpruned(pipeline.chart(Texts.of(text), lines=True))
    scores = pipeline.parser.rescorer.scores(forest).total
    best = decode(forest, scores).best
    nodes = forest.arc_dependent[best].tolist()
    binary, unary = {}, {}
    for head, dependent, score in zip(
        forest.arc_head_node, forest.arc_dependent, scores, strict=True
    ):
        if dependent in nodes and (head == ROOT or head in nodes):
            rules = unary if head == ROOT else binary
            rule = ("ROOT:root", dependent) if head == ROOT else (head, *sorted([head, dependent]))
            rules[rule] = max(score, rules.get(rule, -math.inf))
    assert len(binary) + len(unary) >= len(nodes)
    assert best_by_cyk(binary, unary, nodes) == pytest.approx(scores[best].sum(), abs=1e-3)
