"""Published thesauri and termbases go into a workspace, and come out with all that they had."""

import gzip
from collections import Counter

import pytest
from imported_glossaries import entries, modelled, triples
from rdflib import RDF, SKOS, Graph

from lexkin import Thesaurus
from lexkin.vocabularies import skos, tbx

pytestmark = pytest.mark.slow
THESAURI = {"economics/vocabulary.ttl.gz": "turtle", "astronomy/vocabulary.rdf.gz": "xml"}


@pytest.mark.parametrize(("name", "syntax"), THESAURI.items())
def test_a_thesaurus_keeps_every_triple(name, syntax, data, own_clinic, tmp_path):
    path, thesaurus = data / "thesauri" / name, Thesaurus(own_clinic)
    content = gzip.decompress(path.read_bytes())
    thesaurus.import_vocabulary(path)
    thesaurus.export("skos", out := tmp_path / path.stem)
    before, after = Graph().parse(data=content, format=syntax), Graph().parse(out)
    assert triples(before) - triples(after) == set()
    preferred = Counter((s, label.language) for s, label in after.subject_objects(SKOS.prefLabel))
    assert max(preferred.values()) == 1
    for concept in before.subjects(RDF.type, SKOS.Concept):
        assert {*after.objects(concept, SKOS.inScheme)} == {*before.objects(concept, SKOS.inScheme)}

    thesaurus.export("tbx", out := tmp_path / "out.tbx")
    said = modelled(skos.read(path, content))
    assert said - modelled(tbx.read(out, out.read_bytes())) == set()


@pytest.mark.parametrize("name", ["tbx2.tbx", "tbx3-basic.tbx"])
def test_a_termbase_keeps_every_element(name, data, own_clinic, tmp_path):
    path, thesaurus = data / "formats" / name, Thesaurus(own_clinic)
    thesaurus.import_vocabulary(path)
    thesaurus.export("tbx", out := tmp_path / name)
    after = entries(out)
    for id_, elements in entries(path).items():
        remaining = iter(after[id_])  # the corpus may have added to them
        assert all(element in remaining for element in elements), id_

    thesaurus.export("skos", out := tmp_path / "out.ttl")
    said = modelled(tbx.read(path, path.read_bytes()))
    assert said - modelled(skos.read(out, out.read_bytes())) == set()
