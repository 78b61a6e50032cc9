"""How a file meets what the workspace already has."""

import shutil

import openpyxl
import pytest
from harness import answer
from owned import imported, linked, names, notices, state

from lexkin import Thesaurus

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
HEADER = "Term | Synonyms | Do not use | Broader | Definition"
ROWS = [
    "Tumor | neoplasm | tumour | Disease | A growth.",
    "Disease |  |  |  | ",
    "zebra |  |  |  | ",
]


@pytest.fixture
def thesaurus(own_clinic):
    return Thesaurus(own_clinic)


def test_an_import_is_one_change_and_a_second_changes_nothing(thesaurus, tmp_path, own_clinic):
    before, id_ = state(thesaurus), thesaurus.concept("tumor").id
    assert imported(thesaurus, tmp_path, HEADER, *ROWS) == (3, 0, 0)
    again = answer("import", own_clinic, tmp_path / "glossary.tsv")
    assert again == {"added": 0, "changed": 0, "unchanged": 3}
    found = thesaurus.concept("neoplasm")
    assert (found.id, found.status, found.count) == (id_, "accepted", 12)
    assert len(thesaurus.history()) == 1
    thesaurus.undo()
    assert state(thesaurus) == before


def test_coverage_parts_the_used_the_unused_and_the_missing(thesaurus, tmp_path, own_clinic):
    imported(thesaurus, tmp_path, HEADER, *ROWS, "paracetamol |  |  |  | ")
    thesaurus.decide("accept", "aspirin")
    thesaurus.decide("reject", "nurse")
    found = answer("coverage", own_clinic, "--top", 500)
    used, unused, missing = ({c["label"]: c for c in found[key]} for key in found)
    assert (set(used), set(unused)) == ({"Tumor", "Disease", "paracetamol", "aspirin"}, {"zebra"})
    assert {"tumor", "tumour", "disease", "aspirin", "nurse"}.isdisjoint(missing)
    assert missing["acetaminophen"]["same_as"] == "paracetamol"


def test_the_same_file_replaces_and_another_only_adds(thesaurus, tmp_path):
    imported(thesaurus, tmp_path, HEADER, *ROWS)
    assert imported(thesaurus, tmp_path, "Term | Synonyms", "Tumor | lump") == (0, 1, 0)
    for counts in ((0, 1, 0), (0, 0, 1)):
        rows = "Term | Synonyms | Definition", "Tumor | growth | "
        assert imported(thesaurus, tmp_path, *rows, name="other.tsv") == counts
    found = thesaurus.concept("tumor")
    assert set(names(found)) == {"Tumor", "tumour", "lump", "growth"}
    assert (found.definition.text, linked(found, "broader")) == ("A growth.", ["Disease"])


def test_two_files_that_number_their_rows_alike_stay_apart(thesaurus, tmp_path):
    imported(thesaurus, tmp_path, "ID | Term", "1 | arm", "2 | leg", name="a.tsv")
    for counts in ((2, 0, 0), (0, 0, 2)):
        rows = "ID | Term | Parent", "1 | dish | ", "2 | liver | 1"
        assert imported(thesaurus, tmp_path, *rows, name="b.tsv") == counts
    assert linked(thesaurus.concept("liver"), "broader") == ["dish"]
    assert imported(thesaurus, tmp_path, "ID | Term", "1 | upper limb", name="a.tsv") == (0, 1, 0)
    assert (thesaurus.concept("1").label, thesaurus.concept("dish").status) == (
        "upper limb",
        "accepted",
    )


def test_stored_decisions_outlast_an_import_unless_it_goes_against_them(thesaurus, tmp_path):
    thesaurus.decide("accept", "tumor", "synonym", "lump")
    thesaurus.decide("reject", "disease")
    thesaurus.decide("reject", "nurse")
    with notices() as told:
        imported(thesaurus, tmp_path, HEADER, *ROWS)
    assert told == ["decisions that the file goes against were taken back: 1"]
    assert "lump" in names(thesaurus.concept("tumor"))
    assert [decision.term for decision in thesaurus.decisions()] == ["tumor", "nurse"]
    assert imported(thesaurus, tmp_path, HEADER, *ROWS) == (0, 0, 3)


def test_a_parent_that_only_a_link_names_is_found_or_made(thesaurus, tmp_path):
    for counts in ((3, 0, 0), (0, 0, 2)):
        assert (
            imported(thesaurus, tmp_path, "Term | Broader", "gout | diseases", "arm | limb")
            == counts
        )
    assert "gout" in linked(thesaurus.concept("disease"), "narrower")
    assert thesaurus.concept("disease").status == "proposed"
    assert linked(thesaurus.concept("limb"), "narrower") == ["arm"]


@pytest.mark.parametrize(
    ("kind", "name"), [("xlsx", "a.xlsx"), ("skos", "a.ttl"), ("tbx", "a.tbx")]
)
def test_an_export_that_comes_back_changes_no_name_or_link(thesaurus, tmp_path, kind, name):
    def outline():
        return {
            c.id: (c.label, {*names(c)}, {*c.broader}, {*c.related}, {*c.opposites}, c.definition)
            for c in thesaurus.concepts(1000)
        }

    imported(thesaurus, tmp_path, HEADER, *ROWS)
    thesaurus.decide("accept", "tumor", "synonym", "lump")
    thesaurus.export(kind, tmp_path / name)
    before, counts = outline(), thesaurus.import_vocabulary(tmp_path / name)
    assert counts.added == 0
    assert kind != "xlsx" or counts.changed == 0
    assert outline() == before
    assert thesaurus.import_vocabulary(tmp_path / name).changed == 0


def test_a_link_into_a_later_file_waits_for_it(thesaurus, tmp_path):
    start = "@prefix s: <http://www.w3.org/2004/02/skos/core#> . @prefix : <http://example.org/> ."
    (tmp_path / "a.ttl").write_text(f'{start} :a a s:Concept; s:prefLabel "arm"@en; s:broader :b .')
    (tmp_path / "b.ttl").write_text(f'{start} :b a s:Concept; s:prefLabel "limb"@en .')
    thesaurus.import_vocabulary(tmp_path / "a.ttl")
    before = state(thesaurus)
    thesaurus.import_vocabulary(tmp_path / "b.ttl")
    assert linked(thesaurus.concept("http://example.org/a"), "broader") == ["limb"]
    thesaurus.undo()
    assert state(thesaurus) == before


def test_the_source_of_a_definition_shows_no_folder_of_this_machine(thesaurus, tmp_path):
    thesaurus.edit("dish", definition="A vessel.", source="/home/someone/guide.md")
    for kind in ("skos", "tbx"):
        thesaurus.export(kind, tmp_path / kind, accepted=True)
        written = (tmp_path / kind).read_text()
        assert ("guide.md" in written, "someone" in written, "aspirin" in written) == (1, 0, 0)


def test_a_file_that_met_its_concepts_by_label_changes_them_once(thesaurus, tmp_path):
    imported(thesaurus, tmp_path, HEADER, *ROWS)
    for counts in ((0, 1, 0), (0, 0, 1)):
        rows = "ID | Term | Synonyms", "7 | Tumor | growth"
        assert imported(thesaurus, tmp_path, *rows, name="other.tsv") == counts
    assert {"neoplasm", "growth"} < set(names(thesaurus.concept("tumor")))


def test_a_short_workbook_comes_back_and_a_renamed_row_keeps_its_children(workspace, tmp_path):
    thesaurus = Thesaurus(shutil.copytree(workspace, tmp_path / "workspace"))
    thesaurus.export("xlsx", path := tmp_path / "short.xlsx", top=60)
    assert thesaurus.import_vocabulary(path).changed == 0
    parent = max(thesaurus.concepts(60), key=lambda concept: len(concept.narrower))
    book = openpyxl.load_workbook(path)
    next(cell for cell in book.active["A"] if cell.value == parent.label).value = "renamed thing"
    book.save(path)
    assert [thesaurus.import_vocabulary(path).changed for _ in range(2)] == [1, 0]
    renamed = thesaurus.concept(parent.id)
    assert (renamed.label, set(renamed.narrower)) == ("renamed thing", set(parent.narrower))
