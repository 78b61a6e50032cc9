"""Rules that look at a token's surroundings, which the automata cannot: `rats.[7] Later`."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from lexkin_shared.arrays.columns import Flags, Floats, Ints
from lexkin_shared.payloads.chart import Gap

FILE = "contexts.bin"
EFFECTS = ("token", "clipped", "apart", "inside", "end")  # the names of a pattern's groups


@dataclass(frozen=True)
class Findings:
    """What the rules say of a text. All but `tokens` are about the place after each atom."""

    tokens: Ints  # (tokens, 2): first and last atom
    apart: Flags  # no token spans it
    odds: Floats  # of a sentence end; NaN where no rule speaks


@dataclass(frozen=True)
class ContextRules:
    """Parallel lists. The English model's `contexts.toml` explains the rules."""

    patterns: list[str] = field(default_factory=list)
    odds: list[float] = field(default_factory=list)
    spare_abbreviations: list[bool] = field(default_factory=list)

    @cached_property
    def _compiled(self) -> list[re.Pattern[str]]:
        return [re.compile(pattern, re.VERBOSE) for pattern in self.patterns]

    def find(self, text: str, starts: Ints, ends: Ints, gap: Ints, abbreviated: Flags) -> Findings:
        """Apply the rules in order, so that a later one overrides. The arrays are by atom."""
        apart, odds = np.zeros(len(starts), np.bool_), np.full(len(starts), np.nan, np.float32)
        tokens: list[tuple[int, int]] = []
        text = text if len(starts) else ""
        for pattern, weight, spares in zip(
            self._compiled, self.odds, self.spare_abbreviations, strict=True
        ):
            places: dict[str, list[tuple[int, int, int]]] = defaultdict(list)
            for match in pattern.finditer(text):
                for name in pattern.groupindex:
                    if match.start(name) >= 0:
                        places[name].append((match.start(), *match.span(name)))
            for name, found in places.items():
                origin, start, end = (
                    np.array(column, np.int64) for column in zip(*found, strict=True)
                )
                first, last = np.searchsorted(starts, start), np.searchsorted(ends, end)
                kept = (starts.take(first, mode="clip") == start) & (first <= last)
                kept &= ends.take(last, mode="clip") == end
                if spares:
                    kept &= ~abbreviated.take(np.searchsorted(starts, origin), mode="clip")
                for a, b in zip(first[kept].tolist(), last[kept].tolist(), strict=True):
                    if name == "end":
                        odds[b] = weight
                    elif name == "apart":
                        apart[max(a - 1, 0)] = apart[b] = True
                    elif name == "clipped":
                        odds[a : b + 1] = -np.inf
                        stops = (at for at in range(a + 1, b + 1) if text[starts[at]] == ".")
                        tokens += [(at - 1, at) for at in stops]
                    else:
                        odds[a:b] = -np.inf
                        if name == "token" and b > a:
                            tokens.append((a, b))
        solid = [(a, b) for a, b in tokens if (gap[a:b] < Gap.SENTENCE).all()]
        return Findings(disjoint(solid), apart, odds)


def disjoint(tokens: list[tuple[int, int]]) -> Ints:
    """(tokens, 2): of those that overlap, the first, and then the longest."""
    chosen, free = [], 0
    for first, last in sorted(tokens, key=lambda token: (token[0], -token[1])):
        if first >= free:
            chosen.append((first, last))
            free = last + 1
    return np.array(chosen, np.int32).reshape(-1, 2)
