"""Cycles, and relations that contradict each other, among what the user has stated."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lexkin_semantics.concepts.stated import Key, Stated

CYCLE, CONTRADICTION = "cycle", "contradiction"
_BESIDE = {"related": "related to", "opposites": "the opposite of"}


class Conflict(NamedTuple):
    kind: str
    keys: tuple[Key, ...]  # from the lowest up
    message: str


def conflicts(stated: Stated, keys: Iterable[Key]) -> Iterator[Conflict]:
    """Those in which these concepts take part, each once."""
    seen, paths = set[object](), dict[Key, dict[Key, Key]]()
    for key in keys:
        for conflict in _through(stated, key, paths):
            if (mark := (conflict.kind, frozenset(conflict.keys))) not in seen:
                seen.add(mark)
                yield conflict


def _through(stated: Stated, key: Key, paths: dict[Key, dict[Key, Key]]) -> Iterator[Conflict]:
    def above(low: Key) -> dict[Key, Key]:
        if low not in paths:
            paths[low] = stated.paths_up(low)
        return paths[low]

    def chain(low: Key, high: Key) -> tuple[tuple[Key, ...], str]:
        found = [high, above(low)[high]]
        while found[-1] != low:
            found.append(above(low)[found[-1]])
        return tuple(reversed(found)), " under ".join(map(quoted, reversed(found)))

    def quoted(other: Key) -> str:
        return f"“{stated.label(other)}”"

    if key in above(key):
        keys, line = chain(key, key)
        yield Conflict(CYCLE, keys, f"a concept cannot lie under itself: {line}")
        return
    if key in stated.links(key, "opposites"):
        message = f"names of one concept, {quoted(key)}, cannot be opposites"
        yield Conflict(CONTRADICTION, (key,), message)
    for kind, words in _BESIDE.items():
        pairs = [(key, other) for other in stated.links(key, kind)]
        for high in (key, *above(key)):
            lows = stated.links(high, kind)
            pairs += [(low, high) for low in lows if key in above(low)]
        for low, high in (
            pair for pair in pairs if pair[0] != pair[1] and pair[1] in above(pair[0])
        ):
            keys, line = chain(low, high)
            message = f"{quoted(low)} cannot be both {words} {quoted(high)} and under it"
            yield Conflict(CONTRADICTION, keys, f"{message}: {line}" if keys[2:] else message)
