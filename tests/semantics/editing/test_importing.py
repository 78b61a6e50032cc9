"""How a file meets what the workspace already has."""

import shutil

import openpyxl
import pytest
from harness import answer
from owned import imported, linked, names, notices, state

from lexkin import InputError, Thesaurus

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
    assert told == [
        "decisions that the file goes against were taken back: 1",
        "the corpus does not have “neoplasm”, “zebra”",
    ]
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
    assert kind != "xlsx" or (counts.added, counts.changed) == (0, 0)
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


def test_an_older_workbook_changes_only_the_cells_that_were_edited(thesaurus, tmp_path):
    imported(thesaurus, tmp_path, "ID | Term", "1 | arm")
    thesaurus.export("xlsx", path := tmp_path / "old.xlsx")
    thesaurus.edit("tumor", definition="Mine.", deprecated=["tumour"])
    thesaurus.accept("aspirin")
    before = state(thesaurus)
    assert (thesaurus.import_vocabulary(path).changed, state(thesaurus)) == (0, before)
    sheet = (book := openpyxl.load_workbook(path)).active
    column = {cell.value: cell.column for cell in sheet[1]}
    row = {cell.value: cell.row for cell in sheet["A"]}
    sheet.cell(row[thesaurus.concept("tumor").label], column["Notes"], "Theirs.")
    sheet.cell(row["disease"], column["Status"], "rejected")
    sheet.cell(row["arm"], 1, "upper limb")
    book.save(path)
    assert [thesaurus.import_vocabulary(path).changed for _ in range(2)] == [3, 0]
    found = thesaurus.concept("tumor")
    assert ([n.text for n in found.notes], found.status) == (["Mine.", "Theirs."], "accepted")
    assert (names(found, "deprecated"), thesaurus.concept("1").label) == (["tumour"], "upper limb")


@pytest.mark.parametrize("ids", [("", ""), ("T:1", "T:2"), ("http://e.org/a", "http://e.org/b")])
def test_a_merge_and_a_rejection_outlast_the_same_file(thesaurus, tmp_path, ids):
    rows = "ID | Term", f"{ids[0]} | alpha", f"{ids[1]} | beta", " | gamma"
    imported(thesaurus, tmp_path, *rows)
    thesaurus.merge("alpha", "beta")
    thesaurus.reject("gamma")
    with notices() as told:
        imported(thesaurus, tmp_path, *rows)
    assert [names(c) for c in thesaurus.concepts(status="accepted")] == [["beta", "alpha"]]
    assert [message.rpartition(": ")[2] for message in told] == ["“alpha”", "“gamma”"]


def test_a_renamed_concept_is_still_that_of_its_row(thesaurus, tmp_path):
    imported(thesaurus, tmp_path, "Term", "slave")
    thesaurus.edit("slave", preferred="replica")
    assert imported(thesaurus, tmp_path, "Term", "slave")[0] == 0


def test_another_file_loses_no_name_of_the_first(thesaurus, tmp_path):
    imported(thesaurus, tmp_path, "ID | en | fr", "T:1 | dish | plat", name="a.tsv")
    rows = "ID | en | fr", "T:1 | hammer | marteau", "T:2 | dish | assiette"
    assert imported(thesaurus, tmp_path, *rows, name="b.tsv") == (1, 1, 0)
    assert set(names(thesaurus.concept("dish"))) == {"dish", "plat", "assiette"}


def test_a_rejected_proposal_comes_back_by_an_import_or_a_decision(thesaurus, tmp_path):
    for term in ("dish", "liver"):
        thesaurus.reject(term)
    imported(thesaurus, tmp_path, "Term", "dish")
    thesaurus.decide("accept", "liver")
    assert {concept.label for concept in thesaurus.concepts(status="accepted")} == {"dish", "liver"}


def test_a_deep_hierarchy_is_exported(thesaurus, tmp_path):
    rows = (f"level {n + 1} | level {n}" for n in range(1200))
    imported(thesaurus, tmp_path, "Term | Broader", "level 0 | dish", *rows)
    thesaurus.export("skos", tmp_path / "deep.ttl")
    assert thesaurus.concept("level 1200").topic == thesaurus.concept("dish").topic


def test_a_name_inside_another_is_counted_once(thesaurus, tmp_path):
    alone = thesaurus.entry("failure").count
    rows = "Term | Synonyms", "heart failure | failure; failures of the heart", "dish | a dish"
    imported(thesaurus, tmp_path, *rows)
    counts = {item.label: item.count for item in thesaurus.coverage().used}
    assert counts == {"heart failure": alone, "dish": 1}
    assert thesaurus.concept("failure").count == alone


def test_cells_as_people_type_them(thesaurus, tmp_path):
    imported(
        thesaurus,
        tmp_path,
        "Term | Do not use | Definition",
        "pitch | slope / tilt | An angle.",
        "pitch | and/or | A resin.",
        "Congestive heart failure (CHF) |  | ",
        "Aspirin (MS) |  | ",
    )
    assert [names(c)[1:] for c in thesaurus.meanings("pitch")] == [["slope", "tilt"], ["and/or"]]
    assert thesaurus.concept("CHF").label == "Congestive heart failure (CHF)"
    assert thesaurus.concept("MS").status == "proposed"
    with pytest.raises(InputError, match="looks like a document"):
        imported(
            thesaurus, tmp_path, "# Guide", "Give it to the patient with a glass of cold water."
        )


def test_names_that_are_typed_into_a_line_of_the_workbook_are_parted(thesaurus, tmp_path):
    thesaurus.edit("dish", admitted=["plate, deep", "bowl"])
    thesaurus.export("xlsx", path := tmp_path / "own.xlsx", accepted=True)
    book = openpyxl.load_workbook(path)
    book.active["B2"] = book.active["B2"].value.replace("bowl", "bowl; basin, tray")
    book.save(path)
    thesaurus.import_vocabulary(path)
    assert set(names(thesaurus.concept("dish"))) == {"dish", "plate, deep", "bowl", "basin", "tray"}


def test_a_definition_that_the_corpus_only_offers_is_not_the_users(thesaurus, tmp_path):
    offered = next(concept for concept in thesaurus.concepts(100) if concept.definition)
    imported(thesaurus, tmp_path, "Term", offered.label)
    assert thesaurus.concept(offered.label).definition == offered.definition
    assert "no definition" in [problem.kind for problem in thesaurus.problems()]
    thesaurus.export("skos", tmp_path / "own.ttl", accepted=True)
    assert "skos:definition" not in (tmp_path / "own.ttl").read_text()
