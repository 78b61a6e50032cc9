"""The training loop: seeded, and resumed from its last checkpoint."""

import os
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch

from lexkin_parser.training.examples import Example
from lexkin_parser.training.network import Network

WEIGHT_DECAY, MAX_GRADIENT = 0.03, 3.0
STEPS = 130  # in an epoch, within the limits of a batch's size
CHECKPOINT_SECONDS = 300  # within an epoch; there is one after each too


@dataclass(frozen=True)
class Rates:
    own: float  # for the weights that start at random
    pretrained: float
    warm_up: float  # the share of the training over which the rates rise; then they fall to zero
    batch_atoms: tuple[int, int]  # a small treebank gets smaller batches, and so more updates


FOR_LSTM = Rates(own=3e-3, pretrained=0.0, warm_up=0.01, batch_atoms=(300, 800))
FOR_TRANSFORMER = Rates(own=2e-3, pretrained=1.2e-4, warm_up=0.05, batch_atoms=(300, 440))


@dataclass(frozen=True)
class Schedule:
    epochs: int
    seed: int
    checkpoint: Path
    signature: str  # of the data and the settings: another run's checkpoint is not resumed


def fit(
    network: Network,
    train: list[Example],
    dev: list[Example],
    schedule: Schedule,
    report: Callable[[str], None],
) -> None:
    """Train the network in place. A transformer runs on a GPU if there is one."""
    # Room for the kernels of every shape of batch, or compiling them takes half the time.
    os.environ.setdefault("ONEDNN_PRIMITIVE_CACHE_CAPACITY", "16384")
    rates = FOR_TRANSFORMER if network.transformer else FOR_LSTM
    optimizer = _optimizer(network, rates)
    done, skipped = _resume(network, optimizer, schedule)
    if done or skipped:
        report(f"resuming after epoch {done}" + f" and {skipped} batches" * bool(skipped))
    size = int(np.clip(sum(len(example.atom_ids) for example in train) / STEPS, *rates.batch_atoms))
    for epoch in range(done, schedule.epochs):
        started = saved = time.monotonic()
        batches = _batches(train, size, np.random.default_rng([schedule.seed, epoch]))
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
            _update(network, optimizer, batches[step], size)
        _save(network, optimizer, schedule, epoch + 1, 0)
        seconds = time.monotonic() - started
        report(
            f"epoch {epoch + 1}/{schedule.epochs}, {seconds:.0f} s: {_on_dev(network, dev, size)}"
        )
    network.eval()


def _optimizer(network: Network, rates: Rates) -> torch.optim.Optimizer:
    pretrained: list[torch.nn.Parameter] = []
    if network.transformer:
        encoder = network.transformer.pretrained.to("cuda" if torch.cuda.is_available() else "cpu")
        pretrained = list(encoder.parameters())
    taken = set(map(id, pretrained))
    groups = [
        {"params": [p for p in network.parameters() if id(p) not in taken], "peak": rates.own},
        {"params": [p for p in pretrained if p.requires_grad], "peak": rates.pretrained},
    ]
    return torch.optim.AdamW(groups, betas=(0.9, 0.95), weight_decay=WEIGHT_DECAY, fused=True)


def _update(
    network: Network, optimizer: torch.optim.Optimizer, batch: list[Example], size: int
) -> None:
    losses = network.losses(batch)
    del losses["right"]
    optimizer.zero_grad()
    torch.autograd.backward(torch.stack(list(losses.values())).sum() / size)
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
