"""SKOS is read, and written back with all that still holds."""

from pathlib import Path

import pytest
from harness import FIXTURES
from imported_glossaries import edited, modelled, triples, written
from rdflib import RDF, SKOS, Graph, Literal, Namespace
from rdflib.collection import Collection

from lexkin import InputError
from lexkin.vocabularies import skos
from lexkin_semantics.notices import noticed
from lexkin_semantics.results import Note
from lexkin_semantics.vocabulary.incoming import Incoming
from lexkin_semantics.vocabulary.records import Name, Record

GARDEN = FIXTURES / "vocabularies" / "garden.ttl"
G, XL = Namespace("http://example.org/garden/"), Namespace("http://www.w3.org/2008/05/skos-xl#")
PLANT, TREE, OAK, TOOL = (f"{G}{name}" for name in ("plant", "tree", "oak", "tool"))
PREFIX = f"@prefix s: <{SKOS}> .\n"
XML = f'<r:RDF xmlns:r="{RDF}" xmlns:s="{SKOS}">\n<s:Concept r:about="#a">{{}}</s:Concept></r:RDF>'


def read(path):
    return skos.read(path, path.read_bytes())


def read_text(text, encoding="utf-8"):
    return skos.read(Path("made"), text.encode(encoding))


@pytest.fixture(scope="module")
def garden():
    return read(GARDEN)


@pytest.fixture
def graph(tmp_path):
    return lambda incoming, **more: Graph().parse(
        written(incoming, "skos", tmp_path / "a.ttl", **more)
    )


def test_what_is_modelled(garden):
    plant, tree, oak, cork, _, implement = garden.records
    assert (plant.id, plant.iri, cork.iri) == (PLANT, PLANT, "")
    assert [name[:3] for name in plant.names] == [
        ("plant", "en", "preferred"),
        ("Pflanze", "de", "preferred"),
        ("végétal", "fr-CA", "preferred"),
        ("Plant", "en", "admitted"),
        ("green thing", "en", "admitted"),
        ("plnat", "en", "deprecated"),
    ]
    assert plant.notes == (
        Note("definition", "A living thing\n  that grows.", "en", "Ann's notebook"),
        Note("note", "Not fungi.", "en"),
    )
    assert tree.names == (Name("tree", "en", "preferred"), Name("woody plant", "en"))
    assert tree.notes == (Note("definition", "A tall plant.", "en", "A flora"),)
    assert [r.broader for r in (plant, tree, oak, cork)] == [
        ("http://other.example/life",),
        (PLANT,),
        (TREE, PLANT),
        (OAK,),
    ]
    assert implement.names == (Name("implement", "en", "deprecated"),)
    assert {"broader", "related", ("deprecated", "de"), ("example", "")} < garden.stated
    assert garden.stated.isdisjoint({"status", "topic", "opposites"})
    assert read(GARDEN) == garden


@pytest.mark.parametrize("extension", ["ttl", "rdf", "nt", "jsonld"])
def test_every_triple_comes_out_and_goes_in_again(garden, extension, tmp_path):
    out = written(garden, "skos", tmp_path / f"a.{extension}")
    before, after = Graph().parse(GARDEN), Graph().parse(out)
    assert triples(before) <= triples(after)
    assert {p for _, p, _ in triples(after) - triples(before)} == {
        *(RDF.type, SKOS.broader, SKOS.narrower, SKOS.related)
    }
    assert set(after.subjects(RDF.type, SKOS.ConceptScheme)) == {G.scheme}
    assert modelled(read(out)) == modelled(garden)
    again = Graph().parse(written(read(out), "skos", tmp_path / "b.ttl"))
    assert triples(again) == triples(after)


def test_the_order_of_the_triples_does_not_change_what_is_kept():
    parts = ['s:prefLabel "a"', "s:notation 1", 's:changeNote [s:note "x"]', "s:changeNote [a <b>]"]
    first, second = (read_text(f"{PREFIX}<a> {';'.join(p)}.") for p in (parts, parts[::-1]))
    assert first == second


def test_a_rejected_concept_is_named_nowhere(garden, graph):
    after = graph(edited(garden, TOOL))
    assert G.tool not in after.all_nodes()
    assert list(Collection(after, after.value(G.favourites, SKOS.memberList))) == [G.oak, G.plant]


def test_a_removed_name_or_note_takes_its_node_along(garden, graph):
    names = (Name("woody plant", "en", "preferred"),)
    after = graph(edited(garden, TREE, names=names, notes=()))
    assert set(after.objects(None, XL.literalForm)) == {Literal("woody plant", "en")}
    assert after.value(after.value(G.tree, XL.prefLabel), XL.literalForm) is not None
    assert not {*after.objects(G.tree, XL.altLabel), *after.objects(None, RDF.value)}


def test_a_new_preferred_name_is_the_only_one(garden, graph):
    names = (Name("Quercus", "en", "preferred"), Name("oak", "en"), Name("oak tree", "en"))
    after = graph(edited(garden, OAK, names=names))
    assert set(after.objects(G.oak, SKOS.prefLabel)) == {Literal("Quercus", "en")}
    assert set(after.objects(G.oak, SKOS.altLabel)) == {Literal("oak"), Literal("oak tree", "en")}


def test_a_label_without_a_language_stays_so_whichever_it_was_given(garden, graph):
    names = (Name("oak tree", "en", "preferred"), Name("oak", "de", "preferred"))
    after = graph(edited(garden, OAK, names=names))
    assert set(after.objects(G.oak, SKOS.prefLabel)) == {Literal("oak"), Literal("oak tree", "en")}


def test_a_removed_link_is_not_implied_any_more(garden, graph):
    assert (G.oak, None, G.tree) not in graph(edited(garden, OAK, broader=(PLANT,)))


def test_a_concept_of_the_workspace_has_a_scheme_of_its_own(garden, graph):
    ash = Record("row 1/é", names=(Name("ash", "en", "preferred"),), broader=(TREE,))
    grown = Incoming([*garden.records, ash], garden.stated, garden.kept)
    own, after = Namespace("urn:lexkin:work"), graph(grown)
    assert set(after.subjects(SKOS.inScheme, own[""])) == {own[":row%201%2F%C3%A9"]}
    after = graph(grown, base_iri=str(G.scheme))
    assert set(after.subjects(RDF.type, SKOS.ConceptScheme)) == {G.scheme}
    assert set(after.objects(G.scheme, SKOS.prefLabel)) == {Literal("The garden", "en")}
    assert set(after.objects(G.scheme, SKOS.hasTopConcept)) == {
        G.plant,
        G.tool,
        G["scheme/row%201%2F%C3%A9"],
    }


def test_topics_and_sources_come_back_from_an_export(graph, tmp_path):
    notes = tuple(
        Note(kind, "Text.", tag, f"{kind} {tag}")
        for kind in ("definition", "example")
        for tag in ("en", "de")
    )
    made = Incoming([Record("a", names=(Name("a", "en"),), notes=notes, topic="x/y")], frozenset())
    back = read(written(made, "skos", tmp_path / "b.ttl"))
    assert modelled(back) == modelled(made) and "topic" in back.stated
    assert triples(graph(back)) == triples(graph(made))
    moved = graph(edited(back, back.records[0].id, topic="z"))
    assert len(set(moved.subjects(RDF.type, SKOS.Collection))) == 1


def test_a_slip_of_the_publisher_is_read_and_kept(graph):
    found = read_text(
        PREFIX + '<a b> s:prefLabel "x"@en, "y"@en; s:altLabel "x"@en; s:broader <a b>.'
    )
    (record,) = found.records
    assert (record.id, record.broader) == ("file:///a%20b", ())
    assert record.names == (Name("x", "en", "preferred"), Name("y", "en"))
    assert (
        len(list(graph(found).subject_objects(SKOS.prefLabel | SKOS.altLabel | SKOS.broader))) >= 4
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "iso-8859-1"])
def test_xml_in_any_encoding_and_with_entities(encoding):
    start = f'<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?>\r\n'
    start += '<!DOCTYPE r:RDF [<!ENTITY e "é">]>'
    found = read_text(
        start + XML.format('<s:prefLabel xml:lang="pt_br">&e;ç</s:prefLabel>'), encoding
    )
    assert [(r.id, r.names) for r in found.records] == [
        ("file:///made#a", (Name("éç", "pt-BR", "preferred"),))
    ]


def test_a_concept_without_a_label_is_only_kept(graph):
    with noticed((told := []).append):
        found = read_text(PREFIX + '<a> s:prefLabel "a"; s:broader <b>. <b> a s:Concept.')
    assert len(found.records) == 1 and "without a label" in told[0]
    assert len(set(graph(found).subjects(RDF.type, SKOS.Concept))) == 2


LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no SKOS concept"),
        (PREFIX + '<a> a s:ConceptScheme; s:prefLabel "a".', "no SKOS concept"),
        (PREFIX + '<a> s:prefLabel "a"\n<b> s:prefLabel "b".', "not valid Turtle: line 3: "),
        (XML.format("<s:prefLabel>a</s:prefLabel>")[:-8], "not well formed: line 2"),
        (XML.format("<prefLabel>a</prefLabel>"), "not valid RDF/XML"),
        ('<!DOCTYPE r [<!ENTITY e SYSTEM "e.txt">]>' + XML.format("&e;"), "fetches nothing"),
        (f'<!DOCTYPE r [<!ENTITY e0 "ha">{LAUGHS}]>' + XML.format("&e9;"), "entities expand"),
        ('{"@context": "context.jsonld", "@id": "a"}', "fetches nothing"),
        ('{"@id": "a",\n]', "not valid JSON-LD: line 2"),
        ("\x00\x01\x02\x03\x04\x05\x06" * 9, "not text"),
    ],
)
def test_bad_input_is_refused_in_one_line(text, cause):
    with pytest.raises(InputError, match=cause) as error:
        read_text(text)
    assert "\n" not in str(error.value)
