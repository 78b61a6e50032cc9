"""Kill workers and Redis at random while corpora are built: python bench/soak.py [KILLS] [SEED]

Each corpus is built, changed, upgraded and edited, and the commands that edit are killed too. It
must come out with the trees, the counts, the relations and the concepts of an undisturbed one.
"""

import random
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from harness import LEXKIN, Cluster, lexkin, outcome, write_jsonl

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
VICTIMS = CREW * 3 + ("semantics",) * 9 + ("redis",) * 2  # most phases are the semantics workers'
MEAN_PAUSE = 1.5  # seconds between kills
KILLS_A_PHASE = 3  # of one request, so that the later phases get their share on a slow machine


GLOSSARY = "term,definition,broader\n" + "".join(
    f"term {n},It is {n}.,object\n" for n in range(300)
)
EDITS = (
    ("import", "glossary.csv"),
    ("edit", "function", "--admit", "routine", "--note", "Checked."),
    ("edit", "term 7", "--deprecate", "old term", "--related", "function"),
)


def requests(cluster: Cluster, name: str, corpus: Path, first: str) -> Iterator[None]:
    """Build a corpus, add, remove and upgrade. Each request yields once it is stored."""
    client, more = Client(Broker(cluster.url), name, Watcher()), [("more", "A flux gate opens.")]
    cluster.enqueue(corpus, name)
    yield
    client.submit(Reader(ReadOptions()).read_texts(more), Request())
    yield
    client.submit([], Request(remove=[first]))
    yield
    workspace = Workspace(cluster.data / name)
    remove([workspace.run(workspace.finished().run).index.folder])  # as a workspace of format 2 is
    client.submit([], Request())
    yield


def edit(workspace: Path, arguments: tuple[str, ...], seconds: float | None = None) -> bool:
    """Whether the command ended before it was killed."""
    command = [*LEXKIN, arguments[0], workspace, *arguments[1:]]
    try:
        folder = workspace.parent.parent
        subprocess.run(command, cwd=folder, check=True, timeout=seconds, stdout=subprocess.DEVNULL)
    except subprocess.TimeoutExpired:
        return False
    return True


def result(workspace: Path) -> list[object]:
    concepts = lexkin("export", workspace, "--format", "skos", "--out", "-").stdout
    return [
        *outcome(workspace),
        re.sub(r"soak-\d+|undisturbed|\d{4}-\d\d-\d\d[\w:+]*", "", concepts),
    ]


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
        phases[phase] += 1
        if victim == "redis":
            cluster.server.stop()
            cluster.server.start()
        else:
            cluster.replace(victim)
        time.sleep(choose.uniform(0, 2 * MEAN_PAUSE))

    (folder / "glossary.csv").write_text(GLOSSARY)
    with Cluster(folder) as cluster:
        cluster.rig("large")
        for _ in requests(cluster, "undisturbed", corpus, texts[30][0]):
            cluster.finish("undisturbed")
        durations = {}
        for arguments in EDITS:
            before = time.monotonic()
            edit(cluster.data / "undisturbed", arguments)
            durations[arguments] = time.monotonic() - before
        expected = result(cluster.data / "undisturbed")
        while killed.total() < kills:
            name, failed = f"soak-{len(results)}", []
            for _ in requests(cluster, name, corpus, texts[30][0]):
                hit = Counter[str]()
                while (
                    killed.total() < kills and (now := cluster.status(name)).get("state") != "done"
                ):
                    phase = (now.get("progress") or {}).get("phase", "unknown").partition(":")[0]
                    hit[phase] += 1
                    if hit[phase] <= KILLS_A_PHASE:
                        kill_one(phase)
                    else:
                        supervise()
                        time.sleep(0.2)
                failed += cluster.finish(name)["failed"]
            for arguments, seconds in durations.items():
                share = choose.uniform(0.3, 0.5)  # of its time, and more with each try
                while not edit(cluster.data / name, arguments, share * seconds):
                    killed[arguments[0]] += 1
                    share *= choose.uniform(1, 1.5)
            results.append(not failed and result(cluster.data / name) == expected)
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
