from datetime import datetime

import pytest
from documents import STRICT, TRANSITIONAL, Read, docx, epub, ods, open_document, xlsx
from harness import FIXTURES

from lexkin.inputs.lists.metadata_tables import read_metadata_table
from lexkin.inputs.records import ReadOptions
from lexkin_shared.errors import InputError


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


@pytest.mark.parametrize("namespace", [TRANSITIONAL, STRICT])
def test_docx_is_read_as_it_would_be_printed(paragraphs, namespace):
    body = f"""<w:p>{run("Fir")}<w:del>{run("x")}</w:del><w:ins>{run("st")}</w:ins>
        <w:r><w:footnoteReference w:id="2"/><w:instrText>PAGE</w:instrText></w:r>
        {run(" secret", "<w:vanish/>")}{run(" styled", '<w:rStyle w:val="Child"/>')}
        <w:r><w:txbxContent><w:p>{run("A box.")}</w:p></w:txbxContent></w:r>
        {run(" words.", '<w:rStyle w:val="Child"/><w:vanish w:val="false"/>')}</w:p>
        <w:p><w:pPr><w:pStyle w:val="Hiding"/></w:pPr>{run("Unseen.")}</w:p>
        <w:p><w:pPr><w:rPr><w:del/></w:rPr></w:pPr>{run("Two ")}</w:p><w:p>{run("joined.")}</w:p>
        <w:tbl><w:tr><w:tc><w:p><w:r><w:t>A</w:t><w:tab/><w:t>cell.</w:t></w:r></w:p></w:tc></w:tr>
        <w:tr><w:trPr><w:del/></w:trPr><w:tc><w:p>{run("Gone.")}</w:p></w:tc></w:tr></w:tbl>"""
    styles = """<w:style w:styleId="Hiding"><w:rPr><w:vanish/></w:rPr></w:style>
        <w:style w:styleId="Child"><w:basedOn w:val="Hiding"/></w:style>"""
    notes = f"""<w:footnote w:id="2"><w:p>{run("A note.")}</w:p></w:footnote>
        <w:footnote w:id="3"><w:p>{run("An orphan.")}</w:p></w:footnote>"""
    file = docx(body, namespace, styles=styles, footnotes=notes, comments=run("A comment."))
    expected = ["First words.", "Two joined.", "A cell.", "A note.", "A box."]
    assert paragraphs("misnamed.zip", file) == expected
    assert Read("misnamed.zip").fields["misnamed.zip"]["author"] == ["Ann"]


def test_odt_is_read_as_it_would_be_printed(paragraphs):
    styles = """<style:style style:name="A"><style:text-properties text:display="none"/></style:style>
        <style:style style:name="B" style:parent-style-name="A"/>"""
    body = """<text:tracked-changes><text:p>Deleted.</text:p></text:tracked-changes>
        <text:h>Rules</text:h><text:p>Shut<text:s/>the<office:annotation><text:p>Why?</text:p>
        </office:annotation><text:span text:style-name="B"> red</text:span> gate<text:note
        ><text:note-citation>1</text:note-citation><text:note-body><text:p>It sticks.</text:p>
        </text:note-body></text:note> at dusk.</text:p><text:p text:style-name="A">Unseen.</text:p>
        <text:section text:display="none"><text:p>Unseen.</text:p></text:section>"""
    file = open_document("text", body, styles)
    assert paragraphs("a.odt", file) == ["Rules", "Shut the gate at dusk.", "It sticks."]
    assert Read("a.odt").fields["a.odt"]["title"] == ["Rules"]


RTF = rb"""{\rtf1\ansi\ansicpg1251{\fonttbl{\f0\fcharset204 Arial;}}{\info{\title Letter}{\author Ann}
{\creatim\yr2020\mo3\dy4}}{\header Page head}\pard The {\v secret \'e0}caf\u233? {\deleted old }is
 \v unseen \v0 open{\footnote\pard A note.} on {\field{\*\fldinst{HYPERLINK "http://a.b"}}{\fldrslt{Mon
day}}}{\*\annotation Why?}.\par {\pict\bin3 }}}}\'cc\'e8\'f0\cell Next\cell\row}"""


def test_rtf_leaves_out_what_is_hidden_or_deleted(paragraphs):
    assert paragraphs("a.doc", RTF) == ["The café is open on Monday.", "Мир", "Next", "A note."]
    fields = Read("a.doc").fields["a.doc"]
    assert [*fields["title"], *fields["author"], *fields["date"]] == ["Letter", "Ann", "2020-03-04"]


def test_an_epub_is_one_document_in_the_order_of_its_spine(read, paragraphs):
    first = '<p>One<a epub:type="noteref" href="n#1">1</a> fish.<script/></p><p>Still one.</p>'
    assert paragraphs("a.epub", epub([first, "<p>Two.</p>"])) == ["One fish.", "Still one.", "Two."]
    assert Read("a.epub").fields["a.epub"]["title"] == ["Tales"]
    lock = {"META-INF/encryption.xml": '<e><CipherReference URI="o/t/ch%201.xhtml"/></e>'}
    assert "DRM" in read("b.epub", epub(["x"], **lock)).warnings[0]


def test_a_spreadsheet_is_a_table(read):
    rows = [["Survey"], [], ["id", "text", "day"], [7, "It rained.", datetime(2020, 3, 4)]]
    hidden = [["id", "text"], ["h", "Unseen."]]
    found = read("a.xlsx", xlsx(codes=[["a", "b"], [1, 2]], answers=rows, hidden=hidden))
    assert (found.texts, found.fields["7"]["day"]) == ({"7": "It rained."}, ["2020-03-04"])
    assert "passed over the sheet 'codes'" in found.warnings[0]
    assert read("a.ods", ods([["id", "text"], ["7", "It rained."]])).texts == {"7": "It rained."}
    with pytest.raises(InputError, match="--text-field"):
        read("b.xlsx", xlsx(codes=[["a", "b"], [1, 2]]))


def test_rows_without_an_id_are_named_after_their_sheet(read):
    file = xlsx(one=[[], ["text"], ["First."]], two=[[], ["text"], ["Second."]])
    assert read("a.xlsx", file).texts == {"a.xlsx/one:3": "First.", "a.xlsx/two:3": "Second."}


@pytest.mark.parametrize("name", ["a.xlsx", "a.ods"])
def test_a_spreadsheet_gives_metadata(tmp_path, name):
    rows = [["id", "year"], [7, 1950]]
    (tmp_path / name).write_bytes(ods(rows) if "ods" in name else xlsx(a=[["x"], [1]], b=rows))
    (piece,) = read_metadata_table(tmp_path / name, ReadOptions())
    assert (piece.id, piece.fields) == ("7", '{"year": ["1950"]}')


def test_the_rows_of_an_old_excel_file_are_documents(read):
    found = read("a.xls", (FIXTURES / "sheet.xls").read_bytes())
    assert list(found.texts.values()) == ["It rained."]
