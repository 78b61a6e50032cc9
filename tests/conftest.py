import fcntl
import json
import os
import shutil
from pathlib import Path

import polyglot
import pytest
import translated
from clinic import DOCUMENTS
from harness import lexkin, write_jsonl
from hypothesis import HealthCheck, settings
from speeches import RECORDS

from lexkin.inprocess.pipeline import Pipeline
from lexkin.inprocess.sentences import sentences_of
from lexkin.inputs.demo_text import documents
from lexkin.inputs.field_markup import without_markup
from lexkin_shared.payloads.chart import Texts
from lexkin_shared.settings.model import Model

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# Text that must stay text wherever it is shown.
HOSTILE_ID = "=cmd|'/c calc'!A1 <script>alert(1)</script>"
HOSTILE_TEXT = "The function <script>alert('x')</script> returns a \"file\" & an object.\x1b[2J"


@pytest.fixture(scope="session")
def model():
    return Model.open()


@pytest.fixture(scope="session")
def pipeline(model):
    return Pipeline(model)


@pytest.fixture(scope="session")
def parse(pipeline):
    def sentences(text, using=pipeline):
        return list(sentences_of(using.trees(using.chart(Texts.of(text)))))

    return sentences


@pytest.fixture(scope="session")
def data():
    if "LEXKIN_DATA" not in os.environ:
        pytest.skip("LEXKIN_DATA does not name the folder of treebanks and ratings")
    return Path(os.environ["LEXKIN_DATA"])


@pytest.fixture(scope="session")
def texts():
    """Python's own documentation, by id."""
    return {**{name: without_markup(text) for name, text in documents()}, HOSTILE_ID: HOSTILE_TEXT}


@pytest.fixture(scope="session")
def built_once(tmp_path_factory):
    """Gives the workspace that the real command builds, once for all of pytest's processes."""
    own = tmp_path_factory.getbasetemp()
    root = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own

    def build(name, write_corpus, *options):
        (folder := root / f"a corpus's [{name}]").mkdir(exist_ok=True)
        with (folder / "lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not (done := folder / "done").exists():
                lexkin("run", write_corpus(folder), "--out", folder / name, *options)
                done.touch()
        if root != own:  # questions write caches, which another process must not meet
            shutil.copytree(folder, own / folder.name)
        return own / folder.name / name

    return build


def jsonl(documents):
    return lambda folder: write_jsonl(folder / "corpus.jsonl", documents)


@pytest.fixture(scope="session")
def workspace(built_once, texts):
    """Tests only read it."""
    corpus = jsonl([*texts.items(), ("blank", " ")])
    return built_once("workspace", corpus, "--rounds", 2, "--tolerance", 0)


@pytest.fixture
def browser_page():
    api = pytest.importorskip("playwright.sync_api", reason="the `ci` extra is not installed")
    if not (program := shutil.which("chromium")):
        pytest.skip("chromium is not installed")
    with api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        yield browser.new_page(viewport={"width": 1360, "height": 900})
        browser.close()


@pytest.fixture(scope="session")
def clinic(built_once):
    """The workspace of `clinic.DOCUMENTS`. Tests only read it."""
    return built_once("clinic", jsonl(DOCUMENTS.items()), "--rounds", 0, "--workers", 1)


@pytest.fixture
def own_clinic(clinic, tmp_path):
    """A copy that a test may change."""
    return Path(shutil.copytree(clinic, tmp_path / "clinic"))


@pytest.fixture(scope="session")
def speeches(built_once):
    """The workspace of `speeches.RECORDS`. Tests only read it."""

    def write(folder):
        (corpus := folder / "speeches.jsonl").write_text("\n".join(map(json.dumps, RECORDS)))
        return corpus

    return built_once("speeches", write, "--rounds", 0, "--workers", 1)


@pytest.fixture(scope="session")
def mixed(built_once):
    """The workspace of `polyglot.DOCUMENTS`. Tests only read it."""
    return built_once("mixed", jsonl(polyglot.DOCUMENTS.items()), "--rounds", 1, "--workers", 1)


@pytest.fixture(scope="session")
def memory(built_once):
    """The workspace of `translated.SEGMENTS`. Tests only read it."""

    def write(folder):
        return translated.write_tmx(folder / "memory.tmx", translated.SEGMENTS)

    return built_once("memory", write, "--rounds", 0, "--workers", 1)


@pytest.fixture
def own_memory(memory, tmp_path):
    """A copy that a test may change."""
    return Path(shutil.copytree(memory, tmp_path / "memory"))


def pytest_make_parametrize_id(val, argname):
    """A packed file may hold the time, and two processes must give a test the same name."""
    return argname if isinstance(val, bytes) else None
