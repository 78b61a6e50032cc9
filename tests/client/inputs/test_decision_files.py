"""No row with a decision is dropped, or merged into another, in silence."""

import csv
import io
import random

import pytest
from documents import docx, ods, xlsx
from harness import FIXTURES

from lexkin.inputs.lists.decision_files import read_decision_file
from lexkin_shared.errors import InputError

LIVER, KIDNEY = ("accept", "liver"), ("reject", "kidney")
HEADER = ("decision", "term")
EXPORT = "term\trelation\tother\tconfidence\tupos\tother_upos\tsentence\tdecision\n"


@pytest.fixture
def decisions(tmp_path):
    def read(content, name="table.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return [
            tuple(filter(None, (found.verdict, found.term, found.relation, found.other)))
            for found in read_decision_file(tmp_path / name)
        ]

    return read


@pytest.mark.parametrize(
    "content",
    [
        "decision,term\naccept,liver\n,spleen\nreject,kidney",
        "My review\n\nsep=;\r Term ;DECISION;\rliver;Accept;a remark\r;;\rkidney;reject;;\r",
        "# lexkin decisions, format 2\ndecision\tterm\tx\naccept\tliver\t1\nreject\tkidney\n",
        '"decision", "term"\n"accept", "liver" \n"reject","kidney"\n',
        'decision,term,note\naccept,liver,"one, two\naccept\n""three"", four"\nreject,kidney\n',
        'note,term,decision\n"well, yes\nreally",liver,accept\n,kidney,reject\n',
        'term\tnote\tdecision\nliver\t"one\ntwo"\taccept\nkidney\t"sic" he said\treject\n',
        'term,"note\n(if any)",decision\nliver,,accept\nkidney,,reject\n',
        "decision,term,note,note\naccept,liver,reject\nreject,kidney\n",
        "decision,term\naccept,liver\n\ufeffDecision,Term\nreject,kidney\n",
        "decision,term\naccept,liver\nnote,term,decision\n,kidney,reject\n",
        "decision\tterm\r\naccept\tliver\r\nreject\tkidney\r\n".encode("utf-16"),
    ],
)
def test_a_table_is_read_however_it_was_saved(decisions, content):
    assert decisions(content) == [LIVER, KIDNEY]


@pytest.mark.parametrize("separator", "\t,;")
def test_quotes_that_enclose_no_cell_are_part_of_the_term(decisions, separator):
    written = ['5" disk', '"smart" phone', 'size 3"', '"8"" disk"']
    text = "".join(f"accept{separator}{term}\n" for term in written)
    terms = [term for _, term in decisions(f"decision{separator}term\n{text}")]
    assert terms == [*written[:3], '8" disk']


def test_an_export_may_hold_the_words_of_the_table_itself(decisions):
    rows = (
        "accept\topposite\treject\t0.9\tVERB\tVERB\t\t\n"
        "decision\tbroader\tterm\t0.5\tNOUN\tNOUN\t\t\n"
        'decision\tbroader\tterm\t0.5\tnoun\t\t"He said ""no""."\treject\n'
        "'-ase\tsynonym\tint|float\t0.5\t\tNOUN\t\taccept\n"
    )
    assert decisions(EXPORT + rows) == [
        ("reject", "decision|NOUN", "broader", "term"),
        ("accept", "-ase", "synonym", "int|float|NOUN"),
    ]
    assert decisions("decision,term,count\n,accept,12\nreject,undo,3\n") == [("reject", "undo")]


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ('decision,term\naccept,"liver\nreject,kidney\n', 2, "not closed"),
        ('decision\tterm\tnote\n\tliver\t"hm\nreject\tkidney\n', 2, "not closed"),
        ('decision,term,note\naccept,a,"x\ny"\naccept,"b\nreject,"c"\n', 4, "not closed"),
        ('"My review\ndecision,term\naccept,liver\n', 1, "not closed"),
        ('decision,term\naccept,"liver\n,spleen\nreject,size 5"\n', 2, "takes in"),
        ('decision,term,note\n,liver,"hm\nreject,kidney\n,disk,5"\n', 2, "takes in"),
        ('term,note,decision\nliver,"hm,accept\ndisk,5",\n', 2, "takes in"),
        ('term,note,decision\nliver,"hm\ndisk,5",reject\n', 2, "takes in"),
        ('decision,term,"note\naccept,liver,5"\n', 1, "takes in"),
        ('decision\tterm\trelation\tother\naccept\t"disk\tsynonym\tsize 5"\n', 2, "takes in"),
        ("decision,term,Decision\naccept,liver,\n,kidney,reject\n", 1, "'decision' stands over"),
        ("decision,term,UPOS,upos\n", 1, "'upos' stands over"),
        ("decision,term\naccept,liver\nterm,TERM,decision\n", 3, "'term' stands over"),
        ("decision,term\naccept,liver, left lobe\n", 2, "3 cells under 2 headings"),
        ("term,decision\nliver,,accept\n", 2, "column 3"),
        ("term,decision,note\nliver,,Reject\n", 2, "column 3"),
        ("decision,term,relation,other\n,accept,liver\n", 2, "column 2"),
        ("term,relation,other,decision\nliver,,accept\n", 2, "column 3"),
        ("decision,term\nliver,accept\n", 2, "'liver' is not one of"),
        ("term\tdecision\nliver,accept\n", 2, "another separator"),
        ("accept,liver\ndecision,term\nreject,kidney\n", 1, "no headings"),
        ("decision,term,upos\naccept,int,float\n", 2, "'float' is not a part of speech"),
        (EXPORT + "a\tsynonym\tb\t1\tNOUN\tN\t\taccept\n", 2, "'N' is not a part of speech"),
        ("decision,term,upos\naccept,test|VERB,NOUN\n", 2, "second part of speech"),
    ],
)
def test_a_row_in_doubt_is_refused_with_its_line_and_the_cause(decisions, content, line, cause):
    with pytest.raises(InputError, match=f"table.csv, line {line}: .*{cause}"):
        decisions(content)


@pytest.mark.parametrize("separator", "\t,")
def test_stray_quotes_never_cost_a_decision_or_give_it_to_another_term(decisions, separator):
    for seed in range(500):
        chance = random.Random(seed)
        names = chance.sample(["decision", "term", "note", "source"], 4)
        records = [
            {"decision": chance.choice(["accept", "reject", ""]), "term": f"t{number}"}
            for number in range(5)
        ]
        rows = [[record.get(name, "x") for name in names] for record in records]
        for form, row in zip(('"{}', '{}"'), chance.sample(rows, 2), strict=True):
            column = chance.randrange(4)
            row[column] = form.format(row[column])
        try:
            found = decisions("\n".join(map(separator.join, [names, *rows])))
        except InputError:
            continue
        wanted = [(record["decision"], record["term"]) for record in records if record["decision"]]
        assert [(verdict, term.strip('"')) for verdict, term in found] == wanted, seed


@pytest.mark.parametrize("separator", "\t,;|")
def test_what_a_csv_writer_quotes_is_read_back(decisions, separator):
    terms = ['"a"', '5" disk', "a, b; c|d e", '"b']
    rows = [(*HEADER, "note"), *(("accept", term, f"{term}\n{term}") for term in terms)]
    csv.writer(text := io.StringIO(), delimiter=separator).writerows(rows)
    assert decisions(text.getvalue()) == [("accept", term) for term in terms]


def test_every_sheet_with_the_headings_is_read(decisions):
    book = xlsx(
        about=[["Choose from"], ["accept"], ["reject"]],
        first=[["My review"], [], HEADER, LIVER, ["accept", 1984]],
        second=[HEADER[::-1], KIDNEY[::-1]],
        hidden=[HEADER, ["", "spleen"]],
    )
    assert decisions(book, "a.xlsx") == [LIVER, ("accept", "1984"), KIDNEY]
    assert decisions(ods([HEADER, LIVER, KIDNEY]), "a.ods") == [LIVER, KIDNEY]
    assert decisions("decision\tterm\naccept\tliver\n", "text.xls") == [LIVER]


def test_a_merged_decision_holds_for_each_of_its_rows(decisions):
    from openpyxl import load_workbook

    rows = [[], [None, *HEADER], [None, *LIVER], [None, None, "spleen"], [None, None, "kidney"]]
    book = load_workbook(io.BytesIO(xlsx(first=rows)))
    book["first"].merge_cells("B3:B4")
    book.save(saved := io.BytesIO())
    assert decisions(saved.getvalue(), "a.xlsx") == [LIVER, ("accept", "spleen")]


@pytest.mark.parametrize(
    ("sheet", "rows", "cause"),
    [
        ("second", [["verdict", "term"], KIDNEY], "no headings"),
        ("second", [HEADER, [*KIDNEY, "synonym", "ren"]], "4 cells under 2 headings"),
        ("hidden", [HEADER, KIDNEY], "is hidden"),
    ],
)
def test_a_sheet_in_doubt_is_named(decisions, sheet, rows, cause):
    with pytest.raises(InputError, match=f"a.xlsx, sheet '{sheet}', line 2: .*{cause}"):
        decisions(xlsx(first=[HEADER, LIVER], **{sheet: rows}), "a.xlsx")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.csv", "", "needs the headings"),
        ("a.csv", "accept,liver\n", "needs the headings"),
        ("a.xls", (FIXTURES / "sheet.xls").read_bytes(), "needs the headings"),
        ("a.docx", docx(""), "not a table"),
        ("a.xlsx", xlsx(first=[HEADER, LIVER])[:900], "a.xlsx: "),
    ],
    ids=["empty", "no header", "xls", "docx", "cut"],
)
def test_a_file_that_is_no_table_of_decisions_is_refused(decisions, name, content, cause):
    with pytest.raises(InputError, match=cause):
        decisions(content, name)
