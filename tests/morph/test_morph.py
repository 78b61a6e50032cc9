from importlib.util import find_spec

import pytest
from harness import FIXTURES
from hypothesis import given
from hypothesis import strategies as st

from lexkin.inprocess.inspection import analyses_of
from lexkin_morph.analyser import Analyser
from lexkin_morph.generator import Generator
from lexkin_morph.lookup import shelf, transducer
from lexkin_morph.training import train
from lexkin_shared.arrays.codec import encode
from lexkin_shared.errors import InputError
from lexkin_shared.linguistics.plain_forms import clean
from lexkin_shared.payloads.chart import Texts
from lexkin_shared.settings.model import SOURCE, Model, bundled
from lexkin_shared.treebanks.conllu import read_treebank
from lexkin_tokenizer.tokenizer import Tokenizer
from lexkin_tokenizer.training import train as train_tokenizer

needs_hfst = pytest.mark.skipif(not find_spec("hfst"), reason="hfst has no wheel for this Python")

INFLECTIONS = [
    ("stopped", "stop", "VERB", "VBD"),
    ("admitting", "admit", "VERB", "VBG"),
    ("visited", "visit", "VERB", "VBN"),
    ("baking", "bake", "VERB", "VBG"),
    ("dying", "die", "VERB", "VBG"),
    ("freed", "free", "VERB", "VBD"),
    ("tries", "try", "VERB", "VBZ"),
    ("boxes", "box", "NOUN", "NNS"),
    ("went", "go", "VERB", "VBD"),
    ("geese", "goose", "NOUN", "NNS"),
    ("happier", "happy", "ADJ", "JJR"),
]


def analyses(analyser, form):
    return analyses_of([form], analyser.analyses([form]))


@pytest.mark.parametrize(("form", "lemma", "upos", "xpos"), INFLECTIONS)
def test_the_transducer_works_both_ways(pipeline, model, form, lemma, upos, xpos):
    found = [a.lemma for a in analyses(pipeline.analyser, form) if (a.upos, a.xpos) == (upos, xpos)]
    assert found[0] == lemma
    assert [f.form for f in Generator(model).generate(lemma, upos) if f.xpos == xpos] == [form]


@pytest.mark.parametrize(
    ("form", "lemma"),
    [
        ("HOUSES", "house"),
        ("paris", "Paris"),
        ("Zorblax", "Zorblax"),
        ("Ωmega", "Ωmega"),
        ("ﬁles", "file"),
        ("5,000", "5000"),
        ("zorps", "zorp"),
    ],
)
def test_case_and_unknown_words(pipeline, form, lemma):
    assert analyses(pipeline.analyser, form)[0].lemma == lemma


def test_an_analysis_has_features(pipeline):
    assert analyses(pipeline.analyser, "geese")[0].feats == "Number=Plur"


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ("won't", ("wo", "n't")),
        ("She’s", ("She", "’s")),
        ("Zorblax's", ("Zorblax", "'s")),
        ("cannot", ("can", "not")),
    ],
)
def test_a_contraction_may_be_split_or_left_whole(pipeline, form, words):
    assert pipeline.analyser.entry(form).splits == ((form,), words)


@given(st.text(min_size=1, max_size=70).map(lambda text: clean(text).strip()).filter(bool))
def test_every_form_has_an_analysis(pipeline, form):
    found = analyses(pipeline.analyser, form)
    assert found
    assert all(a.lemma and a.form for a in found)


@needs_hfst
def test_pyhfst_gives_the_same_analyses(model, monkeypatch):
    forms = [row[0] for row in INFLECTIONS] + [
        "won't",
        "Zorps",
        "Ωmega",
        "5,000",
        "a<b",
        "U.S.",
        "0",
    ]
    with_hfst = analyses_of(forms, Analyser(model).analyses(forms))
    monkeypatch.setattr(transducer, "find_spec", lambda _: None)
    assert analyses_of(forms, Analyser(model).analyses(forms)) == with_hfst


@needs_hfst
def test_a_stem_seen_in_one_form_gets_them_all(tmp_path):
    treebank = read_treebank(FIXTURES / "tiny.conllu")
    forms = train.train(treebank, [], bundled() / SOURCE, tmp_path)
    train_tokenizer.train(treebank, forms, bundled() / SOURCE, tmp_path)
    small = Model.seal(tmp_path)
    assert {f.form for f in Generator(small).generate("blog")} == {
        "blog",
        "blogs",
        "blogged",
        "blogging",
    }
    entry = Analyser(small).entry("blogged")
    assert (entry.lemmas[0], entry.guessed[0]) == ("blog", False)
    assert Tokenizer.load(small).tokenize(Texts.of("blogged flogged")).edge_unknown.tolist() == [
        False,
        True,
    ]


@needs_hfst
def test_a_rule_that_does_not_compile_is_named(tmp_path):
    (tmp_path / "tokens.xfst").write_text("define Broken [ a | ;\nregex Broken ;\n")
    with pytest.raises(InputError, match="Broken does not compile"):
        train_tokenizer.compile_automata(tmp_path, ["a"])


@pytest.mark.parametrize("most", [3, 1000])
def test_a_chart_owes_nothing_to_the_ones_before_it(model, pipeline, monkeypatch, most):
    monkeypatch.setattr(shelf, "MAX_FORMS", most)
    texts = ["They led us. It's blorfing geese.", "The LED isn't on; we led it, blorfing.", ""]
    charts = [pipeline.tokenizer.tokenize(Texts.of(text)) for text in texts]
    analyser = Analyser(model)
    in_turn = [encode(analyser.analyse(chart)) for chart in charts * 2]
    assert in_turn == [encode(Analyser(model).analyse(chart)) for chart in charts] * 2
