"""A deterministic automaton as arrays: stored sparse, walked dense."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lexkin_shared.arrays.columns import Floats, Ints
from lexkin_tokenizer.automata.alphabet import Kind, Visible, classify

FILE = "tokenizer.bin"
DEAD, START = 0, 1
NO_MATCH = -1
LEXICON_MARKERS = ["abbreviation", "listed"]
ABBREVIATION, LISTED = range(2)
LEARNT = "learnt"  # the class of the token shapes that come from the treebank


@dataclass(frozen=True)
class Automaton:
    symbols: list[str]  # characters, and the names of classes for all other characters
    markers: list[str]  # what a match can be, best first
    state_arcs: Ints  # offsets
    arc_symbol: Ints
    arc_target: Ints
    accepts: Ints  # by state: a marker, or NO_MATCH
    folds_case: bool

    @cached_property
    def table(self) -> Ints:
        """The next state, by state and symbol. The last column stands for unknown symbols."""
        table = np.zeros((len(self.accepts), len(self.symbols) + 1), np.int32)
        states = np.repeat(np.arange(len(self.accepts)), np.diff(self.state_arcs))
        table[states, self.arc_symbol] = self.arc_target
        return table

    @cached_property
    def _columns(self) -> dict[str, int]:
        return {symbol: column for column, symbol in enumerate(self.symbols)}

    def spell(self, text: Visible) -> Ints:
        """The table's column for each character."""
        return np.array([self._column(c) for c in text.characters], np.int32)[text.character]

    def has(self, symbols: list[str]) -> bool:
        state = START
        for symbol in symbols:
            state = self.table[state, self._columns.get(symbol, len(self.symbols))]
        return bool(self.accepts[state] != NO_MATCH)

    def _column(self, character: str) -> int:
        base, kind = classify(character)
        name = Kind.Other.name if kind >= Kind.Mark else kind.name
        by_class = self._columns.get(name, len(self.symbols))
        return self._columns.get(base.lower() if self.folds_case else base, by_class)


@dataclass(frozen=True)
class Automata:
    """A trained tokenizer. The token automaton is the union of the first two."""

    lexicon: Automaton
    patterns: Automaton
    separators: Automaton
    class_weights: Floats  # by token class
    boundary_weights: Floats  # by `Doubt`

    @property
    def classes(self) -> list[str]:
        """The patterns' classes, then the lexicon's, then one for whatever neither matches."""
        named = [marker.split(":")[0] for marker in self.patterns.markers + self.lexicon.markers]
        return [*named, "symbol"]
