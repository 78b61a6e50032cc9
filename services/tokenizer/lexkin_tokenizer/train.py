"""Compile the tokenizer's automata with HFST, and weigh its edges and boundaries on a treebank."""

import re
import string
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from lexkin_shared.codec import save
from lexkin_shared.columns import Flags, Floats, Ints, offsets_of
from lexkin_shared.gold import GoldText
from lexkin_shared.treebank import Sentence
from lexkin_shared.xfst import (
    Transducer,
    compile_xfst,
    load_hfst,
    path_union,
    read_rows,
    read_source,
)
from lexkin_tokenizer.alphabet import Kind, classify, lexicon_symbols
from lexkin_tokenizer.automaton import FILE, LEXICON_MARKERS, NO_MATCH, Automata, Automaton
from lexkin_tokenizer.separators import Doubt
from lexkin_tokenizer.tokenizer import Tokenizer

# The treebank's web text ends sentences in places where edited prose never does, and the network
# learns that too well. These are added to the log-odds, and were checked on EWT dev and GUM dev.
_DISTRUST = {Doubt.LOWER: -7.0, Doubt.ABBREVIATED: -10.0}

_MARKER = re.compile(r'"<([a-z:]+)>"')


def train(treebank: list[Sentence], generated: Iterable[str], source: Path, out: Path) -> None:
    """Write the tokenizer into the model folder. `generated` are the morphology's forms."""
    automata = compile_automata(source, [*treebank_forms(treebank), *generated])
    gold = GoldText.of(treebank)
    chart, doubt = Tokenizer(automata).chart_and_doubts(gold.source, gold.source.joined)
    tokens = set(gold.token_places)
    starts, ends = chart.atom_start[chart.edge_first], chart.atom_end[chart.edge_last]
    is_token = np.array([p in tokens for p in zip(starts.tolist(), ends.tolist(), strict=True)])
    long = chart.edge_last > chart.edge_first
    class_weights = _log_odds(chart.edge_class[long], is_token[long], len(automata.classes))
    boundary_weights = _log_odds(doubt, np.isin(chart.atom_end, gold.sentence_ends), len(Doubt))
    boundary_weights[[Doubt.NEVER, Doubt.SURE]] = -np.inf, np.inf
    for kind, bias in _DISTRUST.items():
        boundary_weights[kind] += bias
    weighted = replace(automata, class_weights=class_weights, boundary_weights=boundary_weights)
    save(weighted, out / FILE)


def treebank_forms(treebank: list[Sentence]) -> list[str]:
    """Words, and the other tokens that recur. A one-off with marks in it is usually a slip."""
    counts = Counter(token.form for sentence in treebank for token in sentence.tokens)
    return [
        form
        for form, count in counts.items()
        if form.isalpha() or (count > 1 and not any(c.isdigit() for c in form))
    ]


def compile_automata(source: Path, forms: Iterable[str]) -> Automata:
    """The automata of a source folder and a list of forms, with neutral weights."""
    abbreviations = [row[0] for row in read_rows(source / "abbreviations.tsv")]
    entries = {
        (*spelling, f"<{marker}>")
        for marker, listed in zip(LEXICON_MARKERS, (abbreviations, forms), strict=True)
        for form in listed
        if (spelling := lexicon_symbols(form))
    }
    lexicon = path_union([(tuple(zip(e, e, strict=True)), 0.0) for e in sorted(entries)])
    automata = Automata(
        lexicon=_to_arrays(lexicon, LEXICON_MARKERS, set(), folds_case=True),
        patterns=_compile(source / "tokens.xfst"),
        separators=_compile(source / "separators.xfst"),
        class_weights=np.zeros(256, np.float32),
        boundary_weights=np.array([-np.inf, *[0] * (len(Doubt) - 2), np.inf], np.float32),
    )
    return automata


def _compile(path: Path) -> Automaton:
    text = read_source(path)
    # A class holds the characters that the file names, and one symbol for all its other members.
    named = {c for c in {*text, *string.printable} if classify(c)[0] == c}
    classes = {
        kind.name: path_union(
            [(((s, s),), 0.0) for s in [kind.name, *(c for c in named if classify(c)[1] == kind)]]
        )
        for kind in Kind
        if kind < Kind.Mark
    }
    markers = list(dict.fromkeys(_MARKER.findall(text)))
    return _to_arrays(compile_xfst(path, classes), markers, named, folds_case=False)


def _to_arrays(
    acceptor: Transducer, markers: list[str], named: set[str], folds_case: bool
) -> Automaton:
    acceptor.minimize()
    graph = load_hfst().HfstBasicTransducer(acceptor)
    rank = {f"<{marker}>": index for index, marker in enumerate(markers)}
    # HFST's start state 0 becomes START, after the DEAD state.
    states: list[list[tuple[str, int]]] = [[]]
    states += [
        sorted((arc.get_input_symbol(), arc.get_target_state() + 1) for arc in graph.transitions(s))
        for s in graph.states()
    ]
    symbols = sorted(
        {symbol for arcs in states for symbol, _ in arcs if symbol not in rank} | named
    )
    column = {symbol: index for index, symbol in enumerate(symbols)}
    moves = [[(column[s], target) for s, target in arcs if s not in rank] for arcs in states]
    accepts = [min((rank[s] for s, _ in arcs if s in rank), default=NO_MATCH) for arcs in states]
    return Automaton(
        symbols=symbols,
        markers=markers,
        state_arcs=offsets_of([len(arcs) for arcs in moves]),
        arc_symbol=np.array([symbol for arcs in moves for symbol, _ in arcs], np.uint16),
        arc_target=np.array([target for arcs in moves for _, target in arcs], np.int32),
        accepts=np.array(accepts, np.int8),
        folds_case=folds_case,
    )


def _log_odds(kinds: Ints, right: Flags, count: int) -> Floats:
    hits, misses = (np.bincount(kinds[chosen], minlength=count) for chosen in (right, ~right))
    return np.log((hits + 0.5) / (misses + 0.5)).astype(np.float32)
