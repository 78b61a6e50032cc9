"""The concepts of `synonyms/biomed`: which terms its annotators linked to the same one."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

from setting import DATA, records

FREQUENT = 5  # links of a term to a concept, for its pairs to count in recall


def normalised(term: str) -> str:
    """The term without its case, hyphens, spaces and plural endings."""
    return "".join(
        re.sub(r"(?<=..)(ies|es|s|e|y)$", "", w) for w in re.findall(r"[^\W_]+", term.lower())
    )


@dataclass(frozen=True)
class Score:
    """Counts of pairs. Pairs that differ only in what `normalised` takes away count once."""

    pairs: int  # that were proposed
    judged: int  # of those: two different terms that one vocabulary has
    right: int  # of those: with a concept in common
    wanted: int  # the gold's pairs of frequent terms
    recalled: int  # of those: proposed


class Concepts:
    def __init__(self) -> None:
        self._concepts, self._vocabularies = defaultdict(set), defaultdict(set)
        links: dict[str, Counter[str]] = defaultdict(Counter)
        for row in records(DATA / "synonyms" / "biomed" / "concepts.tsv"):
            term = normalised(row["term"])
            self._concepts[term].add(row["concept"])
            self._vocabularies[term].add(row["type"])
            links[row["concept"]][term] += int(row["count"])
        frequent = (
            sorted(term for term, count in counts.items() if count >= FREQUENT)
            for counts in links.values()
        )
        self._wanted = {pair for terms in frequent for pair in combinations(terms, 2)}

    def verdicts(self, first: str, second: str) -> list[bool]:
        """Whether two terms mean the same. It is empty unless one vocabulary has both."""
        return self._judged(normalised(first), normalised(second))

    def score(self, pairs: Iterable[tuple[str, str]]) -> Score:
        found = {tuple(sorted(map(normalised, pair))) for pair in pairs}
        judged = [verdict for pair in found for verdict in self._judged(*pair)]
        return Score(
            pairs=len(found),
            judged=len(judged),
            right=sum(judged),
            wanted=len(self._wanted),
            recalled=len(found & self._wanted),
        )

    def _judged(self, a: str, b: str) -> list[bool]:
        can_judge = a != b and self._vocabularies[a] & self._vocabularies[b]
        return [bool(self._concepts[a] & self._concepts[b])] if can_judge else []
