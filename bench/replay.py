"""How the semantics stage grows with the corpus: python bench/replay.py WORKSPACE FOLDER [TIMES]

The workspace's stored forests go through round 0 and every step after it: once with TIMES - 1
copies, and once as they are. In each copy, rare words trade places, so that pairs and phrases are
new, and the rarest are renamed, so that the vocabulary grows as the workspace's own does.
With the same FOLDER, a replay that was stopped goes on.
"""

import json
import math
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path

import numpy as np
import psutil
from setting import table

from lexkin.local.crew import Crew
from lexkin.local.embedded import embedded_broker
from lexkin_semantics.questions.corpus import Corpus
from lexkin_semantics.store.manifest import Batch, Manifest, State
from lexkin_semantics.store.storage import write_bytes
from lexkin_semantics.store.texts import read_rows, store_batch
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.payloads.stored_forest import pack, unpack
from lexkin_shared.queues.board import Board
from lexkin_shared.queues.broker import Broker
from lexkin_shared.queues.jobs import PARSER, SEMANTICS

COMMON, TRADING = 2000, 8  # the lemmas that stay; how many of about one frequency trade places
WORKERS = 2  # of each of the two stages
CORPUS = "corpus"


def growth(corpus: Corpus) -> float:
    """The exponent of Heaps' law, from the lemmas of the corpus's first quarter and of all."""
    index = corpus.index
    early = index.type_lemma[np.flatnonzero(np.bincount(index.type[: index.size // 4]))]
    return math.log(len(index.lexicons["lemma"]) / len(set(early.tolist())), 4)


def renaming(corpus: Corpus, copy: int, exponent: float) -> dict[str, str]:
    """What each rare lemma is called in a copy."""
    parts: dict[str, str] = {}  # each lemma's commonest part of speech, the frequent lemmas first
    for key in corpus.keys[: corpus.content_words].to_pylist():
        parts.setdefault(*key.rsplit("|", 1))
    rare, random, names = list(parts)[COMMON:], np.random.default_rng(copy), {}
    for upos in set(parts.values()):
        own = [lemma for lemma in rare if parts[lemma] == upos]
        order = np.argsort(np.arange(len(own)) // TRADING + random.random(len(own)))
        names |= {lemma: own[at] for lemma, at in zip(own, order.tolist(), strict=True)}
    new = round(len(parts) * ((copy + 1) ** exponent - copy**exponent))
    ending = "q" + "".join(chr(ord("a") + int(digit)) for digit in str(copy))
    return names | {lemma: names[lemma] + ending for lemma in rare[::-1][:new]}


def copied(source: Path, out: Workspace, copy: int) -> list[Batch]:
    corpus, batches = Corpus(source), []
    own, names = corpus.finished, renaming(corpus, copy, growth(corpus)) if copy else {}
    for batch in own.batches:
        rows = read_rows(corpus.workspace, batch.name)
        batches.append(store_batch(out, [row | {"id": f"{copy}/{row['id']}"} for row in rows]))
        forest = unpack(corpus.workspace.forest(own.reading, batch.name).read_bytes())
        forms, lemmas = (
            list(map(names.get, listed, listed))
            for listed in (forest.words.forms, forest.words.lemmas)
        )
        forest = replace(forest, words=replace(forest.words, forms=forms, lemmas=lemmas))
        out.forest(own.reading, batches[-1].name).write_bytes(pack(forest))
    return batches


def lay_out(source: Path, out: Workspace, times: int) -> None:
    own = Workspace(source).finished()
    out.create()
    out.forests(own.reading).mkdir(exist_ok=True)
    with ProcessPoolExecutor(WORKERS) as pool:
        batches = list(chain.from_iterable(pool.map(partial(copied, source, out), range(times))))
    out.write(Manifest(own.model, replace(own.settings, rounds=0), State.RUNNING, "run", batches))


def replayed(data: Path) -> dict[str, list[float]]:
    """By phase: the semantics workers' processor seconds, and the most megabytes that one held."""
    record, workers = (
        data / "phases.json",
        [(SEMANTICS, [f"--data={data}"]), (PARSER, [])] * WORKERS,
    )
    phases: dict[str, list[float]] = json.loads(record.read_bytes()) if record.exists() else {}
    with embedded_broker() as url, Crew(workers, url, data / "log"):
        board, phase = Board(Broker(url)), ""
        children = psutil.Process().children()
        counted = {child: 0.0 for child in children if SEMANTICS in child.cmdline()}
        while (status := board.status(CORPUS) or {}).get("state") != State.DONE:
            if status.get("error"):
                sys.exit(status["error"])
            phase = (status.get("progress") or {}).get("phase", phase)
            for worker, before in counted.items() if phase else ():
                own, memory = phases.setdefault(phase, [0, 0]), worker.memory_info()
                counted[worker] = sum(worker.cpu_times()[:2])
                own[0] += counted[worker] - before
                own[1] = max(own[1], memory.rss - memory.shared >> 20)  # without mapped files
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
        words = result.finished.words
        sizes.insert(0, [words, len(result.keys), f"{sum(stored) / words:.1f}"])
    table(["tokens", "distinct words", "bytes a token"], sizes)
    small, large = results
    table(
        ["phase", "seconds", "with the copies", "ratio", "peak MB", "with the copies"],
        (
            [name, round(a), round(b), f"{b / max(a, 1):.1f}", low, high]
            for name in small
            for (a, low), (b, high) in [(small[name], large.get(name, [0, 0]))]
        ),
    )
