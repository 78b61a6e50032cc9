"""The explicit traversal: one pass of the union automaton from each place, over a set of states.

It is the slower of the two, and serves as the reference for `implicit`.
"""

from collections.abc import Iterator
from itertools import takewhile

import numpy as np

from lexkin_shared.arrays.columns import Ints
from lexkin_tokenizer.automata.alphabet import Kind, Visible
from lexkin_tokenizer.automata.automaton import DEAD, NO_MATCH, START, Automata
from lexkin_tokenizer.automata.implicit import MAX_EDGE, MAX_LOOKAHEAD, Matches, Walk, whole_classes
from lexkin_tokenizer.automata.separators import Flag, flags_of

SEPARATORS, PATTERNS, LEXICON = range(3)

Found = dict[tuple[int, int], int]  # (part of the union, end of the match) → marker


def traverse(automata: Automata, text: Visible, cuts: Ints) -> Matches:
    """The same result as `implicit.traverse`."""
    parts = (automata.separators, automata.patterns, automata.lexicon)
    union = [Walk.over(automaton, text) for automaton in parts]
    flags, whole = flags_of(automata.separators.markers), whole_classes(automata.patterns)
    atoms: list[list[int]] = []
    matches: list[Found] = []
    start = 0
    while start < len(text.kind):
        stop = int(cuts[np.searchsorted(cuts, start, "right")])
        found = dict(_matches(union, start))
        near = [(part, end, marker) for (part, end), marker in found.items() if end <= stop]
        separator = _longest(start, [e for part, e, _ in near if part == SEPARATORS])
        address = _longest(start, [e for part, e, m in near if part == PATTERNS and whole[m]])
        separator_flags = int(flags[found[SEPARATORS, separator]]) if separator else 0
        end = separator or address or _end_of_run(text.kind, start, stop)
        if not separator or separator_flags & Flag.KEEP:
            atoms.append([start, end, separator_flags, 0])
            matches.append(found)
        elif atoms:
            atoms[-1][3] |= separator_flags
        start = end
    edges = [
        [first, last, found.get((PATTERNS, end), NO_MATCH), found.get((LEXICON, end), NO_MATCH)]
        for first, found in enumerate(matches)
        for last, (_, end, _, _) in enumerate(atoms[first : first + MAX_EDGE], first)
        if last == first or (PATTERNS, end) in found or (LEXICON, end) in found
    ]
    return Matches(*(np.array(rows, np.int32).reshape(-1, 4) for rows in (atoms, edges)))


def _matches(union: list[Walk], start: int) -> Iterator[tuple[tuple[int, int], int]]:
    states = {(part, START) for part in range(len(union))}
    for place in range(start, len(union[0].symbols)):
        moved = {(p, int(union[p].table[state, union[p].symbols[place]])) for p, state in states}
        states = {(part, state) for part, state in moved if state != DEAD}
        if not states:
            return
        for part, state in states:
            if (marker := int(union[part].accepts[state])) != NO_MATCH:
                yield (part, place + 1), marker


def _longest(start: int, ends: list[int]) -> int | None:
    steps = zip([start, *ends], ends, strict=False)
    reached = [end for _, end in takewhile(lambda s: s[1] - s[0] <= MAX_LOOKAHEAD, steps)]
    return max(reached, default=None)


def _end_of_run(kind: Ints, start: int, stop: int) -> int:
    for run in ({Kind.Upper, Kind.Lower, Kind.Caseless}, {Kind.Digit}):
        if kind[start] in run:
            return next((place for place in range(start, stop) if kind[place] not in run), stop)
    return start + 1
