import json
import os
import re
from pathlib import Path
from urllib.parse import quote
from xml.etree import ElementTree

import pytest
from harness import answer, get, served

MARKUP = "<script>alert(1)</script>"
PAGES = {
    "overview": "/",
    "terms": "/terms",
    "entry": "/entry/base%20class",
    "decisions": "/decisions",
    "review": "/review",
    "concepts": "/concepts?q=base",
    "concept": "/concept?id=base+class",
    "coverage": "/coverage",
    "problems": "/problems",
    "history": "/history",
    "import": "/import",
    "word": "/word/function",
    "examples": "/examples/raise?relation=obj&collocate=exception",
    "sentence": "/sentence/0-5",
    "compare": "/compare?a=function&b=method",
    "map": "/map/function",
    "senses": "/senses/value",
    "clusters": "/clusters",
    "parse": "/parse?text=" + quote("Mr. Li can't read the file with the function."),
}


@pytest.fixture(scope="module")
def site(workspace):
    yield from served(workspace)


@pytest.fixture
def reviewing(own_clinic):
    yield from served(own_clinic, "--allow-review")


def api(site, path):
    return json.loads(get(f"{site}/api/{path}")[1])


@pytest.mark.parametrize("name", PAGES)
def test_each_page_renders_without_write_controls_and_loads_nothing_from_elsewhere(site, name):
    status, page = get(site + PAGES[name])
    assert status == 200
    assert '="http' not in page.replace('xmlns="http://www.w3.org/2000/svg"', "")
    assert not re.search('method="post"|data-post|data-key="[aru1]"|id="(editor|upload)"', page)


def test_an_entry_links_to_its_senses_and_does_not_work_them_out(site):
    page = get(f"{site}/entry/value")[1]
    assert 'href="/senses/value' in page
    assert not re.search(r"<h[23][^>]*>\s*Senses", page)


@pytest.mark.slow
def test_the_api_gives_what_the_command_line_does(site, workspace):
    assert api(site, "similar?word=function&limit=5")["items"] == answer(
        "similar", workspace, "function", "--top", 5
    )
    assert api(site, "terms?limit=5")["items"] == answer("terms", workspace, "--top", 5)
    assert api(site, "entry?term=base+class") == answer("entry", workspace, "base class")
    assert api(site, "sketch?word=file") == answer("sketch", workspace, "file")
    assert api(site, "senses?word=file") == answer("senses", workspace, "file")
    assert api(site, "compare?a=file&b=line") == answer("compare", workspace, "file", "line")
    assert api(site, "explain?text=Read+it.") == answer(
        "explain", "Read it.", "--weights", workspace
    )
    assert "/api/examples" in api(site, "openapi.json")["paths"]


@pytest.mark.parametrize(
    "route", ["similar?word=file", "examples?word=file", "clusters?", "changes?", "terms?"]
)
def test_paging(site, route):
    first, both = api(site, f"{route}&limit=2"), api(site, f"{route}&limit=4")
    assert (
        first["items"] + api(site, f"{route}&limit=2&offset={first['next_offset']}")["items"]
        == both["items"]
    )


@pytest.mark.parametrize(
    ("path", "status"),
    [
        ("/api/similar?word=file&limit=100000", 422),
        ("/api/explain?text=" + "a" * 601, 422),
        ("/api/similar?word=file&upos=x", 400),
        ("/api/similar?word=fucntion", 404),
        ("/api/sentence?address=../../manifest", 404),
        ("/sentence/999-0", 404),
        ("/word/" + quote("' OR 1=1 --"), 404),
    ],
)
def test_bad_requests_are_refused(site, path, status):
    assert get(site + path)[0] == status


def test_it_is_read_only_and_answers_only_under_its_own_name(site):
    assert site.startswith("http://127.0.0.1:")
    assert get(site + "/api/status", method="POST")[0] == 405
    assert get(site + "/", headers={"Host": "attacker.example"})[0] == 400
    assert get(site + "/", headers={"Host": "localhost:1"})[0] == 200


def decide(site, term="liver", **headers):
    body = json.dumps({"decision": "accept", "term": term}).encode()
    headers = {"Content-Type": "application/json", **headers}
    return get(f"{site}/api/decide", data=body, headers=headers)[0]


def test_writing_is_off_unless_asked_for(site):
    assert decide(site) == 403
    assert get(f"{site}/decide", data=b"decision=accept&term=file&token=")[0] == 403
    for route in ("accept", "reject", "add", "edit", "merge", "split", "undo", "import"):
        assert get(f"{site}/api/{route}", data=b"{}")[0] == 403


def test_another_site_cannot_write(reviewing):
    assert decide(reviewing, **{"Sec-Fetch-Site": "cross-site"}) == 403
    assert decide(reviewing, **{"Content-Type": "text/plain"}) == 415
    assert get(f"{reviewing}/decide", data=b"decision=accept&term=liver&token=guess")[0] == 403
    assert api(reviewing, "decisions")["items"] == []
    assert decide(reviewing, MARKUP) == 200
    for path in ("/", "/terms", "/decisions", "/entry/" + quote(MARKUP)):
        status, page = get(reviewing + path)
        assert (status, "<script>" in page, "&lt;script&gt;" in page) == (200, False, True)


@pytest.mark.slow
def test_a_terminologist_reviews_an_entry(reviewing, browser_page):
    page = browser_page
    page.goto(reviewing)
    assert page.locator("#concepts details[open] li li a").count() > 0
    page.click("#terms a:has-text('CHF')")
    page.click("#abbreviation summary")
    assert "is a chronic disease" in page.inner_text("#abbreviation")
    page.click("#abbreviation b a")
    assert re.search(r"Broader\n.*heart failure", page.inner_text("#concept"))
    page.get_by_label("Reject CHF").click()
    page.wait_for_selector("#abbreviation", state="detached")
    page.get_by_label("The other term").fill("cardiac insufficiency")
    page.get_by_text("Add the relation").click()
    page.wait_for_selector("#synonym >> text=accepted")
    page.get_by_role("link", name="Decisions").click()
    page.get_by_role("button", name="CHF").click()
    page.wait_for_selector("main >> text=CHF", state="detached")
    assert [decision["other"] for decision in api(reviewing, "decisions")["items"]] == [
        "cardiac insufficiency"
    ]


def test_text_stays_text(site):
    pages = [
        api(site, f"examples?word=function&limit=200&offset={offset}")["items"]
        for offset in range(0, 1400, 200)
    ]
    (hostile,) = (example for page in pages for example in page if "<script>" in example["text"])
    paths = (
        f"/sentence/{hostile['sentence']}",
        "/word/" + quote(MARKUP),
        "/parse?text=" + quote(MARKUP + "\x0b"),
        "/compare?a=" + quote(f'">{MARKUP}'),
    )
    for path in paths:
        page = get(site + path)[1]
        assert "<script>" not in page
        assert "&lt;script&gt;" in page


def test_a_tree_draws_itself_as_well_formed_svg(parse):
    (sentence,) = parse("Cats & dogs <3")
    drawn = ElementTree.fromstring(sentence._repr_svg_())
    assert {"Cats", "&", "conj"} <= {element.text for element in drawn.iter()}


@pytest.mark.slow
def test_every_number_leads_to_its_evidence_by_keyboard_and_mouse(site, browser_page):
    page = browser_page
    page.goto(site)
    page.keyboard.press("/")
    page.keyboard.type("functio")
    page.wait_for_selector("option[value='function|NOUN']", state="attached")
    page.keyboard.type("ns\n")
    page.wait_for_url("**/entry/functions")
    page.get_by_role("link", name="Sketch").click()
    page.click("#alike .number a")
    assert "Shared" in page.inner_text("main")
    page.click(".tint3 .number a")
    page.click("a.sentence")
    assert page.locator("svg.tree .token.marked").count() == 2


@pytest.mark.slow
@pytest.mark.parametrize(("width", "scheme"), [(1360, "light"), (375, "dark")])
def test_pages_fit_the_screen_and_follow_its_colours(site, browser_page, width, scheme):
    page, problems = browser_page, []
    page.on("console", lambda message: problems.append(message.text))
    page.on("pageerror", problems.append)
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    for name, path in PAGES.items():
        page.goto(site + path)
        assert page.locator("html").evaluate("html => html.scrollWidth") <= width, name
        red = page.locator("body").evaluate(
            "body => getComputedStyle(body).backgroundColor.match(/\\d+/)[0]"
        )
        assert (int(red) < 128) == (scheme == "dark")
        if pictures := os.environ.get("LEXKIN_SCREENSHOTS"):
            page.screenshot(path=Path(pictures, f"{name}-{scheme}.png"), full_page=True)
    assert problems == []


@pytest.mark.slow
@pytest.mark.parametrize(("text", "step"), [("one two three", 1), ("قال الرئيس شيئا", -1)])
def test_a_tree_runs_in_the_direction_of_its_script(site, browser_page, text, step):
    browser_page.goto(f"{site}/parse?text={quote(text)}")
    tokens = browser_page.locator("svg.tree").first.locator(".token").all()
    places = [token.bounding_box()["x"] for token in tokens]
    assert len(places) == 3
    assert places == sorted(places)[::step]
