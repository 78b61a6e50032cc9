"""The context scorer's inputs and outputs, by name."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from lexkin_parser.network.features import FEW_AFFIXES, Affixes, form_features
from lexkin_shared.arrays.columns import Ints, intern
from lexkin_shared.payloads.chart import Gap, TokenChart

UNKNOWN = 0  # row 0 of the features, of the pretrained words and of the lemma rules
SPACINGS = 4  # a space or none, before an atom and after it
MAX_DISTANCE = 24  # atoms; a head further away has the same distance bias


@dataclass(frozen=True)
class Vocabulary:
    features: list[str]
    pretrained: list[str]
    classes: list[str]
    tags: list[str]  # "UPOS\tXPOS\tFEATS", sorted, so that each category's tags are adjacent
    lemma_rules: list[str]
    relations: list[str]  # "root" is first
    affixes: Affixes = field(default_factory=lambda: FEW_AFFIXES)

    @cached_property
    def _feature_ids(self) -> dict[str, int]:
        return {feature: index for index, feature in enumerate(self.features)}

    @cached_property
    def _pretrained_ids(self) -> dict[str, int]:
        return {word: index for index, word in enumerate(self.pretrained)}

    @cached_property
    def rule_ids(self) -> dict[str, int]:
        return {rule: index for index, rule in enumerate(self.lemma_rules)}

    @cached_property
    def categories(self) -> tuple[Ints, list[str]]:
        """Each tag's category, and the categories: the grammar's symbols, "UPOS\\tXPOS"."""
        return intern(category_of(tag) for tag in self.tags)

    def form_ids(self, form: str) -> tuple[int, ...]:
        """The rows of the form's features, and then its pretrained row."""
        features, ids = form_features(form, self.affixes), self._feature_ids
        pretrained = self._pretrained_ids.get(features[0][2:], UNKNOWN)
        return (*[ids.get(feature, UNKNOWN) for feature in features], pretrained)

    def as_rows(self, ids: list[tuple[int, ...]]) -> Ints:
        return np.array(ids, np.int32).reshape(len(ids), len(self.affixes) + 3)

    def rows_of(self, forms: Iterable[str]) -> Ints:
        return self.as_rows([self.form_ids(form) for form in forms])


def category_of(tag: str) -> str:
    return tag.rpartition("\t")[0]


def spacings(chart: TokenChart) -> Ints:
    """A sure sentence end counts as a space, also in a script that writes none."""
    ends = (chart.boundary == np.inf) & (chart.atom_gap < Gap.FORCED)
    after = (ends | (chart.atom_gap & ~np.uint8(Gap.FORCED) != Gap.NONE)).astype(np.int32)
    return np.asarray(2 * np.append(np.int32(1), after[:-1]) + after)
