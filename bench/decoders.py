"""The decoders and the pruning setting: python bench/decoders.py [--no-speed]

LAS is from the raw text of EWT dev and GUM dev. Speed is in processor time, from text to trees.
"""

import sys
import time
from collections.abc import Iterator
from itertools import product
from unittest import mock

import numpy as np
from setting import DATA, table

from lexkin.cluster.allocator import keep_freed_memory
from lexkin.evaluation.parsing import evaluate
from lexkin.inprocess.pipeline import Pipeline
from lexkin_parser.forest import attachment
from lexkin_shared.payloads.chart import Texts
from lexkin_shared.settings.choices import Layout
from lexkin_shared.settings.model import Model
from lexkin_shared.settings.parsing import Choices
from lexkin_shared.treebanks.conllu import read_treebank
from lexkin_shared.treebanks.gold import GoldText
from lexkin_tokenizer.automata import separators

EWT, GUM = (read_treebank(DATA / "ud" / f"en_{name}-ud-dev.conllu") for name in ("ewt", "gum"))
TURNS = 8
SHIFT_REDUCE = {"decoder": "shift-reduce"}
SETTINGS: list[Choices] = [
    {},
    *({"prune": prune} for prune in (0.0001, 0.1, 0.5)),
    {"min_risk": True},
    {"decoder": "mst"},
    *({**SHIFT_REDUCE, "grammar_weight": weight} for weight in (0, 1, 5, 20)),
    {**SHIFT_REDUCE, "beam": 8},
]


def flags(choices: Choices) -> str:
    return " ".join(f"--{key.replace('_', '-')} {value}" for key, value in choices.items())


def speeds(pipelines: list[Pipeline]) -> list[float]:
    """Beside the first. They take turns, since the machine's speed drifts."""
    source, seconds = GoldText.of(EWT).source, np.zeros((TURNS, len(pipelines)))
    for turn, (number, stages) in product(range(TURNS), enumerate(pipelines)):
        started = time.process_time()
        stages.trees(stages.chart(source))
        seconds[turn, number] = time.process_time() - started
    return list(np.median(seconds[1:, :1] / seconds[1:], axis=0))


def row(choices: Choices, stages: Pipeline) -> list[object]:
    scores = [evaluate(stages, gold, Layout.TEXT)["LAS"] for gold in (EWT, GUM)]
    chart = stages.chart(GoldText.of(EWT).source)
    forest, rescorer = stages.parser.forest(chart), stages.parser.rescorer
    seen = rescorer.grammar.counts.ravel()[rescorer.rules_of(forest)[forest.arc_first]] > 0
    size = len(forest.arc_head) / len(stages.trees(chart).head)
    return [flags(choices), *scores, f"{size:.1f}", f"{seen.mean():.2%}"]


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
        for size in (16, 64, 250, 1000):
            lines = "\n".join(map(" ".join, np.reshape(forms[: 8000 // size * size], (-1, size))))
            chart = stages.chart(Texts.of(lines), lines=True)
            context, _ = stages.parser.scorer.read(chart), stages.trees(chart)
            started = time.process_time()
            stages.parser.rescorer.trees(stages.parser.unpruned(chart, context))
            costs.append(f"{(time.process_time() - started) / 8000 * 1e6:.0f}")
        yield [name, *costs]


if __name__ == "__main__":
    keep_freed_memory()
    every = [Pipeline(Model.open(), choices=choices) for choices in SETTINGS]
    table(["", "EWT", "GUM", "arcs a word", "seen rules"], map(row, SETTINGS, every))
    table(["", "sentences", "words", "LAS"], overlong())
    if "--no-speed" not in sys.argv:
        ratios = (f"{ratio:.2f}" for ratio in speeds(every))
        table(["", "speed"], zip(map(flags, SETTINGS), ratios, strict=True))
        table(["µs a word", "16", "64", "250", "1000"], growth())
