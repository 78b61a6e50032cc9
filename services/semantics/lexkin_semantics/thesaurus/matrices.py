"""Words by contexts, as sparse counts: dependency contexts, and nearby words."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from pyarrow import parquet
from scipy import sparse

from lexkin_semantics.store.space import NEAR, context_code
from lexkin_shared.arrays.columns import Flags, Floats, Ints, offsets_of
from lexkin_shared.linguistics.tags import CONTENT


@dataclass(frozen=True)
class Counts:
    matrix: sparse.csr_array  # (words, contexts)
    contexts: Ints  # each column's code, ascending


def stored_counts(
    path: Path, column: str, size: int, wanted: Callable[[dict[str, Any]], Flags], most: int
) -> Counts:
    """The wanted rows of `counts.parquet` for the first `size` words: the `most` largest."""
    parts: list[tuple[Ints, Ints, Floats]]
    parts = [(np.zeros(0, np.int32), np.zeros(0, np.int64), np.zeros(0, np.float32))]
    floor = 0.0
    with parquet.ParquetFile(path) as file:
        for group in file.iter_batches(1 << 18, use_threads=False):
            rows = {name: group[name].to_numpy() for name in group.schema.names}
            if rows["word"][0] >= size:
                break
            kept = (rows["word"] < size) & (rows[column] > floor) & wanted(rows)
            codes = context_code(rows["relation"][kept], rows["collocate"][kept])
            parts.append((rows["word"][kept], codes, rows[column][kept].astype(np.float32)))
            if sum(len(part[0]) for part in parts) > most:
                floor = _floor(np.concatenate([part[2] for part in parts]), most)
                parts = [(w[n > floor], c[n > floor], n[n > floor]) for w, c, n in parts]
    contexts = _distinct(np.concatenate([_distinct(codes) for _, codes, _ in parts]))
    columns = np.concatenate(
        [np.searchsorted(contexts, codes).astype(np.int32) for _, codes, _ in parts]
    )
    starts = offsets_of(np.bincount(np.concatenate([part[0] for part in parts]), minlength=size))
    layout = (np.concatenate([part[2] for part in parts]), columns, starts)
    return Counts(sparse.csr_array(layout, (size, len(contexts))), contexts)


def streams(paths: list[Path], keys: list[str]) -> Iterator[Ints]:
    """Each batch's content words in text order, as indexes into `keys`, or -1."""
    ids = {key: index for index, key in enumerate(keys)}
    for path in paths:
        with parquet.ParquetFile(path, read_dictionary=["word"]) as file:
            words = file.read(["word"], use_threads=False)["word"]
        for coded in words.chunks:
            names = coded.dictionary.to_pylist()
            known = np.array([ids.get(name, -1) for name in names], np.int32)
            is_content = np.array([name.rpartition("|")[2] in CONTENT for name in names], np.bool_)
            rows = coded.indices.to_numpy()
            yield known[rows[is_content[rows]]]


def window_counts(batches: Iterable[Ints], size: int, reach: int, most: int) -> Counts:
    """Words within `reach` of each other; the nearer, the more they count.

    Whenever there are more than `most` cells, the smallest are forgotten.
    """
    half = sparse.csr_array((size, size), dtype=np.float32)  # each pair once
    pending: list[tuple[Ints, Ints, Floats]] = []

    def with_pending() -> sparse.csr_array:
        rows, columns, weights = map(np.concatenate, zip(*pending, strict=True))
        pending.clear()
        summed = half + sparse.coo_array((weights, (rows, columns)), half.shape).tocsr()
        if summed.nnz > most // 2:
            summed.data[summed.data <= _floor(summed.data, most // 2)] = 0
            summed.eliminate_zeros()
        return summed

    for words in batches:
        for distance in range(1, reach + 1):
            low, high = (f(words[distance:], words[:-distance]) for f in (np.minimum, np.maximum))
            kept = (low >= 0) & (low != high)
            weight = np.full(kept.sum(), 1 - (distance - 1) / reach, np.float32)
            pending.append((low[kept], high[kept], weight))
        if sum(len(part[0]) for part in pending) > most // 2:
            half = with_pending()
    half = with_pending() if pending else half
    return Counts((half + half.T).tocsr(), context_code(np.full(size, NEAR), np.arange(size)))


def _floor(values: Floats, most: int) -> float:
    """The value above which a little under `most` of them lie."""
    rank = len(values) - most * 9 // 10
    return float(np.partition(values, rank)[rank])


def _distinct(values: Ints) -> Ints:
    ordered = np.sort(values)
    return np.append(ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]])
