"""The exported workbook is read back, as it was or as it was edited."""

import csv
from dataclasses import replace

import openpyxl
import pytest
from made_concepts import concept, sentence
from made_tables import Table

from lexkin.exports.glossaries import write_glossary
from lexkin_semantics.concepts.scheme import Glossary
from lexkin_semantics.results import Label, Note
from lexkin_shared.errors import InputError


def labelled(id_, *labels, **fields):
    made = [Label(text, language, status, "name", 0, [text]) for text, language, status in labels]
    return replace(concept(made[0].text, id=id_, **fields), labels=made)


@pytest.mark.parametrize("name", ["out.xlsx", "out.csv"])
def test_nothing_changes_on_the_way(tmp_path, name):
    notes = [
        Note("definition", "One; the first, too.", "en"),
        Note("definition", "Two.", "en", "a book"),
        Note("note", "n/a", "en"),
        Note("example", "- Voilà.", "fr", "Le Monde"),
    ]
    concepts = [
        labelled(
            "http://x.org/1",
            ("Korea, South; ROK", "en", "preferred"),
            ("Smith, Adam", "en", "admitted"),
            ("n/a", "en", "deprecated"),
            ("=a|b", "fr", "preferred"),
            ("-", "en-GB", "admitted"),
            ("x; y", "gsw", "admitted"),
            ("X; y", "gsw", "admitted"),
            notes=notes,
            iri="http://x.org/1",
            status="accepted",
        ),
        labelled("2", ("seul", "fr", "preferred"), broader=["http://x.org/1"], topic="None"),
        concept("log", definition=sentence("A log is a file."), upos="VERB"),
    ]
    concepts[1].linked["http://x.org/1"] = concepts[0].label
    kept = {"2": {"column:Reviewer": "=Ann", "column:Status": "green", "skos": [1]}}
    write_glossary(Glossary("a", "a", "en", concepts, kept), "xlsx", tmp_path / name)
    read = Table(tmp_path / name)
    for record, shown in zip(read.records, concepts, strict=True):
        assert {n[:3] for n in record.names} == {
            (a.text, a.language, a.status) for a in shown.labels
        }
        assert (record.id, record.status, record.iri) == (shown.id, shown.status, shown.iri or "")
        assert (list(record.broader), record.topic) == (shown.broader, shown.topic or "")
    assert list(read.records[0].notes) == notes
    assert read["log"].notes == (Note("definition", "A log is a file.", "en", "guide.md"),)
    assert read["seul"].kept == {"column:Reviewer": "=Ann", "column:Status": "green"}
    assert len(read.notices) == 1 and "'Reviewer'" in read.notices[0]


@pytest.fixture
def edited(tmp_path):
    """Two concepts are called `pet`. Cells are given by their row's id and their heading."""
    concepts = [
        concept("dog", broader=["pet:1"], related=["cat"]),
        concept("cat", related=["dog"], definition=sentence("It purrs.")),
        concept("pet", id="pet:2"),
        concept("pet", id="pet:1"),
    ]
    concepts[0].linked["pet:1"] = "pet"
    kept = {"cat": {"column:Topic": "pets"}}
    write_glossary(Glossary("a", "a", "en", concepts, kept), "xlsx", tmp_path / "out.csv")

    def read(cells=(), without=(), more=()):
        with (tmp_path / "out.csv").open(newline="") as file:
            rows = {row["Id"]: row for row in csv.DictReader(file)}
        for (id_, heading), text in dict(cells).items():
            rows[id_][heading] = text
        with (tmp_path / "edited.csv").open("w", newline="") as file:
            headings = [heading for heading in rows["dog"] if heading not in without]
            writer = csv.DictWriter(file, headings[::-1], extrasaction="ignore")
            writer.writeheader()
            writer.writerows([*more, *(rows[id_] for id_ in sorted(rows) if id_ not in without)])
        return Table(tmp_path / "edited.csv")

    return read


@pytest.mark.parametrize(
    ("cells", "without", "parents"),
    [
        ({}, [], ["pet:1"]),
        ({("pet:1", "Preferred term"): "companion"}, [], ["pet:1"]),
        ({}, ["pet:1"], ["pet:1"]),
        ({}, ["Broader ids"], ["pet:1"]),
        ({}, ["Broader"], ["pet:1"]),
        ({}, ["As exported"], ["pet:1"]),
        ({("dog", "Broader ids"): "pet:2"}, [], ["pet:2"]),
        ({("dog", "Broader"): ""}, [], []),
        ({("dog", "Broader"): "cat"}, [], ["cat"]),
        ({("dog", "Broader"): "wolf"}, [], ["\1wolf"]),
        ({("dog", "Broader"): "pet; cat"}, [], ["pet:1", "cat"]),
    ],
)
def test_a_link_follows_its_name(edited, cells, without, parents):
    assert list(edited(cells, without)["dog"].broader) == parents


def test_a_related_concept_need_be_taken_from_only_one_end(edited):
    assert edited().links("related") == {("dog", "cat"), ("cat", "dog")}
    assert edited({("dog", "Related"): ""}).links("related") == set()


def test_edits_and_new_rows(edited):
    cells = {
        ("cat", "Status"): "Rejected",
        ("dog", "Other names"): "hound; cur",
        ("dog", "Definition"): "It barks.\nIt bites.",
    }
    read = edited(cells, ["Topic"], [{"Preferred term": "puppy", "Broader": "dog"}])
    assert (read["cat"].status, read["puppy"].status) == ("rejected", "accepted")
    assert ["dog", "~hound", "~cur"] in read.names and ("puppy", "dog") in read.links()
    assert [note.text for note in read["dog"].notes] == ["It barks. It bites."]
    assert "topic" not in read.stated and "status" in read.stated and read.notices == []


def test_a_rewritten_sentence_loses_its_source(edited):
    assert edited()["cat"].notes[0].source == "guide.md"
    rewritten = {("cat", "Definition"): "It hunts."}
    assert edited(rewritten)["cat"].notes[0].source == ""
    assert edited(rewritten | {("cat", "Source"): "Ann"})["cat"].notes[0].source == "Ann"


def test_a_kept_text_goes_with_its_cell_but_not_with_its_column(edited):
    assert edited({("cat", "Topic (kept)"): ""})["cat"].kept == {"column:Topic": ""}
    assert edited(without=["Topic (kept)"])["cat"].kept == edited()["dog"].kept == {}


def test_a_copied_row_needs_an_id_of_its_own(edited):
    with pytest.raises(InputError, match="same Id as line 2"):
        edited(more=[{"Preferred term": "puppy", "Id": "dog"}])


def test_the_column_for_the_import_is_hidden(tmp_path):
    write_glossary(Glossary("a", "a", "en", [concept("dog")]), "xlsx", tmp_path / "out.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    hidden = [
        sheet[f"{c}1"].value for c, column in sheet.column_dimensions.items() if column.hidden
    ]
    assert hidden == ["As exported"]
