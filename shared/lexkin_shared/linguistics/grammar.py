"""The binarised `TAG:rel` grammar: each rule attaches one dependent to one head.

    VBG:* -> NNS:nsubj VBG:*        VBG:* -> VBG:* NNS:obl        ROOT:root -> VBG:*

The parser scores with it, and the M-step estimates it again from the corpus.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexkin_shared.arrays.codec import load
from lexkin_shared.arrays.columns import Floats, Ints
from lexkin_shared.settings.model import Model

FILE = "grammar.bin"
LEFT, RIGHT = 0, 1  # the side of its head that the dependent is on
SMOOTHING = 5.0  # observations' worth of trust in the simpler estimate


@dataclass(frozen=True)
class Grammar:
    categories: list[str]  # "UPOS\tXPOS". One more index stands for all others, and then ROOT.
    relations: list[str]
    counts: Ints  # (head category, side, relation, dependent category), in the treebank
    sentences: int
    projective: int  # of those; only they can be derived, and only they are counted

    @classmethod
    def load(cls, model: Model) -> "Grammar":
        return load(model.file(FILE), cls)

    @property
    def root(self) -> int:
        return len(self.categories) + 1

    @cached_property
    def _category_ids(self) -> dict[str, int]:
        return {category: index for index, category in enumerate(self.categories)}

    def category(self, name: str) -> int:
        return self._category_ids.get(name, len(self.categories))

    def categories_of(self, tags: list[str]) -> Ints:
        return np.array([self.category(tag.rpartition("\t")[0]) for tag in tags], np.int32)

    def weights(self, corpus: Floats | None = None) -> Floats:
        """How much likelier each rule's two tags are under its relation than by chance, as a log.

        Smoothing gives every rule a finite weight, so that every sentence gets a tree. A corpus's
        expected counts weigh at most as much as the treebank's.
        """
        counts = self.counts.astype(np.float32)
        if corpus is not None:
            counts += corpus * min(1.0, counts.sum() / max(corpus.sum(), 1.0))

        def towards(observed: Floats, prior: Floats, axis: int) -> Floats:
            total = observed.sum(axis=axis, keepdims=True)
            return np.asarray((observed + SMOOTHING * prior) / (total + SMOOTHING))

        words = counts.sum(axis=(0, 1, 2), keepdims=True) + 1
        any_dependent = words / words.sum()
        as_heads = np.append(words.ravel(), counts[self.root].sum() + 1)
        any_head = (as_heads / as_heads.sum()).astype(np.float32).reshape(-1, 1, 1, 1)
        # P(head | side, relation) · P(dependent | head, side, relation)
        head = towards(counts.sum(axis=3, keepdims=True), any_head, axis=0)
        dependent = towards(counts, towards(counts.sum(0, keepdims=True), any_dependent, 3), 3)
        return np.asarray(np.log(head / any_head * dependent / any_dependent), np.float32)

    def rule(self, head: int, side: int, relation: int, dependent: int) -> str:
        names = [*(_symbol(category) for category in self.categories), "OTHER"]
        if head == self.root:
            return f"ROOT:root -> {names[dependent]}:*"
        headed, other = f"{names[head]}:*", f"{names[dependent]}:{self.relations[relation]}"
        return f"{headed} -> {other} {headed}" if side == LEFT else f"{headed} -> {headed} {other}"

    def lines(self) -> Iterator[str]:
        """The rules seen in the treebank as text, most frequent first."""
        yield f"# From the {self.projective} projective trees among {self.sentences}."
        yield "# rule\tcount\tweight\thead's UPOS\tdependent's UPOS"
        weights, seen = self.weights(), np.argwhere(self.counts)
        upos = [*(category.split("\t")[0] for category in self.categories), "_", "_"]
        for index in seen[np.argsort(-self.counts[self.counts > 0], kind="stable")].tolist():
            at = tuple(index)
            figures = f"{self.counts[at]}\t{weights[at]:.2f}"
            yield "\t".join([self.rule(*at), figures, upos[at[0]], upos[at[3]]])


def _symbol(category: str) -> str:
    upos, xpos = category.split("\t")
    return upos if xpos == "_" else xpos
