"""Additions and removals, in a corpus that is large enough for them to keep the rounds."""

import json
import shutil

import numpy as np
import pyarrow
import pytest
from harness import answer, lexkin, write_jsonl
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


def jobs(cluster, corpus):
    lines = cluster.log.read_text().splitlines()
    own = (line for line in lines if f"stage=semantics event=done corpus={corpus} " in line)
    return [line.split("kind=")[1].split()[0] for line in own]


def added(cluster, corpus, folder, *documents):
    """Add to a copy of the undisturbed corpus."""
    shutil.copytree(cluster.data / "undisturbed", folder / corpus)
    (folder / corpus).rename(cluster.data / corpus)
    cluster.enqueue(write_jsonl(folder / "more.jsonl", documents), corpus, "--wait")
    return cluster.data / corpus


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
        {tuple(row.split("\t")[:3]) for row in own.splitlines()}
        for own in (undisturbed[2], relations)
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
        assert parquet.read_table(carried.run.thesaurus / f"{name}.parquet") == parquet.read_table(
            whole.run.thesaurus / f"{name}.parquet"
        )
    for path in whole.run.index.folder.glob("*.*"):
        assert (carried.run.index.folder / path.name).read_bytes() == path.read_bytes(), path.name
    grouped = [
        {frozenset(own.words[word].key for word in group["words"]) for group in clusters}
        for own in (carried, Corpus(cluster.data / "undisturbed"))
        for clusters in [json.loads(own.run.built("alike").read_bytes())["clusters"]]
    ]
    assert grouped[0] == grouped[1] != set()
    ours, theirs = (
        parquet.read_table(own.run.thesaurus / "counts.parquet") for own in (carried, whole)
    )
    both = ours.join(theirs, ["word", "relation", "collocate"], right_suffix="2").to_pydict()
    assert 0.999 * len(theirs) < len(ours) <= len(theirs)  # an unlikely pair may be left out
    assert both["in_best_trees"] == both["in_best_trees2"]
    assert both["count"] == pytest.approx(both["count2"], abs=0.3)
    assert np.isclose(both["context_count"], both["context_count2"], 0.02, 0.6).mean() > 0.999

    before, after = api.Thesaurus(cluster.data / "undisturbed"), api.Thesaurus(tmp_path / "carried")
    scores = [own.compare("class", "object").score for own in (before, after)]
    assert scores[1] == pytest.approx(scores[0], abs=0.002)
    assert {"function", "method"} & {word.lemma for word in after.similar("quokka", 10)}


def test_a_large_addition_makes_the_rounds_again(cluster, undisturbed, small_texts, tmp_path):
    more = [(f"again {name}", f"Again. {text}") for name, text in small_texts[:15]]
    folder = added(cluster, "grown", tmp_path, *more)
    assert (
        jobs(cluster, "grown").count("seal"),
        answer("status", folder)["changed_since_rounds"],
    ) == (3, 0)


@pytest.mark.parametrize("how", ["removed", "replaced"])
def test_no_file_keeps_the_text_of_a_document_that_is_gone(cluster, undisturbed, tmp_path, how):
    folder = added(cluster, how, tmp_path, ("secret", SECRET), ("other", "It stays."))
    store_parcel(
        Workspace(folder), "0-killed", Parcel([vars(Piece(0, "secret", "f", 1, text=SECRET))])
    )
    reader = api.Thesaurus(folder)
    assert len(holders(folder, "zyxwvut")) > 10
    if how == "removed":
        lexkin("remove", "--broker", cluster.url, "--corpus", how, "secret")
    else:
        cluster.enqueue(write_jsonl(tmp_path / "new.jsonl", [("secret", "Gone.")]), how, "--wait")
    assert holders(folder, "zyxwvut") == []
    assert (reader.search("zyxwvut").total, reader.search('"It" "stays"').total) == (0, 1)
    assert "seal" not in jobs(cluster, how)


def test_a_superseded_run_stays_until_its_reader_lets_go(cluster, undisturbed, tmp_path):
    folder = added(cluster, "read", tmp_path, ("a", "A quokka sleeps."))
    reader = api.Thesaurus(folder)
    for name in "bc":
        cluster.enqueue(
            write_jsonl(tmp_path / "b.jsonl", [(name, f"Quokka {name}.")]), "read", "--wait"
        )
    assert len(list(folder.glob("runs/*"))) == 2
    assert [hit.document for hit in reader.search("quokka").hits] == ["a"]
    assert reader.entry("function").relations
    del reader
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
