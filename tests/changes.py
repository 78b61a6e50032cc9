"""Change a copy of a cluster's corpus `undisturbed`, and see what that took."""

import shutil

from harness import write_jsonl


def jobs(cluster, corpus):
    lines = cluster.log.read_text().splitlines()
    done = (line for line in lines if f"stage=semantics event=done corpus={corpus} " in line)
    return [line.split("kind=")[1].split()[0] for line in done]


def copied(cluster, corpus, folder):
    shutil.copytree(cluster.data / "undisturbed", folder / corpus)
    return (folder / corpus).rename(cluster.data / corpus)


def added(cluster, corpus, folder, *documents):
    copy = copied(cluster, corpus, folder)
    cluster.enqueue(write_jsonl(folder / "more.jsonl", documents), corpus, "--wait")
    return copy
