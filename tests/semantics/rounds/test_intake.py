import itertools

import pytest

from lexkin.inputs.reader import Reader
from lexkin.inputs.records import ReadOptions
from lexkin_semantics.rounds import intake
from lexkin_semantics.store.database import Resources
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.texts import read_rows
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.arrays.codec import encode
from lexkin_shared.payloads.submission import Parcel, Piece, Request


@pytest.fixture
def send(tmp_path, model):
    """Send documents, and return the stored text by id."""
    workspace, numbers = Workspace(tmp_path), itertools.count()

    def stored(*documents, pieces=None):
        name = f"request{next(numbers)}"
        pieces = pieces or Reader(ReadOptions()).read_texts(documents)
        intake.store_parcel(workspace, name, Parcel([vars(piece) for piece in pieces]))
        workspace.request(name).write_bytes(encode(Request(parcels=[name])))
        intake.plan(workspace, name, model, Resources())
        workspace.plan(name).replace(tmp_path / "manifest.json")
        stored.skipped = read_table(workspace.skipped(name)).to_pylist()
        rows = [row for b in workspace.read().batches for row in read_rows(workspace, b.name)]
        assert len({row["id"] for row in rows}) == len(rows)
        return {row["id"]: row["text"] for row in rows}

    return stored


def test_a_document_that_becomes_a_duplicate_loses_its_old_text(send):
    send(("a", "Secret one."), ("b", "Secret two."))
    assert send(("a", "Removed."), ("b", "Removed.")) == {"a": "Removed."}
    assert send.skipped[0]["detail"] == "the same text as a; its earlier text was removed"


@pytest.mark.parametrize("blank", ["", " \n", " " * 2000])
def test_an_emptied_document_loses_its_old_text(send, blank):
    send(("a", "Secret."), ("b", "Kept."))
    assert send(("a", blank)) == {"b": "Kept."}
    assert send(("b", blank)) == {}


def test_an_unreadable_document_keeps_its_old_text_and_says_so(send):
    send(("a", "Kept."))
    assert send(pieces=[Piece(0, "a", "a.pdf", 1, problem="malformed")]) == {"a": "Kept."}
    assert send.skipped[0]["detail"] == "its earlier text was kept"


def test_two_documents_may_swap_their_texts(send):
    send(("a", "One."), ("b", "Two."))
    assert send(("a", "Two."), ("b", "One.")) == {"a": "Two.", "b": "One."}


def test_a_stored_document_is_no_duplicate_of_a_new_one(send):
    send(("b", "One."))
    assert send(("a", "One."), ("b", "One.")) == {"b": "One."}
    assert [row["id"] for row in send.skipped] == ["a"]


@pytest.mark.parametrize("order", [*itertools.permutations(range(3))])
def test_a_repeated_id_gets_a_number_that_is_free(send, order):
    documents = [[("a", "One."), ("a", "Two."), ("a#2", "Three.")][at] for at in order]
    stored = send(*documents)
    assert (set(stored), stored["a#2"]) == ({"a", "a#2", "a#3"}, "Three.")
    assert send(*documents) == stored


def test_a_numbered_id_does_not_replace_one_that_the_user_gave_earlier(send):
    send(("a#2", "Three."))
    assert send(("a", "One."), ("a", "Two.")) == {"a": "One.", "a#2": "Three.", "a#3": "Two."}


def test_documents_with_one_id_are_all_redacted(send):
    send(("a", "Secret one."), ("a", "Secret two."))
    assert send(("a", "Removed."), ("a", "Removed.")) == {"a": "Removed."}
