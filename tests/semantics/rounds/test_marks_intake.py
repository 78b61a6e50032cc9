import pytest
from intake import Intake

from lexkin_semantics.findings import edition_of
from lexkin_semantics.store.database import Resources, connect
from lexkin_semantics.terms.marks import marks_once


@pytest.fixture
def corpus(tmp_path):
    return Intake(tmp_path / "corpus")


@pytest.fixture
def send(corpus, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def send(**pages):
        for name, page in pages.items():
            (tmp_path / f"{name}.md").write_text(page)
        corpus.run(*(f"{name}.md" for name in pages))
        return corpus.workspace.read()

    return send


@pytest.fixture
def summed(corpus, model):
    def summed():
        edition = edition_of(corpus.workspace, corpus.workspace.read(), model, Resources())
        with connect(Resources(), corpus.workspace.folder) as database:
            rows = database.execute(f"""SELECT lower(text), kind, sum(count), count(DISTINCT id)
                FROM {marks_once(edition)} GROUP BY ALL""").fetchall()
        return {text: {k: (n, d) for t, k, n, d in rows if t == text} for text, *_ in rows}

    return summed


def test_marks_are_summed_by_spelling_and_kind(send, summed):
    send(a="# Rows\n\n**Rows** are **rows**.", b="A `row` of **rows**.", c="No marks.")
    assert summed() == {"row": {"code": (1, 1)}, "rows": {"bold": (3, 2), "heading": (1, 1)}}


def test_a_corpus_may_have_no_marks(send, summed):
    send(a="No marks.")
    assert summed() == {}


def test_marks_go_with_their_document(corpus, send, summed):
    send(a="A **secret**.", b="An **enigma**.", c="A **row**.")
    send(a="A **page**.")
    corpus.remove("b.md")
    assert set(summed()) == {"page", "row"}
    assert not corpus.mentions("secret") and not corpus.mentions("enigma")
    corpus.remove("a.md", "c.md")
    assert not corpus.mentions("page")


def test_new_marks_in_the_same_text_ask_for_a_new_edition_and_no_new_run(send, summed):
    plain, marked = send(a="A row."), send(a="A **row**.")
    assert (marked.run, marked.batches) == (plain.run, plain.batches)
    assert marked.edition != plain.edition
    assert summed() == {"row": {"bold": (1, 1)}}
    assert send(a="A **row**.").edition == marked.edition


def test_an_addition_with_marks_keeps_the_edition(send):
    assert send(a="A **row**.").edition == send(b="A **page**.").edition
