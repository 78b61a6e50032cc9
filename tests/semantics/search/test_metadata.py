import json
import shutil
from datetime import date

import pytest
from harness import answer, lexkin

import lexkin as library
from lexkin.inputs.lists.metadata_tables import read_metadata_table
from lexkin.inputs.reader import Reader
from lexkin.inputs.records import ReadOptions
from lexkin_semantics.store.values import Spelling


@pytest.mark.parametrize(
    ("values", "numbers"),
    [
        (["1,500", "2", "1,234.5", "−3", "1e3", "12%", "$ 7"], [1500, 2, 1234.5, -3, 1000, 12, 7]),
        (["1,500", "0,25", "1.234,5", "1 000", "2.000"], [1.5, 0.25, 1234.5, 1000, 2000]),
        (["007", "1950.0", "n/a", "１２．５"], [7, 1950, None, 12.5]),
    ],
)
def test_numbers_are_read_as_their_field_spells_them(values, numbers):
    spelling = Spelling.of(values)
    assert spelling.kind == "number"
    assert [(spelling.read(value) or [None])[0] for value in values] == numbers


@pytest.mark.parametrize(
    "values",
    [
        ["2020-03-04", "2020-03-04T23:10:00Z", "4 March 2020", "Mar 4th, 2020", "2020/03/04"],
        ["04/03/2020", "25/12/2019"],
        ["3/4/2020", "12/25/2019"],
        ["04.03.2020"],
        ["Wed, 04 Mar 2020 10:00:00 +0100", "4-Mar-20"],
    ],
)
def test_dates_are_read_as_their_field_spells_them(values):
    spelling = Spelling.of(values)
    assert spelling.kind == "date"
    days = {date.fromordinal(spelling.read(value)[0]) for value in values}
    assert days - {date(2019, 12, 25)} == {date(2020, 3, 4)}


@pytest.mark.parametrize("values", [["May", "June"], ["1.2.3", "2.0.1"], ["report-2020.txt"], []])
def test_other_values_are_text(values):
    assert Spelling.of(values).kind == "text"


CONLLU = "1\tHi\thi\tINTJ\t_\t_\t0\troot\t_\t_\n\n"


@pytest.mark.parametrize(
    ("name", "content", "fields"),
    [
        (
            "a.md",
            "---\ntitle: 'A: B'\ntags: [x, y]\n---\nText.",
            {"title": ["A: B"], "tags": ["x", "y"]},
        ),
        ("a.md", "+++\ndate = 2020-03-04\n+++\nText.", {"date": ["2020-03-04"]}),
        ("a.md", "---\ntitle: [never closed\n---\nText.", {}),
        (
            "a.html",
            '<title>A &amp; B</title><meta name="DC.date" content="2020"><p>Text.',
            {"title": ["A & B"], "date": ["2020"]},
        ),
        ("a.csv", "id;text;year\n1;Some text.;1950", {"year": ["1950"]}),
        (
            "a.json",
            '{"text": "Hi.", "ok": true, "n": 2.0, "no": null}',
            {"ok": ["true"], "n": ["2"]},
        ),
        (
            "a.conllu",
            f"# newdoc id = blog-1\n# meta::year = 1950\n# mood = glad\n{CONLLU}"
            f"# mood = sad\n{CONLLU}",
            {"genre": ["blog"], "year": ["1950"]},
        ),
    ],
)
def test_a_document_keeps_what_it_says_of_itself(tmp_path, name, content, fields):
    (tmp_path / name).write_text(content)
    (piece,) = Reader(ReadOptions()).read([tmp_path / name])
    assert json.loads(piece.fields) == {"file": [name], "folder": [tmp_path.name], **fields}


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("m.csv", "\ufeffID;year\r\n7;1950\r\n"),
        ("m.tsv", "My table\n\nyear\tid\n1950\t7\n"),
        ("m.jsonl", '{"id": 7, "year": 1950}'),
        ("m.json", '[{"doc_id": "7", "year": "1950"}]'),
    ],
)
def test_a_table_is_read_as_people_save_it(tmp_path, name, content):
    (tmp_path / name).write_text(content, encoding="utf-8")
    (row,) = read_metadata_table(tmp_path / name, ReadOptions())
    assert (row.id, json.loads(row.fields)) == ("7", {"year": ["1950"]})


@pytest.mark.slow
def test_changing_the_metadata_parses_nothing_again(speeches, tmp_path):
    folder, table = shutil.copytree(speeches, tmp_path / "w"), tmp_path / "more.csv"
    runs = {path: path.stat().st_mtime_ns for path in folder.glob("runs/**/*")}
    table.write_text("name,year\nx,1\n")
    failed = lexkin("run", "--out", folder, "--metadata", table, code=1)
    assert "needs a column `id`" in failed.stderr
    table.write_text("id,party,room\nspeech-1900,Red,7\nspeech-1910,,8\nspeech-1800,Red,9\n")
    said = lexkin("run", "--out", folder, "--metadata", table, "--workers", 1).stderr
    assert "1 of the metadata's ids match no document: speech-1800" in said
    assert runs == {path: path.stat().st_mtime_ns for path in folder.glob("runs/**/*")}
    fields = {field["name"]: field for field in answer("status", folder)["fields"]}
    assert {v["value"]: v["documents"] for v in fields["party"]["values"]} == {
        "Blue": 7,
        "Green": 3,
        "Red": 1,
    }
    assert (fields["room"]["kind"], fields["year"]["range"]) == ("number", ["1900", "2010"])
    red = answer("search", folder, "[]", "--where", "party=Red")
    assert red["total"] == fields["party"]["values"][-1]["words"]
    assert "party" in lexkin("status", folder).stdout

    # The table outlasts a new version of its document, whose own fields do not.
    again = [("speech-1900", "We burned peat.", {"party": "Grey", "mood": "glad"})]
    (hit,) = library.build(folder, texts=again, workers=1).search("peat").hits
    assert hit.metadata == {"mood": "glad", "party": "Red", "room": "7"}


@pytest.mark.slow
def test_a_table_may_name_a_file_without_its_folder(tmp_path):
    (tmp_path / "texts").mkdir()
    for name in ("one", "two"):
        (tmp_path / "texts" / f"{name}.txt").write_text(f"Dogs bark {name} time.")
    (table := tmp_path / "m.csv").write_text("id,year\none,1950\ntwo.txt,1960\nthree,1970\n")
    with pytest.warns(UserWarning, match="match no document: three"):
        found = library.build(
            tmp_path / "w", tmp_path / "texts", metadata=table, rounds=0, workers=1
        )
    assert [(row.value, row.count) for row in found.frequency("dog", by="year")] == [
        ("1950", 1),
        ("1960", 1),
    ]
