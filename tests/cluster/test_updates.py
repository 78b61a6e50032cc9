"""Additions and removals, in a corpus that is large enough for them to keep the rounds."""

import gc
import json
import shutil
import subprocess

import numpy as np
import pyarrow
import pytest
from changes import added, jobs
from harness import LEXKIN, answer, eventually, lexkin, write_jsonl
from pyarrow import parquet

import lexkin as api
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.rounds.intake import store_parcel
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.payloads.submission import Parcel, Piece

pytestmark = pytest.mark.slow

SECRET = "The zyxwvut flux valve (ZFV) is also known as the zyxwvut gate. " * 3


def holders(folder, word):
    """The files that have the word, once they are unpacked."""

    def content(path):
        data = path.read_bytes()
        if path.suffix == ".parquet":
            return repr(parquet.read_table(path).to_pydict()).encode()
        if path.suffix == ".bin":
            return pyarrow.decompress(data[8:], int.from_bytes(data[:8], "little"), "zstd", True)
        return data

    files = (path for path in folder.rglob("*") if path.is_file())
    return [path for path in files if word.encode() in content(path).lower()]


def test_a_small_addition_keeps_the_rounds_until_they_are_asked_for(cluster, undisturbed, tmp_path):
    text = SECRET + "Each mutable sequence is an object."
    folder = added(cluster, "added", tmp_path, ("new", text))
    before, done = api.Thesaurus(cluster.data / "undisturbed"), jobs(cluster, "added")
    kinds = ("parse", "rescore", "harvest", "mine", "sum", "index")
    assert [done.count(kind) for kind in kinds] == [1, 1, 1, 0, 0, 0]
    assert 0 < answer("status", folder)["changed_since_rounds"] < 0.01
    conllu = lexkin("export", folder, "--format", "conllu", "--out", "-").stdout
    assert conllu.startswith(undisturbed[0])
    assert len(list(folder.glob("runs/*"))) == 1

    after = api.Thesaurus(folder)
    assert after.word("mutable sequence").count == before.word("mutable sequence").count + 1
    assert len(after.examples("mutable sequence", top=99)) > len(
        before.examples("mutable sequence", top=99)
    )
    assert after.search("zyxwvut").total == 6
    assert "zyxwvut flux valve" in [found.other for found in after.entry("ZFV").relations]
    relations = lexkin("export", folder, "--format", "relations", "--out", "-").stdout
    old, new = (
        {tuple(row.split("\t")[:3]) for row in table.splitlines()}
        for table in (undisturbed[2], relations)
    )
    assert len(old & new) > 0.95 * len(old)

    lexkin("enqueue", "--broker", cluster.url, "--corpus", "added", "--redo-rounds", "--wait")
    assert answer("status", folder)["changed_since_rounds"] == 0
    assert jobs(cluster, "added").count("seal") == 3


def test_an_addition_gives_the_sums_that_all_the_batches_give(cluster, undisturbed, tmp_path):
    text = "The quokka returns a value. A caller calls the quokka with an argument. " * 4
    folder = added(cluster, "summed", tmp_path, ("new", text + "Each mutable sequence is a list."))
    carried = Corpus(shutil.copytree(folder, tmp_path / "carried"))
    cluster.enqueue(write_jsonl(tmp_path / "b.jsonl", [("b", "It goes.")]), "summed", "--wait")
    lexkin("remove", "--broker", cluster.url, "--corpus", "summed", "b")  # so all is summed anew
    whole = Corpus(folder)
    assert carried.finished.batches == whole.finished.batches
    for name in ("words", "spellings", "relations", "changes"):
        ours, theirs = (
            parquet.read_table(state.run.thesaurus / f"{name}.parquet")
            for state in (carried, whole)
        )
        assert ours.to_pydict() == theirs.to_pydict()
    for path in whole.run.index.folder.glob("*.*"):
        assert (carried.run.index.folder / path.name).read_bytes() == path.read_bytes(), path.name
    grouped = [
        {frozenset(state.words[word].key for word in group["words"]) for group in clusters}
        for state in (carried, Corpus(cluster.data / "undisturbed"))
        for clusters in [json.loads(state.run.built("alike").read_bytes())["clusters"]]
    ]
    assert grouped[0] == grouped[1] != set()
    ours, theirs = (
        parquet.read_table(state.run.thesaurus / "counts.parquet") for state in (carried, whole)
    )
    both = ours.join(theirs, ["word", "relation", "collocate"], right_suffix="2").to_pydict()
    assert 0.999 * len(theirs) < len(ours) <= len(theirs)  # an unlikely pair may be left out
    assert both["in_best_trees"] == both["in_best_trees2"]
    assert both["count"] == pytest.approx(both["count2"], abs=0.3)
    assert np.isclose(both["context_count"], both["context_count2"], 0.02, 0.6).mean() > 0.999

    before, after = api.Thesaurus(cluster.data / "undisturbed"), api.Thesaurus(tmp_path / "carried")
    scores = [state.compare("class", "object").score for state in (before, after)]
    assert scores[1] == pytest.approx(scores[0], abs=0.002)
    assert {"function", "method"} & {word.lemma for word in after.similar("quokka", 10)}


def test_a_large_addition_makes_the_rounds_again(cluster, undisturbed, small_texts, tmp_path):
    more = [(f"again {name}", f"Again. {text}") for name, text in small_texts[:15]]
    folder = added(cluster, "grown", tmp_path, *more)
    assert (
        jobs(cluster, "grown").count("seal"),
        answer("status", folder)["changed_since_rounds"],
    ) == (3, 0)


@pytest.mark.parametrize("how", ["removed", "replaced", "removed-large", "replaced-large"])
def test_no_file_keeps_the_text_of_a_document_that_is_gone(cluster, undisturbed, tmp_path, how):
    cluster.rig("large", on="large" in how)
    folder = added(cluster, how, tmp_path, ("secret", SECRET), ("other", "It stays."))
    store_parcel(
        Workspace(folder), "0-killed", Parcel([vars(Piece(0, "secret", "f", 1, text=SECRET))])
    )
    reader = api.Thesaurus(folder)
    assert len(holders(folder, "zyxwvut")) > 10
    if "removed" in how:
        lexkin("remove", "--broker", cluster.url, "--corpus", how, "secret")
    else:
        cluster.enqueue(write_jsonl(tmp_path / "new.jsonl", [("secret", "Gone.")]), how, "--wait")
    assert holders(folder, "zyxwvut") == []
    assert (reader.search("zyxwvut").total, reader.search('"It" "stays"').total) == (0, 1)
    assert "seal" not in jobs(cluster, how)
    assert ("retract" in jobs(cluster, how)) == ("large" in how)


def test_a_superseded_run_stays_until_its_reader_lets_go(cluster, undisturbed, tmp_path):
    folder = added(cluster, "read", tmp_path, ("a", "A quokka sleeps."))
    reader = api.Thesaurus(folder)
    for name in "bc":
        cluster.enqueue(
            write_jsonl(tmp_path / "b.jsonl", [(name, f"Quokka {name}.")]), "read", "--wait"
        )
    assert len(list(folder.glob("runs/*"))) == 2
    assert [hit.document for hit in reader.search("quokka").hits] == ["a"]
    gc.disable()  # so that a reference cycle shows
    try:
        assert reader.entry("function").relations
        del reader
    finally:
        gc.enable()
    assert len(list(folder.glob("runs/*"))) == 1


def test_remove_takes_all_the_ids_or_none(tmp_path):
    records = [{"id": "a", "text": SECRET, "by": "zyxwvut"}, {"id": "b", "text": "It stays."}]
    (corpus := tmp_path / "a.jsonl").write_text("\n".join(map(json.dumps, records)))
    lexkin("run", corpus, "--out", folder := tmp_path / "w", "--rounds", 0, "--workers", 1)
    assert "no document typo" in lexkin("remove", folder, "a", "typo", code=1).stderr
    assert answer("status", folder)["documents"] == 2
    lexkin("remove", folder, code=2)
    assert "1 removed" in lexkin("remove", folder, "a").stderr
    assert (holders(folder, "zyxwvut"), answer("status", folder)["documents"]) == ([], 1)
    api.remove(folder, "b")
    assert (holders(folder, "stays"), answer("status", folder)["state"]) == ([], "empty")


def test_an_interrupted_removal_says_nothing_too_early_and_can_be_repeated(tmp_path):
    corpus = write_jsonl(tmp_path / "a.jsonl", [("zyxwvut", SECRET), ("b", "It stays.")])
    lexkin("run", corpus, "--out", folder := tmp_path / "w", "--rounds", 0, "--workers", 1)
    removal = ["remove", folder, "zyxwvut", "--workers", "1"]
    with subprocess.Popen([*LEXKIN, *removal], stderr=subprocess.PIPE, text=True) as first:
        eventually(lambda: len(list(folder.glob("runs/*"))) > 1, 200)
        first.kill()
        assert "removed" not in first.stderr.read()
    assert "documents: 1 removed: zyxwvut" in lexkin(*removal).stderr
    assert (holders(folder, "zyxwvut"), answer("status", folder)["state"]) == ([], "done")
    assert "nothing was removed" in lexkin(*removal, code=1).stderr


def test_enqueue_names_what_has_left_and_sync_removes_every_trace(cluster, tmp_path):
    (texts := tmp_path / "in").mkdir()
    for name, text in (("zyxwvut.txt", SECRET), ("b.txt", "It stays.")):
        (texts / name).write_text(text)
    cluster.enqueue(texts, "synced", "--wait")
    (texts / "zyxwvut.txt").unlink()
    (texts / "b.txt").write_text("It changes.")
    said = cluster.enqueue(texts, "synced").stderr
    assert f"1 document lost its earlier text: {texts}/b.txt" in said
    assert f"no longer have 1 document of the corpus: {texts}/zyxwvut.txt" in said
    assert "documents: 1 removed" in cluster.enqueue(texts, "synced", "--sync", "--wait").stderr
    assert holders(cluster.data / "synced", "zyxwvut") == []
    (texts / "b.txt").unlink()
    assert "1 will go" in cluster.enqueue(texts, "synced", "--sync").stderr
