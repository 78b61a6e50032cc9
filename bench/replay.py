"""How the semantics stage grows with the corpus: python bench/replay.py WORKSPACE FOLDER [TIMES]

The workspace's stored forests go through every step after the first parse: once as they are, and
once with TIMES - 1 copies. In each copy, rare words trade places, so that pairs and phrases are
new, and the rarest are renamed, so that the vocabulary grows as the workspace's own does.
"""

import math
import sys
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import psutil
from setting import table

from lexkin.local.crew import Crew
from lexkin.local.embedded import embedded_broker
from lexkin_semantics.questions.corpus import Corpus
from lexkin_semantics.store.manifest import Manifest, State
from lexkin_semantics.store.texts import read_rows, store_batch
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.payloads.stored_forest import pack, rounded, unpack
from lexkin_shared.queues.jobs import PARSER, SEMANTICS

COMMON, TRADING = 2000, 8  # the lemmas that stay; how many of about one frequency trade places
WORKERS = 2  # of each of the two stages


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


def lay_out(corpus: Corpus, out: Workspace, times: int) -> None:
    source, own, batches, exponent = corpus.workspace, corpus.finished, [], growth(corpus)
    out.create()
    out.forests(own.reading).mkdir()
    for copy in range(times):
        names = renaming(corpus, copy, exponent) if copy else {}
        for batch in own.batches:
            rows = [row | {"id": f"{copy}/{row['id']}"} for row in read_rows(source, batch.name)]
            batches.append(store_batch(out, rows))
            forest = unpack(source.forest(own.reading, batch.name).read_bytes())
            forms, lemmas = (
                [names.get(word, word) for word in listed]
                for listed in (forest.words.forms, forest.words.lemmas)
            )
            forest = replace(forest, words=replace(forest.words, forms=forms, lemmas=lemmas))
            out.forest(own.reading, batches[-1].name).write_bytes(pack(rounded(forest)))
    settings = replace(own.settings, rounds=len(own.rounds) - 1, tolerance=0)
    out.write(Manifest(own.model, settings, State.RUNNING, "run", batches))


def replayed(data: Path, workspace: Workspace) -> tuple[float, int]:
    """The semantics workers' processor seconds, and the most megabytes that one of them held."""
    workers = [(SEMANTICS, [f"--data={data}"]), (PARSER, [])] * WORKERS
    seconds, peak = {}, 0
    with embedded_broker() as url, Crew(workers, url, data / "log") as crew:
        while workspace.read().state == State.RUNNING:
            crew.tend()
            for child in psutil.Process().children():
                with suppress(psutil.Error):
                    if SEMANTICS in child.cmdline():
                        memory = child.memory_info()  # mapped files are the system's to drop
                        peak = max(peak, memory.rss - memory.shared >> 20)
                        seconds[child.pid] = sum(child.cpu_times()[:2])
            time.sleep(0.5)
    return sum(seconds.values()), peak


if __name__ == "__main__":
    original, rows = Corpus(Path(sys.argv[1])), []
    for size in (1, int(sys.argv[3]) if sys.argv[3:] else 10):
        folder = Path(sys.argv[2], str(size)).resolve()
        lay_out(original, larger := Workspace(folder / "corpus"), size)
        spent, megabytes = replayed(folder, larger)
        result, stored = Corpus(larger.folder), (p.stat().st_size for p in larger.folder.rglob("*"))
        words = result.finished.words
        rows.append([words, len(result.words), round(spent), megabytes, sum(stored) // words])
    table(["tokens", "distinct words", "seconds", "peak MB", "bytes a token"], rows)
