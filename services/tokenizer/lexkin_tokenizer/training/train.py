"""Compile the tokenizer's automata with HFST, and weigh its edges and boundaries on a treebank."""

import re
import string
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from lexkin_shared.arrays.codec import save
from lexkin_shared.arrays.columns import Flags, Floats, Ints, offsets_of
from lexkin_shared.errors import InputError
from lexkin_shared.linguistics.plain_forms import is_letters
from lexkin_shared.linguistics.xfst import (
    Transducer,
    any_of,
    compile_xfst,
    joined,
    load_hfst,
    path_union,
    read_rows,
    read_source,
)
from lexkin_shared.treebanks.conllu import ConlluSentence, Fold, folds
from lexkin_shared.treebanks.gold import GoldText
from lexkin_tokenizer.automata import contexts
from lexkin_tokenizer.automata.alphabet import Kind, classify, lexicon_symbols
from lexkin_tokenizer.automata.automaton import (
    FILE,
    LEARNT,
    LEXICON_MARKERS,
    NO_MATCH,
    Automata,
    Automaton,
)
from lexkin_tokenizer.automata.separators import Doubt
from lexkin_tokenizer.tokenizer import Tokenizer
from lexkin_tokenizer.training import shapes
from lexkin_tokenizer.training.context_rules import read_context_rules

DEFAULT_SOURCES = Path(__file__).with_name("source")

_MARKER = re.compile(r'"<([a-z:]+)>"')


def train(
    treebank: list[ConlluSentence], generated: list[str], source: Path, out: Path
) -> list[Tokenizer]:
    """Write the tokenizer into the model folder. `generated` are the morphology's forms.

    Returns a tokenizer for each of the treebank's folds, which lacks that fold's own words.
    """
    listed = [row[0] for row in read_rows(source / "abbreviations.tsv")]
    rules = read_context_rules(source / "contexts.toml")
    automata = compile_automata(source, [], shapes.learn_shapes(treebank))

    def knowing(sentences: list[ConlluSentence], more: list[str]) -> Automata:
        abbreviations = [*listed, *treebank_abbreviations(sentences)]
        lexicon = _lexicon(abbreviations, [*treebank_forms(sentences), *more])
        return replace(automata, lexicon=lexicon)

    # A generated form of one atom adds no edge, so it gives nothing away.
    harmless = [form for form in generated if len(shapes.shape_of(form)) == 1]
    parts = folds(treebank)
    partial = [knowing(fold.rest, harmless if listed else []) for fold in parts]
    classes, boundaries = _weights(parts, partial, source / "boundaries.tsv")
    whole, *partial = (
        replace(one, class_weights=classes, boundary_weights=boundaries)
        for one in (knowing(treebank, generated), *partial)
    )
    save(whole, out / FILE)
    save(rules, out / contexts.FILE)
    return [Tokenizer(one, rules=rules) for one in partial]


def _weights(parts: list[Fold], automata: list[Automata], biases: Path) -> tuple[Floats, Floats]:
    """The log-odds that an edge of each class is a token, and that each `Doubt` ends a sentence."""
    rows = []
    for fold, fold_automata in zip(parts, automata, strict=True):
        gold = GoldText.of(fold.held_out)
        chart, doubt = Tokenizer(fold_automata).chart_and_doubts(gold.source, gold.source.joined)
        tokens, long = set(gold.token_places), chart.edge_last > chart.edge_first
        starts, ends = chart.atom_start[chart.edge_first], chart.atom_end[chart.edge_last]
        places = zip(starts[long].tolist(), ends[long].tolist(), strict=True)
        is_token = np.array([place in tokens for place in places], np.bool_)
        rows.append(
            (chart.edge_class[long], is_token, doubt, np.isin(chart.atom_end, gold.sentence_ends))
        )
    kind, is_token, doubt, is_end = map(np.concatenate, zip(*rows, strict=True))
    boundaries = _log_odds(doubt, is_end, len(Doubt))
    boundaries[[Doubt.NEVER, Doubt.SURE]] = -np.inf, np.inf
    for row in read_rows(biases):
        try:
            boundaries[Doubt[row[0].upper()]] += float(row[1])
        except (KeyError, IndexError, ValueError):
            kinds = ", ".join(kind.name.lower() for kind in Doubt)
            raise InputError(f"{biases}: {row} is not one of {kinds}, and a number") from None
    return _log_odds(kind, is_token, len(automata[0].classes)), boundaries


def treebank_forms(treebank: list[ConlluSentence]) -> list[str]:
    """Words, and the other tokens that recur. A one-off with marks in it is usually a slip."""
    counts = Counter(token.form for sentence in treebank for token in sentence.tokens)
    return [
        form
        for form, count in counts.items()
        if is_letters(form) or (count > 1 and not any(c.isdigit() for c in form))
    ]


def treebank_abbreviations(treebank: list[ConlluSentence]) -> list[str]:
    """Words that keep their full stop inside a sentence, more often than they end one."""
    kept, lost = Counter[str](), Counter[str]()
    for sentence in treebank:
        forms = [token.form.lower() for token in sentence.tokens]
        kept.update(form for form in forms[:-1] if form[-1] == "." and form[0].isalpha())
        lost["".join(forms[-2:])] += 1
    return [form for form, count in kept.items() if count > lost[form]]


def compile_automata(source: Path, forms: Iterable[str], learnt: Sequence[str] = ()) -> Automata:
    """The automata of a source folder, a list of forms and token shapes, with neutral weights."""

    def written(name: str) -> Path:
        return source / name if (source / name).exists() else DEFAULT_SOURCES / name

    return Automata(
        lexicon=_lexicon([row[0] for row in read_rows(source / "abbreviations.tsv")], forms),
        patterns=_compile(written("tokens.xfst"), learnt),
        separators=_compile(written("separators.xfst"), ()),
        class_weights=np.zeros(256, np.float32),
        boundary_weights=np.array([-np.inf, *[0] * (len(Doubt) - 2), np.inf], np.float32),
    )


def _lexicon(abbreviations: Iterable[str], forms: Iterable[str]) -> Automaton:
    entries = {
        (*spelling, f"<{marker}>")
        for marker, listed in zip(LEXICON_MARKERS, (abbreviations, forms), strict=True)
        for form in listed
        if (spelling := lexicon_symbols(form))
    }
    lexicon = path_union([(tuple(zip(e, e, strict=True)), 0.0) for e in sorted(entries)])
    return _to_arrays(lexicon, LEXICON_MARKERS, set(), folds_case=True)


def _compile(path: Path, learnt: Sequence[str]) -> Automaton:
    text = read_source(path)
    # A class holds the characters that the file names, and one symbol for all its other members.
    named = {c for c in {*text, *string.printable, *"".join(learnt)} if classify(c)[0] == c}

    def members(*kinds: Kind) -> Transducer:
        characters = sorted(c for c in named if classify(c)[1] in kinds)
        return any_of([*(kind.name for kind in kinds), *characters])

    acceptor = compile_xfst(path, {kind.name: members(kind) for kind in Kind if kind < Kind.Mark})
    markers = list(dict.fromkeys(_MARKER.findall(text)))
    atoms = {
        shapes.LETTERS: members(Kind.Upper, Kind.Lower, Kind.Caseless),
        shapes.DIGITS: members(Kind.Digit),
        shapes.SPACE: members(Kind.Space, Kind.Newline),
    }
    for run in atoms.values():
        run.repeat_plus()
    atoms[shapes.UNSPACED] = members(Kind.Unspaced)
    for shape in learnt:
        markers.append(f"{LEARNT}:{len(markers)}")
        parts = [atoms[c] if c in atoms else any_of([c]) for c in shape]
        acceptor.disjunct(joined(*parts, any_of([f"<{markers[-1]}>"])))
    return _to_arrays(acceptor, markers, named, folds_case=False)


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
