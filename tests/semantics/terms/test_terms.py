from unittest.mock import patch

import pytest
from harness import answer, lexkin
from hypothesis import given
from hypothesis import strategies as st

from lexkin import Thesaurus, UnknownWordError
from lexkin_semantics.terms.abbreviations import definitions
from lexkin_semantics.terms.candidates import Chunks
from lexkin_semantics.terms.general import GeneralCounts
from lexkin_semantics.terms.language import Language
from lexkin_semantics.terms.mentions import Mentions
from lexkin_semantics.terms.units import Units
from lexkin_shared.payloads.chart import Texts
from lexkin_shared.settings.model import Model

ENGLISH = Language.of(Model.open()).orthography


def test_terms_are_the_words_of_the_field_in_forms_that_occur(workspace, texts):
    found = answer("terms", workspace, "--top", 100)
    names, text = [term["term"] for term in found], " ".join(" ".join(texts.values()).split())
    assert {"tuple", "base class", "keyword argument"} <= set(names)
    assert {"use", "example", "way", "time"}.isdisjoint(names)
    assert [term["score"] for term in found] == sorted((t["score"] for t in found), reverse=True)
    assert [t["term"] for t in found if t["term"] not in t["forms"] or t["term"] not in text] == []


@pytest.mark.parametrize(
    "written", ["base class", "Base Classes", " BASE  CLASS", "base class|NOUN"]
)
def test_a_term_is_an_entry_like_any_word(workspace, written):
    thesaurus = Thesaurus(workspace)
    assert thesaurus.entry(written).term == "base class"
    assert thesaurus.similar(written, 3)
    assert "base" not in {c.lemma for c in thesaurus.sketch(written, relation="compound")}
    marked = [text for text, is_marked in thesaurus.examples(written)[0].parts() if is_marked]
    assert " ".join(marked[0].lower().split()).startswith("base class")


def test_a_term_is_found_in_an_inflection_that_the_corpus_lacks(clinic):
    assert Thesaurus(clinic).entry("blood pressures").forms == ["blood pressure"]


def test_a_misspelt_term_gets_a_suggestion(clinic):
    with pytest.raises(UnknownWordError) as caught:
        Thesaurus(clinic).entry("heart faliure")
    assert "heart failure" in caught.value.suggestions


def test_the_entry_is_a_page_of_a_thesaurus(clinic):
    page = lexkin("entry", clinic, "Heart Failures").stdout
    assert "failure > heart failure" not in page  # `failure` is no concept by itself here
    assert (
        "heart failure > Congestive" in lexkin("entry", clinic, "congestive heart failure").stdout
    )
    assert "[Heart failure] is a [disease] of the heart." in page
    assert "narrower\n  Congestive heart failure" in page


@pytest.mark.parametrize(
    ("text", "defined"),
    [
        ("We used magnetic resonance imaging (MRI) here.", [("MRI", "magnetic resonance imaging")]),
        ("We used MRI (magnetic resonance imaging) here.", [("MRI", "magnetic resonance imaging")]),
        ("The level of interleukin 6 (IL-6) rose.", [("IL-6", "interleukin 6")]),
        ("The Department of Energy (DOE) paid.", [("DOE", "Department of Energy")]),
        ("It has two heat shock proteins (HSPs).", [("HSPs", "heat shock proteins")]),
        ("The rate rose in patients (p < 0.05).", []),
        ("They met in Paris (France) in May (1998).", []),
    ],
)
def test_definitions_of_abbreviations(pipeline, model, text, defined):
    source = Texts.of(text)
    chunks = Chunks(
        Units.of(pipeline.trees(pipeline.chart(source)), Language.of(model)), Language.of(model)
    )
    found = Mentions.of(chunks, 0).definitions(source).to_pylist()
    assert [(row["short"], row["long"]) for row in found] == defined


LONG_WORDS = ["heart", "failure", "of", "the", "high", "non-fatal", "type", "2", "in", "rate,"]


@given(
    st.lists(st.sampled_from(LONG_WORDS), min_size=1, max_size=9), st.text("HFRTNai2x", max_size=5)
)
def test_the_search_for_a_long_form_passes_over_no_better_one(words, short):
    text = f"{' '.join(words)} ({short})"
    found = list(definitions(text, {"of", "the", "in"}, ENGLISH))
    with patch("lexkin_semantics.terms.alignment._SLACK", 1e6):  # no bound then rules out any
        assert list(definitions(text, {"of", "the", "in"}, ENGLISH)) == found


def test_a_candidate_is_counted_once_at_each_place_and_once_for_each_piece(pipeline, model):
    texts = [
        "Heart failure kills. Heart failure, also called HF, is common.",
        "We treat heart failure.",
    ]
    units = Units.of(
        pipeline.trees(pipeline.chart(Texts(["a", "b"], texts, [0, 0]))), Language.of(model)
    )
    mentions = Mentions.of(chunks := Chunks(units, Language.of(model)), 0)
    assert mentions.add(chunks.at(0)) == "heart failure|NOUN"
    forms, places = (
        [row for row in mentions.tables()[name].to_pylist() if row["key"] == "heart failure|NOUN"]
        for name in ("forms", "places")
    )
    assert [sum(row[name] for row in forms) for name in ("count", "pieces", "opening")] == [3, 2, 2]
    assert [(row["sentence"], row["at"], row["size"]) for row in places] == [
        (0, 0, 13),
        (1, 0, 13),
        (2, 9, 13),
    ]


def test_an_elided_article_is_no_part_of_a_long_form():
    text = "Il reçoit de l'héparine non fractionnée (HNF)."
    (found,) = definitions(text, set(), ENGLISH)
    assert text[slice(*found.long)] == "héparine non fractionnée"


def test_a_small_general_text_loses_its_own_topics(pipeline, model):
    texts = ["People drink water."] * 4 + ["Heparin helps. " * 20]
    parts = ([pipeline.trees(pipeline.chart(Texts.of(text)))] for text in texts)
    counts = GeneralCounts.count_evenly(parts, Language.of(model))
    water, heparin = counts.per_million(["water", "heparin"])
    assert water > 3 * heparin > 0


def test_an_abbreviation_keeps_its_two_meanings_apart(clinic):
    thesaurus = Thesaurus(clinic)
    relations = [r for r in thesaurus.entry("MS").relations if r.relation == "abbreviation"]
    meanings = {r.other: r.evidence[0].documents for r in relations}
    assert meanings == {"Multiple sclerosis": ["nerves"], "mass spectrometry": ["laboratory"]}
    others = [
        r.other for r in thesaurus.entry("mass spectrometry").relations if r.relation != "alike"
    ]
    assert "Multiple sclerosis" not in others


def test_a_day_after_a_noun_makes_no_term_however_often(clinic):
    terms = [term.term for term in Thesaurus(clinic).terms(1000)]
    assert "Monday" in terms
    assert [term for term in terms if term.endswith("on Monday")] == []
