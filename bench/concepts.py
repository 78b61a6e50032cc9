"""The concepts of `synonyms/biomed`: which terms its annotators linked to the same one."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import combinations

from setting import DATA, records

FREQUENT = 5  # links of a term to a concept, for its pairs to count in recall


def normalised(term: str) -> str:
    """The term without its case, hyphens, spaces and plural endings."""
    return "".join(
        re.sub(r"(?<=..)(ies|es|s|e|y)$", "", w) for w in re.findall(r"[^\W_]+", term.lower())
    )


class Concepts:
    def __init__(self) -> None:
        self._concepts, self._vocabularies = defaultdict(set), defaultdict(set)
        links: dict[str, Counter[str]] = defaultdict(Counter)
        for row in records(DATA / "synonyms" / "biomed" / "concepts.tsv"):
            term = normalised(row["term"])
            self._concepts[term].add(row["concept"])
            self._vocabularies[term].add(row["type"])
            links[row["concept"]][term] += int(row["count"])
        frequent = (sorted(t for t, n in own.items() if n >= FREQUENT) for own in links.values())
        self._wanted = {pair for terms in frequent for pair in combinations(terms, 2)}

    def verdicts(self, first: str, second: str) -> list[bool]:
        """Whether two terms mean the same. It is empty unless one vocabulary has both."""
        return self._judged(normalised(first), normalised(second))

    def precision_and_recall(self, pairs: Iterable[tuple[str, str]]) -> tuple[float, float]:
        found = {tuple(sorted(map(normalised, pair))) for pair in pairs}
        judged = [verdict for pair in found for verdict in self._judged(*pair)]
        return 100 * sum(judged) / len(judged), 100 * len(found & self._wanted) / len(self._wanted)

    def _judged(self, a: str, b: str) -> list[bool]:
        can_judge = a != b and self._vocabularies[a] & self._vocabularies[b]
        return [bool(self._concepts[a] & self._concepts[b])] if can_judge else []
