"""How the corpus uses its best terms. A field gives its words senses that a dictionary lacks."""

import math
from collections import defaultdict
from functools import cached_property

import numpy as np
from scipy import sparse

from lexkin_semantics.terms.entry_table import EntryTable, ranks_of
from lexkin_semantics.terms.general import GeneralCounts
from lexkin_semantics.terms.units import is_inside

FIELD_TERMS = 5000  # the best entries, of which the dictionary's word is not enough


class FieldUsage:
    def __init__(
        self, table: EntryTable, coordinations: sparse.csr_array, general: GeneralCounts | None
    ) -> None:
        self._table, self._coordinations, self._general = table, coordinations, general
        self._rank = (ranks_of(table.score) if table.rank is None else table.rank).tolist()
        # By word: the terms that it stands in, each without it.
        self._frames: dict[str, set[tuple[str, str]]] = defaultdict(set)
        for words in table.phrases.values():
            self._frames[words[0]].add(("", " ".join(words[1:])))
            self._frames[words[-1]].add((" ".join(words[:-1]), ""))

    def is_term(self, entry: int) -> bool:
        return bool(self._rank[entry] < FIELD_TERMS)

    def listed_with(self, entry: int) -> list[int]:
        """The entries that the text coordinates it with."""
        start, stop = self._coordinations.indptr[entry : entry + 2]
        return list(self._coordinations.indices[start:stop].tolist())

    def commonness(self, entry: int) -> float:
        """The log of its frequency in the general language. An everyday word has many senses."""
        return self._commonness[entry]

    @cached_property
    def _commonness(self) -> list[float]:
        table = self._table
        if self._general is None:
            return [0.0] * len(table.base)
        keys = (f"{base}|{table.kind(entry)}" for entry, base in enumerate(table.base))
        return list(np.log1p(self._general.per_million(keys)).tolist())

    def features(self, x: int, y: int) -> dict[str, float]:
        """Two words of one sense stand in the same terms, and neither far outnumbers the other."""
        table = self._table
        frames = [self._frames.get(table.base[entry].lower(), set()) for entry in (x, y)]
        return {
            "shared terms": math.log1p(len(frames[0] & frames[1])),
            "fewer terms": math.log1p(min(map(len, frames))),
            "more terms": math.log1p(max(map(len, frames))),
            "commoner": abs(math.log(table.count[x] / table.count[y])),
            "X common": self.commonness(x),
            "Y common": self.commonness(y),
            "inside": is_inside(table.base[x], table.base[y]),
        }
