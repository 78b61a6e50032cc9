"""The workbench, as a terminologist uses it in Chromium."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from harness import LEXKIN, get

import lexkin

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:the corpus does not have")]
expect = pytest.importorskip("playwright.sync_api", reason="needs the `ci` extra").expect


class Server:
    """It can be started again at the same address."""

    def __init__(self, folder):
        self.folder, self.port = folder, "0"
        self.start()

    def start(self):
        command = [*LEXKIN, "serve", self.folder, "--port", self.port, "--allow-review"]
        self.process = subprocess.Popen(command, stderr=subprocess.PIPE, text=True)
        self.address = self.process.stderr.readline().split()[-1].rstrip("/")
        self.port = self.address.rpartition(":")[2]

    def stop(self):
        self.process.kill()
        self.process.communicate()

    def ask(self, route):
        return json.loads(get(f"{self.address}/api/{route}")[1])

    def labels(self, status):
        return {item["label"] for item in self.ask(f"concepts?status={status}")["items"]}


@pytest.fixture(scope="module")
def server(clinic, tmp_path_factory):
    started = Server(shutil.copytree(clinic, tmp_path_factory.mktemp("workbench") / "clinic"))
    yield started
    started.stop()


@pytest.fixture
def colleague(server):
    """Another user of the workspace. All that a test changed is undone afterwards."""
    thesaurus = lexkin.Thesaurus(server.folder)
    before = len(thesaurus.history(10_000))
    yield thesaurus
    for revision in thesaurus.history(10_000):
        if revision.number > before:
            thesaurus.undo(revision.number)


@pytest.fixture
def page(browser_page, colleague):
    errors = []
    browser_page.on("pageerror", lambda error: errors.append(error))
    browser_page.set_default_timeout(20_000)
    expect.set_options(timeout=20_000)
    yield browser_page
    assert errors == []


def queue_of(page, server, query=""):
    page.goto(f"{server.address}/review{query}")
    return [label for _, label in json.loads(page.get_attribute("#queue", "data-queue"))]


def shows(page, label):
    expect(page.locator("#card h2 a")).to_have_text(label)
    expect(page.locator("#queue")).not_to_have_attribute("aria-busy", "true")


def says(page, text):
    expect(page.locator("#said")).to_contain_text(text, ignore_case=True)


def edit(page, server, name):
    page.goto(f"{server.address}/concept?id={name}")


def test_a_quick_typist_loses_no_key_and_undoes_only_their_own_change(page, server, colleague):
    queue = queue_of(page, server)
    page.keyboard.type("arsa")
    shows(page, queue[4])
    says(page, queue[3])
    assert (server.labels("accepted"), server.labels("rejected")) == (
        {queue[0], queue[3]},
        {queue[1]},
    )
    colleague.add("gurney")
    page.reload()
    shows(page, queue[4])
    page.keyboard.type("uu")
    shows(page, queue[1])
    assert (server.labels("accepted"), server.labels("rejected")) == ({queue[0], "gurney"}, set())


def test_a_held_key_or_a_double_click_decides_once(page, server):
    queue = queue_of(page, server)
    for _ in range(5):
        page.keyboard.down("r")
    page.keyboard.up("r")
    shows(page, queue[1])
    page.get_by_role("button", name="Reject").dblclick(delay=100)
    shows(page, queue[2])
    assert server.labels("rejected") == set(queue[:2])


def test_the_queue_does_not_overrule_a_colleague_unseen(page, server, colleague):
    queue = queue_of(page, server)
    colleague.accept(queue[0])
    page.keyboard.type("rr")
    says(page, "meanwhile")
    expect(page.locator("#card")).to_have_attribute("data-status", "accepted")
    assert server.labels("rejected") == set()


def test_the_queue_goes_on_past_the_concepts_that_its_page_listed(page, server):
    def shortened(route):
        listed = route.fetch().text()
        start = listed.index("data-queue='")
        queue = json.loads(listed[start:].split("'")[1])
        rest = listed[start:].split("'", 2)[2]
        body = f"{listed[:start]}data-more data-queue='{json.dumps(queue[:2])}'{rest}"
        route.fulfill(body=body, content_type="text/html")

    queue = queue_of(page, server)
    page.route("**/review", shortened)
    assert queue_of(page, server) == queue[:2]
    page.keyboard.type("asa")
    shows(page, queue[3])


def test_a_suggestion_and_an_edit_keep_the_place_and_the_filter(page, server):
    queue = queue_of(page, server, "?q=failure")
    assert all("failure" in label for label in queue)
    page.keyboard.press("s")
    shows(page, queue[1])
    offer = page.locator("[data-relation=broader]").first
    parent = offer.get_attribute("data-other")
    page.keyboard.press(offer.get_attribute("data-key"))
    expect(page.locator("#card .facts")).to_contain_text(parent)
    says(page, "is now under")
    page.keyboard.press("e")
    expect(page.get_by_label("Preferred name")).to_be_focused()
    page.get_by_role("textbox", name="Definition", exact=True).fill("In/out of order.")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#card")).to_contain_text("In/out of order.")
    shows(page, queue[1])
    assert "q=failure" in page.url


def test_a_concept_is_added_edited_split_and_merged(page, server):
    page.goto(f"{server.address}/concept")
    page.keyboard.type("organ trouble\n")
    expect(page.locator("h1")).to_contain_text("organ trouble")
    says(page, "corpus")
    edit(page, server, "heart failure")
    page.get_by_label("Deprecated names").fill("weak heart")
    page.locator("#editor details").evaluate("details => details.open = true")
    last = page.locator("[data-sentence]").last
    sentence = last.get_attribute("data-sentence")
    last.click()
    page.get_by_label("Add a parent").press_sequentially("organ t")
    page.get_by_role("option", name="organ trouble").wait_for()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#about s")).to_have_text("weak heart")
    saved = server.ask("concept?term=heart+failure")
    assert saved["definition"]["text"] == sentence
    assert saved["definition"]["document"]

    page.locator("#about").get_by_role("link", name="organ trouble").click()
    page.get_by_label("Add a parent").fill("heart failure")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#said.failed")).to_contain_text("heart failure")
    page.get_by_role("button", name="Discard changes").click()
    says(page, "discarded")

    page.get_by_role("heading", name="Split").click()
    page.get_by_label("Its definition").fill("A fault in a church organ.")
    page.get_by_role("button", name="Split it off").click()
    says(page, "split")
    expect(page.locator("#about")).to_contain_text("church organ")
    assert len(server.ask("find-concepts?prefix=organ+t")) == 2
    page.get_by_role("heading", name="Merge").click()
    page.get_by_label("The other concept").fill("organ t")
    page.get_by_role("option", name="organ trouble").click()
    page.get_by_role("button", name="Merge into it").click()
    says(page, "merged")
    assert len(server.ask("find-concepts?prefix=organ+t")) == 1


def test_two_editors_and_a_restart_lose_nothing(page, server, colleague):
    edit(page, server, "aspirin")
    definition = page.get_by_role("textbox", name="Definition", exact=True)
    definition.fill("Mine.")
    page.get_by_label("Admitted names").fill("ASA")
    colleague.edit("aspirin", admitted=["willow pill"], definition="Theirs.")
    page.reload()
    expect(definition).to_have_value("Mine.")
    server.stop()
    try:
        page.get_by_role("button", name="Save").click()
        says(page, "does not answer")
    finally:
        server.start()
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".theirs").first).to_contain_text("Theirs.")
    says(page, "save again")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#about")).to_contain_text("Mine.")
    labels = server.ask("concept?term=aspirin")["labels"]
    assert {"ASA", "willow pill"} <= {label["text"] for label in labels}


def test_an_import_is_covered_and_undone(page, server, tmp_path):
    (file := tmp_path / "ours.csv").write_text("Preferred term\naspirin\nxylophone\n")
    page.goto(f"{server.address}/import")
    page.get_by_label("File").first.set_input_files(file)
    page.get_by_role("button", name="Import").click()
    says(page, "2 added")
    page.get_by_role("link", name="Coverage").click()
    page.get_by_role("link", name="Unused: 1").click()
    expect(page.locator(".rows")).to_contain_text("xylophone")
    page.get_by_role("link", name="History").click()
    page.get_by_role("button", name="Undo change").first.dblclick(delay=300)
    says(page, "ours.csv")
    assert server.labels("accepted") == set()


def test_the_list_of_terms_stays_put(page, server):
    page.set_viewport_size({"width": 375, "height": 500})
    page.goto(f"{server.address}/terms?where=id!=lungs")
    button = page.locator("#row-15").get_by_role("button", name="Reject")
    button.scroll_into_view_if_needed()
    before = page.evaluate("[scrollY, location.href]")
    button.dblclick(delay=300)
    expect(page.locator("#row-15 .tag")).to_have_text("rejected")
    assert before[0] > 0
    assert page.evaluate("[scrollY, location.href]") == before
    assert len(server.ask("decisions")["items"]) == 1


@pytest.mark.parametrize(("width", "scheme"), [(1360, "light"), (340, "dark")])
def test_the_buttons_fit_the_screen(page, server, colleague, width, scheme):
    colleague.edit("heart failure", deprecated=["weak heart"], related=["aspirin"])
    messages = []
    page.on("console", lambda message: messages.append(message.text))
    page.set_viewport_size({"width": width, "height": 800})
    page.emulate_media(color_scheme=scheme)
    for path in (
        *"review concepts coverage problems history import terms decisions entry/CHF".split(),
        "concept?id=heart failure",
    ):
        page.goto(f"{server.address}/{path}")
        edges = page.locator("button").evaluate_all(
            "all => all.map(button => button.getBoundingClientRect().right)"
        )
        assert max(*edges, page.evaluate("document.documentElement.scrollWidth")) <= width, path
        if pictures := os.environ.get("LEXKIN_SCREENSHOTS"):
            name = path.partition("?")[0].partition("/")[0]
            page.screenshot(path=Path(pictures, f"workbench-{name}-{scheme}.png"), full_page=True)
    assert messages == []
