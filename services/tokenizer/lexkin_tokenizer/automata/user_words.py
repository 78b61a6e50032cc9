"""A user's terms and abbreviations. Unlike the model's tokens, they leave the parser no choice."""

import numpy as np

from lexkin_shared.arrays.columns import Flags, Ints, offsets_of
from lexkin_shared.payloads.chart import Gap
from lexkin_tokenizer.automata.alphabet import Kind, Visible, lexicon_symbols
from lexkin_tokenizer.automata.automaton import DEAD, NO_MATCH, START, Automaton
from lexkin_tokenizer.automata.contexts import disjoint
from lexkin_tokenizer.automata.implicit import Walk, find_edges

# Added to the log-odds of a sentence end after a listed abbreviation. The network still ends the
# sentence before `The` or `He`, but not before a name.
AFTER_ABBREVIATION = -7.0


def term_automaton(forms: list[str]) -> Automaton:
    """A trie, made without HFST so that it works wherever the model runs."""
    states: list[dict[str, int]] = [{}, {}]
    finals = set()
    for form in forms:
        state = START
        for symbol in lexicon_symbols(form):
            if symbol not in states[state]:
                states[state][symbol] = len(states)
                states.append({})
                if symbol == Kind.Space.name:  # any run of spaces, also across a line break
                    for source in (states[state], states[-1]):
                        source[symbol] = source[Kind.Newline.name] = len(states) - 1
            state = states[state][symbol]
        finals.add(state)
    symbols = sorted({symbol for arcs in states for symbol in arcs})
    column = {symbol: index for index, symbol in enumerate(symbols)}
    return Automaton(
        symbols=symbols,
        markers=["term"],
        state_arcs=offsets_of([len(arcs) for arcs in states]),
        arc_symbol=np.array([column[symbol] for arcs in states for symbol in arcs], np.int32),
        arc_target=np.array([target for arcs in states for target in arcs.values()], np.int32),
        accepts=np.array(
            [0 if s in finals and s != DEAD else NO_MATCH for s in range(len(states))], np.int8
        ),
        folds_case=True,
    )


def find_terms(terms: Automaton, text: Visible, atoms: Ints, gap: Ints) -> Ints:
    """(terms, 2): the first and last atom of each, taking the longest from left to right."""
    walk = Walk.over(terms, text)
    found = find_edges(walk, walk, atoms)
    return disjoint(
        [
            (first, last)
            for first, last in found[found[:, 2] != NO_MATCH, :2].tolist()
            if last > first and (gap[first:last] < Gap.SENTENCE).all()
        ]
    )


def with_terms(edges: Ints, terms: Ints, in_term: Flags, marker: int) -> Ints:
    """The edges that touch no term, and one for each term with the lexicon's `marker`."""
    touched = np.append(0, np.cumsum(in_term))
    others = edges[touched[edges[:, 1] + 1] == touched[edges[:, 0]]]
    added = np.column_stack([terms, np.full((len(terms), 2), (NO_MATCH, marker), np.int32)])
    joined = np.vstack([others, added])
    return joined[np.argsort(joined[:, 0], kind="stable")]
