"""The user has the last word."""

import json
import tarfile

import pytest
from harness import FIXTURES, answer, lexkin

from lexkin import InputError, Thesaurus, UnknownWordError, WorkspaceError

TABLE = """decision\tterm\trelation\tother
reject\tMonday
accept\tliver
reject\ttumours\tvariant\tTumor
accept\tsurgeon\tsynonym\tdoctor
accept\ton Saturday
\tnurse
"""


def relations(thesaurus, term):
    return {link.other: link.relation for link in thesaurus.entry(term).relations}


def assert_obeyed(folder, tmp_path):
    thesaurus = Thesaurus(folder)
    terms = [term.term for term in thesaurus.terms(500)]
    assert "Monday" not in terms
    assert "liver" in terms[:2]
    assert "Monday" not in [neighbour.lemma for neighbour in thesaurus.similar("Saturday")]
    assert relations(thesaurus, "tumor").get("tumour") != "variant"
    assert relations(thesaurus, "doctor")["surgeon"] == "synonym"
    written = {}
    for kind in ("solr", "relations", "skos", "tbx", "thesaurus"):
        thesaurus.export(kind, tmp_path / kind, weighted=kind == "solr")
        written[kind] = (tmp_path / kind).read_text()
        assert "monday" not in written[kind].lower(), kind
    assert "\ndoctor => doctor, surgeon" in written["solr"]
    rules = dict(line.split(" => ") for line in written["solr"].splitlines()[1:])
    assert "tumour" not in rules.get("tumor", "")
    assert "tumor" not in rules.get("tumour", "")
    assert "surgeon\tsynonym\tdoctor\t1" in written["relations"]


@pytest.mark.slow
def test_decisions_are_obeyed_and_survive_new_documents(own_clinic, tmp_path):
    (tmp_path / "decisions.tsv").write_text(TABLE)
    assert "3 accept" in lexkin("review", own_clinic, tmp_path / "decisions.tsv").stderr
    assert_obeyed(own_clinic, tmp_path)
    assert answer("entry", own_clinic, "on Saturday")["count"] == 0
    (tmp_path / "more.txt").write_text("Another tumour, or tumor, was found on Monday.")
    lexkin("run", tmp_path / "more.txt", "--out", own_clinic, "--workers", 1)
    assert_obeyed(own_clinic, tmp_path)
    assert answer("entry", own_clinic, "on Saturday")["count"] == 6


def test_a_word_is_found_in_a_regular_inflection_that_the_corpus_lacks(clinic):
    thesaurus = Thesaurus(clinic)
    assert [thesaurus.entry(form).term for form in ("tumours", "Nurses")] == ["tumour", "nurse"]
    for other_word in ("livery", "legal", "news"):
        with pytest.raises(UnknownWordError):
            thesaurus.entry(other_word)


def test_a_rejected_term_that_the_corpus_lacks_is_reported(own_clinic, tmp_path):
    (tmp_path / "decisions.tsv").write_text("decision\tterm\nreject\tlivre\n")
    assert Thesaurus(own_clinic).review(tmp_path / "decisions.tsv") == {"reject": 1, "new": 1}


def test_a_decision_is_undone_from_either_side(own_clinic):
    thesaurus = Thesaurus(own_clinic)
    thesaurus.decide("reject", "aspirin", "broader", "analgesic")
    assert "aspirin" not in relations(thesaurus, "analgesic")
    thesaurus.decide("undo", "Analgesics", "narrower", "aspirin")
    assert relations(thesaurus, "analgesic")["aspirin"] == "narrower"
    assert thesaurus.decisions() == []


@pytest.mark.parametrize(
    ("separator", "encoding"), [(",", "utf-8-sig"), (";", "cp1252"), ("\t", "utf-16")]
)
def test_a_table_from_a_spreadsheet_is_read(own_clinic, tmp_path, separator, encoding):
    text = "Term;Decision;Note\r\ncafé au lait;Accept;x\r\n".replace(";", separator)
    (tmp_path / "saved.csv").write_bytes(text.encode(encoding))
    Thesaurus(own_clinic).review(tmp_path / "saved.csv")
    assert Thesaurus(own_clinic).terms(1)[0].term == "café au lait"


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("keep\tliver", "keep"),
        ("accept\tliver\tcousin\tkidney", "cousin"),
        ("accept\tliver\tsynonym", "together"),
    ],
)
def test_a_faulty_row_is_named_and_nothing_is_stored(own_clinic, tmp_path, row, cause):
    (tmp_path / "decisions.tsv").write_text(f"{TABLE}{row}\n")
    with pytest.raises(InputError, match=f"line 8.*{cause}"):
        Thesaurus(own_clinic).review(tmp_path / "decisions.tsv")
    assert Thesaurus(own_clinic).decisions() == []


@pytest.mark.slow
def test_upgrade_gives_a_workspace_of_format_1_its_terms_without_parsing(tmp_path, model):
    with tarfile.open(FIXTURES / "workspace-1.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    folder = tmp_path / "workspace"
    manifest = (folder / "manifest.json").read_text()  # the fixture is from an earlier model
    (folder / "manifest.json").write_text(
        manifest.replace(json.loads(manifest)["model"], model.fingerprint)
    )
    with pytest.raises(WorkspaceError, match="lexkin upgrade"):
        Thesaurus(folder).terms()
    lexkin("export", folder, "--format", "solr", "--out", "-")
    before = lexkin("export", folder, "--format", "conllu", "--out", "-").stdout
    lexkin("upgrade", folder, "--workers", 1)
    assert {"dogs", "cats"} <= {term["term"].lower() for term in answer("terms", folder)}
    assert lexkin("export", folder, "--format", "conllu", "--out", "-").stdout == before
    assert "stage=parser event=done" not in (folder / "workers.log").read_text()
