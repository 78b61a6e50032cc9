"""The training loop: seeded, and resumed from its last checkpoint."""

import os
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass
from itertools import chain, pairwise
from pathlib import Path

import numpy as np
import torch

from lexkin_parser.training.examples import Example
from lexkin_parser.training.network import Network
from lexkin_shared.arrays.columns import offsets_of

WEIGHT_DECAY, MAX_GRADIENT = 0.03, 3.0
STEPS = 130  # in an epoch, within the limits of a batch's size
MIN_SHARD = 150  # atoms
CHECKPOINT_SECONDS = 300  # within an epoch; there is one after each too

Gradient = list[tuple[torch.Tensor, torch.Tensor]]  # each parameter with its own


@dataclass(frozen=True)
class Rates:
    fresh: float  # for the weights that start at random
    pretrained: float
    warm_up: float  # the share of the training over which the rates rise; then they fall to zero
    batch_atoms: tuple[int, int]  # a small treebank gets smaller batches, and so more updates


FOR_LSTM = Rates(fresh=3e-3, pretrained=0.0, warm_up=0.01, batch_atoms=(300, 800))
FOR_TRANSFORMER = Rates(fresh=2e-3, pretrained=1.2e-4, warm_up=0.05, batch_atoms=(300, 440))
FOR_STUDENT = Rates(fresh=4e-3, pretrained=0.0, warm_up=0.01, batch_atoms=(300, 1600))
TAUGHT_SHARE = (4.0, 0.8)  # a teacher's atoms for each of the treebank's: first epoch, last epoch


@dataclass(frozen=True)
class Schedule:
    epochs: int
    seed: int
    threads: int
    checkpoint: Path
    signature: str  # of the data and the settings: another run's checkpoint is not resumed


def fit(
    network: Network,
    train: list[Example],
    taught: list[Example],
    dev: list[Example],
    schedule: Schedule,
    report: Callable[[str], None],
) -> None:
    """Train the network in place. A transformer runs on a GPU if there is one.

    An epoch has all of `train`, and the next part of `taught`, which a teacher labelled.
    """
    # Room for the kernels of every shape of batch, or compiling them takes half the time.
    os.environ.setdefault("ONEDNN_PRIMITIVE_CACHE_CAPACITY", "16384")
    rates = FOR_TRANSFORMER if network.transformer else FOR_STUDENT if taught else FOR_LSTM
    optimizer = _optimizer(network, rates)
    done, skipped = _resume(network, optimizer, schedule)
    if done or skipped:
        report(f"resuming after epoch {done}" + (f" and {skipped} batches" if skipped else ""))
    size = int(np.clip(_atoms(train) / STEPS, *rates.batch_atoms))
    parts = _parts(taught, _atoms(train), schedule)
    # An LSTM's steps are too small for threads to share, so each takes a part of the batch.
    shards = 1 if network.transformer else max(min(schedule.threads, size // MIN_SHARD), 1)
    torch.set_num_threads(schedule.threads if network.transformer else 1)
    pool = ThreadPoolExecutor(shards, initializer=torch.set_flush_denormal, initargs=(True,))
    for epoch in range(done, schedule.epochs):
        started = saved = time.monotonic()
        batches = _batches(
            train + parts[epoch], size, np.random.default_rng([schedule.seed, epoch])
        )
        network.train()
        for step in range(skipped if epoch == done else 0, len(batches)):
            if time.monotonic() - saved > CHECKPOINT_SECONDS:
                _save(network, optimizer, schedule, epoch, step)
                saved = time.monotonic()
                report(f"epoch {epoch + 1}/{schedule.epochs}: batch {step} of {len(batches)}")
            torch.manual_seed(hash((schedule.seed, epoch, step)))
            progress = (epoch + step / len(batches)) / schedule.epochs
            for group in optimizer.param_groups:
                group["lr"] = group["peak"] * min(1 - progress, (progress + 1e-4) / rates.warm_up)
            _update(network, optimizer, _gradients(network, batches[step], size, shards, pool))
        _save(network, optimizer, schedule, epoch + 1, 0)
        seconds = time.monotonic() - started
        report(
            f"epoch {epoch + 1}/{schedule.epochs}, {seconds:.0f} s: {_on_dev(network, dev, size)}"
        )
    pool.shutdown()
    network.eval()


def _atoms(examples: list[Example]) -> int:
    return sum(len(example.atom_ids) for example in examples)


def _parts(taught: list[Example], gold_atoms: int, schedule: Schedule) -> list[list[Example]]:
    """Each epoch's part of the teacher's examples. They shrink: the treebank has the last word."""
    order = np.random.default_rng(schedule.seed).permutation(len(taught))
    shares = np.linspace(*TAUGHT_SHARE, schedule.epochs) * gold_atoms / max(_atoms(taught), 1)
    bounds = offsets_of(np.round(np.minimum(shares, 1) * len(taught)).astype(np.int32))
    return [[taught[order[at % len(taught)]] for at in range(*part)] for part in pairwise(bounds)]


def _optimizer(network: Network, rates: Rates) -> torch.optim.Optimizer:
    pretrained: list[torch.nn.Parameter] = []
    if network.transformer:
        encoder = network.transformer.pretrained.to("cuda" if torch.cuda.is_available() else "cpu")
        pretrained = list(encoder.parameters())
    taken = set(map(id, pretrained))
    groups = [
        {"params": [p for p in network.parameters() if id(p) not in taken], "peak": rates.fresh},
        {"params": [p for p in pretrained if p.requires_grad], "peak": rates.pretrained},
    ]
    return torch.optim.AdamW(groups, betas=(0.9, 0.95), weight_decay=WEIGHT_DECAY, fused=True)


def _gradients(
    network: Network, batch: list[Example], size: int, shards: int, pool: Executor
) -> list[Gradient]:
    """The gradient of each shard of the batch."""
    parameters = [parameter for parameter in network.parameters() if parameter.requires_grad]

    def of_shard(shard: int, seed: int) -> Gradient:
        losses = network.losses(batch[shard::shards], torch.Generator().manual_seed(seed))
        del losses["right"]
        loss = torch.stack(list(losses.values())).sum() / size
        found = torch.autograd.grad(loss, parameters, allow_unused=True)
        return [
            (p, gradient)
            for p, gradient in zip(parameters, found, strict=True)
            if gradient is not None
        ]

    seeds = torch.randint(1 << 31, (min(shards, len(batch)),)).tolist()
    return list((pool.map if shards > 1 else map)(of_shard, range(len(seeds)), seeds))


def _update(network: Network, optimizer: torch.optim.Optimizer, shards: list[Gradient]) -> None:
    optimizer.zero_grad()
    for parameter, gradient in chain.from_iterable(shards):
        if parameter.grad is not None:
            parameter.grad += gradient
        else:  # the fused optimiser needs each gradient laid out as its parameter is
            parameter.grad = gradient.to_dense().contiguous()
    torch.nn.utils.clip_grad_norm_(network.parameters(), MAX_GRADIENT, foreach=True)
    optimizer.step()


def _save(
    network: Network, optimizer: torch.optim.Optimizer, schedule: Schedule, epochs: int, steps: int
) -> None:
    state = {"network": network.state_dict(), "optimizer": optimizer.state_dict()}
    unfinished = schedule.checkpoint.with_suffix(".tmp")
    torch.save(
        {**state, "epochs": epochs, "steps": steps, "signature": schedule.signature}, unfinished
    )
    unfinished.replace(schedule.checkpoint)


def _resume(
    network: Network, optimizer: torch.optim.Optimizer, schedule: Schedule
) -> tuple[int, int]:
    """Load the checkpoint, and return its finished epochs and the batches done of the next."""
    if not schedule.checkpoint.exists():
        return 0, 0
    state = torch.load(schedule.checkpoint, "cpu", weights_only=True)
    if state["signature"] != schedule.signature:
        return 0, 0
    network.load_state_dict(state["network"])
    optimizer.load_state_dict(state["optimizer"])
    return int(state["epochs"]), int(state["steps"])


def _batches(
    examples: list[Example], size: int, random: np.random.Generator
) -> list[list[Example]]:
    """Batches of spans of about one length, in random order."""
    lengths = np.array([len(example.atom_ids) for example in examples])
    batches: list[list[Example]] = [[]]
    for index in np.argsort(lengths + random.random(len(lengths))):
        if batches[-1] and (len(batches[-1]) + 1) * lengths[index] > size:
            batches.append([])
        batches[-1].append(examples[index])
    return [batches[index] for index in random.permutation(len(batches))]


def _on_dev(network: Network, dev: list[Example], size: int) -> str:
    network.eval()
    totals: Counter[str] = Counter()
    with torch.no_grad():
        for batch in _batches(dev, size, np.random.default_rng(0)):
            totals.update({name: float(value) for name, value in network.losses(batch).items()})
    words = sum(len(example.word_ids) for example in dev)
    right = totals.pop("right")
    losses = ", ".join(f"{name} {total / words:.3f}" for name, total in totals.items())
    return f"greedy dev LAS {100 * right / words:.1f}; dev loss a word: {losses}"
