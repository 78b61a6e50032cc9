"""The glossary as static pages."""

import os
from dataclasses import replace
from pathlib import Path

import lxml.html
import pytest
from made_concepts import concept, sentence

from lexkin.exports.glossaries import write_glossary
from lexkin.exports.html import alphabet, topics
from lexkin.exports.html.file_names import concept_page
from lexkin_semantics.concepts.scheme import Glossary
from lexkin_semantics.results import Label, Note

SCRIPT = "</script><img src=x onerror=alert(1)>"
LONG = "pneumono" * 20


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    defined = sentence("WAL records each change before it is made.", "/home/ann/manual/wal.md")
    concepts = [
        concept("firewall", topic="networks"),
        concept("WAL", "write-ahead log", definition=defined, broader=["log"], topic="storage"),
        concept("log", narrower=["WAL"], topic="storage"),
        concept("Log", topic="storage"),
        concept("écran", "2D screen", topic="networks"),
        concept("C++", "C#", "Ωmega", topic="networks"),
        concept(SCRIPT, definition=sentence(SCRIPT, SCRIPT), topic=SCRIPT),
        concept(LONG, example=sentence(LONG, LONG), topic=LONG),
    ]
    folder = tmp_path_factory.mktemp("a site") / "out"
    write_glossary(Glossary("manual", "manual", "en", concepts), "html", folder)
    return folder


def test_every_link_leads_into_the_folder_and_every_page_has_one(site):
    check_links(site)


def check_links(site):
    reached = set()
    for path in site.rglob("*.html"):
        for _, _, link, _ in lxml.html.parse(path).getroot().iterlinks():
            name, _, anchor = link.partition("#")
            reached.add(target := (path.parent / name).resolve())
            assert not anchor or lxml.html.parse(target).xpath("//*[@id=$id]", id=anchor)
    files = {path for path in site.rglob("*") if path.is_file()}
    assert reached == files - {site / "names.js", site / "lexkin-files.txt"}
    assert len({str(path).lower() for path in files}) == len(files)
    assert not [path for path in files if b"/home/ann" in path.read_bytes()]


def test_the_index_has_every_name_under_its_letter(site):
    def listed(name):
        page = lxml.html.parse(site / "letters" / f"{name}.html")
        return page.xpath("//ul[@class='entries']/li/*[1]/text()")

    letters = lxml.html.parse(site / "index.html").xpath("//nav[@class='alphabet']/a/text()")
    assert letters == [*"CEFLPSWΩ#"]
    assert listed("w") == ["WAL", "write-ahead log"]
    assert (listed("e"), listed("other")) == (["écran"], ["2D screen"])


def test_the_name_of_a_page_never_changes():
    """Published links rely on it."""
    assert concept_page("write-ahead%20log:noun") == "concepts/write-ahead-log-88089711ece3.html"


def test_concepts_without_topics_stand_in_one_open_tree(tmp_path):
    concepts = [concept("dog", narrower=["puppy"]), concept("puppy", broader=["dog"])]
    write_glossary(Glossary("old", "old", "en", concepts), "html", tmp_path)
    page = lxml.html.parse(tmp_path / "index.html")
    assert page.xpath("//details[@open]/ul/li[a='dog']/ul/li/a/text()") == ["puppy"]


def test_a_concept_of_the_users(tmp_path):
    names = [
        ("car", "en", "preferred"),
        ("auto", "en", "deprecated"),
        ("voiture", "fr", "preferred"),
    ]
    notes = [Note("note", SCRIPT, "en"), Note("definition", "Un véhicule.", "fr", "Larousse")]
    id_ = "http://example.org/../CON?a=<b>#1"
    car = replace(
        concept("car", id=id_, notes=notes, iri="javascript:alert(1)"),
        labels=[Label(*name, "name", 0, []) for name in names],
    )
    write_glossary(Glossary("own", "own", "en", [car]), "html", tmp_path)
    check_links(tmp_path)
    page = lxml.html.parse(tmp_path / concept_page(id_))
    assert page.xpath("//p[span='Do not use']/s/text()") == ["auto"]
    assert page.xpath("//figure[@class='note']/blockquote/text()") == [SCRIPT]
    assert page.xpath("//section[h3='French']//*[@lang='fr']//text()") == [
        "voiture",
        "Un véhicule.",
    ]
    assert page.xpath("//figcaption/bdi/text()") == ["Larousse"]
    index = lxml.html.parse(tmp_path / "letters" / "a.html")
    assert index.xpath("string(//li)") == "auto do not use; write car"
    assert not (tmp_path / "letters" / "v.html").exists()


@pytest.mark.parametrize("topic", [None, "birds"])
def test_a_large_glossary_with_a_cycle_is_cut_into_pages(tmp_path, monkeypatch, topic):
    monkeypatch.setattr(alphabet, "PAGE_LINES", 3)
    monkeypatch.setattr(topics, "ONE_PAGE", 5)
    chicks = [f"chick {number}" for number in range(6)]
    concepts = [
        concept("hen", broader=["egg"], narrower=["egg", *chicks], topic=topic),
        concept("egg", broader=["hen"], narrower=["hen"], topic=topic),
        *(concept(name, broader=["hen"], topic=topic) for name in chicks),
        *(concept(f"stone {number}") for number in range(4)),
    ]
    write_glossary(Glossary("big", "big", "en", concepts), "html", tmp_path)
    check_links(tmp_path)
    lists = [tmp_path / "index.html", *tmp_path.glob("[lt]*/*.html")]
    assert max(len(lxml.html.parse(path).xpath("//li")) for path in lists) <= 5


@pytest.mark.slow
@pytest.mark.parametrize("width", [1360, 360])
def test_a_reader_searches_and_browses_without_a_server(site, browser_page, width):
    from playwright.sync_api import expect

    page, faults = browser_page, []
    for event in ("pageerror", "dialog"):
        page.on(event, lambda fault: faults.append(fault))

    def note_failure(request):
        if request.failure != "net::ERR_ABORTED":  # as the browser does when it leaves a page
            faults.append((request.url, request.failure))

    page.on("requestfailed", note_failure)

    def look(name):
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert page.locator("img").count() == 0
        if folder := os.environ.get("LEXKIN_SCREENSHOTS"):
            page.screenshot(path=Path(folder, f"glossary-{name}-{width}.png"))

    page.set_viewport_size({"width": width, "height": 800})
    page.goto((site / "index.html").as_uri())
    look("topics")
    for typed, labels in {
        "wal": ["WAL", "firewall"],
        "ahead write": ["WAL"],
        "ECRAN": ["écran"],
        "c++": ["C++"],
        "each change": ["WAL"],
        "(zebra": [],
        "<img": [SCRIPT],
    }.items():
        page.get_by_role("searchbox").fill(typed)
        expect(page.locator("#found a")).to_have_text(labels)
    look("search")
    page.keyboard.press("Enter")
    expect(page.locator("blockquote")).to_have_text(SCRIPT)
    page.goto((site / concept_page(LONG)).as_uri())
    look("long")
    page.keyboard.type("/write-")
    expect(page.locator("#found a")).to_have_text(["WAL"])
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator("figcaption")).to_have_text("Source: wal.md")
    look("concept")
    page.get_by_role("link", name="storage").click()
    expect(page.locator(".tree ul a")).to_be_visible()
    assert faults == []
