import re
from itertools import combinations, product

import numpy as np
import pytest
from harness import lexkin

from lexkin_semantics.disambiguation import ants, shotgun
from lexkin_semantics.disambiguation.problem import Problem
from lexkin_semantics.disambiguation.wordnet import WordNet
from lexkin_shared.arrays.columns import offsets_of
from lexkin_shared.errors import InputError
from lexkin_shared.treebanks.conllu import read_sentences

RIVER, MONEY = "bank%1:17:01::", "bank%1:14:00::"
XML = """<?xml version="1.0" encoding="UTF-8"?>
<corpus lang="en"><text id="d0"><sentence id="d0.s0">
<wf lemma="the" pos="DET">The</wf> <instance id="d0.t0" lemma="bank" pos="NOUN">bank</instance>
<instance id="d0.t1" lemma="lend" pos="VERB">lends</instance>
<wf lemma="money" pos="NOUN">money</wf>
<wf lemma="and" pos="CONJ">and</wf> <instance id="d0.t2" lemma="blorf" pos="VERB">takes</instance>
<wf lemma="deposit" pos="NOUN">deposits</wf></sentence></text></corpus>
"""


def problem_of(sizes, scores, related):
    senses = np.arange(sum(sizes), dtype=np.int32)
    sentence = np.arange(len(sizes)) // 6
    return Problem(offsets_of(sizes), sentence, scores, senses, related.astype(np.float32))


@pytest.mark.parametrize("seed", range(15))
def test_a_windows_best_configurations_are_those_of_enumeration(seed):
    random = np.random.default_rng(seed)
    sizes = random.integers(1, 4, 5)
    related = random.random((sizes.sum(),) * 2)
    problem = problem_of(sizes, random.normal(size=sizes.sum()), related + related.T)

    def score(senses):
        pairs = sum(problem.related[pair] for pair in combinations(senses, 2))
        return problem.score[list(senses)].sum() + pairs

    bounds = problem.word_senses
    every = sorted(product(*map(range, bounds[1:4], bounds[2:5])), key=score, reverse=True)
    assert [c.senses for c in shotgun.best_in_window(problem, 1, 3)] == every[: shotgun.KEPT]


@pytest.mark.parametrize(
    ("search", "words"), [*product([shotgun.search], [2, 5, 30]), (ants.search, 30)]
)
def test_a_search_finds_the_senses_that_go_together(search, words):
    planted = 3 * np.arange(words) + np.random.default_rng(words).integers(1, 3, words)
    related = np.zeros((3 * words,) * 2)
    related[np.ix_(planted, planted)] = 1 - np.eye(words)
    problem = problem_of([3] * words, np.tile([0, -0.02, -0.04], words), related)
    assert search(problem).tolist() == planted.tolist()


@pytest.mark.parametrize("search", [shotgun.search, ants.search])
def test_a_lone_word_takes_its_best_sense(search):
    assert search(problem_of([2], np.array([0.0, -3.0]), np.zeros((2, 2)))).tolist() == [0]


def test_without_wordnet_it_says_how_to_get_it(tmp_path):
    done = lexkin("disambiguate", "-", "--wordnet", tmp_path, stdin="A bank.", code=1)
    assert "apt install wordnet-base wordnet-sense-index" in done.stderr


@pytest.fixture(scope="module")
def wordnet():
    try:
        return WordNet()
    except InputError:
        pytest.skip("WordNet is not installed")


@pytest.mark.slow
def test_wordnet_is_read(wordnet):
    first, second = wordnet.senses("Bank", "n")[:2]
    assert (first.key, second.key, first.count) == (RIVER, MONEY, 25)
    assert wordnet.synset(first.synset).definition.startswith("sloping land")
    assert wordnet.synset(wordnet.senses("give up", "v")[0].synset).frames


@pytest.mark.slow
def test_text_gets_senses_in_misc(wordnet, tmp_path):
    (tmp_path / "a.txt").write_text(
        "The bank lends money, takes deposits and pays interest on loans."
    )
    (tmp_path / "b.txt").write_text(
        "They gave up, and ate ice cream on the muddy bank of the river."
    )
    output = lexkin("disambiguate", tmp_path).stdout
    money, river = (
        {w.form: found[1] for w in s.words if (found := re.search("Sense=([^|]+)", w.misc))}
        for s in read_sentences(output.split("\n"), "")
    )
    assert (money["bank"], river["bank"]) == (MONEY, RIVER)
    assert {form: key.partition("%")[0] for form, key in river.items()} == {
        **{"gave": "give_up", "ate": "eat", "cream": "ice_cream"},
        **{word: word for word in ("muddy", "bank", "river")},
    }


@pytest.mark.slow
@pytest.mark.parametrize("method", ["first-sense", "ants-lesk", "shotgun-vectors"])
def test_an_evaluation_file_gets_keys(wordnet, workspace, tmp_path, method):
    (source := tmp_path / "set.xml").write_text(XML)
    done = lexkin("disambiguate", source, "--method", method, "--workspace", workspace)
    found = dict(map(str.split, done.stdout.splitlines()))
    assert list(found) == ["d0.t0", "d0.t1"]
    assert found["d0.t1"] in [sense.key for sense in wordnet.senses("lend", "v")]
    if method != "shotgun-vectors":  # this corpus says nothing of banks
        assert found["d0.t0"] == (RIVER if method == "first-sense" else MONEY)
    assert "WordNet lacks the lemma of 1 instances, such as d0.t2" in done.stderr


@pytest.mark.slow
def test_a_broken_evaluation_file_gets_its_line(wordnet, tmp_path):
    (source := tmp_path / "set.xml").write_text(XML.replace(' lemma="lend"', ""))
    assert "set.xml, line 4: an instance needs" in lexkin("disambiguate", source, code=1).stderr


@pytest.mark.slow
def test_the_default_beats_the_first_sense_on_the_dev_set(wordnet, data):
    lines = (data / "wsd" / "semeval2007.gold.key.txt").read_text().splitlines()
    gold = {(name, key) for name, *keys in map(str.split, lines) for key in keys}

    def right(*options):
        output = lexkin("disambiguate", data / "wsd" / "semeval2007.data.xml", *options).stdout
        return len(gold & {tuple(line.split()) for line in output.splitlines()})

    assert right() > right("--method", "first-sense") + 25  # of 455
