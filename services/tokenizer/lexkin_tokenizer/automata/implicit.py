"""The implicit traversal: the separator and token automata take turns. Linear in the text."""

from typing import NamedTuple

import numpy as np

from lexkin_shared.arrays.columns import Flags, Ints
from lexkin_shared.arrays.kernels import inner, kernel
from lexkin_tokenizer.automata.alphabet import Kind, Visible
from lexkin_tokenizer.automata.automaton import DEAD, NO_MATCH, START, Automata, Automaton
from lexkin_tokenizer.automata.separators import Flag, flags_of

# These two bounds keep the time linear. Neither limits a plain word or an address.
MAX_LOOKAHEAD = 128  # characters past the last match
MAX_EDGE = 16  # atoms

_KEEP = int(Flag.KEEP)


class Walk(NamedTuple):
    """An automaton, and the text in its symbols."""

    table: Ints  # (states, symbols)
    accepts: Ints  # (states,)
    symbols: Ints  # (characters,)

    @classmethod
    def over(cls, automaton: Automaton, text: Visible) -> "Walk":
        return cls(automaton.table, automaton.accepts, automaton.spell(text))


class Matches(NamedTuple):
    """What a traversal finds. Places count visible characters."""

    atoms: Ints  # (atoms, 4): start, end, its own flags, those of the dropped separator after it
    edges: Ints  # (edges, 4): first atom, last atom, pattern marker, lexicon marker


def whole_classes(patterns: Automaton) -> Flags:
    return np.array([marker.endswith(":whole") for marker in patterns.markers], np.bool_)


def traverse(automata: Automata, text: Visible, cuts: Ints) -> Matches:
    """Find the atoms and the edges. No atom crosses a cut; the last cut is the text's end."""
    patterns = Walk.over(automata.patterns, text)
    separators = Walk.over(automata.separators, text)
    flags, whole = flags_of(automata.separators.markers), whole_classes(automata.patterns)
    atoms, any_marker = np.zeros((len(text.kind), 4), np.int32), np.ones(len(flags), np.bool_)
    count = _find_atoms(atoms, separators, any_marker, flags, patterns, whole, text.kind, cuts)
    atoms = atoms[:count].copy()
    return Matches(atoms, find_edges(patterns, Walk.over(automata.lexicon, text), atoms))


@inner
def _longest(walk: Walk, wanted: Flags, start: int, stop: int) -> tuple[int, int]:
    """The end and the marker of the longest match from `start` that has a wanted marker."""
    state, end, marker = START, start, NO_MATCH
    for place in range(start, stop):
        state = walk.table[state, walk.symbols[place]]
        if state == DEAD or place - end >= MAX_LOOKAHEAD:
            break
        if walk.accepts[state] != NO_MATCH and wanted[walk.accepts[state]]:
            end, marker = place + 1, walk.accepts[state]
    return end, marker


@kernel
def _find_atoms(
    atoms: Ints,
    separators: Walk,
    any_marker: Flags,
    flags: Ints,
    patterns: Walk,
    whole: Flags,
    kind: Ints,
    cuts: Ints,
) -> int:
    """Fill the first rows of `atoms`, which are zeros, and return their number."""
    count = start = 0
    for stop in cuts:
        while start < stop:
            end, marker = _longest(separators, any_marker, start, stop)
            if marker != NO_MATCH and not flags[marker] & _KEEP:
                if count:
                    atoms[count - 1, 3] |= flags[marker]
                start = end
                continue
            if marker != NO_MATCH:
                atoms[count, 2] = flags[marker]
            else:
                end, marker = _longest(patterns, whole, start, stop)
            if marker == NO_MATCH:
                end = start + 1
                if kind[start] <= Kind.Caseless:
                    while end < stop and kind[end] <= Kind.Caseless:
                        end += 1
                elif kind[start] == Kind.Digit:
                    while end < stop and kind[end] == Kind.Digit:
                        end += 1
            atoms[count, 0], atoms[count, 1] = start, end
            count += 1
            start = end
    return count


def find_edges(patterns: Walk, lexicon: Walk, atoms: Ints) -> Ints:
    edges = np.empty((2 * len(atoms) + MAX_EDGE, 4), np.int32)
    while (count := _fill_edges(edges, patterns, lexicon, atoms)) < 0:
        edges = np.empty((3 * len(edges), 4), np.int32)
    return edges[:count].copy()


@kernel
def _fill_edges(edges: Ints, patterns: Walk, lexicon: Walk, atoms: Ints) -> int:
    """The number of edges, or -1 if they may not fit."""
    count = 0
    for first in range(len(atoms)):
        if count + MAX_EDGE > len(edges):
            return -1
        in_patterns = in_lexicon = START
        place = atoms[first, 0]
        for last in range(first, min(first + MAX_EDGE, len(atoms))):
            while place < atoms[last, 1] and (in_patterns != DEAD or in_lexicon != DEAD):
                in_patterns = patterns.table[in_patterns, patterns.symbols[place]]
                in_lexicon = lexicon.table[in_lexicon, lexicon.symbols[place]]
                place += 1
            pattern, entry = patterns.accepts[in_patterns], lexicon.accepts[in_lexicon]
            if last == first or pattern != NO_MATCH or entry != NO_MATCH:
                edges[count, 0], edges[count, 1] = first, last
                edges[count, 2], edges[count, 3] = pattern, entry
                count += 1
            if in_patterns == DEAD and in_lexicon == DEAD:
                break
    return count
