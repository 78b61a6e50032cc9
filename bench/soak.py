"""Kill workers and Redis at random while corpora are built: python bench/soak.py [KILLS] [SEED]

Every corpus must come out with the trees and the counts of an undisturbed run.
"""

import random
import sys
import tempfile
import time
from collections import Counter
from itertools import count, islice
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

from harness import Cluster, outcome, write_jsonl

from lexkin.reading.demo_text import documents
from lexkin_shared.queues.jobs import STAGES

VICTIMS = (*STAGES, "parser", "semantics") * 3 + ("redis",)
MEAN_PAUSE = 1.5  # seconds between kills


def soak(folder: Path, kills: int, seed: int) -> bool:
    choose, killed, phases = random.Random(seed), Counter[str](), Counter[str]()
    texts = [(name, text[:3000]) for name, text in islice(documents(), 70)]
    corpus, started, results = write_jsonl(folder / "corpus.jsonl", texts), time.monotonic(), []
    with Cluster(folder) as cluster:
        cluster.enqueue(corpus, "undisturbed", "--wait")
        expected = outcome(cluster.data / "undisturbed")
        cluster.add("parser")
        cluster.add("semantics")
        for name in (f"soak-{number}" for number in count()):
            cluster.enqueue(corpus, name)
            while (
                killed.total() < kills and (status := cluster.status(name)).get("state") != "done"
            ):
                victim = choose.choice(VICTIMS)
                killed[victim] += 1
                phases[
                    (status.get("progress") or {}).get("phase", "unknown").partition(":")[0]
                ] += 1
                if victim == "redis":
                    cluster.server.stop()
                    cluster.server.start()
                else:
                    cluster.replace(victim)
                time.sleep(choose.uniform(0, 2 * MEAN_PAUSE))
            failed = cluster.finish(name)["failed"]
            results.append(not failed and outcome(cluster.data / name) == expected)
            if killed.total() >= kills:
                break
    print(
        f"seed {seed}: {killed.total()} kills in {time.monotonic() - started:.0f} s: {dict(killed)}"
    )
    print(f"by phase: {dict(phases)}")
    print(f"{sum(results)} of {len(results)} corpora equal the undisturbed one")
    return all(results)


if __name__ == "__main__":
    numbers = [int(argument) for argument in sys.argv[1:]]
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(not soak(Path(scratch), *numbers, *(100, 1)[len(numbers) :]))
