import random

import numpy as np
import pytest
from enumeration import all_trees, is_tree

from lexkin import InputError, Parser
from lexkin_parser.shift_reduce import machine
from lexkin_parser.shift_reduce.decoder import _conforming
from lexkin_parser.shift_reduce.machine import FEATURES, LEFT, REACH, RIGHT, SHIFT, Oracle
from lexkin_shared.linguistics.grammar import Grammar
from lexkin_shared.linguistics.projectivity import is_projective

ODD = "The of quickly and , seven the . Very into must ( blue an ."


def projective_trees(size):
    return [h.astype(np.int32) - 1 for h in all_trees(size) if is_projective(h.tolist())]


def setting(seed):
    """Shares, an oracle, and a category for each word and ROOT."""
    chance = np.random.default_rng(seed)
    size = int(chance.integers(1, 6))
    layers = (chance.normal(size=shape).astype(np.float32) for shape in ((FEATURES + 1, 4), (4, 3)))
    shares = chance.random((size, 2 * REACH + 1)).astype(np.float32) / 4
    return shares, Oracle(*layers), np.arange(size + 1, dtype=np.int32)


def cost_of(heads, cost):
    words = np.arange(len(heads))
    return cost[heads, (heads < words).astype(int), words].sum()


@pytest.mark.parametrize("heads", projective_trees(4), ids=str)
def test_the_lessons_moves_build_their_tree(heads):
    moves = iter(machine.lessons(np.zeros((4, 2 * REACH + 1), np.float32), heads)[1])
    stack, front, found = [], 0, {}
    while stack or front < 4:
        move = SHIFT if not stack else RIGHT if front == 4 else next(moves)
        if move == SHIFT:
            stack, front = [*stack, front], front + 1
        else:
            word = stack.pop()
            found[word] = front if move == LEFT else [-1, *stack][-1]
    assert [found[word] for word in range(4)] == heads.tolist()


@pytest.mark.parametrize("seed", range(20))
def test_any_beam_gives_a_tree_and_a_full_one_gives_the_cheapest(seed):
    shares, oracle, category = setting(seed)
    cost = np.random.default_rng(seed).integers(0, 9, (len(category), 2, len(category))) * 1e3
    for beam in (1, 3, 500):
        heads = machine.parse(shares, oracle, category, cost, beam)
        assert is_tree(list(heads + 1))
        assert is_projective(list(heads + 1))
    assert cost_of(heads, cost) == min(cost_of(h, cost) for h in projective_trees(len(shares)))


@pytest.mark.parametrize("seed", range(20))
def test_a_tree_of_seen_rules_is_found_if_there_is_one(seed):
    shares, _, category = setting(seed)
    barred = np.random.default_rng(seed).random((len(category), 2, len(category))) < 0.5
    every = projective_trees(len(shares))
    found = _conforming(every[-1], shares, category, barred)
    assert is_tree(list(found + 1))
    assert cost_of(found, barred) == min(cost_of(heads, barred) for heads in every)


def unseen_rules(grammar, sentence):
    category = [grammar.root, *(grammar.category(f"{t.upos}\t{t.xpos}") for t in sentence.tokens)]
    return sum(
        not grammar.counts[
            category[t.head], int(t.head < n), grammar.relations.index(t.deprel), category[n]
        ]
        for n, t in enumerate(sentence.tokens, 1)
    )


def test_the_grammars_weight_decides_whether_unseen_rules_are_used(model):
    def unseen(weight):
        found = Parser(decoder="shift-reduce", grammar_weight=weight).parse(ODD, lines=True)
        return sum(unseen_rules(Grammar.load(model), sentence) for sentence in found)

    assert unseen(0) > 0 == unseen(20)


def test_plain_sentences_get_the_chart_decoders_trees(parse):
    text = "Mr. Li can't read the old file. She gave him a book, and he thanked her."
    assert (
        list(Parser(decoder="shift-reduce", beam=4).parse(text))[1].tokens == parse(text)[1].tokens
    )


def test_its_options_are_refused_with_another_decoder():
    with pytest.raises(InputError, match="go with the shift-reduce decoder"):
        Parser(beam=2)
    with pytest.raises(InputError, match="gives one tree"):
        list(Parser(decoder="shift-reduce").parse("Go.", k_best=2))


@pytest.mark.parametrize("choices", [{}, {"decoder": "mst"}, {"min_risk": True}])
def test_an_overlong_sentence_stays_whole(choices):
    chance = random.Random(1)
    nouns = "apples books chairs lamps maps hats pens rugs cups toys nails ropes boots".split()
    goods = "".join(
        f"{chance.choice(['the', 'some'])} {chance.choice(nouns)}, " for _ in range(140)
    )
    text = f"Hi there. The shop sells {goods}and bread. It closes soon."
    _, long, last = Parser(**choices).parse(text)
    assert (len(long.tokens), last.text) == (426, "It closes soon.")
    assert is_tree([token.head for token in long.tokens])
    assert sum(t.deprel == "det" and t.head == n + 1 for n, t in enumerate(long.tokens, 1)) > 130
