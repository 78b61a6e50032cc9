"""Words by contexts, as sparse counts: dependency contexts, and nearby words."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pyarrow
from pyarrow import parquet
from scipy import sparse

from lexkin_semantics.space import NEAR, context_code
from lexkin_semantics.storage import read_table
from lexkin_shared.columns import Flags, Ints, offsets_of


@dataclass(frozen=True)
class Counts:
    matrix: sparse.csr_array  # (words, contexts)
    contexts: Ints  # each column's code, ascending


def dependency_counts(
    path: Path, size: int, usable: Flags, min_context: float, column: str = "count"
) -> Counts:
    """The first `size` words. `usable` says which words may be a context's collocate."""
    words, codes, counts = (
        [np.zeros(0, np.int32)],
        [np.zeros(0, np.int64)],
        [np.zeros(0, np.float32)],
    )
    with parquet.ParquetFile(path) as file:
        for group in file.iter_batches(1 << 18, use_threads=False):
            found = {name: group[name].to_numpy() for name in group.schema.names}
            kept = (found["word"] < size) & (found["context_count"] >= min_context)
            kept &= usable[found["collocate"]] & (found[column] > 0)
            words.append(np.bincount(found["word"][kept], minlength=size).astype(np.int32))
            codes.append(context_code(found["relation"][kept], found["collocate"][kept]))
            counts.append(found[column][kept].astype(np.float32))
    contexts = np.unique(np.concatenate([np.unique(part) for part in codes]))
    columns = np.concatenate([np.searchsorted(contexts, part).astype(np.int32) for part in codes])
    starts = offsets_of(sum(words[1:], np.zeros(size, np.int32)))
    layout = (np.concatenate(counts), columns, starts)
    return Counts(sparse.csr_array(layout, (size, len(contexts))), contexts)


def streams(paths: list[Path], keys: list[str]) -> Iterator[tuple[Ints, Ints]]:
    """Each batch's content words in text order, as ids or -1, with the sentence of each."""
    ids = {key: index for index, key in enumerate(keys)}
    for path in paths:
        table = read_table(path, ["word", "sentence"])
        coded = table["word"].combine_chunks().cast(pyarrow.string()).dictionary_encode()
        known = np.array([ids.get(key, -1) for key in coded.dictionary.to_pylist()], np.int32)
        yield known[coded.indices.to_numpy()], table["sentence"].to_numpy()


def window_counts(
    batches: Iterator[tuple[Ints, Ints]], size: int, contexts: int, reach: int, most: int
) -> Counts:
    """The first `size` words by the first `contexts`, within `reach` content words.

    Whenever there are more than `most` distinct pairs, the rarest are forgotten.
    """
    total = sparse.csr_array((size, contexts), dtype=np.float32)
    pending: list[tuple[Ints, Ints, float]] = []

    def with_pending() -> sparse.csr_array:
        rows, columns = (np.concatenate([part[side] for part in pending]) for side in (0, 1))
        weights = np.concatenate([np.full(len(part[0]), part[2], np.float32) for part in pending])
        pending.clear()
        summed = total + sparse.coo_array((weights, (rows, columns)), total.shape).tocsr()
        if summed.nnz > most:
            summed.data[summed.data <= np.partition(summed.data, -most)[-most]] = 0
            summed.eliminate_zeros()
        return summed

    for words, _ in batches:
        for distance in range(1, reach + 1):
            for word, near in (
                (words[distance:], words[:-distance]),
                (words[:-distance], words[distance:]),
            ):
                kept = (word >= 0) & (near >= 0) & (near < contexts) & (word != near)
                pending.append((word[kept], near[kept], 1 - (distance - 1) / reach))
        if sum(len(part[0]) for part in pending) > most // 3:
            total = with_pending()
    total = with_pending() if pending else total
    return Counts(total, context_code(np.full(contexts, NEAR), np.arange(contexts)))
