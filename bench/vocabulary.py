"""Import 50,000 concepts or 12,000 decisions, and time the questions with and without them.

python bench/vocabulary.py FOLDER
"""

import json
import random
import resource
import shutil
import subprocess
import sys
import time
from pathlib import Path

from setting import LEXKIN, built, table

CONCEPTS, DECISIONS, REPEATS = 50_000, 12_000, 7
QUESTIONS = ("terms", "concepts", "entry inflation", "similar price", "sketch price", "search tax")


def seconds(*arguments: str | Path) -> tuple[float, float]:
    """Of the clock, and of the processor."""

    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    started, before = time.monotonic(), used()
    subprocess.run([*LEXKIN, *arguments], check=True, capture_output=True)
    return time.monotonic() - started, used() - before


def labels(workspace: Path, count: int) -> list[str]:
    """All the corpus's terms, and then made-up phrases of its words."""
    command = [*LEXKIN, "terms", workspace, "--top", str(count), "--json"]
    found = dict.fromkeys(term["term"] for term in json.loads(subprocess.check_output(command)))
    words, chance = [term for term in found if term.isalpha()], random.Random(1)
    while len(found) < count:
        found[" ".join(chance.sample(words, chance.randint(2, 3)))] = None
    return list(found)


def turtle(names: list[str]) -> str:
    """Each concept has two names, a definition and a parent."""
    lines = [
        "@prefix : <http://example.org/> . @prefix s: <http://www.w3.org/2004/02/skos/core#> ."
    ]
    for number, (first, second) in enumerate(zip(names, names[CONCEPTS:], strict=False)):
        parent = f"; s:broader :c{CONCEPTS - 1 - (CONCEPTS - 1 - number) // 8}" * (
            number < CONCEPTS - 1
        )
        lines.append(
            f":c{number} a s:Concept ; s:prefLabel {json.dumps(first)}@en ; "
            f's:altLabel {json.dumps(second)}@en ; s:definition "Concept {number}."@en {parent} .'
        )
    return "\n".join(lines)


def main(folder: Path) -> None:
    plain = built("thesauri/economics", folder)
    names = labels(plain, 2 * CONCEPTS)
    (folder / "large.ttl").write_text(turtle(names), encoding="utf-8")
    verdicts = (
        f"{('accept', 'reject')[n % 2]}\t{name}\n" for n, name in enumerate(names[:DECISIONS])
    )
    (folder / "decisions.tsv").write_text(
        "".join(["decision\tterm\n", *verdicts]), encoding="utf-8"
    )
    workspaces, rows = [plain], []
    for command, file in (("import", "large.ttl"), ("review", "decisions.tsv")):
        shutil.rmtree(copy := folder / command, ignore_errors=True)
        workspaces.append(shutil.copytree(plain, copy))
        rows.append([command, *(f"{s:.1f}" for s in seconds(command, copy, folder / file))])
    table(["", "seconds", "of the processor"], rows)

    def timed(question: str) -> list[str]:
        command, *rest = question.split()
        runs = [[seconds(command, w, *rest)[1] for w in workspaces] for _ in range(REPEATS)]
        alone, *others = map(min, zip(*runs, strict=True))
        return [f"`{question}`", f"{alone:.2f} s", *(f"{other / alone:.2f}×" for other in others)]

    table(
        ["", "alone", f"{CONCEPTS:,} concepts", f"{DECISIONS:,} decisions"], map(timed, QUESTIONS)
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
