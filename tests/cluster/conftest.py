import pytest
from harness import Cluster, outcome, write_jsonl


@pytest.fixture(scope="session")
def small_texts(texts):
    return [(name, text[:3000]) for name, text in list(texts.items())[:70]]


@pytest.fixture(scope="session")
def corpus(tmp_path_factory, small_texts):
    return write_jsonl(tmp_path_factory.mktemp("corpus") / "corpus.jsonl", small_texts)


@pytest.fixture(scope="module")
def shared_cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        yield cluster


@pytest.fixture
def cluster(shared_cluster):
    shared_cluster.revive()
    yield shared_cluster
    for fault in ("slow", "double", "poison", "large"):
        shared_cluster.rig(fault, on=False)


@pytest.fixture(scope="module")
def undisturbed(shared_cluster, corpus):
    shared_cluster.enqueue(corpus, "undisturbed", "--wait")
    return outcome(shared_cluster.data / "undisturbed")
