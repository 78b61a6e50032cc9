import json
from urllib.parse import quote

import pytest
from harness import answer, get, served

PAGES = (
    "/concordance",
    "/concordance?q=power&where=year>1900&sort=speaker.name&sample=40",
    "/frequency",
    "/frequency?q=coal&by=speaker.name",
    "/keywords",
    "/keywords?where=year>=1960&against=reference",
    "/trends",
    "/trends?word=solar+panel&by=date",
    "/compare-use?word=power&where=year<1960",
    "/documents",
    "/terms?where=party=Green",
    "/word/power?where=party=Green&window=2",
    "/examples/power?where=party=Green&where=",
)


@pytest.fixture(scope="module")
def site(speeches, clinic):
    yield from served(speeches, "--reference", clinic)


def visit(site, path):
    return get(site + quote(path, safe="/?=&+"))


@pytest.mark.parametrize("path", PAGES)
def test_each_page_renders_and_keeps_metadata_as_text(site, path):
    status, page = visit(site, path)
    assert status == 200
    assert "Ada <b>" not in page
    assert "Ada &lt;b&gt;" in page


@pytest.mark.parametrize(
    ("route", "command"),
    [
        (
            "search?query=coal&where=year<1950&sort=left",
            "search coal --where year<1950 --sort left",
        ),
        ("frequency?query=power&by=party", "frequency power --by party"),
        ("keywords?where=party=Green", "keywords --where party=Green"),
        ("keywords?against=general", "keywords"),
        ("trends?by=year", "trends --by year"),
        ("compare-use?word=power&where=year<1960", "compare power --where year<1960"),
        ("sketch?word=coal&window=3&where=year<1960", "sketch coal --window 3 --where year<1960"),
    ],
)
def test_the_api_gives_what_the_command_line_does(site, speeches, route, command):
    name, *arguments = command.split()
    found = json.loads(visit(site, f"/api/{route}")[1])
    assert found == answer(name, speeches, *arguments) != []


def test_a_wrong_query_stays_in_its_box_with_the_reason(site):
    status, page = visit(site, '/concordance?q=[lemma="<i>')
    assert status == 400
    assert "this quote is never closed" in page
    assert 'value="[lemma=&#34;&lt;i&gt;"' in page
    status, body = visit(site, "/api/search?query=coal&where=size>1")
    assert (status, "the fields are id" in json.loads(body)["error"]) == (400, True)


@pytest.mark.slow
def test_a_linguist_searches_filters_counts_and_reaches_a_tree(site, browser_page):
    page = browser_page
    page.goto(site)
    page.get_by_role("link", name="Search").click()
    page.click("details a:has-text('ness')")
    assert page.inner_text("#total") == "0 hits"
    page.fill("#query", '[upos="ADJ"] [lemma="power"]')
    page.fill(".condition", "year>=1950")
    page.press("#query", "Enter")
    page.wait_for_selector("#total:has-text('21 hits')")
    assert len({mark.bounding_box()["x"] for mark in page.locator("td.match").all()}) == 1
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    assert len(download.value.path().read_text().splitlines()) == 22
    page.get_by_role("link", name="Frequency").click()
    page.wait_for_selector(".chart")
    nuclear, foreign = (bar.bounding_box()["width"] for bar in page.locator(".bar rect").all())
    assert nuclear == pytest.approx(6 * foreign, rel=0.02)
    page.click(".chart tr:has-text('foreign') a")
    assert page.inner_text("#total") == "3 hits"
    page.click("td.match a")
    assert "foreign" in page.locator("svg.tree .token.marked").text_content()
    page.goto(f"{site}/trends?word=coal")
    page.locator("svg.plot a").nth(10).click()
    assert page.locator("a.sentence").count() == 2


@pytest.mark.slow
def test_the_pages_fit_a_phone(site, browser_page):
    problems = []
    browser_page.on("console", lambda message: problems.append(message.text))
    browser_page.set_viewport_size({"width": 375, "height": 800})
    for path in PAGES:
        browser_page.goto(site + path)
        assert browser_page.locator("html").evaluate("html => html.scrollWidth") <= 375, path
    assert not problems
