"""Any change can be undone, and none is ever half made."""

import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st
from owned import imported, linked, names, notices, state

from lexkin import InputError, LexkinError, Thesaurus, WorkspaceError

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
TERM = st.sampled_from(
    ["tumor", "tumour", "CHF", "heart failure", "disease", "paracetamol", "stable", "dish", "zebra"]
)
RELATION = st.sampled_from(["synonym", "broader", "opposite", "alike"])
FIELD = st.sampled_from(["admitted", "deprecated", "broader", "related", "opposites"])
CHANGE = st.one_of(
    st.tuples(st.sampled_from(["accept", "reject", "add"]), st.tuples(TERM), st.just({})),
    st.tuples(st.sampled_from(["merge", "split"]), st.tuples(TERM, TERM), st.just({})),
    st.tuples(st.just("edit"), st.tuples(TERM), st.dictionaries(FIELD, st.lists(TERM, max_size=2))),
    st.tuples(st.just("edit"), st.tuples(TERM), st.fixed_dictionaries({"preferred": TERM})),
    st.tuples(
        st.just("decide"),
        st.tuples(st.sampled_from(["accept", "reject"]), TERM, RELATION, TERM),
        st.just({}),
    ),
    st.tuples(st.just("undo"), st.tuples(st.integers(1, 4)), st.just({})),
)


@pytest.fixture(scope="module")
def folder(clinic, tmp_path_factory):
    return shutil.copytree(clinic, tmp_path_factory.mktemp("history") / "clinic")


@pytest.mark.slow
@settings(max_examples=25, phases=[Phase.explicit, Phase.generate])
@given(st.lists(CHANGE, min_size=3, max_size=7))
@example(
    [
        ("split", ("CHF", "heart failure"), {}),
        ("accept", ("dish",), {}),
        ("split", ("dish", "dish"), {}),
        ("decide", ("accept", "dish", "alike", "tumor"), {}),
    ]
)
def test_changes_keep_the_concepts_sound_and_are_undone_exactly(folder, changes):
    for name in ("decisions.tsv", "vocabulary.sqlite"):
        (folder / name).unlink(missing_ok=True)
    thesaurus = Thesaurus(folder)
    before = state(thesaurus)
    for method, arguments, fields in changes:
        revision = None
        with suppress(LexkinError):
            revision = getattr(thesaurus, method)(*arguments, **fields)
        after = state(thesaurus)
        undoing = revision and thesaurus.undo(revision.number)
        assert state(thesaurus) == before
        if undoing:
            thesaurus.undo(undoing.number)
        assert state(thesaurus) == (before := after)
    assert state(Thesaurus(folder)) == before
    assert {problem.kind for problem in thesaurus.problems()}.isdisjoint(["cycle", "contradiction"])
    concepts = thesaurus._scheme.glossary().concepts
    by_id = {concept.id: concept for concept in concepts}
    assert len(by_id) == len(concepts)
    for concept in concepts:
        assert concept.linked.keys() <= by_id.keys() - {concept.id}
        for kind, inverse in (("broader", "narrower"), ("related",) * 2, ("opposites",) * 2):
            assert all(concept.id in getattr(by_id[id_], inverse) for id_ in getattr(concept, kind))


def test_undoing_an_earlier_change_leaves_the_later_ones(own_clinic, tmp_path):
    thesaurus = Thesaurus(own_clinic)
    imported(thesaurus, tmp_path, "Term", "dish", "limb", "zebra")
    named = thesaurus.edit("dish", admitted=["plate"], definition="A vessel.")
    thesaurus.edit("dish", admitted=["plate", "bowl"])
    thesaurus.edit("arm", broader=["limb"])
    thesaurus.undo(named.number)
    assert (names(thesaurus.concept("dish")), thesaurus.concept("dish").notes) == (
        ["dish", "bowl"],
        [],
    )
    with notices() as told:
        thesaurus.undo(1)
        assert thesaurus.undo(1) is None
    assert told[0].startswith("“dish” has been edited since")
    assert linked(thesaurus.concept("arm"), "broader") == ["limb"]
    assert "zebra" not in [concept.label for concept in thesaurus.concepts(1000)]
    assert [change.undone for change in thesaurus.history()][2:] == [False, False, True, True]


def test_an_undo_that_would_bring_a_cycle_back_is_refused(own_clinic):
    thesaurus = Thesaurus(own_clinic)
    thesaurus.edit("arm", broader=["leg"])
    parted = thesaurus.edit("arm", broader=[])
    thesaurus.edit("leg", broader=["arm"])
    with pytest.raises(InputError, match="under itself"):
        thesaurus.undo(parted.number)


def test_many_writers_lose_nothing(own_clinic):
    def write(number):
        thesaurus = Thesaurus(own_clinic)
        thesaurus.edit("dish", admitted=[f"dish {number}"], seen={"admitted": []})
        thesaurus.decide("reject", f"zebra {number}")

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(write, range(6)))
    thesaurus = Thesaurus(own_clinic)
    assert (len(names(thesaurus.concept("dish"))), len(thesaurus.decisions())) == (7, 6)


# It changes a record and the decisions at once, and dies before its nth statement or renaming.
_KILLED = """
import os, sqlite3, sys
from lexkin import Thesaurus

def step(*_):
    global left
    if (left := left - 1) == 0:
        os._exit(9)

def connect(*arguments, connect=sqlite3.connect, **options):
    database = connect(*arguments, **options)
    database.set_trace_callback(lambda text: text.split()[0] in WRITES and step())
    return database

WRITES = ("INSERT", "DELETE", "COMMIT")
sqlite3.connect = connect
sys.addaudithook(lambda event, _: event == "os.rename" and step())
for number, folder in enumerate(sys.argv[1:], 1):
    if (child := os.fork()) == 0:
        left = number
        Thesaurus(folder).reject("paracetamol")
        os._exit(0)
    if os.waitpid(child, 0)[1] == 0:
        print(number)
        break
"""


@pytest.mark.slow
@pytest.mark.parametrize("is_first", [True, False])
def test_a_kill_at_any_moment_leaves_the_old_state_or_the_new(own_clinic, tmp_path, is_first):
    if not is_first:
        Thesaurus(own_clinic).decide("reject", "dish")
    copies = [shutil.copytree(own_clinic, tmp_path / str(n) / "clinic") for n in range(30)]
    done = subprocess.run([sys.executable, "-c", _KILLED, *copies], capture_output=True, check=True)
    *killed, whole = map(Thesaurus, copies[: int(done.stdout)])
    old, new = state(Thesaurus(own_clinic)), state(whole)
    are_new = [[old, new].index(state(thesaurus)) for thesaurus in killed]
    assert are_new == sorted(are_new)
    assert set(are_new) == {0, 1}
    for thesaurus in killed:
        thesaurus.reject("paracetamol")
        assert state(thesaurus) == new
        thesaurus.undo()
        assert state(thesaurus) == old


@pytest.mark.parametrize("content", [b"", b"not a database" * 100])
def test_a_damaged_vocabulary_is_named_and_left_alone(own_clinic, content):
    (own_clinic / "vocabulary.sqlite").write_bytes(content)
    with pytest.raises(WorkspaceError, match=r"vocabulary\.sqlite"):
        Thesaurus(own_clinic).accept("dish")
    assert (own_clinic / "vocabulary.sqlite").read_bytes() == content


def test_many_decisions_are_followed_though_their_entries_are_kept(own_clinic, tmp_path):
    rows = "".join(f"reject\tzebra number {number}\n" for number in range(200))
    (tmp_path / "many.tsv").write_text(f"decision\tterm\n{rows}reject\tdish\n")
    Thesaurus(own_clinic).review(tmp_path / "many.tsv")
    assert list(own_clinic.rglob("reviewed.json"))
    table = own_clinic / "decisions.tsv"
    table.write_text(table.read_text().replace("dish", "liver"))
    listed = [term.term for term in Thesaurus(own_clinic).terms(500)]
    assert ("dish" in listed, "liver" in listed) == (True, False)


def test_a_change_that_later_ones_have_replaced_is_not_called_undone(own_clinic):
    thesaurus = Thesaurus(own_clinic)
    for text in ("One.", "Two.", "Three."):
        thesaurus.edit("dish", definition=text)
    with pytest.raises(InputError, match="later changes have replaced"):
        thesaurus.undo(2)
    assert [note.text for note in thesaurus.concept("dish").notes] == ["Three."]
