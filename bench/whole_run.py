"""`lexkin run` beside spaCy's parsing alone, both on two cores: python bench/whole_run.py FOLDER

FOLDER gets a workspace of 4 million words of Wikipedia.
"""

import json
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from setting import LEXKIN, table, timed, wikipedia

WORDS, CORES = 4_000_000, 2


def spacy_seconds(documents: Path) -> float:
    """One process for each core, on its share of the documents."""
    texts = [json.loads(line)["text"] for line in documents.read_text().splitlines()]
    shares = [documents.with_name(f"share-{core}.txt") for core in range(CORES)]
    for core, path in enumerate(shares):
        path.write_text("\n\n".join(texts[core::CORES]), encoding="utf-8")
    command = [sys.executable, str(Path(__file__).with_name("peers.py")), "spaCy"]
    with ThreadPoolExecutor(CORES) as pool:
        runs = list(pool.map(lambda p: timed(command, p, p.with_suffix(".conllu")), shares))
    return sum(run.seconds for run in runs) / CORES  # the mean, as if the shares were equal


if __name__ == "__main__":
    (folder := Path(sys.argv[1])).mkdir()
    (corpus := folder / "documents.jsonl").write_text("".join(wikipedia(2, WORDS)))
    started = time.monotonic()
    subprocess.run([*LEXKIN, "run", corpus, "--out", folder / "workspace"], check=True)
    ours, theirs = time.monotonic() - started, spacy_seconds(corpus)
    table(
        ["lexkin, s", "spaCy, s", "ratio"], [[round(ours), round(theirs), f"{theirs / ours:.2f}"]]
    )
