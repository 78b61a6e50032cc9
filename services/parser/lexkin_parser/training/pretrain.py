"""Word vectors from raw text, as input for the context scorer.

A word is described by the words one and two places to each side of it, each place apart, and by
its letter case. Such narrow contexts group words by their syntax, which is what a parser needs.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from lexkin_parser.network.features import word_key
from lexkin_shared.arrays.columns import Floats
from lexkin_shared.arrays.ppmi import ppmi
from lexkin_shared.arrays.svd import truncated_svd
from lexkin_shared.payloads.chart import TokenChart

WORDS, CONTEXTS, WIDTH = 56_000, 12_000, 96
MIN_COUNT = 5
_PLACES = (-2, -1, 1, 2)


@dataclass(frozen=True)
class Pretrained:
    words: list[str]
    vectors: Floats  # (words, width), with a mean square of 1 in each row

    @classmethod
    def none(cls) -> "Pretrained":
        return cls([], np.zeros((0, 1), np.float32))


def pretrain(charts: Iterable[TokenChart]) -> Pretrained:
    table: dict[str, int] = {"": 0}  # 0 stands between spans
    streams, capitals = [], []
    for chart in charts:
        ids = [table.setdefault(word_key(form), len(table)) for form in chart.forms]
        capital = np.array([form[0].isupper() for form in chart.forms], np.bool_)
        streams.append(np.insert(np.array(ids, np.int32)[chart.atom_form], chart.spans[1:], 0))
        capitals.append(np.insert(capital[chart.atom_form], chart.spans[1:], False))
    if len(table) == 1:
        return Pretrained.none()
    stream = np.concatenate(streams)
    counts = np.bincount(stream)
    order = np.argsort(-counts, kind="stable")
    size = max(2, min(WORDS, int((counts >= MIN_COUNT).sum())))
    rank = np.argsort(order).astype(np.int32)[stream]

    def block(context: np.ndarray, width: int) -> sparse.csr_array:
        kept = (rank < size) & (context < width)
        ones = np.ones(int(kept.sum()), np.float32)
        return sparse.coo_array((ones, (rank[kept], context[kept])), (size, width)).tocsr()

    case = np.concatenate(capitals) + 2 * (np.roll(stream, 1) == 0).astype(np.int32)
    blocks = [*(block(np.roll(rank, -place), CONTEXTS) for place in _PLACES), block(case, 4)]
    matrix = ppmi(sparse.hstack(blocks, format="csr"), count_power=0.25)
    lengths = np.sqrt(matrix.multiply(matrix).sum(axis=1))
    left, values = truncated_svd(sparse.diags_array(1 / (lengths + 1e-6) ** 0.75) @ matrix, WIDTH)
    vectors = left * values**0.3
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-9
    vectors -= vectors.mean(axis=0)
    vectors /= np.sqrt((vectors**2).mean(axis=1, keepdims=True)) + 1e-9
    words = list(table)
    return Pretrained([words[i] for i in order[:size].tolist()], vectors.astype(np.float32))
