"""The routes that read and change the vocabulary. The tests share a server, and not a concept."""

import json
import shutil
from urllib.parse import urlencode

import pytest
from harness import get, served

MARKUP = "<script>alert(1)</script>"
JSON = {"Content-Type": "application/json"}
BYTES = {"Content-Type": "application/octet-stream"}
WRITES = ("accept", "reject", "add", "edit", "merge", "split", "undo", "import?name=a.csv")


@pytest.fixture(scope="module")
def site(clinic, tmp_path_factory):
    folder = shutil.copytree(clinic, tmp_path_factory.mktemp("routes") / "clinic")
    yield from served(folder, "--allow-review")


def ask(site, route, **query):
    return json.loads(get(f"{site}/api/{route}?{urlencode(query)}")[1])


def post(site, route, **body):
    status, text = get(f"{site}/api/{route}", data=json.dumps(body).encode(), headers=JSON)
    return status, json.loads(text)


def added(site, preferred, **fields):
    return post(site, "add", preferred=preferred, **fields)[1]["revision"]["concepts"][0]


def upload(site, text, **query):
    address = f"{site}/api/import?{urlencode(query)}"
    status, answer = get(address, data=text.encode(), headers=BYTES)
    return status, json.loads(answer)


def test_a_verdict_may_be_repeated_and_undone(site):
    number = post(site, "reject", concept="liver")[1]["revision"]["number"]
    (rejected,) = ask(site, "concepts", status="rejected")["items"]
    assert post(site, "reject", concept=rejected["id"], seen="proposed")[1]["revision"] is None
    assert post(site, "accept", concept=rejected["id"], seen="proposed")[0] == 409
    assert post(site, "undo", number=number)[0] == 200
    assert ask(site, "concept", term="liver")["status"] == "proposed"
    assert [r["undone"] for r in ask(site, "history", limit=2)["items"]] == [False, True]


def test_two_editors_lose_nothing(site):
    concept, seen = added(site, "gurney"), {"admitted": [], "definition": ""}
    _, done = post(site, "edit", concept=concept, admitted=["trolley"], definition="A.", seen=seen)
    assert "trolley" in " ".join(done["notices"])
    assert post(site, "edit", concept=concept, admitted=["litter"], seen=seen)[0] == 200
    status, refusal = post(site, "edit", concept=concept, definition="B.", seen=seen)
    assert (status, "A." in refusal["error"]) == (409, True)
    labels = ask(site, "concept", term=concept)["labels"]
    assert {label["text"] for label in labels} == {"gurney", "trolley", "litter"}


def test_a_cycle_is_refused_with_its_reason(site):
    top = added(site, "utensil")
    below = added(site, "ladle", broader=[top])
    status, refusal = post(site, "edit", concept=top, broader=[below])
    assert (status, "ladle" in refusal["error"]) == (400, True)


def test_a_split_gives_a_word_two_meanings_and_a_merger_one(site):
    old = added(site, "plaster")
    new = post(site, "split", concept=old, names=["plaster"])[1]["revision"]["concepts"][0]
    assert {found["id"] for found in ask(site, "find-concepts", prefix="plast")} == {old, new}
    assert "shared label" in {problem["kind"] for problem in ask(site, "problems")}
    post(site, "merge", concept=new, into=old)
    assert [found["id"] for found in ask(site, "find-concepts", prefix="plast")] == [old]


def test_an_upload_is_imported_once(site):
    table = "Preferred term,Gone\naspirin,willow pill\nxylophone,\n"
    query = {"name": "our terms.csv", "column": "Gone=deprecated"}
    assert upload(site, table, **query)[1]["added"] == 2
    assert upload(site, table, **query)[1]["unchanged"] == 2
    coverage = ask(site, "coverage")
    assert "aspirin" in [concept["label"] for concept in coverage["used"]]
    assert "xylophone" in [concept["label"] for concept in coverage["unused"]]


@pytest.mark.parametrize("name", ["../a.csv", "..", "a\0.csv", "broken.ttl"])
def test_a_bad_upload_is_refused_without_the_servers_folders(site, name):
    status, refusal = upload(site, "<<< not turtle", name=name)
    assert (status, "tmp" in refusal["error"]) == (400, False)


@pytest.mark.parametrize("route", WRITES)
def test_another_site_cannot_write(site, route):
    own = BYTES if route.startswith("import") else JSON
    for headers, status in (
        ({**own, "Sec-Fetch-Site": "cross-site"}, 403),
        ({"Content-Type": "text/plain"}, 415),
        ({"Content-Type": "multipart/form-data"}, 415),
    ):
        assert get(f"{site}/api/{route}", data=b"{}", headers=headers)[0] == status


def test_a_long_or_misspelt_request_is_refused(site):
    assert post(site, "add", preferred="x" * 1_000_000)[0] == 413
    assert post(site, "add", preferred="swab", defintion="A pad.")[0] == 422


def test_the_users_text_stays_text(site):
    fields = dict.fromkeys(("definition", "source", "note", "topic"), f"'\"></textarea>{MARKUP}")
    concept = added(site, MARKUP, deprecated=[f"{MARKUP} old"], broader=[f"{MARKUP} up"], **fields)
    at = urlencode({"id": concept, "at": concept})
    for path in (f"concept?{at}", f"review?{at}", "concepts", "history", "problems", ""):
        status, page = get(f"{site}/{path}")
        assert (status, "<script>" in page, "&lt;script&gt;" in page) == (200, False, True), path


def test_a_form_without_a_script_returns_to_its_row_and_filter(site):
    token = get(f"{site}/terms")[1].partition('name="token" value="')[2].partition('"')[0]
    form = {"token": token, "decision": "accept", "term": "kidney", "terms": 0, "where": "id=lungs"}
    status, page = get(f"{site}/decide", data=urlencode(form).encode())
    assert (status, 'value="id=lungs"' in page) == (200, True)
