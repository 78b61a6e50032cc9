"""The addresses of the concepts in SKOS."""

import tarfile

import pytest
from harness import FIXTURES, lexkin
from rdflib import RDF, SKOS, Graph

from lexkin import InputError, Thesaurus, WorkspaceError
from lexkin_semantics.store.base_iri import checked_iri

# What the release that wrote format 4 exported for the stored workspaces.
PUBLISHED = {
    f"urn:lexkin:workspace:{id_}"
    for id_ in (
        *("People:noun", "Small%20cats:noun", "Small%20dogs:noun", "Small:adj", "balls:noun"),
        *("cats:noun", "chase:verb", "dogs:noun", "feed:verb", "mice:noun", "sleep:verb"),
    )
}


@pytest.fixture
def addresses(tmp_path):
    def exported(folder, of=SKOS.Concept, **options):
        Thesaurus(folder).export("skos", tmp_path / "out.ttl", **options)
        return set(map(str, Graph().parse(tmp_path / "out.ttl").subjects(RDF.type, of)))

    return exported


def stored(version, folder):
    with tarfile.open(FIXTURES / f"workspace-{version}.tar.xz") as archive:
        archive.extractall(folder, filter="data")
    return folder / "workspace"


@pytest.mark.parametrize("version", [2, 3, 4])
def test_an_older_workspace_exports_the_addresses_that_it_did(version, addresses, tmp_path):
    assert addresses(stored(version, tmp_path)) == PUBLISHED


@pytest.mark.slow
@pytest.mark.parametrize("version", [2, 3, 4])
def test_they_outlast_an_upgrade_a_new_name_and_new_documents(version, addresses, tmp_path):
    lexkin("upgrade", folder := stored(version, tmp_path), "--workers", 1)
    assert addresses(folder) == PUBLISHED
    folder = folder.rename(tmp_path / "renamed")
    assert addresses(folder) == PUBLISHED
    (tmp_path / "more.txt").write_text("A dog saw a mouse. The small dog likes a ball. " * 9)
    addresses(folder, base_iri="urn:example:terms")
    lexkin("run", tmp_path / "more.txt", "--out", folder, "--workers", 1)
    assert addresses(folder, SKOS.ConceptScheme) == {"urn:example:terms"}
    (folder / "addresses.json").unlink()
    assert addresses(folder) > PUBLISHED
    assert addresses(folder, SKOS.ConceptScheme) == {"urn:lexkin:workspace"}


def test_an_address_outlasts_a_new_preferred_label(own_clinic, addresses):
    thesaurus, before = Thesaurus(own_clinic), addresses(own_clinic)
    found = next(c for c in thesaurus.concepts(500) if c.label in ("tumor", "tumour"))
    thesaurus.decide("accept", other := found.labels[1].text)
    assert thesaurus.concepts(1)[0].label == other
    assert addresses(own_clinic) == before


@pytest.mark.parametrize(
    ("base", "prefix"),
    [
        ("https://example.org/terms/", "https://example.org/terms/"),
        ("https://example.org/terms", "https://example.org/terms/"),
        ("https://example.org/é?a=1&b=2#", "https://example.org/é?a=1&b=2#"),
        ("urn:example:terms", "urn:example:terms:"),
    ],
)
def test_a_base_takes_the_place_of_the_usual_one(base, prefix, addresses, tmp_path):
    folder = stored(4, tmp_path)
    expected = {iri.replace("urn:lexkin:workspace:", prefix) for iri in PUBLISHED}
    assert addresses(folder, base_iri=base) == expected
    assert addresses(folder, SKOS.ConceptScheme) == {base}


def test_the_workspace_remembers_the_base_of_an_export_that_was_written(addresses, tmp_path):
    folder, base = stored(4, tmp_path), "https://example.org/terms/"
    command = ("export", folder, "--format", "skos", "--base-iri")
    assert f"<{base}cats:noun>" in lexkin(*command, base, "--out", "-").stdout
    assert "not an absolute IRI" in lexkin(*command, "terms", "--out", "-", code=2).stderr
    with pytest.raises(InputError, match="no such folder"):
        Thesaurus(folder).export("skos", tmp_path / "no" / "a.ttl", base_iri="urn:a:b")
    with pytest.raises(InputError, match="goes with --format skos"):
        Thesaurus(folder).export("tbx", tmp_path / "a.tbx", base_iri="urn:a:b")
    assert addresses(folder, SKOS.ConceptScheme) == {base}
    (folder / "addresses.json").write_text('{"format": 2}')
    with pytest.raises(WorkspaceError, match="upgrade lexkin"):
        addresses(folder)
    (folder / "addresses.json").unlink()
    assert addresses(folder) == PUBLISHED


@pytest.mark.parametrize(
    "iri",
    [
        *("", "terms/", "example.org/terms", "example.org:80/a", "localhost:80", "https://"),
        *("https:/example.org", "https:///a", "https://example.org/a b", "urn:a>b", "urn:"),
        *("https://example.org/#a#b", "https://example.org/100%", "urn:a\n", "urn:a\x00", "C:/a"),
    ],
)
def test_what_is_no_absolute_iri_is_refused(iri):
    with pytest.raises(InputError, match="not an absolute IRI"):
        checked_iri(iri)
