"""The four exports of the concepts, as the tools that take them see them."""

import logging
from dataclasses import replace

import openpyxl
import pytest
import skosify
from exported_concepts import READERS, Read, by_names
from lxml import etree
from made_concepts import concept, sentence
from rdflib import RDF, SKOS, Graph
from translate.storage.tbx import tbxfile

from lexkin import Thesaurus
from lexkin.exports.glossaries import write_glossary
from lexkin.exports.handing_over import for_handing_over, short_names
from lexkin_semantics.concepts.scheme import Glossary
from lexkin_semantics.store.entries import id_of

HOSTILE = [
    "=cmd|'/c calc'!A1",
    "<script>alert(1)</script>",
    "<r>&<b></r>",
    'a "b" \\ c; d, e | f ]]> &amp; {{ 7 * 7 }}',
    "https://example.org/",
    "../../up",
    "1/2",
    "x_y.z~",
    "שלום 😀",
]
UNWRITABLE = "a\x00b\x1b[2J\r\n\tc\ufffe\u2028d\x85"


def hostile_glossary():
    ids = [id_of(text, "X") for text in HOSTILE]
    concepts = [
        concept(
            text,
            UNWRITABLE,
            id=id_,
            upos="X",
            definition=sentence(f"{text} {UNWRITABLE}", document=f"of {text}\x07"),
            example=sentence(text),
            topic=text,
            broader=[ids[0]] if id_ != ids[0] else [],
            narrower=ids[1:] if id_ == ids[0] else [],
            linked=dict(zip(ids, HOSTILE, strict=True)),
        )
        for text, id_ in zip(HOSTILE, ids, strict=True)
    ]
    return Glossary(f"{HOSTILE[1]}\x00\udcff", HOSTILE[3], "en", concepts)


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        *((kind, name) for kind, (name, _) in READERS.items()),
        *(("skos", f"out.{extension}") for extension in ("rdf", "nt", "jsonld")),
    ],
)
def test_hostile_text_comes_back_as_text(kind, name, tmp_path):
    write_glossary(hostile_glossary(), kind, tmp_path / name)
    cleaned = "a b [2J c d"
    expected = {
        text: Read(
            {text, cleaned},
            f"{text} {cleaned}",
            f"of {text}",
            text,
            text,
            {HOSTILE[0]} - {text},
            set(),
        )
        for text in HOSTILE
    }
    assert by_names(READERS[kind][1](tmp_path / name)) == by_names(expected)


@pytest.fixture(scope="module")
def exported(clinic, tmp_path_factory):
    folder = tmp_path_factory.mktemp("exported")
    for kind, (name, _) in READERS.items():
        Thesaurus(clinic).export(kind, folder / name)
    return folder


def test_every_export_holds_the_same_concepts(exported):
    first, *others = (by_names(read(exported / name)) for name, read in READERS.values())
    assert others == [first] * 3
    failure = next(found for found in first if "CHF" in found.names)
    assert failure.definition == "Congestive heart failure (CHF) is a chronic disease."
    assert (failure.source, bool(failure.example)) == ("heart", True)
    assert ["heart failure"] in failure.broader
    assert all(found.topic for found in first)


def assert_skosify_mends_nothing(path, caplog):
    with caplog.at_level(logging.WARNING):
        mended = skosify.skosify(str(path), break_cycles=True, eliminate_redundancy=True)
    assert caplog.messages == []
    assert set(mended) == set(Graph().parse(path))


def test_skosify_finds_nothing_to_mend(exported, caplog):
    assert_skosify_mends_nothing(exported / "out.ttl", caplog)


def test_skosify_finds_nothing_to_mend_in_a_real_corpus(workspace, tmp_path, caplog):
    Thesaurus(workspace).export("skos", tmp_path / "out.rdf", top=300)
    assert_skosify_mends_nothing(tmp_path / "out.rdf", caplog)


def test_the_scheme_leads_to_its_top_concepts_and_a_topic_is_no_concept(exported):
    graph = Graph().parse(exported / "out.ttl")
    concepts = set(graph.subjects(RDF.type, SKOS.Concept))
    top = set(graph.objects(None, SKOS.hasTopConcept))
    assert top == concepts - set(graph.subjects(SKOS.broader)) != concepts
    assert top == set(graph.subjects(SKOS.topConceptOf))
    assert concepts.isdisjoint(graph.subjects(RDF.type, SKOS.Collection))


def broken_rules(schema, termbase):
    """The schema's rules are in Schematron 1.5, which lxml's validator passes over in silence."""
    namespace = "{http://www.ascc.net/xml/schematron}"
    return [
        " ".join(assertion.text.split())
        for rule in schema.iter(f"{namespace}rule")
        for node in termbase.xpath(f"//{rule.get('context')}")
        for assertion in rule.iter(f"{namespace}assert")
        if not node.xpath(f"boolean({assertion.get('test')})")
    ]


def test_the_termbase_is_valid_tbx_basic(exported, data, tmp_path):
    folder = data / "formats" / "tbx-basic"
    schema = etree.parse(folder / "TBXBasicRNGV02.rng")
    categories = etree.parse(folder / "TBXBasicXCSV02.xcs").find("datCatSet")
    write_glossary(hostile_glossary(), "tbx", tmp_path / "hostile.tbx")
    for termbase in map(etree.parse, (exported / "out.tbx", tmp_path / "hostile.tbx")):
        etree.RelaxNG(schema).assertValid(termbase)
        assert broken_rules(schema, termbase) == []
        assert termbase.docinfo.system_url == "TBXBasiccoreStructV02.dtd"
        assert termbase.findtext(".//p[@type='XCSURI']") == "TBXBasicXCSV02.xcs"
        assert set(termbase.xpath("//@target")) <= set(termbase.xpath("//termEntry/@id"))
        for typed in termbase.xpath("//body//*[@type]"):
            (category,) = categories.findall(f"{typed.tag}Spec[@name='{typed.get('type')}']")
            if picklist := category.findtext("contents"):
                assert typed.text in picklist.split()
    termbase.find(".//termNote[@type='partOfSpeech']").text = "proper noun"
    assert len(broken_rules(schema, termbase)) == 1


def test_a_translation_tool_reads_the_definitions(exported):
    units = tbxfile.parsestring((exported / "out.tbx").read_bytes()).units
    notes = {unit.source: unit.getnotes("definition") for unit in units}
    assert "Heart failure is a disease of the heart." in notes["heart failure"].splitlines()


def test_the_workbook_is_laid_out_for_reading_and_has_no_formula(tmp_path):
    write_glossary(hostile_glossary(), "xlsx", tmp_path / "out.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", sheet.dimensions)
    assert sheet["C1"].value == "Definition"
    assert sheet["C2"].alignment.wrap_text and sheet.column_dimensions["C"].width > 30
    cells = [cell for row in sheet.rows for cell in row]
    assert {(cell.data_type, cell.hyperlink) for cell in cells} == {("s", None), ("n", None)}


@pytest.mark.parametrize("kind", READERS)
def test_a_glossary_without_concepts_can_be_read(kind, tmp_path):
    name, read = READERS[kind]
    write_glossary(Glossary("empty", "empty", "en", []), kind, tmp_path / name)
    assert read(tmp_path / name) == {}


def test_a_source_does_not_show_where_the_file_lay():
    names = {
        "/home/ann/manual.tar.gz/wal.sgml": "wal.sgml",
        "/home/ann/docs/pumps/index.md": "pumps/index.md",
        "/home/ann/docs/valves/index.md": "valves/index.md",
        "../ann/notes.jsonl:12": "notes.jsonl:12",
        r"C:\Users\ann\plan.docx": "plan.docx",
        "docs/intro.md": "docs/intro.md",
        "10.1000/182": "10.1000/182",
        "https://example.org/a/b": "https://example.org/a/b",
        "/": "/",
    }
    assert short_names([*names, *names]) == names


def test_the_term_stays_marked_in_a_sentence_that_was_on_several_lines():
    found = sentence(" A\n   tidal\n  lock holds.")
    found = replace(found, start=100, word_start=106, word_end=118)
    glossary = for_handing_over(Glossary("a", "a", "en", [concept("tidal lock", example=found)]))
    assert glossary.concepts[0].example.parts() == [
        ("A ", False),
        ("tidal lock", True),
        (" holds.", False),
    ]
