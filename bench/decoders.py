"""The decoders and the pruning setting: python bench/decoders.py

LAS is from the raw text of EWT dev and GUM dev. Speed is in processor time, from text to trees.
"""

import time
from collections.abc import Iterator
from unittest import mock

import numpy as np
from setting import DATA, table

from lexkin.allocator import keep_freed_memory
from lexkin.evaluation.parsing import evaluate
from lexkin.pipeline import Pipeline
from lexkin_parser import attachment
from lexkin_shared.chart import Texts
from lexkin_shared.choices import Layout
from lexkin_shared.gold import GoldText
from lexkin_shared.model import Model
from lexkin_shared.parsing import Choices
from lexkin_shared.treebank import read_treebank
from lexkin_tokenizer import separators

EWT, GUM = (read_treebank(DATA / "ud" / f"en_{name}-ud-dev.conllu") for name in ("ewt", "gum"))
SHIFT_REDUCE = {"decoder": "shift-reduce"}
SETTINGS: list[Choices] = [
    {},
    *({"prune": prune} for prune in (0.0001, 0.1, 0.5)),
    {"min_risk": True},
    {"decoder": "mst"},
    *({**SHIFT_REDUCE, "grammar_weight": weight} for weight in (0, 1, 5, 20)),
    {**SHIFT_REDUCE, "beam": 8},
]


def row(choices: Choices) -> list[object]:
    stages = Pipeline(Model.open(), choices=choices)
    scores = [evaluate(stages, gold, Layout.TEXT)["LAS"] for gold in (EWT, GUM)]
    seconds = []
    for _ in range(2):
        started, chart = time.process_time(), stages.chart(GoldText.of(EWT).source)
        trees = stages.trees(chart)
        seconds.append(time.process_time() - started)
    forest, rescorer = stages.parser.forest(chart), stages.parser.rescorer
    seen = rescorer.grammar.counts.ravel()[rescorer.rules_of(forest)[forest.arc_first]] > 0
    name = " ".join(f"--{key.replace('_', '-')} {value}" for key, value in choices.items())
    speed, size = len(trees.head) / min(seconds), len(forest.arc_head) / len(trees.head)
    return [name, *scores, f"{speed:,.0f}", f"{size:.1f}", f"{seen.mean():.2%}"]


def overlong() -> Iterator[list[object]]:
    """No gold sentence reaches the real limits, so the longest ones meet lower ones."""
    long = [sentence for sentence in EWT + GUM if len(sentence.words) > 48]
    words = sum(len(sentence.words) for sentence in long)
    for name, chart, whole in (("chart", 256, 256), ("split", 256, 48), ("shift-reduce", 48, 256)):
        with (
            mock.patch.multiple(separators, CHART_SPAN=whole, MAX_SPAN=whole),
            mock.patch.object(attachment, "CHART_SPAN", chart),
        ):
            yield [
                name,
                len(long),
                words,
                evaluate(Pipeline(Model.open()), long, Layout.CONLLU)["LAS"],
            ]


def growth() -> Iterator[list[object]]:
    """Microseconds a word after the network has run, by the length of the sentences."""
    forms = [word.form for sentence in GUM for word in sentence.words if word.form.isalpha()]
    for name, choices in (("chart", {}), ("shift-reduce", SHIFT_REDUCE)):
        stages, costs = Pipeline(Model.open(), choices=choices), []
        for size in (16, 64, 128, 250):
            lines = "\n".join(map(" ".join, np.reshape(forms[: 8000 // size * size], (-1, size))))
            chart = stages.chart(Texts.of(lines), lines=True)
            context, _ = stages.parser.scorer.read(chart), stages.trees(chart)
            started = time.process_time()
            stages.parser.rescorer.trees(stages.parser.unpruned(chart, context))
            costs.append(f"{(time.process_time() - started) / 8000 * 1e6:.0f}")
        yield [name, *costs]


if __name__ == "__main__":
    keep_freed_memory()
    table(["", "EWT", "GUM", "words/s", "arcs a word", "seen rules"], map(row, SETTINGS))
    table(["", "sentences", "words", "LAS"], overlong())
    table(["µs a word", "16", "64", "128", "250"], growth())
