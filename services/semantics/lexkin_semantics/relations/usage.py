"""How the corpus uses its best terms. A field gives its words senses that a dictionary lacks."""

import math
from collections import defaultdict

import numpy as np

from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_semantics.terms.units import is_inside

FIELD_TERMS = 5000  # the best entries, of which the dictionary's word is not enough


class Usage:
    def __init__(self, table: EntryTable) -> None:
        self._table = table
        self.rank: list[int] = np.argsort(np.argsort(-table.score, kind="stable")).tolist()
        # By word: the terms that it stands in, each without it.
        self._frames: dict[str, set[tuple[str, str]]] = defaultdict(set)
        for words in table.phrases.values():
            self._frames[words[0]].add(("", " ".join(words[1:])))
            self._frames[words[-1]].add((" ".join(words[:-1]), ""))

    def is_term(self, entry: int) -> bool:
        return self.rank[entry] < FIELD_TERMS

    def features(self, x: int, y: int) -> dict[str, float]:
        """Two words of one sense stand in the same terms, and neither far outnumbers the other."""
        table = self._table
        frames = [self._frames.get(table.base[entry].lower(), set()) for entry in (x, y)]
        return {
            "shared terms": math.log1p(len(frames[0] & frames[1])),
            "fewer terms": math.log1p(min(map(len, frames))),
            "more terms": math.log1p(max(map(len, frames))),
            "commoner": abs(math.log(table.count[x] / table.count[y])),
            "inside": is_inside(table.base[x], table.base[y]),
        }
