"""Kill workers and Redis at random while corpora are built: python bench/soak.py [KILLS] [SEED]

Every corpus must come out with the trees, the counts and the relations of an undisturbed run.
"""

import random
import re
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from harness import Cluster, outcome, write_jsonl

from lexkin.cluster.client import Client, Watcher
from lexkin.inputs.demo_text import documents
from lexkin.inputs.reader import Reader
from lexkin.inputs.records import ReadOptions
from lexkin_semantics.store.storage import remove
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.payloads.submission import Request
from lexkin_shared.queues.broker import Broker
from lexkin_shared.queues.jobs import STAGES

CREW = (*STAGES, "parser", "semantics")
VICTIMS = CREW * 3 + ("redis",)
MEAN_PAUSE = 1.5  # seconds between kills


def requests(cluster: Cluster, name: str, corpus: Path) -> Iterator[None]:
    """Build a corpus, add a document, remove it, and upgrade. Each yields once it is stored."""
    client, more = Client(Broker(cluster.url), name, Watcher()), [("more", "One more text.")]
    cluster.enqueue(corpus, name)
    yield
    client.submit(Reader(ReadOptions()).read_texts(more), Request())
    yield
    client.submit([], Request(remove=["more"]))
    yield
    workspace = Workspace(cluster.data / name)
    remove([workspace.run(workspace.finished().run).index.folder])  # as a workspace of format 2 is
    client.submit([], Request())
    yield


def soak(folder: Path, kills: int, seed: int) -> bool:
    choose, killed, phases = random.Random(seed), Counter[str](), Counter[str]()
    texts = [(name, text[:3000]) for name, text in islice(documents(), 70)]
    corpus, started, results = write_jsonl(folder / "corpus.jsonl", texts), time.monotonic(), []

    def supervise() -> None:
        """A worker exits if it starts just while Redis is down."""
        for stage in STAGES:
            while len(cluster.of(stage)) < CREW.count(stage):
                cluster.add(stage)

    def kill_one(phase: str) -> None:
        supervise()
        killed[victim := choose.choice(VICTIMS)] += 1
        phases[phase.partition(":")[0]] += 1
        if victim == "redis":
            cluster.server.stop()
            cluster.server.start()
        else:
            cluster.replace(victim)
        time.sleep(choose.uniform(0, 2 * MEAN_PAUSE))

    with Cluster(folder) as cluster:
        cluster.enqueue(corpus, "undisturbed", "--wait")
        expected = outcome(cluster.data / "undisturbed")
        while killed.total() < kills:
            name, failed = f"soak-{len(results)}", []
            for _ in requests(cluster, name, corpus):
                while (
                    killed.total() < kills and (now := cluster.status(name)).get("state") != "done"
                ):
                    kill_one((now.get("progress") or {}).get("phase", "unknown"))
                failed += cluster.finish(name)["failed"]
            results.append(not failed and outcome(cluster.data / name) == expected)
        crashes = re.findall(r"Traceback|crashed", cluster.log.read_text())
    print(
        f"seed {seed}: {killed.total()} kills in {time.monotonic() - started:.0f} s: {dict(killed)}"
    )
    print(f"by phase: {dict(phases)}")
    print(f"{sum(results)} of {len(results)} corpora equal the undisturbed one")
    print(f"{len(crashes)} crashes")
    return all(results) and not crashes


if __name__ == "__main__":
    numbers = [int(argument) for argument in sys.argv[1:]]
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not soak(Path(scratch), *numbers, *(100, 1)[len(numbers) :]))
