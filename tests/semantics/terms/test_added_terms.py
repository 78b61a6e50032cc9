import json
import shutil
from dataclasses import replace
from functools import cache
from itertools import count
from operator import itemgetter

import pytest
from harness import lexkin, write_jsonl

from lexkin_semantics.findings import edition_of, mine_stored
from lexkin_semantics.store.change import Change
from lexkin_semantics.store.database import Resources, connect
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.workspace import CARRIED, EntryFiles, Workspace
from lexkin_semantics.terms.findings import keep_findings
from lexkin_semantics.terms.index import write_index
from lexkin_semantics.terms.table import write_entries

pytestmark = pytest.mark.slow

FIRST = {
    "keys": "This key is foreign. The table has a foreign key. The column is not foreign key. "
    "We check the foreign keys. The foreign key's name is long. It is a foreign keyword.",
    "users": "Users log in every day. She logged in yesterday. He logs in and logs out. "
    "We log out at night. The logs of wood burn.",
    "farms": "They built a wind farm. Wind farming is new. A wind farmer came. "
    "We wrote a test case. The tested case was hard.",
    "law": "Read the terms and conditions. The terms and conditions apply. "
    "It is Murphy's law of the sea. She has Alzheimer's. They use TCP/IP and R&D funds. "
    "The opt-in and opt-out rules are here. The C++ and Java code is fast. Use int|float here. "
    "The result is statistically significant. The meetings take place here. It took place there.",
    "words": "We can open it. The can is empty. They test the code. It is open source software. "
    "He runs fast, whereas she walks.",
}
SECOND = {"later": "They logged in twice. Foreign keys help. We accept the terms and conditions."}
SHOWN = ("term", "base", "upos", "forms", "score", "count", "pieces", "head", "places")


@pytest.fixture(scope="module")
def build(tmp_path_factory, model):
    """Builds the entries of two batches with some added terms."""
    folder, numbers = tmp_path_factory.mktemp("added"), count()
    for name, documents in (("first", FIRST), ("second", SECOND)):
        corpus = write_jsonl(folder / f"{name}.jsonl", documents.items())
        lexkin("run", corpus, "--out", folder / "corpus", "--rounds", 0, "--workers", 1)
    workspace = Workspace(folder / "corpus")
    stored = edition_of(workspace, workspace.finished(), model, Resources())

    def written(added, batches, earlier=None):
        files = EntryFiles(folder / str(next(numbers)))
        files.mining.mkdir(parents=True)
        batches = dict(list(stored.batches.items())[:batches])
        edition = replace(stored, files=files, added=added, batches=batches)
        if earlier:
            edition = replace(edition, carried=Change(list(earlier.batches), batches))
            for kind in ("forms", "places", "statements", "definitions", "defining", "added"):
                shutil.copyfile(earlier.files.kept(kind), files.mined(kind, CARRIED))
        for batch in edition.carried.added if earlier else batches:
            mine_stored(workspace, edition, batch)
        with connect(Resources(), files.mining) as database:
            facts = write_entries(database, edition, set())
            write_index(database, edition)
            keep_findings(database, edition)
        return edition, facts

    @cache
    def built(*added, carrying=False, least=1):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("lexkin_semantics.terms.gathering.MIN_COUNT", {0: least})
            earlier = written(list(added), 1)[0] if carrying else None
            edition, facts = written(list(added), 2, earlier)
        entries = read_table(edition.files.table("entries")).to_pylist()
        uses = read_table(edition.files.table("uses")).to_pylist()
        for entry in entries:
            places = {
                (u["batch"], u["start"], u["word_at"]) for u in uses if u["word"] == entry["id"]
            }
            entry["places"] = None if entry["id"] == entry["head"] else len(places)
        return entries, facts, edition.files

    assert len(stored.batches) == 2
    return built


def reached(build, *added, **options):
    entries, facts, _ = build(*added, **options)
    return sorted(itemgetter("base", "upos", "count")(entries[at]) for at in facts["added"])


ENTRIES = {
    "foreign key": ("foreign key", "NOUN", 5),
    "log in": ("log in", "VERB", 4),
    "take place": ("take place", "VERB", 2),
    "statistically significant": ("statistically significant", "ADJ", 1),
    "open source|ADJ": ("open source", "ADJ", 1),
    "terms and conditions": ("terms and conditions", "NOUN", 3),
    "wind farm": ("wind farm", "NOUN", 1),
    "test case": ("test case", "NOUN", 1),
    "murphy's law of the sea": ("murphy's law of the sea", "NOUN", 1),
    "alzheimer’s|NOUN": ("alzheimer's", "NOUN", 1),
    "opt-in and opt-out|NOUN": ("opt-in and opt-out", "NOUN", 1),
    "c++ and java|PROPN": ("c++ and java", "PROPN", 1),
    "tcp/ip and r&d|NOUN": ("TCP/IP and R&D", "NOUN", 1),
    "int|float|NOUN": ("int|float", "NOUN", 1),
    "can|NOUN": ("can", "NOUN", 1),
    "whereas": ("whereas", "SCONJ", 1),
}


@pytest.mark.parametrize("least", [1, 99])
def test_each_added_term_is_one_entry_with_each_occurrence_once(build, least):
    assert reached(build, *ENTRIES, least=least) == sorted(ENTRIES.values())
    entries, facts, _ = build(*ENTRIES, least=least)
    terms = [entries[at] for at in facts["added"] if entries[at]["places"] is not None]
    assert [term["places"] for term in terms] == [term["count"] for term in terms] != []


@pytest.mark.parametrize("least", [1, 99])
def test_added_terms_change_no_other_entry(build, least):
    (after, facts, _), (before, _, _) = build(*ENTRIES, least=least), build(least=least)
    joined = {(after[at]["base"], after[at]["upos"]) for at in facts["added"]}
    assert len(after) == len(before) + len(facts["only_added"])
    others = [
        [[e[name] for name in SHOWN] for e in entries if (e["base"], e["upos"]) not in joined]
        for entries in (before, after)
    ]
    assert others[0] == others[1]


def test_a_term_may_be_added_in_an_inflection(build):
    found = reached(build, "foreign keys", "logged in", least=99)
    assert found == [ENTRIES["foreign key"], ENTRIES["log in"]]


def test_an_entry_that_the_corpus_has_is_not_only_added(build):
    entries, facts, _ = build("foreign key", "log in")
    assert [entries[at]["base"] for at in facts["added"]] == ["foreign key", "log in"]
    assert [entries[at]["base"] for at in facts["only_added"]] == ["log in"]
    assert entries[facts["added"][0]]["pieces"] == 2


def test_terms_that_start_alike_are_all_found(build):
    assert reached(build, "log in", "log out", "logs of wood", least=99) == [
        ("log in", "VERB", 4),
        ("log out", "VERB", 2),
        ("logs of wood", "NOUN", 1),
    ]


def test_two_forms_of_one_term_share_its_entry(build):
    forms = ("foreign key", "foreign keys", "foreign key|NOUN")
    assert reached(build, *forms, least=99) == [("foreign key", "NOUN", 5)]


def test_a_derivation_is_a_term_apart(build):
    found = reached(build, "wind farm", "wind farmer", "wind farming", least=99)
    assert found == [(f"wind {word}", "NOUN", 1) for word in ("farm", "farmer", "farming")]


def test_a_rare_word_keeps_its_id(build):
    entries, facts, _ = build("table", least=99)
    (at,) = facts["only_added"]
    assert entries[at]["id"] == entries[at]["head"]


def test_an_addition_counts_as_a_whole_build_does(build):
    added = ("foreign keys", "log in", "terms and conditions", "wind farm")

    def of_added(carrying):
        entries, facts, _ = build(*added, carrying=carrying, least=3)
        return [
            (*map(entries[at].get, ("base", "upos", "count", "places")), at in facts["only_added"])
            for at in facts["added"]
        ]

    assert of_added(carrying=True) == of_added(carrying=False)


def test_no_file_holds_a_term_that_the_corpus_lacks(build):
    _, facts, files = build("foreign keyz", "secret plan|NOUN")
    assert facts["added"] == facts["only_added"] == []
    stored = json.dumps(facts) + "".join(
        str(read_table(path).to_pylist()) for path in files.folder.rglob("*.parquet")
    )
    assert "keyz" not in stored
    assert "secret" not in stored
