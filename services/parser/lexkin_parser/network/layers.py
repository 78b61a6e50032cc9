"""The context scorer as it is stored: an ONNX graph for the encoder, and arrays for the rest."""

from dataclasses import dataclass

import numpy as np

from lexkin_parser.network.vocabulary import Vocabulary
from lexkin_shared.arrays.columns import Floats, Ints

GRAPH_FILE, LAYERS_FILE = "context.onnx", "context.bin"


@dataclass(frozen=True)
class Table:
    """Rows of small integers, each with its own scale."""

    levels: Ints
    scales: Floats

    @classmethod
    def of(cls, rows: Floats, largest: int) -> "Table":
        scales = (np.abs(rows).max(axis=1) / largest + 1e-12).astype(np.float32)
        return cls(np.round(rows / scales[:, None]).astype(np.int8), scales)

    def rows(self, ids: Ints) -> Floats:
        return self.levels[ids] * self.scales[ids][..., None]


@dataclass(frozen=True)
class Dense:
    weight: Floats  # (inputs, outputs)
    bias: Floats

    def __call__(self, inputs: Floats) -> Floats:
        outputs: Floats = inputs @ self.weight
        outputs += self.bias
        return outputs


@dataclass(frozen=True)
class Layers:
    """The network's arrays outside the encoder. `training.network` shows how these fit together."""

    vocabulary: Vocabulary
    word_parts: list[int]
    cut: int
    features: Table
    pretrained: Table
    from_pretrained: Floats
    spacing: Floats
    from_form: Floats
    kind: Floats
    token: Dense
    boundary: Dense
    biaffine: Dense
    root: Floats
    distance: Floats
    direction: Floats
    relation: Dense
    tag: Dense
    lemma: Dense

    @property
    def state_width(self) -> int:
        """The length of the vector that the encoder gives each atom."""
        return sum(self.word_parts) + 4 * self.cut
