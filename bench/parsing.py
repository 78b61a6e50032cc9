"""Accuracy and speed beside spaCy and UDPipe: python bench/parsing.py [--no-peers]"""

import gzip
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from setting import DATA, LEXKIN, table, timed

from lexkin_shared.treebanks.conllu import read_treebank
from lexkin_shared.treebanks.gold import GoldText

MEASURES = ("Words", "Sentences", "UPOS", "UFeats", "Lemmas", "LAS")
WORDS = 400_000


def wikipedia(path: Path, wanted: int) -> int:
    words = 0
    with gzip.open(DATA / "raw" / "wikipedia-2.jsonl.gz", "rt") as lines, path.open("w") as out:
        for text in (json.loads(line)["text"] for line in lines):
            out.write(text + "\n\n")
            if (words := words + len(text.split())) >= wanted:
                break
    return words


def scores(command: list[str], gold: Path, scratch: Path) -> dict[str, str]:
    text, out = scratch / "gold.txt", scratch / "out.conllu"
    text.write_text(GoldText.of(read_treebank(gold)).source.joined, encoding="utf-8")
    timed(command, text, out)
    report = subprocess.check_output(
        [Path(sys.executable).with_name("udeval"), "-v", gold, out], text=True
    )
    rows = [line.split("|") for line in report.splitlines()[2:]]
    return {row[0].strip(): f"{float(row[3]):.1f}" for row in rows}


def systems(scratch: Path) -> Iterator[list[object]]:
    words = wikipedia(scratch / "wiki.txt", WORDS)
    commands = {"lexkin": [*LEXKIN, "parse"]}
    if "--no-peers" not in sys.argv:
        commands |= {
            name: [sys.executable, str(Path(__file__).with_name("peers.py")), name]
            for name in ("spaCy", "UDPipe")
        }
    for name, command in commands.items():
        on_test, on_gum = (
            scores(command, DATA / "ud" / f"{name}.conllu", scratch)
            for name in ("en_ewt-ud-test", "en_gum-ud-dev")
        )
        run = timed(command, scratch / "wiki.txt", scratch / "out.conllu")
        yield [
            name,
            *(on_test[m] for m in MEASURES),
            on_gum["LAS"],
            f"{words / run.seconds:,.0f}",
            f"{run.megabytes:.0f}",
        ]


def growth(scratch: Path) -> Iterator[list[object]]:
    text, out = scratch / "text.txt", scratch / "out.conllu"
    text.write_text("Hello.\n")
    for name, arguments in (("`--help`", ["--help"]), ("`parse`, 1 word", ["parse"])):
        run = timed([*LEXKIN, *arguments], text, out)
        yield [name, f"{run.seconds:.2f}", f"{run.megabytes:.0f}"]
    for wanted in (WORDS // 4, 10 * WORDS // 4):
        words, run = wikipedia(text, wanted), timed([*LEXKIN, "parse"], text, out)
        yield [f"`parse`, {words:,} words", f"{run.seconds:.1f}", f"{run.megabytes:.0f}"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        table(["", *MEASURES, "GUM dev LAS", "words/s", "MB"], systems(Path(folder)))
        table(["", "seconds", "MB"], growth(Path(folder)))
