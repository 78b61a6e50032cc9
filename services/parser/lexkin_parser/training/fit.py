"""The training loop: seeded, and resumed from a checkpoint after each epoch."""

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

LEARNING_RATE, WARM_UP, WEIGHT_DECAY = 0.003, 0.01, 0.03
BATCH_ATOMS = (300, 800)  # a small treebank gets smaller batches, and so more updates
STEPS = 130  # in an epoch, within those limits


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
    # Room for the kernels of every shape of batch, or compiling them takes half the time.
    os.environ.setdefault("ONEDNN_PRIMITIVE_CACHE_CAPACITY", "16384")
    optimizer = torch.optim.AdamW(
        network.parameters(), betas=(0.9, 0.95), weight_decay=WEIGHT_DECAY, fused=True
    )
    done = _resume(network, optimizer, schedule)
    if done:
        report(f"resuming after epoch {done}")
    size = int(np.clip(sum(len(example.atom_ids) for example in train) / STEPS, *BATCH_ATOMS))
    for epoch in range(done, schedule.epochs):
        started = time.monotonic()
        torch.manual_seed(schedule.seed * 1000 + epoch)
        batches = _batches(train, size, np.random.default_rng([schedule.seed, epoch]))
        network.train()
        for step, batch in enumerate(batches):
            progress = (epoch + step / len(batches)) / schedule.epochs
            rate = LEARNING_RATE * min(1 - progress, (progress + 1e-4) / WARM_UP)
            optimizer.param_groups[0]["lr"] = rate
            losses = network.losses(batch)
            del losses["right"]
            optimizer.zero_grad()
            torch.autograd.backward(torch.stack(list(losses.values())).sum() / size)
            torch.nn.utils.clip_grad_norm_(network.parameters(), 3.0, foreach=True)
            optimizer.step()
        state = {"network": network.state_dict(), "optimizer": optimizer.state_dict()}
        unfinished = schedule.checkpoint.with_suffix(".tmp")
        torch.save({**state, "epochs": epoch + 1, "signature": schedule.signature}, unfinished)
        unfinished.replace(schedule.checkpoint)
        figures = _on_dev(network, dev)
        report(
            f"epoch {epoch + 1}/{schedule.epochs}, {time.monotonic() - started:.0f} s: {figures}"
        )
    network.eval()


def _resume(network: Network, optimizer: torch.optim.Optimizer, schedule: Schedule) -> int:
    if not schedule.checkpoint.exists():
        return 0
    state = torch.load(schedule.checkpoint, weights_only=True)
    if state["signature"] != schedule.signature:
        return 0
    network.load_state_dict(state["network"])
    optimizer.load_state_dict(state["optimizer"])
    return int(state["epochs"])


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


def _on_dev(network: Network, dev: list[Example]) -> str:
    network.eval()
    totals: Counter[str] = Counter()
    with torch.no_grad():
        for batch in _batches(dev, max(BATCH_ATOMS), np.random.default_rng(0)):
            totals.update({name: float(value) for name, value in network.losses(batch).items()})
    words = sum(len(example.word_ids) for example in dev)
    right = totals.pop("right")
    losses = ", ".join(f"{name} {total / words:.3f}" for name, total in totals.items())
    return f"greedy dev LAS {100 * right / words:.1f}; dev loss a word: {losses}"
