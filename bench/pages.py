"""The explorer's pages beside a NumPy scan of one column: python bench/pages.py WORKSPACE

Each page is asked for once, from a server that has just said that it is ready. The words are the
corpus's commonest, its best terms, and some from further down both lists.
"""

import json
import statistics
import subprocess
import sys
import time
import timeit
from pathlib import Path
from urllib.parse import quote
from urllib.request import urlopen

from setting import LEXKIN, table  # isort: skip (it limits NumPy's threads)

import numpy as np

from lexkin import Thesaurus
from lexkin_semantics.store.workspace import Workspace

PLACES = [*range(12), 30, 100, 300, 1000]  # in each list
PAGES = {
    "An entry": "/entry/{key}",
    "A sketch": "/word/{key}",
    "A concept, with its suggestions": "/concept?id={id}",
    "A card of the review queue": "/review?at={id}",
    "Suggested synonyms": "/api/suggest?term={key}&relation=synonym",
    "Suggested parents": "/api/suggest?term={key}&relation=broader",
}


def scan_seconds(folder: Path) -> float:
    workspace = Workspace(folder)
    column = workspace.run(workspace.finished().run).index.open("type").astype(np.int32)
    return statistics.median(
        timeit.repeat(lambda: np.count_nonzero(column == 7), number=1, repeat=25)
    )


def subjects(folder: Path) -> list[dict[str, str]]:
    thesaurus = Thesaurus(folder)
    lists = thesaurus.keywords(PLACES[-1] + 1), thesaurus.terms(PLACES[-1] + 1)
    keys = dict.fromkeys(found[at].key for found in lists for at in PLACES if at < len(found))
    found = ((key, thesaurus.meanings(key)[0].id) for key in keys)
    return [{"key": quote(key, safe=""), "id": quote(id_, safe="")} for key, id_ in found]


def seconds(url: str) -> float:
    started = time.monotonic()
    with urlopen(url) as answer:
        answer.read()
    return time.monotonic() - started


if __name__ == "__main__":
    asked, started = subjects(folder := Path(sys.argv[1])), time.monotonic()
    command = [*LEXKIN, "serve", str(folder), "--port", "0", "--allow-review"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            assert server.stderr
            address = server.stderr.readline().split()[-1].rstrip("/")
            with urlopen(f"{address}/api/status") as status:
                words, opening = json.load(status)["words"], time.monotonic() - started
            times = {
                name: [seconds(address + page.format(**one)) for one in asked]
                for name, page in PAGES.items()
            }
        finally:
            server.terminate()
    scan = scan_seconds(folder)
    print(f"{words:,} tokens open in {opening:.1f} s; a scan takes {1000 * scan:.1f} ms")
    table(
        [f"Times a scan, over {len(asked)} words", "median", "slowest"],
        (
            [name, f"{statistics.median(t) / scan:.1f}", f"{max(t) / scan:.1f}"]
            for name, t in times.items()
        ),
    )
