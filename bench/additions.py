"""What a change costs, and how it differs from a full run: python bench/additions.py FOLDER

FOLDER gets a workspace of 8 million words of Wikipedia. Three times a document is added and one
of the first is removed. Then 1% is added, and `--redo-rounds` gives the full run.
"""

import json
import statistics
import subprocess
import sys
import time
from pathlib import Path

from setting import LEXKIN, records, table, wikipedia

from lexkin import Thesaurus
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.workspace import Workspace

WORDS, SHARE, TOP, TIMES = 8_000_000, 0.01, 1000, 3


def step(folder: Path, *arguments: str | Path) -> tuple[float, float]:
    """The command's seconds, and the bytes a token after it."""
    started = time.monotonic()
    subprocess.run([*LEXKIN, *arguments], check=True)
    seconds, size = time.monotonic() - started, sum(p.stat().st_size for p in folder.rglob("*"))
    return seconds, size / Workspace(folder).finished().words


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
    old, new = list(wikipedia(1, WORDS)), list(wikipedia(2, SHARE * WORDS))
    first.write_text("".join(old))
    out = scratch / "workspace"
    steps = {"Building": [step(out, "run", first, "--out", out)]}
    for number in range(TIMES):
        more.write_text(new.pop())
        steps.setdefault("Adding a document", []).append(step(out, "run", more, "--out", out))
        gone = str(json.loads(old[len(old) * (number + 1) // (TIMES + 1)])["id"])
        steps.setdefault("Removing a document", []).append(step(out, "remove", out, gone))
    before = len(Workspace(out).finished().batches)
    more.write_text("".join(new))
    steps["Adding 1%"] = [step(out, "run", more, "--out", out)]
    kept = answers(out, before)
    steps["`--redo-rounds`"] = [step(out, "run", "--redo-rounds", "--out", out)]
    redone = answers(out, before)
    build = steps["Building"][0][0]
    table(
        ["", "seconds", "the median, of the build", "bytes a token"],
        (
            [
                name,
                ", ".join(f"{seconds:.1f}" for seconds, _ in runs),
                f"{statistics.median(seconds for seconds, _ in runs) / build:.1%}",
                f"{runs[-1][1]:.0f}",
            ]
            for name, runs in steps.items()
        ),
    )
    table(
        ["", "of the full run's, shared"],
        ([name, f"{len(kept[name] & full) / len(full):.1%}"] for name, full in redone.items()),
    )
