"""What each EM round does to gold trees: python bench/feedback.py WORKSPACE [options]

The rounds are run again in this process over the workspace's stored forests, so that every version
of the weights can be scored, with the gold sentences outside the corpus or inside it.
"""

import argparse
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path

from setting import DATA, table  # isort: skip (it limits NumPy's threads)

import numpy as np

from lexkin.inprocess.pipeline import Pipeline
from lexkin_parser.decoding.chart import decode
from lexkin_parser.e_step import expect
from lexkin_parser.feedback.association import LAMBDAS, features
from lexkin_parser.training.calibration import gold_heads, node_words, right_arcs
from lexkin_semantics.rounds import m_step, summing
from lexkin_semantics.store.database import Resources
from lexkin_semantics.store.workspace import Run, Workspace
from lexkin_shared.arrays.columns import Flags, Floats, Ints, offsets_of, owners
from lexkin_shared.payloads.expected_counts import Posteriors
from lexkin_shared.payloads.forest import Forest
from lexkin_shared.payloads.stored_forest import unpack
from lexkin_shared.payloads.weights import Weights
from lexkin_shared.settings.model import Model
from lexkin_shared.treebanks.conllu import read_treebank

TREEBANKS = {"GUM": "en_gum-ud-dev", "EWT-test": "en_ewt-ud-test", "EWT": "en_ewt-ud-dev"}
RESAMPLES = 2000


@dataclass(frozen=True)
class Gold:
    forest: Forest  # over the gold words
    right: Flags  # by arc
    sentence: Ints  # by word
    is_phrase: Flags  # by word: it heads a prepositional phrase

    @classmethod
    def load(cls, pipeline: Pipeline, name: str) -> "Gold":
        sentences = read_treebank(DATA / "ud" / f"{name}.conllu")
        words, heads = [w for s in sentences for w in s.words], gold_heads(sentences)
        is_phrase = np.zeros(len(words), np.bool_)
        is_phrase[heads[[w.relation == "case" and w.upos == "ADP" for w in words]]] = True
        is_phrase &= [w.relation.partition(":")[0] in ("obl", "nmod") for w in words]
        forest = pipeline.parser.forest(pipeline.chart_of_words(sentences))
        sentence = owners(offsets_of([len(s.words) for s in sentences]))
        return cls(forest, right_arcs(forest, sentences), sentence, is_phrase)

    def attached(self, scores: Floats) -> Flags:
        """By word: whether its head is right."""
        best = decode(self.forest, scores, only_best=True).best
        words = node_words(self.forest)[self.forest.arc_dependent[best & self.right]]
        return np.isin(np.arange(len(self.sentence)), words)

    def compared(self, before: Flags, after: Flags) -> list[str]:
        """UAS and its gain, then the errors in phrases and their change; by paired bootstrap."""
        columns = (
            np.ones(len(before)),
            before,
            after,
            ~before & self.is_phrase,
            ~after & self.is_phrase,
        )
        sums = np.column_stack([np.bincount(self.sentence, column) for column in columns])
        draws = np.random.default_rng(0).multinomial(
            len(sums), np.full(len(sums), 1 / len(sums)), RESAMPLES
        )
        words, old, new, old_errors, errors = np.vstack([sums.sum(axis=0), draws @ sums]).T

        def interval(values: Floats, decimals: int) -> str:
            shown = [
                f"{x:+.{decimals}f}" for x in (values[0], *np.percentile(values[1:], [2.5, 97.5]))
            ]
            return "{} ({} to {})".format(*shown) if values.any() else ""

        gain, change = 100 * (new - old) / words, 100 * (errors / old_errors - 1)
        return [
            f"{100 * after.mean():.2f}",
            interval(gain, 2),
            f"{errors[0]:.0f}",
            interval(change, 1),
        ]


def versions(
    pipeline: Pipeline, forests: dict[str, Callable[[], Forest]], run: Run, rounds: int
) -> Iterator[Weights]:
    rescorer, weights, batches = pipeline.parser.rescorer, None, list(forests)
    for number in range(rounds):
        m_step.prepare(run, number)
        for batch, forest in forests.items():
            before = m_step.read_e_step(run, number - 1, batch).posteriors if number else None
            m_step.keep(run, number, batch, expect(rescorer, forest(), weights, before), {})
        shards: list[str] = []
        for name in m_step.tables_of(number):
            for shard in chain.from_iterable(
                summing.levels(run, number, name, batches, Resources())
            ):
                summing.sum_shard(run, number, shard)
                if shard.is_last:
                    shards.append(shard.item)
        m_step.seal(run, number, shards, batches, rescorer.grammar)
        yield (weights := Weights.open(run.weights(number + 1)))


def report(
    pipeline: Pipeline,
    golds: dict[str, Gold],
    stages: Iterator[tuple[str, Weights, dict[str, Posteriors]]],
) -> Iterator[list[object]]:
    rescorer = pipeline.parser.rescorer
    plain = {name: rescorer.scores(gold.forest).total for name, gold in golds.items()}
    before = {name: gold.attached(plain[name]) for name, gold in golds.items()}

    def row(label: str, scores: dict[str, Floats]) -> list[object]:
        gum, *ewt = (
            gold.compared(before[name], gold.attached(scores[name])) for name, gold in golds.items()
        )
        return [label, *gum, *ewt[0][:2], *ewt[1][:2]]

    yield row("no feedback", plain)
    for index, (label, weights, posteriors) in enumerate(stages):
        if not index:
            nearness = {}
            for name, gold in golds.items():
                arcs = np.arange(len(gold.right))
                found = features(
                    gold.forest, rescorer.lexemes(gold.forest), arcs, weights, posteriors.get(name)
                )
                nearness[name] = plain[name] + LAMBDAS["window"] * found["window"]
            yield row("window counts only", nearness)
        yield row(
            label,
            {
                n: rescorer.scores(g.forest, weights, posteriors.get(n)).total
                for n, g in golds.items()
            },
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workspace", type=Path)
    parser.add_argument(
        "--rounds", type=int, default=4, help="0 scores only the workspace's own weights"
    )
    parser.add_argument("--batches", type=int, help="use this many, spread over the corpus")
    parser.add_argument(
        "--inside", action="store_true", help="add the gold sentences to the corpus"
    )
    options = parser.parse_args()
    pipeline, workspace = Pipeline(Model.open(), options.workspace), Workspace(options.workspace)
    golds = {name: Gold.load(pipeline, treebank) for name, treebank in TREEBANKS.items()}
    finished = workspace.finished()
    paths = [workspace.forest(finished.forest_key, batch.name) for batch in finished.batches]
    chosen = np.linspace(0, len(paths) - 1, options.batches or len(paths)).astype(int)
    forests: dict[str, Callable[[], Forest]] = {
        paths[i].stem: partial(_stored, paths[i]) for i in chosen
    }
    inside = list(golds) if options.inside else []
    forests |= {name: partial(getattr, golds[name], "forest") for name in inside}

    def stages(run: Run) -> Iterator[tuple[str, Weights, dict[str, Posteriors]]]:
        for number, weights in enumerate(versions(pipeline, forests, run, options.rounds)):
            yield (
                f"round {number + 1}",
                weights,
                {n: m_step.read_e_step(run, number, n).posteriors for n in inside},
            )
        if not options.rounds and pipeline.weights:
            yield "the workspace's weights", pipeline.weights, {}

    with tempfile.TemporaryDirectory() as scratch:
        header = ["", "GUM dev UAS", "gain", "errors in PPs", "change, %"]
        header += ["EWT test UAS", "gain", "EWT dev UAS", "gain"]
        table(header, report(pipeline, golds, stages(Run(Path(scratch)))))


def _stored(path: Path) -> Forest:
    return unpack(path.read_bytes())


if __name__ == "__main__":
    main()
