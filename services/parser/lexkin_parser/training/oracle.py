"""Learn the shift-reduce oracle from the treebank's moves, over the finished network."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
import torch

from lexkin_parser.network.context import ContextScorer
from lexkin_parser.shift_reduce import machine
from lexkin_parser.shift_reduce.decoder import StoredOracle, head_shares
from lexkin_shared.arrays.codec import save
from lexkin_shared.arrays.columns import offsets_of
from lexkin_shared.linguistics.projectivity import is_projective
from lexkin_shared.payloads.batching import packed
from lexkin_shared.payloads.chart import AnalysedChart
from lexkin_shared.treebanks.conllu import ConlluSentence

UNITS, STEPS, BATCH = 32, 3000, 512
MAX_SENTENCES = 6000
# The network knows the treebank by heart. With parts of its vectors hidden, it errs as on new text.
HIDDEN_SHARE = 0.45


def train_oracle(
    treebank: list[ConlluSentence],
    chart_of: Callable[[list[ConlluSentence]], AnalysedChart],
    scorer: ContextScorer,
    seed: int,
    out: Path,
) -> None:
    random, shown = np.random.default_rng(seed), []
    usable = [s for s in treebank if is_projective([word.head or 0 for word in s.words])]
    usable = usable[:: len(usable) // MAX_SENTENCES + 1]
    for batch in packed(usable, lambda sentence: len(sentence.text)):
        context = scorer.read(chart_of(batch))
        bounds, words = offsets_of([len(s.words) for s in batch]), context.candidates
        vectors = context.word_vectors(np.arange(bounds[-1]))
        mask = (random.random(vectors.head.shape) >= HIDDEN_SHARE) / (1 - HIDDEN_SHARE)
        vectors = replace(vectors, head=vectors.head * mask.astype(np.float32))
        atoms = words.option_first[words.word_option]
        for sentence, shares in zip(
            batch, head_shares(vectors, atoms, bounds, scorer.layers), strict=True
        ):
            heads = np.array([(word.head or 0) - 1 for word in sentence.words], np.int32)
            shown.append(machine.lessons(shares, heads))

    torch.manual_seed(seed)
    hidden, output = torch.nn.Linear(machine.FEATURES, UNITS), torch.nn.Linear(UNITS, 3, bias=False)
    if any(len(moves) for _, moves, _ in shown):
        _fit(
            hidden, output, *(torch.from_numpy(np.concatenate(c)) for c in zip(*shown, strict=True))
        )
    first = torch.cat([hidden.weight.T, hidden.bias[None]]).detach().numpy()
    save(StoredOracle(first, output.weight.T.detach().numpy()), out / machine.FILE)


def _fit(hidden: torch.nn.Linear, output: torch.nn.Linear, *lessons: torch.Tensor) -> None:
    features, moves, is_deep = lessons
    barred = torch.zeros(len(moves), 3)
    barred[~is_deep, machine.RIGHT] = -1e4
    optimizer = torch.optim.Adam([*hidden.parameters(), *output.parameters()])
    for step in range(STEPS):
        optimizer.param_groups[0]["lr"] = 0.01 * (1 - step / STEPS)
        rows = torch.randint(len(moves), (BATCH,))
        scores = output(torch.relu(hidden(features[rows]))) + barred[rows]
        optimizer.zero_grad()
        torch.autograd.backward(torch.nn.functional.cross_entropy(scores, moves[rows]))
        optimizer.step()
