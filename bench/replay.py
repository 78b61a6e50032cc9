"""How the semantics stage grows with the corpus: python bench/replay.py WORKSPACE FOLDER [TIMES]

The workspace's stored forests go through round 0 and every step after it: once with TIMES - 1
copies, and once as they are. With the same FOLDER, a replay that was stopped goes on.
"""

import json
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path

import psutil
from copies import copied
from setting import table

from lexkin.local.crew import Crew
from lexkin.local.embedded import embedded_broker
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.store.manifest import Manifest, State
from lexkin_semantics.store.storage import read_table, write_bytes
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.queues.board import Board
from lexkin_shared.queues.broker import Broker
from lexkin_shared.queues.jobs import PARSER, SEMANTICS

WORKERS = 2  # of each of the two stages
CORPUS = "corpus"


def lay_out(source: Path, out: Workspace, times: int) -> None:
    finished = Workspace(source).finished()
    out.create()
    out.forests(finished.forest_key).mkdir(exist_ok=True)
    with ProcessPoolExecutor(WORKERS) as pool:
        batches = list(chain.from_iterable(pool.map(partial(copied, source, out), range(times))))
    settings = replace(finished.settings, rounds=0)
    out.write(Manifest(finished.model, settings, State.RUNNING, "run", batches))


def replayed(data: Path) -> dict[str, list[float]]:
    """By phase: the semantics workers' processor seconds, and the most megabytes that one held."""
    record, workers = (
        data / "phases.json",
        [(SEMANTICS, {"data": data}), (PARSER, {})] * WORKERS,
    )
    phases: dict[str, list[float]] = json.loads(record.read_bytes()) if record.exists() else {}
    with embedded_broker() as url, Crew(workers, url, data / "log"):
        board, phase = Board(Broker(url)), ""
        counted: dict[psutil.Process, float] = {}
        while len(counted) < WORKERS:
            time.sleep(0.1)
            children = psutil.Process().children(recursive=True)
            counted = {child: 0.0 for child in children if SEMANTICS in child.cmdline()}
        while (status := board.status(CORPUS) or {}).get("state") != State.DONE:
            if status.get("error"):
                sys.exit(status["error"])
            phase = (status.get("progress") or {}).get("phase", phase)
            for worker, before in counted.items() if phase else ():
                (seconds, peak), memory = phases.get(phase, [0, 0]), worker.memory_info()
                counted[worker] = sum(worker.cpu_times()[:2])
                megabytes = memory.rss - memory.shared >> 20  # without mapped files
                phases[phase] = [seconds + counted[worker] - before, max(peak, megabytes)]
            write_bytes(record, json.dumps(phases).encode())
            time.sleep(0.5)
    return phases


if __name__ == "__main__":
    results, sizes = [], []
    for size in (int(sys.argv[3]) if sys.argv[3:] else 10, 1):
        folder = Path(sys.argv[2], str(size)).resolve()
        if not (larger := Workspace(folder / CORPUS)).exists():
            lay_out(Path(sys.argv[1]), larger, size)
        results.insert(0, spent := replayed(folder))
        spent["all"] = [sum(s for s, _ in spent.values()), max(m for _, m in spent.values())]
        result, stored = Corpus(larger.folder), (p.stat().st_size for p in larger.folder.rglob("*"))
        words, run = result.finished.words, larger.run(result.finished.run)
        entries = len(read_table(run.entries(result.finished.edition).table("entries"), ["id"]))
        sizes.insert(0, [words, len(result.words.keys), entries, f"{sum(stored) / words:.1f}"])
    table(["tokens", "distinct words", "entries", "bytes a token"], sizes)
    small, large = results
    table(
        ["phase", "seconds", "with the copies", "ratio", "peak MB", "with the copies"],
        (
            [name, round(a), round(b), f"{b / max(a, 1):.1f}", low, high]
            for name in small
            for (a, low), (b, high) in [(small[name], large.get(name, [0, 0]))]
        ),
    )
