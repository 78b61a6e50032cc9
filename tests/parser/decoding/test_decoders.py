"""The decoders against a list of every parse."""

import math
from collections import Counter
from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest
from enumeration import all_trees, is_tree

from lexkin_parser.decoding import decoders, spanning
from lexkin_parser.decoding.chart import decode, log_tree_counts
from lexkin_shared.arrays.columns import offsets_of
from lexkin_shared.linguistics.projectivity import is_projective
from lexkin_shared.payloads.chart import Texts
from lexkin_shared.payloads.forest import ROOT, Forest


def random_forest(seed, most=4):
    """One span: a chain of words, rivals over it, doubtful breaks, and most arcs."""
    random = np.random.default_rng(seed)
    size = int(random.integers(1, most + 1))
    rivals = [
        tuple(sorted(random.choice(size + 1, 2, replace=False))) for _ in range(random.integers(3))
    ]
    nodes = sorted([*pairwise(range(size + 1)), *rivals])
    arcs = [
        (head, dependent)
        for dependent, (start, end) in enumerate(nodes)
        for head in range(ROOT, len(nodes))
        if head == ROOT or nodes[head][1] <= start or end <= nodes[head][0]
        for _ in range(random.choice([0, 1, 2], p=[0.2, 0.7, 0.1]))  # two: rival relations
    ]
    head, dependent = np.array(arcs, np.int32).reshape(-1, 2).T
    boundary = np.where(random.random(size + 1) < 0.4, random.normal(size=size + 1), -np.inf)
    boundary[0], boundary[-1] = -np.inf, 0
    start, end = np.array(nodes).T
    return Forest(
        *(Texts.of(""), None, ["a", "b"], [], 0.0),
        *(offsets_of([size + 1]), offsets_of([len(nodes)]), boundary),
        *(start, end, None, None, offsets_of(np.bincount(dependent, minlength=len(nodes)))),
        *(
            head,
            np.array([a == b for a, b in pairwise([None, *arcs])], int),
            random.normal(size=len(arcs)),
            None,
        ),
    )


def paths(forest, start, stop):
    if start == stop:
        yield []
    for node in np.flatnonzero((forest.node_from == start) & (forest.node_to <= stop)):
        yield from ([node, *rest] for rest in paths(forest, forest.node_to[node], stop))


def sentences(forest, start, stop, crossing=False):
    for path in paths(forest, start, stop):
        number = {ROOT: 0} | {node: i for i, node in enumerate(path, 1)}
        options = [
            [a for a in range(*forest.node_arcs[n : n + 2]) if forest.arc_head[a] in number]
            for n in path
        ]
        for arcs in product(*options):
            heads = [number[forest.arc_head[arc]] for arc in arcs]
            if is_tree(heads) and (crossing or is_projective(heads)):
                yield arcs, forest.arc_context[list(arcs)].sum() + forest.boundary[stop]


def parses(forest, start=0):
    """(arcs, score) of every way to cover the rest with sentences."""
    if start == len(forest.boundary) - 1:
        yield (), 0.0
    for stop in range(start + 1, len(forest.boundary)):
        if np.isfinite(forest.boundary[stop]):
            for (arcs, score), (more, rest) in product(
                sentences(forest, start, stop), parses(forest, stop)
            ):
                yield arcs + more, score + rest


@pytest.mark.parametrize("seed", range(80))
def test_every_semiring_agrees_with_enumeration(seed):
    forest = random_forest(seed)
    every, found = list(parses(forest)), decode(forest, forest.arc_context)
    assert round(math.exp(log_tree_counts(forest)[0])) == len(every)
    if not every:
        assert not found.best.any()
        return
    assert set(np.flatnonzero(found.best)) == set(max(every, key=lambda parse: parse[1])[0])
    total = sum(math.exp(score) for _, score in every)
    assert found.log_total[0] == pytest.approx(math.log(total))
    for arc, posterior in enumerate(found.posterior):
        assert posterior == pytest.approx(
            sum(math.exp(s) for arcs, s in every if arc in arcs) / total
        )


@pytest.mark.parametrize("seed", range(40))
def test_a_given_tree_is_found_exactly_when_the_forest_has_it(seed):
    forest, random = random_forest(seed), np.random.default_rng(seed)
    every = [set(arcs) for arcs, _ in parses(forest)]
    guesses = [set(np.flatnonzero(random.random(len(forest.arc_head)) < 0.4)) for _ in range(10)]
    for arcs in every[:5] + guesses:
        allowed = np.isin(np.arange(len(forest.arc_head)), list(arcs))
        assert np.isfinite(log_tree_counts(forest, allowed)[0]) == any(
            tree <= arcs for tree in every
        )


@pytest.mark.parametrize(
    "heads", [heads for heads in product(range(5), repeat=4) if is_tree(list(heads))][::3]
)
def test_projectivity_is_that_a_head_governs_all_that_its_arc_covers(heads):
    def governs(head, word):
        return word == head or (word != 0 and governs(head, heads[word - 1]))

    expected = all(
        governs(h, w) for d, h in enumerate(heads, 1) for w in range(min(h, d) + 1, max(h, d))
    )
    assert is_projective(list(heads)) == expected


def settled_trees(forest, crossing):
    """For each sentence of the chart decoder's parse: every tree over its words, best first."""
    first = decode(forest, forest.arc_context)
    words = set(forest.arc_dependent[first.best])
    return [
        sorted(
            (
                (arcs, score)
                for arcs, score in sentences(forest, start, stop, crossing)
                if words.issuperset(forest.arc_dependent[list(arcs)])
            ),
            key=lambda tree: -tree[1],
        )
        for start, stop in pairwise([0, *np.flatnonzero(first.breaks)])
    ]


def shares(trees):
    weights = np.exp([score for _, score in trees])
    return weights / weights.sum()


@pytest.mark.parametrize("seed", range(60))
def test_spanning_trees_agree_with_enumeration(seed):
    forest = replace(random_forest(seed, 5), decoder="mst")
    found, every = decoders.parse(forest, forest.arc_context), settled_trees(forest, True)
    assert set(np.flatnonzero(found.best)) == {arc for trees in every for arc in trees[0][0]}
    expected = np.zeros(len(forest.arc_head))
    for trees in every:
        for (arcs, _), share in zip(trees, shares(trees), strict=True):
            expected[list(arcs)] += share
    assert found.posterior == pytest.approx(expected, abs=1e-9)
    if every:
        total = sum(np.logaddexp.reduce([score for _, score in trees]) for trees in every)
        assert found.log_total[0] == pytest.approx(total)


@pytest.mark.parametrize("seed", range(30))
def test_chu_liu_edmonds_undoes_nested_cycles_and_keeps_one_root(seed):
    size, random = 6, np.random.default_rng(seed)
    scores = random.normal(size=(size, size + 1))  # by dependent and head; ROOT is last
    scores[:, :size] += 3 * (lambda pull: pull + pull.T)(random.random((size, size)))
    scores[:, ROOT] += 6 * (seed % 2)
    dependent, head = np.array([(d, h) for d in range(size) for h in range(ROOT, size) if h != d]).T
    arcs = (size, head.astype(np.int32), dependent.astype(np.int32), scores[dependent, head])
    expected = np.sort(scores[np.arange(size), all_trees(size) - 1].sum(axis=1))[::-1]
    found = spanning.best_trees(*arcs, 5)
    assert [arcs[3][tree].sum() for tree in found] == pytest.approx(expected[:5])
    assert all(is_tree(list(head[tree] + 1)) for tree in found)


@pytest.mark.parametrize("decoder", ["chart", "mst"])
@pytest.mark.parametrize("seed", range(40))
def test_the_k_best_are_the_first_of_all_trees(seed, decoder):
    forest = replace(random_forest(seed, 5), decoder=decoder)
    found = decoders.k_best(forest, forest.arc_context, 7)
    for ranked, trees in zip(found, settled_trees(forest, decoder == "mst"), strict=True):
        assert [tuple(tree.arcs) for tree in ranked] == [arcs for arcs, _ in trees[:7]]
        assert [tree.probability for tree in ranked] == pytest.approx(shares(trees)[:7])


@pytest.mark.parametrize("decoder", ["chart", "mst"])
@pytest.mark.parametrize("seed", range(40))
def test_minimum_risk_has_the_most_expected_right_arcs(seed, decoder):
    forest = replace(random_forest(seed), decoder=decoder, min_risk=True)
    every = settled_trees(forest, decoder == "mst")
    places = [*zip(forest.node_from, forest.node_to, strict=True), "root"]

    def choice(arc):
        ends = (forest.arc_dependent[arc], forest.arc_head[arc])
        return *(places[node] for node in ends), forest.arc_relation[arc]

    right = Counter()
    for trees in every if decoder == "mst" or not every else [list(parses(forest))]:
        for (arcs, _), share in zip(trees, shares(trees), strict=True):
            right.update(dict.fromkeys(map(choice, arcs), share))

    def gain(arcs):
        return sum(right[choice(arc)] for arc in arcs)

    found = np.flatnonzero(decoders.parse(forest, forest.arc_context).best)
    assert gain(found) == pytest.approx(sum(max(gain(a) for a, _ in trees) for trees in every))
    assert all(any(set(arcs) <= set(found) for arcs, _ in trees) for trees in every)
