"""Lemmas of specialised text. In each sentence, `form>lemma` marks a word to check."""

import re

import pytest

from lexkin_morph.lookup import entries
from lexkin_morph.training.endings import learn_endings
from lexkin_shared.arrays.codec import load

MARKED = re.compile(r"(\S+)>([^\s.,]+(?:\.\w+)?)")


@pytest.mark.parametrize(
    "marked",
    [
        "The hooves>hoof and the calves>calf were examined.",
        "Both nuclei>nucleus and all the larvae>larva were stained.",
        "These microvilli>microvillus are shorter than the cilia>cilium.",
        "The matrices>matrix have two indices>index.",
        "Two stenoses>stenosis and three gliomas>glioma were found.",
        "The thromboses>thrombosis, the fibroses>fibrosis and the hexoses>hexose were counted.",
        "One littermate>littermate hurt its hindfeet>hindfoot.",
        "He had herpes>herpes, scabies>scabies and measles>measles.",
        "The pancreas>pancreas and the testis>testis were removed.",
        "She studies bioinformatics>bioinformatics.",
        "The protein was dephosphorylated>dephosphorylate and then reannotated>reannotate.",
        "They texted>text us, and we are retying>retie the knots.",
        "A denser>dense mesh gave the smoothest>smooth curve.",
        "The noisier>noisy channel runs on VB.NET>VB.NET and Node.js>Node.js now.",
        "The siRNA>siRNA binds mRNAs>mRNA at pH>pH 7.",
        "Our GPUs>GPU and SSDs>SSD use PCIe>PCIe.",
        "The engine emits NO2>NO2 and CH4>CH4.",
        "Patients with AIDS>AIDS had a PET>PET scan.",
        "The SARS>SARS virus was found by the CDC>CDC.",
        "ALL THE VALVES>valve WERE CLOSED>close AT ONCE.",
        "The film was cooled to 77 K>K at a depth of 3 m>m.",
        "We tested the mice (n>n = 12) twice.",
        "The bolt is 5 mm>mm wide and hangs loose>loose.",
        "The wait was sooo>so looong>long, but the view is prettty>pretty.",
        "Chapter xxxi>xxxi has the codon AAAT>AAAT.",
    ],
)
def test_a_lemma_is_a_word_and_keeps_its_own_capitals(parse, marked):
    sentences = parse(MARKED.sub(r"\1", marked))
    lemmas = {token.form: token.lemma for sentence in sentences for token in sentence.tokens}
    expected = {form.lstrip("("): lemma for form, lemma in MARKED.findall(marked)}
    assert {form: lemmas.get(form) for form in expected} == expected


@pytest.mark.parametrize("word", ["ψυχή", "山", "سلام", "Москва", "chromatin", "zeolite"])
def test_an_unknown_word_is_no_typo(parse, word):
    (sentence,) = parse(f"The word {word} is old.")
    assert "Typo" not in sentence.tokens[2].feats


@pytest.mark.parametrize(
    ("form", "lemma"),
    [("3,40", "3,40"), ("7,5", "7,5"), ("12,345.50", "12345.50"), ("1,20,000", "120000")],
)
def test_a_number_loses_only_the_commas_between_its_thousands(pipeline, form, lemma):
    assert pipeline.lemma_of(form) == lemma


def test_a_plural_with_an_apostrophe_loses_it(pipeline):
    lemmas = pipeline.analyser.entry("DM's").lemmas
    assert lemmas.index("DM") < lemmas.index("DM'")


def test_the_models_ready_analyses_are_those_that_morph_gives(model, pipeline):
    common = load(model.file(entries.FILE), entries.CommonForms)
    assert len(common.forms) > 50_000
    for form in common.forms[::20]:
        assert common.get(form) == pipeline.analyser.look_up(form)


def test_the_longest_shared_ending_decides_an_unknown_forms_lemma():
    regular = {(f"{stem}s", stem) for stem in ("cat", "dog", "vase", "base", "case", "rose")}
    greek = {(f"{stem}oses", f"{stem}osis") for stem in ("neur", "psych", "fibr", "necr")}
    singular = {(stem, stem) for stem in ("otitis", "colitis", "iritis", "cat", "dog")}
    endings = learn_endings({7: regular | greek | singular})
    forms = ("blogs", "kinases", "stenoses", "uveitis", "tomcat")
    lemmas = ["blog", "kinase", "stenosis", "uveitis", "tomcat"]
    assert [endings.lemmas(form)[7] for form in forms] == lemmas
