"""Words by contexts, as sparse counts: dependency contexts, and nearby words."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from pyarrow import parquet
from scipy import sparse

from lexkin_semantics.store.space import NEAR, context_code
from lexkin_semantics.store.tree_files import read_columns
from lexkin_semantics.thesaurus.links import keys_of
from lexkin_shared.arrays.columns import Flags, Floats, Ints, offsets_of
from lexkin_shared.linguistics.tags import CONTENT
from lexkin_shared.payloads.batching import packed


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


def streams(paths: list[Path], keys: list[str], gap: int) -> Iterator[Ints]:
    """Each batch's content words in text order, as indexes into `keys`, or -1.

    `gap` more of -1 stand between two pieces of text, so that no window joins two documents.
    """
    ids = {key: index for index, key in enumerate(keys)}
    for path in paths:
        table = read_columns(path, ["piece", "lemma", "upos"])
        rows, names = keys_of(*table.coded("lemma"), *table.coded("upos"))
        is_content = np.array([name.rpartition("|")[2] in CONTENT for name in names], np.bool_)[
            rows
        ]
        words = np.array([ids.get(name, -1) for name in names], np.int32)[rows[is_content]]
        starts = np.flatnonzero(np.diff(table.numbers("piece")[is_content])) + 1
        yield np.insert(words, np.repeat(starts, gap), -1)


def window_counts(
    batches: Callable[[], Iterable[Ints]], size: int, reach: int, most: int
) -> Counts:
    """How often two words are within `reach` of each other; the nearer, the more they count.

    If there are more than `most` cells, the smallest are left out. That is decided on exact sums,
    a stretch of rows at a time, so the order of the batches does not matter.
    """
    half = sparse.csr_array((size, size), dtype=np.int64)  # each pair once
    start = floor = 0
    while start < size:
        rows, start = _window_rows(batches(), range(start, size), reach, most // 2)
        half += rows
        if (surplus := half.nnz - most // 2) > 0:
            floor = max(floor, int(np.partition(half.data, surplus - 1)[surplus - 1]))
        half.data[half.data <= floor] = 0
        half.eliminate_zeros()
    scaled = half.astype(np.float32) / np.float32(reach)
    return Counts((scaled + scaled.T).tocsr(), context_code(np.full(size, NEAR), np.arange(size)))


def _window_rows(
    batches: Iterable[Ints], rows: range, reach: int, most: int
) -> tuple[sparse.csr_array, int]:
    """The exact sums of as many of the rows as fit in `most` cells, and the first row left out."""
    total, stop = sparse.csr_array((rows.stop, rows.stop), dtype=np.int64), rows.stop
    for group in packed(batches, len, most // (2 * reach)):
        pairs = [
            _near(words, distance, range(rows.start, stop))
            for words in group
            for distance in range(1, reach + 1)
        ]
        low, high, distance = map(np.concatenate, zip(*pairs, strict=True))
        total += sparse.coo_array((reach + 1 - distance, (low, high)), total.shape).tocsr()
        if total.nnz > most:
            stop = max(int(np.searchsorted(total.indptr, most, "right")) - 1, rows.start + 1)
            total.data[total.indptr[stop] :] = 0
            total.eliminate_zeros()
    return total, stop


def _near(words: Ints, distance: int, rows: range) -> tuple[Ints, Ints, Ints]:
    """The pairs at this distance whose lower id is among the rows: (lower, higher, distance)."""
    low, high = (f(words[distance:], words[:-distance]) for f in (np.minimum, np.maximum))
    kept = (low >= rows.start) & (low < rows.stop) & (low != high)
    return low[kept], high[kept], np.full(kept.sum(), distance, np.int32)


def _floor(values: Floats, most: int) -> float:
    """The value above which a little under `most` of them lie."""
    rank = len(values) - most * 9 // 10
    return float(np.partition(values, rank)[rank])


def _distinct(values: Ints) -> Ints:
    ordered = np.sort(values)
    return np.append(ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]])
