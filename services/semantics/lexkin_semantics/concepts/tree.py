"""The concepts of a topic as a tree, as the explorer and the exported pages show them."""

from dataclasses import dataclass, field

from lexkin_semantics.results import Concept


@dataclass(frozen=True)
class Branch:
    concept: Concept
    below: list["Branch"] = field(default_factory=list)


def tree(concepts: list[Concept]) -> list[Branch]:
    """The branches at the top. Those that stand side by side keep the order of `concepts`.

    Each concept stands once: under the first of its parents that is among them, or else at the top.
    """
    branches = {concept.id: Branch(concept) for concept in concepts}
    top: list[Branch] = []
    for branch in branches.values():
        parents = (branches[id_].below for id_ in branch.concept.broader if id_ in branches)
        next(parents, top).append(branch)
    return top
