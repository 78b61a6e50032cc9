import bz2
import csv
import gzip
import io
import json
import lzma
import subprocess

import openpyxl
import pyarrow
import pytest
from harness import LEXKIN, lexkin
from python_calamine import CalamineWorkbook
from rdflib import Graph

from lexkin import InputError, Thesaurus
from lexkin.exports import workbook
from lexkin.exports.table_files import write_table


@pytest.fixture
def export(clinic, tmp_path):
    def written(kind, name):
        Thesaurus(clinic).export(kind, tmp_path / name)
        return tmp_path / name

    return written


def sheets(path):
    book = CalamineWorkbook.from_path(path)
    return [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]


def test_a_table_has_the_same_rows_in_every_type(export):
    rows = json.loads(export("relations", "rel.json").read_bytes())
    lines = export("relations", "rel.jsonl").read_bytes().splitlines()
    assert [*map(json.loads, lines)] == rows != []
    assert sheets(export("relations", "rel.XLSX")) == [[[*rows[0]], *([*r.values()] for r in rows)]]
    with export("relations", "rel.txt").open(encoding="utf-8", newline="") as file:
        assert [*csv.DictReader(file, delimiter="\t")] == [
            {name: str(value) for name, value in row.items()} for row in rows
        ]


@pytest.mark.parametrize("kind", ["counts", "thesaurus", "abbreviations", "skipped"])
def test_any_table_can_be_a_workbook(export, kind):
    (sheet,) = sheets(export(kind, "out.xlsx"))
    lines = export(kind, "out").read_text(encoding="utf-8").splitlines()
    assert (sheet[0], len(sheet)) == (lines[0].split("\t"), len(lines))


def test_hits_can_be_a_workbook(clinic, tmp_path):
    lexkin("search", clinic, "aspirin", "--out", tmp_path / "hits.xlsx")
    headings, *rows = sheets(tmp_path / "hits.xlsx")[0]
    assert {row[headings.index("match")].lower() for row in rows} == {"aspirin"}


def test_the_concepts_table_can_be_csv_and_is_otherwise_a_workbook(export, clinic):
    assert export("xlsx", "a.csv").read_bytes().startswith(b"Preferred term,Other names,")
    command = [*LEXKIN, "export", clinic, "--format", "xlsx", "--out", "-"]
    piped = subprocess.run(command, capture_output=True, check=True).stdout
    assert openpyxl.load_workbook(io.BytesIO(piped)).active["A1"].value == "Preferred term"
    assert export("xlsx", "a.txt").read_bytes() == export("xlsx", "a.xlsx").read_bytes()


@pytest.mark.parametrize(
    ("name", "syntax"),
    [
        *(("t.rdf", "xml"), ("t.XML", "xml"), ("t.owl", "xml"), ("t.nt", "nt")),
        *(("t.jsonld", "json-ld"), ("t.n3", "n3"), ("t.txt", "turtle"), ("t", "turtle")),
    ],
)
def test_skos_is_the_same_graph_in_every_syntax(export, name, syntax):
    graph = Graph().parse(export("skos", name), format=syntax)
    assert set(graph) == set(Graph().parse(export("skos", "usual.ttl"), format="turtle"))


@pytest.mark.parametrize(("ending", "module"), [("gz", gzip), ("bz2", bz2), ("xz", lzma)])
def test_text_is_compressed_if_the_name_ends_so(export, ending, module):
    packed = export("abbreviations", f"a.csv.{ending}").read_bytes()
    assert module.decompress(packed) == export("abbreviations", "a.csv").read_bytes()


@pytest.mark.parametrize(
    ("kind", "name", "usual"),
    [
        *(("relations", "a.xls", "b"), ("counts", "a.parquet.gz", "b.gz"), ("tbx", "a.pdf", "b")),
        *(("solr", "a.xlsx", "b"), ("conllu", "a.json", "b")),
    ],
)
def test_under_a_type_that_it_cannot_be_an_export_warns_and_writes_its_text(
    export, kind, name, usual
):
    with pytest.warns(UserWarning, match=f"{name} is written as"):
        written = export(kind, name).read_bytes()
    unpacked = gzip.decompress if usual.endswith(".gz") else bytes
    assert unpacked(written) == unpacked(export(kind, usual).read_bytes())


@pytest.mark.parametrize(
    ("kind", "name", "meant"),
    [("skos", "a.tbx", "tbx"), ("tbx", "a.ttl", "skos"), ("skos", "a.csv", "xlsx")],
)
def test_the_concepts_take_the_format_that_the_name_asks_for(export, kind, name, meant):
    assert export(kind, name).read_bytes() == export(meant, f"b{name}").read_bytes()


@pytest.mark.parametrize(
    ("kind", "name"), [("xlsx", "a.xls"), ("xlsx", "a.xlsx.gz"), ("html", "a.pdf")]
)
def test_a_workbook_or_pages_under_another_type_are_refused(export, kind, name, tmp_path):
    with pytest.raises(InputError, match=f"cannot write .*{name}"):
        export(kind, name)
    assert [*tmp_path.iterdir()] == []


@pytest.mark.parametrize(
    ("kind", "name"),
    [("solr", "a.csv"), ("word2vec", "a.tsv"), ("vertical", "a.xml"), ("tbx", "a.xml")],
)
def test_a_name_under_which_the_usual_file_is_of_use_stays(export, kind, name):
    assert export(kind, name).read_bytes() == export(kind, "a.v2").read_bytes()


@pytest.mark.parametrize(("size", "expected"), [(3, [[0, 1, 2]]), (4, [[0, 1, 2], [3]])])
def test_rows_that_a_sheet_cannot_hold_go_on_to_the_next(size, expected, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "SHEET_ROWS", 3)
    write_table(tmp_path / "a.xlsx", (pyarrow.table({"n": [n]}) for n in range(size)))
    assert sheets(tmp_path / "a.xlsx") == [[["n"], *([n] for n in ns)] for ns in expected]


def test_a_workbook_holds_any_text_and_says_what_it_cut_short(tmp_path):
    texts = ["=1+1", "{=1}", "a\x00\x1b\uffffb", "_x0041_", "<r>&</r>", " a ", "😀" * 20_000]
    with pytest.warns(UserWarning, match="cut short"):
        write_table(tmp_path / "a.xlsx", [pyarrow.table({"=text": texts})])
    assert openpyxl.load_workbook(tmp_path / "a.xlsx").active["A2"].data_type == "s"
    heading, *read = (row[0] for row in sheets(tmp_path / "a.xlsx")[0])
    assert (heading, read[:2], read[4:6]) == ("=text", texts[:2], texts[4:6])
    assert read[-1] == "😀" * 16_383 + "…"
