"""A large corpus subtracts what it loses, and makes only the entries that a change touches.

Each result is set beside that of the same change to a corpus that makes everything again.
"""

import numpy as np
import pytest
from changes import added, copied, jobs
from harness import eventually, lexkin, write_jsonl
from pyarrow import parquet

import lexkin as api
from lexkin_semantics.corpus.corpus import Corpus

pytestmark = pytest.mark.slow

NEW = (
    "The quokka returns a value. A caller calls the quokka with an argument. " * 4
    + "The flux return value (FRV) is also known as the echo value. " * 3
    + "A mutable sequence is an object. Containers such as the bracket list hold items. " * 2
    + "The code is unreadable, but the other code is readable. The e-mail is an email."
)
SIGNATURE = "\n\nThis message is confidential, and is meant only for the wombat keepers of the zoo."


def both_ways(cluster, name, folder, change):
    """The corpus after the change, if it counts as large and if it does not."""
    for is_large in (True, False):
        cluster.rig("large", on=is_large)
        copy = copied(cluster, corpus := f"{name}-{is_large}", folder)
        eventually(lambda corpus=corpus: cluster.status(corpus))
        change(corpus)
        yield Corpus(copy)


def remove(cluster, corpus, *ids):
    lexkin("remove", "--broker", cluster.url, "--corpus", corpus, *ids)


def table(corpus, name):
    return parquet.read_table(corpus.run.thesaurus / f"{name}.parquet")


def entries(corpus):
    rows = parquet.read_table(corpus.entries.files.table("entries")).to_pylist()
    ids = corpus.entries.permanent_ids([])["id"].to_pylist()
    assert len(set(ids)) == len(set(corpus.entries.ids.tolist())) == len(rows)
    assert corpus.entries.of_id[corpus.entries.ids].tolist() == list(range(len(rows)))
    assert (np.diff(corpus.entries.counts) <= 0).all()
    return dict(zip(ids, rows, strict=True))


def relations(corpus):
    rows = parquet.read_table(corpus.entries.files.table("relations")).to_pylist()
    term = corpus.entries.term
    return {(term(row["entry"]), row["relation"], term(row["other"])) for row in rows}


def assert_alike_entries(ours, theirs):
    ours, theirs = entries(ours), entries(theirs)
    shared = ours.keys() & theirs.keys()
    assert len(shared) > 0.995 * max(len(ours), len(theirs))
    same = [all(ours[i][n] == theirs[i][n] for n in ("term", "count", "forms")) for i in shared]
    assert np.mean(same) > 0.995
    assert np.mean([abs(ours[i]["score"] - theirs[i]["score"]) < 0.3 for i in shared]) > 0.98


def test_an_addition_brings_its_terms_their_relations_and_their_vectors(
    cluster, undisturbed, tmp_path
):
    def add(corpus):
        for name, text in (("new", NEW), ("next", "Each quokka takes a keyword argument.")):
            cluster.enqueue(write_jsonl(tmp_path / "more.jsonl", [(name, text)]), corpus, "--wait")

    ours, theirs = both_ways(cluster, "add", tmp_path, add)
    assert (ours.finished.patched > len(NEW), theirs.finished.patched) == (True, 0)
    assert_alike_entries(ours, theirs)
    before = Corpus(cluster.data / "undisturbed")
    old_ids = entries(before).keys()
    new_terms = {row["term"] for id_, row in entries(ours).items() if id_ not in old_ids}
    found, wanted = ({r for r in relations(c) if r[0] in new_terms} for c in (ours, theirs))
    assert {
        ("FRV", "abbreviation", "flux return value"),
        ("flux return value", "broader", "return value"),
        ("echo value", "broader", "value"),
    } <= found
    assert len(found & wanted) > 0.85 * max(len(found), len(wanted))
    assert len(relations(ours) & relations(theirs)) > 0.97 * len(relations(theirs))

    earlier, later = (api.Thesaurus(corpus.workspace.folder) for corpus in (before, ours))
    assert {"function", "method"} & {word.lemma for word in later.similar("quokka", 10)}
    assert later.similar("quokka")[0].shared
    for related in (False, True):
        old, new = (t.compare("class", "object", related=related) for t in (earlier, later))
        assert new.score == pytest.approx(old.score, abs=0.002)
        assert {c.phrase for c in new.shared} == {c.phrase for c in old.shared} != set()
    assert later.concept("quokka").topic
    assert later.concept("class").topic == earlier.concept("class").topic
    groups = ([set(c.words) for c in t.clusters(5)] for t in (earlier, later))
    assert next(groups) == next(groups)


@pytest.mark.parametrize("whole_batch", [False, True])
def test_a_removal_leaves_the_sums_of_the_other_batches(
    cluster, undisturbed, tmp_path, whole_batch
):
    before = Corpus(cluster.data / "undisturbed")
    text = before.workspace.text(before.finished.batches[3].name)
    ids = parquet.read_table(text)["id"].to_pylist()[: None if whole_batch else 1]
    name = f"remove-{whole_batch}"
    ours, theirs = both_ways(cluster, name, tmp_path, lambda corpus: remove(cluster, corpus, *ids))
    done = jobs(cluster, f"{name}-True")
    assert (done.count("retract"), done.count("harvest")) == (1, 0 if whole_batch else 1)
    gone = sum(len(row["text"]) for row in parquet.read_table(text).to_pylist() if row["id"] in ids)
    assert ours.finished.patched == ours.finished.drift == gone
    assert ours.finished.batches == theirs.finished.batches
    for figure in ("documents", "sentences", "words", "echoes"):
        assert getattr(ours.finished, figure) == getattr(theirs.finished, figure)
    for name in ("words", "spellings"):
        assert table(ours, name).to_pydict() == table(theirs, name).to_pydict()
    for path in theirs.run.index.folder.glob("*.*"):
        assert (ours.run.index.folder / path.name).read_bytes() == path.read_bytes(), path.name

    def counts(corpus):
        names = table(corpus, "relations")["relation"].to_pylist()
        rows = table(corpus, "counts").to_pylist()
        return {(r["word"], names[r["relation"]], r["collocate"]): r for r in rows}

    mine, exact = counts(ours), counts(theirs)
    assert len(mine.keys() ^ exact.keys()) < 0.002 * len(exact)
    assert {k: r["in_best_trees"] for k, r in mine.items() if r["in_best_trees"]} == {
        k: r["in_best_trees"] for k, r in exact.items() if r["in_best_trees"]
    }
    assert all(abs(mine[k]["count"] - exact[k]["count"]) < 0.3 for k in mine.keys() & exact.keys())
    assert_alike_entries(ours, theirs)
    mine, exact = relations(ours), relations(theirs)
    old_terms = {row["term"] for row in entries(before).values()}
    assert not {r for r in mine - relations(before) if r[0] in old_terms and r[2] in old_terms}
    assert len(mine & exact) > 0.93 * max(len(mine), len(exact))
    mine, exact = (api.Thesaurus(corpus.workspace.folder) for corpus in (ours, theirs))
    for term in exact.terms(20):
        for part in ("definitions", "examples"):
            assert getattr(mine.entry(term.key), part) == getattr(exact.entry(term.key), part)


def test_a_relation_goes_with_the_only_sentence_that_states_it(cluster, undisturbed, tmp_path):
    cluster.rig("large")
    uses = "The quokka sleeps. A marsupial sleeps. " * 3
    says = "We like marsupials such as the quokka. We feed the quokka and other marsupials."
    folder = added(cluster, "stated", tmp_path, ("uses", uses), ("says", says))
    assert ("quokka", "broader", "marsupial") in relations(Corpus(folder))
    remove(cluster, "stated", "says")
    after = Corpus(folder)
    assert after.finished.patched
    assert not [row for row in relations(after) if {"quokka", "marsupial"} <= {*row}]
    before = relations(Corpus(cluster.data / "undisturbed"))
    assert len(before & relations(after)) > 0.99 * len(before)


def test_a_copy_counts_again_once_its_original_has_gone(cluster, undisturbed, tmp_path):
    cluster.rig("large")
    folder = added(cluster, "copies", tmp_path, ("first", f"Hello.{SIGNATURE}"))
    later = [(f"mail {n}", f"{'Yes. ' * (n + 1)}{SIGNATURE}") for n in range(5)]
    cluster.enqueue(write_jsonl(tmp_path / "later.jsonl", later), "copies", "--wait")
    assert api.Thesaurus(folder).word("wombat").count == 1
    remove(cluster, "copies", "first")
    words = table(Corpus(folder), "words").to_pylist()
    assert [(w["count"], w["counted"]) for w in words if w["lemma"] == "keeper"] == [(5, 1)]
    assert api.Thesaurus(folder).entry("wombat keeper").count == 1
    assert not Corpus(folder).finished.patched


def test_all_entries_are_made_again_for_a_term_that_the_user_adds(cluster, undisturbed, tmp_path):
    cluster.rig("large")
    folder = added(cluster, "enough", tmp_path, ("new", NEW))
    assert Corpus(folder).finished.patched
    api.Thesaurus(folder).decide("accept", "calls the quokka")  # a term that has to be looked for
    cluster.enqueue(write_jsonl(tmp_path / "b.jsonl", [("b", "It goes.")]), "enough", "--wait")
    assert not Corpus(folder).finished.patched
    assert api.Thesaurus(folder).entry("calls the quokka").count == 4
