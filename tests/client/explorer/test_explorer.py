import json
import os
import subprocess
import urllib.error
import urllib.request
from pathlib import Path
from urllib.parse import quote
from xml.etree import ElementTree

import pytest
from harness import LEXKIN, answer

MARKUP = "<script>alert(1)</script>"
PAGES = {
    "overview": "/",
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
    with subprocess.Popen(
        [*LEXKIN, "serve", workspace, "--port", "0"], stderr=subprocess.PIPE, text=True
    ) as server:
        yield server.stderr.readline().split()[-1].rstrip("/")
        server.kill()


def get(url, **request):
    try:
        with urllib.request.urlopen(urllib.request.Request(url, **request)) as response:
            return response.status, response.read().decode()
    except urllib.error.HTTPError as error:
        return error.code, error.read().decode()


def api(site, path):
    return json.loads(get(f"{site}/api/{path}")[1])


@pytest.mark.parametrize("name", PAGES)
def test_each_page_renders_and_loads_nothing_from_elsewhere(site, name):
    status, page = get(site + PAGES[name])
    assert status == 200
    assert '="http' not in page.replace('xmlns="http://www.w3.org/2000/svg"', "")


def test_the_api_gives_what_the_command_line_does(site, workspace):
    assert api(site, "similar?word=function&limit=5")["items"] == answer(
        "similar", workspace, "function", "--top", 5
    )
    assert api(site, "sketch?word=file") == answer("sketch", workspace, "file")
    assert api(site, "senses?word=file") == answer("senses", workspace, "file")
    assert api(site, "compare?a=file&b=line") == answer("compare", workspace, "file", "line")
    assert api(site, "explain?text=Read+it.") == answer(
        "explain", "Read it.", "--weights", workspace
    )
    assert "/api/examples" in api(site, "openapi.json")["paths"]


@pytest.mark.parametrize(
    "route", ["similar?word=file", "examples?word=file", "clusters?", "changes?"]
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
    page.wait_for_url("**/word/functions")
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
