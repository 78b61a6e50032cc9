"""A field's real thesaurus, cut down to the labels that its corpus has often enough."""

import zlib
from collections import defaultdict
from collections.abc import Iterable

from setting import DATA, records

MIN_COUNT = 5
FOLDS = 5


class Gold:
    def __init__(self, field: str) -> None:
        folder = DATA / "thesauri" / field
        by_concept, parents = defaultdict(list), defaultdict(set)
        for row in sorted(records(folder / "counts.tsv"), key=lambda row: -int(row["count"])):
            if int(row["count"]) >= MIN_COUNT:
                by_concept[row["concept"]].append(row["form"])
        for row in records(folder / "broader.tsv"):
            parents[row["concept"]].add(row["broader"])
        self.labels: dict[str, list[str]] = dict(by_concept)  # the commonest first
        self.above: dict[str, set[str]] = {}
        for concept in self.labels:
            found = [concept]
            for low in found:  # it grows
                found += parents[low].difference(found)
            self.above[concept] = set(found[1:]) & self.labels.keys()

    def fold(self, number: int) -> list[str]:
        return [c for c in self.labels if zlib.crc32(c.encode()) % FOLDS == number]

    def parents(self, concept: str, among: Iterable[str]) -> set[str]:
        """Its nearest ancestors among these concepts."""
        above = self.above[concept].intersection(among)
        return above - {high for low in above for high in self.above[low]}
