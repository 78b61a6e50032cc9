"""Sum a round's tallies in levels, so that no job reads more than a few files.

Each level joins groups of sorted tallies, and cuts each group's sum into shards by key. The last
level has one group. A sum does not depend on how it is cut.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lexkin_semantics.store.database import Resources
from lexkin_semantics.store.storage import write_array
from lexkin_semantics.store.workspace import Run
from lexkin_shared.arrays.tallies import exact, summed, table
from lexkin_shared.payloads.expected_counts import ONE
from lexkin_shared.queues.jobs import checked_name

MIN_COUNT = {"rules": 1, "arcs": ONE // 8, "windows": 1}
FAN_IN = 64  # tallies in a group
MAX_SHARD_BYTES = 128 << 20  # so that several workers share a large corpus's M-step
_COPIES = 6  # of a shard's entries that exist at once while it is summed


@dataclass(frozen=True)
class Shard:
    """One of `count` equal ranges of keys, summed over its sources."""

    table: str
    level: int  # the sources of level 0 are batches; those of the others are shards
    group: int
    index: int
    count: int
    is_last: bool
    sources: list[str]

    @property
    def item(self) -> str:
        place = "" if self.is_last else f"{self.level}.{self.group}-"
        return f"{self.table}-{place}{self.index}-{self.count}"


def levels(
    run: Run, number: int, name: str, batches: list[str], resources: Resources
) -> Iterator[list[Shard]]:
    """A table's shards, level by level. Each level must be summed before the next is asked for."""
    limit = min(resources.room // _COPIES, MAX_SHARD_BYTES)
    tallies, level = [[batch] for batch in batches], 0  # each as its files, in the order of keys
    while True:
        groups = [tallies[at : at + FAN_IN] for at in range(0, len(tallies), FAN_IN)] or [[]]
        shards = []
        for at, group in enumerate(groups):
            paths = (_source(run, number, name, level, file) for tally in group for file in tally)
            count = max(1, math.ceil(sum(path.stat().st_size for path in paths) / limit))
            shards.append(
                [
                    Shard(
                        name, level, at, i, count, len(groups) == 1, _overlapping(group, i, count)
                    )
                    for i in range(count)
                ]
            )
        yield [shard for of_group in shards for shard in of_group]
        if len(groups) == 1:
            return
        tallies, level = [[shard.item for shard in of_group] for of_group in shards], level + 1


def sum_shard(run: Run, number: int, shard: Shard) -> None:
    low, high = ((2**40 * (shard.index + i) // shard.count) << 24 for i in (0, 1))
    parts = [np.zeros(0, np.uint64)]
    for file in shard.sources:
        entries = np.load(_source(run, number, shard.table, shard.level, file), "r")
        start = entries.searchsorted(np.uint64(low))
        parts.append(np.array(entries[start : entries.searchsorted(np.uint64(high - 1), "right")]))
    entries = np.concatenate(parts)
    del parts
    keys, sums = summed(entries)
    kept = sums >= MIN_COUNT[shard.table]
    result = table(keys[kept], sums[kept]) if shard.is_last else exact(keys, sums)
    write_array(run.shard(number, checked_name(shard.item)), result)


def _overlapping(tallies: list[list[str]], index: int, count: int) -> list[str]:
    return [
        file
        for files in tallies
        for file in files[index * len(files) // count : -(-(index + 1) * len(files) // count)]
    ]


def _source(run: Run, number: int, name: str, level: int, file: str) -> Path:
    name, file = checked_name(name), checked_name(file)
    return run.shard(number, file) if level else run.tally(number, name, file)
