"""What adding 1% costs, and how it differs from a full run: python bench/additions.py FOLDER

FOLDER gets a workspace of 8 million words of Wikipedia. `--redo-rounds` then gives the full run.
"""

import subprocess
import sys
import time
from pathlib import Path

from setting import LEXKIN, records, table, wikipedia

from lexkin import Thesaurus
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.workspace import Workspace

WORDS, SHARE, TOP = 8_000_000, 0.01, 1000


def step(name: str, folder: Path, *arguments: str | Path) -> list[object]:
    started = time.monotonic()
    subprocess.run([*LEXKIN, *arguments], check=True)
    seconds, size = time.monotonic() - started, sum(p.stat().st_size for p in folder.rglob("*"))
    return [name, f"{seconds:.0f}", f"{size / Workspace(folder).finished().words:.0f}"]


def answers(folder: Path, old_batches: int) -> dict[str, set[object]]:
    thesaurus, finished = Thesaurus(folder), Workspace(folder).finished()
    run, out = Workspace(folder).run(finished.run), folder.with_name("relations.tsv")
    thesaurus.export("relations", out)
    words = thesaurus.keywords(TOP // 5)
    new = (
        read_table(run.trees(batch.name)).to_pylist() for batch in finished.batches[old_batches:]
    )
    return {
        "The new text's heads": {
            (word["document"], word["start"], word["head"]) for batch in new for word in batch
        },
        f"The best {TOP:,} terms": {term.term for term in thesaurus.terms(TOP)},
        "Relations": {(row["term"], row["relation"], row["other"]) for row in records(out)},
        "Ten neighbours of 200 keywords": {
            (word.key, near.key) for word in words for near in thesaurus.similar(word.key, 10)
        },
    }


if __name__ == "__main__":
    (scratch := Path(sys.argv[1])).mkdir(exist_ok=True)
    first, more = scratch / "first.jsonl", scratch / "more.jsonl"
    first.write_text("".join(wikipedia(1, WORDS)))
    more.write_text("".join(wikipedia(2, SHARE * WORDS)))
    out = scratch / "workspace"
    rows = [step("Building", out, "run", first, "--out", out)]
    before = len(Workspace(out).finished().batches)
    rows.append(step("Adding 1%", out, "run", more, "--out", out))
    kept = answers(out, before)
    rows.append(step("`--redo-rounds`", out, "run", "--redo-rounds", "--out", out))
    redone = answers(out, before)
    table(["", "seconds", "bytes a token"], rows)
    table(
        ["", "of the full run's, shared"],
        ([name, f"{len(kept[name] & full) / len(full):.1%}"] for name, full in redone.items()),
    )
