"""Imported labels are found in the text, however they are written there."""

import shutil

import pytest
from owned import imported

import lexkin
from lexkin import Thesaurus
from lexkin_semantics.search.spelled import Speller

TEXTS = {
    "a": "The server uses multiversion concurrency control. Each commit is durable. "
    "The first commit failed. Users commit their work. They will commit the changes. "
    "The therapist reads a data base. Mars is red. The rates of change differ.",
    "b": "Multi-version concurrency control avoids locks. A Black Hole is dense. "
    "The paper was black. Holes are common. The WHO wrote to those who asked. "
    "He is not able to come. We use write-ahead logs and C++. People normalise tables. "
    "It is the user's.",
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finding")
    for name, text in TEXTS.items():
        (folder / f"{name}.txt").write_text(text)
    lexkin.build(folder / "workspace", [folder / "a.txt", folder / "b.txt"], workers=1, rounds=0)
    return folder / "workspace"


@pytest.fixture
def thesaurus(built, tmp_path):
    return Thesaurus(shutil.copytree(built, tmp_path / "workspace"))


COUNTS = {
    "Multi-version": 2,
    "multi version concurrency controls": 2,
    "Commit": 2,  # the noun
    "BLACK HOLES": 1,  # and none across two sentences
    "database": 1,
    "rate of change": 1,
    "Write ahead log (WAL)": 1,
    "WHO": 1,
    "C++": 1,
    "normalise": 1,  # there is no such noun
    "Mars": 1,
    "user's": 1,
    "notable": 0,
    "mar": 0,
    "C": 0,
    "Will": 0,
    "version control": 0,
}


def test_a_label_is_found_in_any_inflection_hyphenation_or_capitals(thesaurus, tmp_path):
    imported(thesaurus, tmp_path, "Term", *COUNTS)
    found = thesaurus.coverage()
    assert {item.label: item.count for item in found.used + found.unused} == COUNTS
    assert all(item.count for item in found.used)
    assert {label: thesaurus.concept(label).count for label in COUNTS} == COUNTS


def test_the_example_of_a_label_without_an_entry_marks_all_of_it(thesaurus, tmp_path):
    imported(thesaurus, tmp_path, "Term", "rate of change")
    parts = thesaurus.concept("rate of change").example.parts()
    assert [text for text, is_marked in parts if is_marked] == ["rates of change"]


def test_coverage_counts_within_a_subcorpus(thesaurus, tmp_path, built):
    imported(thesaurus, tmp_path, "Term", "Commit", "black hole", "Multi-version")
    found = thesaurus.coverage(where=f"id={built.parent / 'b.txt'}")
    assert {item.label: item.count for item in found.used} == {"black hole": 1, "Multi-version": 1}
    assert [item.label for item in found.unused] == ["Commit"]
    assert "server" not in [item.label for item in found.missing]


@pytest.mark.parametrize("damage", [b"", b"no database" * 100])
def test_what_is_kept_of_the_search_can_be_lost(thesaurus, tmp_path, damage):
    imported(thesaurus, tmp_path, "Term", "Commit")
    next((tmp_path / "workspace").rglob("usage.sqlite")).write_bytes(damage)
    assert Thesaurus(tmp_path / "workspace").concept("Commit").count == 2


@pytest.mark.parametrize("chunk", [1 << 21, 50])
def test_the_speller_finds_what_a_slow_search_does(clinic, chunk, monkeypatch):
    monkeypatch.setattr("lexkin_semantics.search.spelled._CHUNK", chunk)
    index = Thesaurus(clinic)._corpus.index
    forms, lemmas = (
        [index.lexicons[name][value].lower() for value in index.values(name, slice(None))]
        for name in ("word", "lemma")
    )
    wanted = ["heartfailure", "thepatient", "congestiveheartfailure", "a", "seethe", "nothing"]
    slow = dict.fromkeys(wanted, 0)
    for start, stop in zip(index.sentences[:-1], index.sentences[1:], strict=True):
        for first in range(start, stop):
            spelt = {""}
            for at in range(first, min(first + 4, stop)):
                spelt = {text + word for text in spelt for word in (forms[at], lemmas[at])}
                slow |= {text: slow[text] + 1 for text in spelt & slow.keys()}
    found = Speller(index, str.lower).stretches(wanted)
    assert {text: sum(s.count for s in found.get(text, ())) for text in wanted} == slow
    assert slow["seethe"]
