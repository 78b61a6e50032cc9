"""Accuracy and speed beside spaCy and UDPipe: python bench/parsing.py [--no-peers] [MODEL...]

Each MODEL is a folder, which is measured beside the bundled model.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from statistics import median

from setting import DATA, LEXKIN, table, timed, wikipedia  # isort: skip (it limits NumPy's threads)

import numpy as np

from lexkin.inprocess.pipeline import Pipeline
from lexkin_parser.decoding.chart import decode
from lexkin_parser.training.calibration import node_words, right_arcs
from lexkin_shared.settings.model import Model
from lexkin_shared.treebanks.conllu import read_treebank
from lexkin_shared.treebanks.gold import GoldText

MEASURES = ("Words", "Sentences", "UPOS", "UFeats", "Lemmas", "LAS")
WORDS, PAIRS = 400_000, 5


def raw_text(path: Path, wanted: int) -> int:
    text = "".join(json.loads(line)["text"] + "\n\n" for line in wikipedia(2, wanted))
    path.write_text(text, encoding="utf-8")
    return len(text.split())


def scores(command: list[str], gold: Path, scratch: Path) -> dict[str, str]:
    text, out = scratch / "gold.txt", scratch / "out.conllu"
    text.write_text(GoldText.of(read_treebank(gold)).source.joined, encoding="utf-8")
    timed(command, text, out)
    report = subprocess.check_output(
        [Path(sys.executable).with_name("udeval"), "-v", gold, out], text=True
    )
    rows = [line.split("|") for line in report.splitlines()[2:]]
    return {row[0].strip(): f"{float(row[3]):.1f}" for row in rows}


def commands() -> dict[str, list[str]]:
    found = {"lexkin": [*LEXKIN, "parse"]}
    for model in (name for name in sys.argv[1:] if not name.startswith("--")):
        found[model] = [*LEXKIN, "parse", "--model", model]
    for name in () if "--no-peers" in sys.argv else ("spaCy", "UDPipe"):
        found[name] = [sys.executable, str(Path(__file__).with_name("peers.py")), name]
    return found


def accuracy(scratch: Path) -> Iterator[list[object]]:
    for name, command in commands().items():
        on_test, *others = (
            scores(command, DATA / "ud" / f"{name}.conllu", scratch)
            for name in ("en_ewt-ud-test", "en_gum-ud-dev", "en_ctetex-ud-test")
        )
        yield [name, *(on_test[m] for m in MEASURES), *(found["LAS"] for found in others)]


def speed(scratch: Path) -> Iterator[list[object]]:
    """Runs of lexkin and of spaCy by turns, and then the medians."""
    text, out, named = scratch / "wiki.txt", scratch / "out.conllu", commands()
    words, rows = raw_text(text, WORDS), []
    for pair in range(1, PAIRS + 1):
        ours, theirs = (timed(named[name], text, out) for name in ("lexkin", "spaCy"))
        rates = words / ours.seconds, words / theirs.seconds
        rows.append([*rates, rates[0] / rates[1], ours.megabytes, theirs.megabytes])
        yield [pair, *(f"{figure:,.2f}" for figure in rows[-1])]
    yield ["median", *(f"{median(column):,.2f}" for column in zip(*rows, strict=True))]


def calibration() -> Iterator[list[object]]:
    """How often the arcs of each band of posteriors are right, over GUM dev's words."""
    stages, gold = Pipeline(Model.open()), read_treebank(DATA / "ud" / "en_gum-ud-dev.conllu")
    forest = stages.parser.forest(stages.chart_of_words(gold))
    posterior = decode(forest, stages.parser.rescorer.scores(forest).total).posterior
    word = np.append(node_words(forest), -1)
    pairs = word[forest.arc_dependent].astype(np.int64) << 32 | word[forest.arc_head_node] + 1
    _, first, pair = np.unique(pairs, return_index=True, return_inverse=True)
    share, right = np.bincount(pair, posterior), right_arcs(forest, gold)[first]
    for low, high in pairwise((0, 0.1, 0.3, 0.5, 0.7, 0.9, 1.01)):
        within = (share >= low) & (share < high)
        figures = (f"{100 * column[within].mean():.1f}" for column in (share, right))
        yield [f"{low} to {min(high, 1)}", f"{within.sum():,}", *figures]


def growth(scratch: Path) -> Iterator[list[object]]:
    text, out = scratch / "text.txt", scratch / "out.conllu"
    text.write_text("Hello.\n")
    for name, arguments in (("`--help`", ["--help"]), ("`parse`, 1 word", ["parse"])):
        run = timed([*LEXKIN, *arguments], text, out)
        yield [name, f"{run.seconds:.2f}", f"{run.megabytes:.0f}"]
    for wanted in (WORDS // 4, 10 * WORDS // 4):
        words, run = raw_text(text, wanted), timed([*LEXKIN, "parse"], text, out)
        yield [f"`parse`, {words:,} words", f"{run.seconds:.1f}", f"{run.megabytes:.0f}"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        table(["", *MEASURES, "GUM dev LAS", "CTeTex LAS"], accuracy(Path(folder)))
        table(["posterior", "heads", "mean %", "right %"], calibration())
        if "spaCy" in commands():
            table(["pair", "words/s", "spaCy's", "ratio", "MB", "spaCy's"], speed(Path(folder)))
        table(["", "seconds", "MB"], growth(Path(folder)))
