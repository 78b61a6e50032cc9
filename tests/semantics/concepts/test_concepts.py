"""Concepts keep their ids, lie in topics, and obey the user."""

import json
import urllib.request
from itertools import islice

import pytest
from harness import answer, lexkin, served

from lexkin import Thesaurus
from lexkin_semantics.concepts.scheme import Scheme
from lexkin_semantics.entries.terms import ranked


def by_label(folder):
    return {label.text: c for c in Thesaurus(folder).concepts(1000) for label in c.labels}


def test_the_command_prints_what_the_contract_says(clinic):
    found = answer("concepts", clinic, "--top", 1000)
    assert [row["id"] for row in found] == [c.id for c in Thesaurus(clinic).concepts(1000)]
    assert len({row["id"] for row in found}) == len(found)
    for row in found:
        preferred = [label["text"] for label in row["labels"] if label["status"] == "preferred"]
        assert (preferred, row["status"]) == ([row["label"]], "proposed")
        assert set(row["broader"]) <= {other["id"] for other in found}
    (chf,) = (row for row in found if "CHF" in [label["text"] for label in row["labels"]])
    assert chf["definition"]["document"] == "heart"
    assert "is a chronic disease" in chf["definition"]["text"]
    assert "is a chronic disease. [heart]" in lexkin("concepts", clinic, "--top", 1000).stdout


def test_a_concept_is_found_under_each_of_its_names(own_clinic):
    short, long = answer("concepts", own_clinic, "CHF", "congestive heart failures")
    assert short == long
    assert short["id"] == by_label(own_clinic)["CHF"].id
    Thesaurus(own_clinic).decide("reject", "nurse")
    assert "it was rejected" in lexkin("concepts", own_clinic, "nurse", code=1).stderr


def test_a_page_of_concepts_is_a_stretch_of_the_list(clinic):
    thesaurus = Thesaurus(clinic)
    ids = [concept.id for concept in thesaurus.concepts(9)]
    assert [concept.id for concept in thesaurus.concepts(4, skip=5)] == ids[5:]
    for site in served(clinic):
        with urllib.request.urlopen(f"{site}/api/concepts?limit=4&offset=5") as page:
            assert [row["id"] for row in json.load(page)["items"]] == ids[5:]


def test_an_open_thesaurus_follows_the_decisions(own_clinic):
    thesaurus = Thesaurus(own_clinic)
    before = by_label(own_clinic)
    assert thesaurus.concepts(1)[0].status == "proposed"
    thesaurus.decide("accept", "nurse")
    thesaurus.decide("accept", "nurse", "synonym", "carer")
    (first,) = thesaurus.concepts(1)
    assert (first.id, first.status) == (before["nurse"].id, "accepted")
    assert [label.text for label in first.labels] == ["nurse", "carer"]
    thesaurus.decide("reject", "tumour", "variant", "tumor")
    after = by_label(own_clinic)
    assert before["tumour"].id == before["tumor"].id
    assert after["tumour"].id != after["tumor"].id
    assert before["tumour"].id in (after["tumour"].id, after["tumor"].id)


def test_every_concept_has_one_of_a_few_topics(workspace):
    glossary = Thesaurus(workspace)._scheme.outline
    assert 5 < len(glossary.topics) <= 36
    assert sum(map(len, glossary.topics.values())) == len(glossary.concepts)
    assert max(map(len, glossary.topics.values())) < len(glossary.concepts) / 3


def test_an_entrys_line_is_that_of_the_whole_scheme(workspace):
    scheme = Thesaurus(workspace)._scheme
    lines = {
        entry: Scheme(scheme.corpus, above=entry).line_above(entry)
        for entry in islice(ranked(scheme.corpus), 0, 400, 5)
    }
    assert sum(map(bool, lines.values())) > 10
    assert lines == {entry: scheme.line_above(entry) for entry in lines}


def test_a_vague_noun_is_a_parent_only_if_the_field_makes_much_of_it(workspace):
    found = Thesaurus(workspace).concepts(1000)
    parents = {concept.linked[id_] for concept in found for id_ in concept.broader}
    assert {"class", "method", "function"} <= parents
    assert parents.isdisjoint({"way", "kind", "part", "information", "form"})


def test_a_rejected_term_names_no_topic(own_clinic):
    thesaurus = Thesaurus(own_clinic)
    naming = thesaurus.concepts(1)[0].topic.split(", ")[0]
    thesaurus.decide("reject", naming)
    assert all(naming not in concept.topic.split(", ") for concept in thesaurus.concepts(1000))


@pytest.mark.slow
def test_an_id_outlasts_new_documents_a_new_label_and_a_new_folder(own_clinic, tmp_path):
    before = by_label(own_clinic)
    rarer = before["tumour"].labels[1].text
    (tmp_path / "more.txt").write_text(
        " ".join(f"The {rarer} of patient {number} grew." for number in range(40))
        + " A blood pressure (BP) is high. BP varies. BP falls at night."
    )
    moved = own_clinic.rename(tmp_path / "renamed")
    lexkin("run", tmp_path / "more.txt", "--out", moved, "--workers", 1)
    after = by_label(moved)
    assert after["tumour"].label == rarer != before["tumour"].label
    assert after["BP"].id == before["blood pressure"].id
    labels = (concept.label for concept in before.values() if concept.label in after)
    assert {label for label in labels if after[label].id != before[label].id} == set()
    assert Thesaurus(moved)._scheme.outline.name == "clinic"
