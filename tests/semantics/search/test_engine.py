import json
import random

import numpy as np
import pytest
from harness import answer, lexkin
from hypothesis import given, settings
from hypothesis import strategies as st
from slow_matcher import SlowMatcher

from lexkin import InputError, Thesaurus
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.search import budget, engine, words
from lexkin_semantics.search.language import read_query
from lexkin_shared.treebanks.conllu import read_treebank

WORDS = [
    ("the", "the", "DET", "DT", "_"),
    ("The", "the", "DET", "DT", "_"),
    ("cat", "cat", "NOUN", "NN", "Number=Sing"),
    ("cats", "cat", "NOUN", "NNS", "Number=Plur"),
    ("sat", "sit", "VERB", "VBD", "Tense=Past"),
    ("sits", "sit", "VERB", "VBZ", "Number=Sing"),
    ("?", "?", "PUNCT", ".", "_"),
    ("Straße", "Straße", "PROPN", "NNP", "Number=Sing"),
]
RELATIONS = ["det", "obj", "obl", "obl:agent"]


@pytest.fixture(scope="module")
def random_trees(tmp_path_factory):
    folder, chance, rows = tmp_path_factory.mktemp("trees"), random.Random(1), []
    for number in range(7):
        rows.append(f"# newdoc id = {chance.choice(['news', 'email'])}-{number}")
        for size in (chance.randint(1, 8) for _ in range(chance.randint(1, 3))):
            order = chance.sample(range(1, size + 1), size)
            heads = {
                dependent: chance.choice(order[:at] or [0]) for at, dependent in enumerate(order)
            }
            for at in range(1, size + 1):
                arc = heads[at], chance.choice(RELATIONS) if heads[at] else "root"
                rows.append("\t".join(map(str, (at, *chance.choice(WORDS), *arc, "_", "_"))))
            rows.append("")
    (path := folder / "trees.conllu").write_text("\n".join([*rows, ""]), encoding="utf-8")
    lexkin("run", path, "--keep-trees", "--out", folder / "w", "--workers", 1)
    return Corpus(folder / "w"), SlowMatcher(read_treebank(path))


def joined(parts, sign, most=3):
    return st.lists(parts, min_size=1, max_size=most).map(sign.join)


VALUES = st.sampled_from(
    """word="the" word="(?i)the" word="cats?" word=".*s" word="s.*|.*t" word=="?" word!="cat"
    word="[Tt]he|sat" word="ca*t" word="St.*" word=".+ße" word="absent" word="s{1}at" lemma="cat"
    lemma="sit|the" lemma!=="sit" upos="NOUN" upos="P.*" upos!="DET" xpos="NN.?" xpos="VBD"
    feats=".*Sing.*" deprel="obl.*" deprel="root" deprel!="det" """.split()
)
TESTS = st.recursive(
    VALUES,
    lambda inner: joined(inner, " & ") | joined(inner, " | ") | inner.map("!({})".format),
    max_leaves=3,
)
WORD = TESTS.map("[{}]".format) | st.sampled_from(["[]", '"the"', '"cat"', "_"])
ARROW = st.sampled_from(["-->", "-obj->", "-obl.*->", "-det|obj->", "!-det->", "!-->"])
TREE = st.recursive(
    WORD,
    lambda inner: st.builds(
        "({} {})".format, WORD, joined(st.builds("{} {}".format, ARROW, inner), " ; ")
    ),
    max_leaves=4,
)
REPEAT = st.sampled_from(["?", "*", "+", "{2}", "{0,2}", "{1,3}", "{2,}"])
PATTERN = st.recursive(
    WORD | TREE | st.sampled_from(["<s>", "</s>"]),
    lambda inner: (
        joined(inner, " ")
        | joined(inner, " | ").map("({})".format)
        | st.builds("({}){}".format, inner, REPEAT)
    ),
    max_leaves=5,
)
LABELLED = st.builds(
    "1:{} {} 2:{}{} & {}".format,
    *(WORD, PATTERN, WORD, st.just("") | REPEAT),
    st.sampled_from(["1.lemma = 2.lemma", "1.upos != 2.upos", "2.word = 1.lemma"]),
)
QUERY = st.builds(
    "{}{}{}".format,
    st.sampled_from(["", "", "", "<s/> containing "]),
    joined(PATTERN, " ") | LABELLED,
    st.sampled_from(
        ["", "", " within <s/>", ' within <doc genre="e.*"/>', ' within <doc genre!="email"/>']
    ),
)


@settings(max_examples=500)
@given(QUERY, st.sampled_from([7, 1000]), st.sampled_from([1, 4, 1000]))
def test_the_engine_agrees_with_a_slow_matcher(random_trees, text, chunk, rare):
    corpus, slow = random_trees
    query = read_query(text)
    with pytest.MonkeyPatch.context() as patch:
        for name, value in (("CHUNK", chunk), ("LISTED_CHUNK", chunk), ("RARE", rare)):
            patch.setattr(engine, name, value)
        patch.setattr(words, "SPARSE", min(rare, 30))
        patch.setattr(words, "SPARSE_SENTENCES", 2 * rare)
        total, spans = engine.Search(query, corpus.index, lambda: corpus.metadata, None).first(
            10**6
        )
    assert list(map(tuple, spans.T.tolist())) == slow.hits(query)
    assert total == spans.shape[1]


def test_a_crowded_stretch_is_taken_in_shorter_ones(random_trees, monkeypatch):
    corpus, slow = random_trees
    monkeypatch.setattr(budget, "MAX_PARTIAL", 60)
    query = read_query("[]+")
    spans = engine.Search(query, corpus.index, lambda: corpus.metadata, None).spans()
    assert list(map(tuple, np.concatenate(list(spans), axis=1).T.tolist())) == slow.hits(query)
    with pytest.raises(InputError, match="matches under way"):
        Thesaurus(corpus.workspace.folder).search("[]* 1:[] []* 2:[] []* & 1.word = 2.word")


def test_a_query_past_its_time_is_refused(random_trees, monkeypatch):
    monkeypatch.setattr(budget, "SECONDS", -1)
    with pytest.raises(InputError, match=r"over its budget.*rarer word"):
        Thesaurus(random_trees[0].workspace.folder).search("[] []")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[lemma="go"', r"character 12: expected \]: \[lemma=\"go\"▶$"),
        ('[lemma="go]', r"character 8: this quote is never closed"),
        ("[lemma=go]", r"character 8: expected a value in double quotes: \[lemma=▶go\]"),
        ('[tag="NN"]', r"character 2: 'tag' is not an attribute; they are word, lemma"),
        ('"a" "(b"', r"character 5: missing \)"),
        (r'"(a)\1"', r"character 1: invalid escape"),
        ('"a)(b"', r"character 1: "),
        ("[]{3,2}", r"character 3: a repeat goes from the fewest"),
        ("1:[] & 1.word = 2.word", r"character 17: no word has this label"),
        ("[]+ -obj-> _", r"character 5: an arrow joins two single words"),
        ('"a" ]', r"character 5: this cannot stand here"),
        ("(" * 30 + "[]" + ")" * 30, r"character 21: brackets may be nested"),
        ("[] " * 1000, r"may have 2,000 characters"),
    ],
)
def test_a_wrong_query_is_shown_its_place(text, message):
    with pytest.raises(InputError, match=message):
        read_query(text)


@given(st.text('[]()"{}|&!=<>/s-;_*1:.,? word\\', max_size=25))
def test_any_text_is_a_query_or_gets_a_reason(random_trees, text):
    try:
        assert Thesaurus(random_trees[0].workspace.folder).search(text, 1).total >= 0
    except InputError as error:
        assert "query" in str(error)


@pytest.mark.slow
def test_the_totals_on_a_treebank(data, tmp_path):
    cases = data.parent / "cases" / "queries.jsonl"
    if not cases.exists():
        pytest.skip("the queries and their totals are not beside the data")
    treebank = data / "ud" / "en_ewt-ud-dev.conllu"
    lexkin("run", treebank, "--keep-trees", "--out", tmp_path / "w")
    expected = {c["query"]: c["total"] for c in map(json.loads, cases.read_text().splitlines())}
    thesaurus = Thesaurus(tmp_path / "w")
    assert {query: thesaurus.search(query, 0).total for query in expected} == expected
    assert answer("search", tmp_path / "w", '"(?i)thanks?"')["total"] == 47
