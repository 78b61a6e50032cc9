"""The concepts of a topic as a tree, as the explorer and the exported pages show them."""

from collections import defaultdict
from dataclasses import dataclass, field

from lexkin_semantics.results import Concept

MAX_DEPTH = 24  # a page has no room for more, and its template recurses


@dataclass(frozen=True)
class Branch:
    concept: Concept
    below: list["Branch"] = field(default_factory=list)


def tree(concepts: list[Concept]) -> list[Branch]:
    """The branches at the top. Those that stand side by side keep the order of `concepts`.

    Each concept stands once: under the first of its parents that is among them, or else at the top.
    An imported hierarchy may have a cycle, or be too deep. It is cut there, and goes on at the top.
    """
    branches = {concept.id: Branch(concept) for concept in concepts}
    parents = {
        id_: next((up for up in branch.concept.broader if up in branches and up != id_), None)
        for id_, branch in branches.items()
    }
    _cut(parents)
    below = defaultdict[str | None, list[Branch]](list, {i: b.below for i, b in branches.items()})
    for id_, branch in branches.items():
        below[parents[id_]].append(branch)
    return below[None]


def _cut(parents: dict[str, str | None]) -> None:
    depths: dict[str | None, int] = {None: 0}
    for start in parents:
        way: dict[str, None] = {}
        at: str | None = start
        while at is not None and at not in depths:
            if at in way:
                parents[at], way, at = None, {}, start
            else:
                way[at], at = None, parents[at]
        for id_ in reversed(way):
            if depths[parents[id_]] == MAX_DEPTH:
                parents[id_] = None
            depths[id_] = depths[parents[id_]] + 1
