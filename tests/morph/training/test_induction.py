"""What training learns of a language with no rules written for it."""

import pytest
from invented import write_treebank

from lexkin.inprocess.inspection import analyses_of
from lexkin_morph.analyser import Analyser
from lexkin_morph.generator import Generator
from lexkin_morph.lookup import supplied, transducer
from lexkin_morph.training import train
from lexkin_morph.training.induction import Change, change_of
from lexkin_shared.errors import InputError
from lexkin_shared.payloads.chart import Texts
from lexkin_shared.settings.model import Model
from lexkin_shared.treebanks.conllu import ConlluSentence, ConlluToken, ConlluWord, read_treebank
from lexkin_tokenizer.tokenizer import Tokenizer
from lexkin_tokenizer.training import train as train_tokenizer
from lexkin_tokenizer.training.shapes import learn_shapes, with_multiword_tokens

hfst = pytest.importorskip("hfst", reason="hfst has no wheel for this Python")


@pytest.fixture(scope="module")
def treebank(tmp_path_factory):
    path = write_treebank(tmp_path_factory.mktemp("invented") / "train.conllu", 150, 1)
    return [with_multiword_tokens(sentence) for sentence in read_treebank(path)]


def trained(treebank, folder):
    train.train(treebank, [], folder, folder)
    return Model.seal(folder)


@pytest.fixture(scope="module")
def model(treebank, tmp_path_factory):
    return trained(treebank, tmp_path_factory.mktemp("model"))


def best(model, form):
    found = max(analyses_of([form], Analyser(model).analyses([form])), key=lambda a: a.probability)
    return found.lemma, found.upos, found.feats


def plain_sentence(*forms):
    """A form that ends in ~ has no space after it."""
    words = (ConlluWord(f.rstrip("~"), f.rstrip("~"), "X", "_", "_", 0, "root", "_") for f in forms)
    return ConlluSentence(
        tuple(ConlluToken(w.form, (w,), f[-1] != "~") for w, f in zip(words, forms, strict=True)),
        {},
    )


def test_a_change_may_be_at_either_end():
    assert change_of("manger", "mangeons") == ("mange", Change("", "", "r", "ons"))
    assert change_of("machen", "gemacht") == ("mach", Change("", "ge", "en", "t"))
    assert change_of("être", "suis") is None


def test_forms_of_a_new_stem_are_analysed(model):
    assert best(model, "fribati") == ("fribar", "VERB", "Tense=Past")
    assert best(model, "fronugim") == ("fronug", "NOUN", "Number=Plur")
    assert best(model, "Frones") == ("frona", "NOUN", "Number=Plur")


@pytest.mark.parametrize(("lemma", "plural"), [("frona", "frones"), ("fronib", "fronibim")])
def test_a_new_stem_is_inflected_like_those_that_end_alike(model, lemma, plural):
    found = {(f.form, f.feats) for f in Generator(model).generate(lemma, "NOUN")}
    assert found == {(lemma, "Number=Sing"), (plural, "Number=Plur")}


def test_a_known_stem_gets_the_forms_that_the_treebank_lacks(treebank, tmp_path):
    small = trained([s for s in treebank if "temati" not in s.text], tmp_path)
    entry = Analyser(small).entry("temati")
    assert (entry.lemmas[0], entry.guessed[0]) == ("temar", False)
    assert {f.form for f in Generator(small).generate("temar")} == {"temo", "temati"}


def test_a_clitic_is_split_from_a_new_host(model):
    assert ("wu", "fronib") in Analyser(model).entry("wufronib").splits
    assert Analyser(model).entry("fronib").splits == (("fronib",),)


def test_pyhfst_reads_an_induced_transducer_alike(model, monkeypatch):
    forms = ["wufronib", "Temati", "kores", "ж", "x1"]
    with_hfst = analyses_of(forms, Analyser(model).analyses(forms))
    monkeypatch.setattr(transducer, "find_spec", lambda _: None)
    assert analyses_of(forms, Analyser(model).analyses(forms)) == with_hfst


def test_written_rules_take_over_their_tags_and_leave_the_rest_induced(treebank, tmp_path):
    (tmp_path / "paradigms.lexc").write_text(
        "LEXICON Root\n⟨VERB⟩ Verb ;\nLEXICON Verb\n⟨VERB·_·Tense=Past⟩:^ak Case ;\n"
        "LEXICON Case\n⟨case⟩ # ;\n",
        encoding="utf-8",
    )
    found = Generator(trained(treebank, tmp_path)).generate("temar")
    assert {"temarak", "temo"} <= {f.form for f in found}


def test_a_linguists_analyser_is_read_through_its_table(treebank, tmp_path):
    transducer = hfst.fst({"went": "go+V+Pst+Odd", "mice": "mouse<n><pl>", "not": "no+Neg"})
    transducer.convert(hfst.ImplementationType.HFST_OLW_TYPE)
    stream = hfst.HfstOutputStream(filename=str(tmp_path / "own"), type=transducer.get_type())
    stream.write(transducer)
    stream.close()
    table = "+V\tVERB\n+Pst\tTense=Past\n<n>\tNOUN\n<pl>\tNumber=Plur\n+N\tNOUN\n"
    (tmp_path / "table").write_text(table)
    supplied.check(tmp_path / "own", tmp_path / "table")
    supplied.install((tmp_path / "own", tmp_path / "table"), tmp_path)
    model = trained(treebank, tmp_path)
    assert best(model, "Went") == ("go", "VERB", "Tense=Past")
    assert best(model, "mice") == ("mouse", "NOUN", "Number=Plur")
    assert best(model, "not")[0] == "not"

    (tmp_path / "cut").write_bytes((tmp_path / "own").read_bytes()[:130])
    with pytest.raises(InputError, match="not a whole transducer"):
        supplied.check(tmp_path / "cut", tmp_path / "table")
    (tmp_path / "table").write_text(table + "+A\tAdjective\n")
    with pytest.raises(InputError, match="table, line 6"):
        supplied.check(tmp_path / "own", tmp_path / "table")


def test_the_tokenizer_learns_shapes_and_abbreviations(tmp_path):
    treebank = [
        plain_sentence("l'~", "eau", "10 000", "env.", "电视~", "机~", "."),
        plain_sentence("d'~", "eau", "25 500", "env.", "冰箱~", "机~", "."),
    ] * 3
    assert set(learn_shapes(treebank)) >= {"a'", "0 0", "uu"}
    train_tokenizer.train(treebank, [], tmp_path, tmp_path)
    chart = Tokenizer.load(Model.seal(tmp_path)).tokenize(Texts.of("qu'il 3 141 env. Ici 游戏"))
    kinds = {
        chart.forms[form]: chart.classes[kind]
        for form, kind in zip(chart.edge_form, chart.edge_class, strict=True)
    }
    assert {"qu'": "learnt", "3 141": "learnt", "游戏": "learnt"}.items() <= kinds.items()
    assert kinds["env."] == "abbreviation"
    assert len(chart.spans) == 2
