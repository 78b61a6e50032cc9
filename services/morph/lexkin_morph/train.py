"""Compile the lexicon, the written paradigms and the spelling rules into one transducer."""

import json
import math
import re
import string
import tempfile
from collections.abc import Iterable
from itertools import zip_longest
from pathlib import Path

from lexkin_morph.generator import Generator
from lexkin_morph.lexicon import Entry, Lexicon, gather
from lexkin_morph.symbols import (
    AS_WRITTEN,
    CLOSE,
    DOT,
    FILES,
    FOREIGN,
    GUESS,
    JOINT,
    OPEN,
    Shape,
    fold,
    shape,
    symbol_tag,
    tag_symbol,
)
from lexkin_shared.errors import InputError
from lexkin_shared.model import Model
from lexkin_shared.treebank import Sentence
from lexkin_shared.xfst import Transducer, compile_xfst, load_hfst, path_union, read_source

EPSILON = "@_EPSILON_SYMBOL_@"
_SYMBOL = re.compile(f"{OPEN}[^{CLOSE}\\s]+{CLOSE}")
_RESERVED = {OPEN, CLOSE, FOREIGN, "^", "\0"}
_CASE = "⟨case⟩"

# The cost of writing a known word in a shape, by the shape of its lemma.
_CASE_COSTS = {
    Shape.LOWER: {Shape.LOWER: 0.0, Shape.TITLE: 1.0, Shape.UPPER: 1.0},
    Shape.TITLE: {Shape.LOWER: 3.0, Shape.TITLE: 0.0, Shape.UPPER: 1.0},
    Shape.UPPER: {Shape.LOWER: 3.0, Shape.TITLE: 2.0, Shape.UPPER: 0.0},
}

Pairs = tuple[tuple[str, str], ...]
Ending = tuple[Shape, list[str], float]  # a form's shape, the symbols after its lemma, a cost


def train(treebank: list[Sentence], word_lists: list[Path], source: Path, out: Path) -> list[str]:
    """Write the transducer into the model folder, and return the forms that it generates."""
    paradigms = read_source(source / "paradigms.lexc")
    paradigms = re.sub(r"(?m)^\s*!.*$", "", paradigms)
    written = [symbol_tag(s) for s in dict.fromkeys(_SYMBOL.findall(paradigms)) if DOT in s]
    lexicon = gather(treebank, written, source, word_lists)
    listed = [*lexicon.forms, *lexicon.slips]
    spellings = [form + lemma for form, lemma, _ in listed]
    spellings += [lemma for lemma, _ in lexicon.stems]
    spellings += [form + "".join(words) for form, words in lexicon.contractions]
    used = {c for spelling in spellings for c in spelling + fold(spelling)}
    alphabet = (used | set(string.ascii_letters + string.digits + string.punctuation)) - _RESERVED
    letters = sorted({fold(c) for c in alphabet} | {FOREIGN})

    guessable = [
        (Shape.LOWER, [GUESS, tag_symbol(tag)], cost)
        for (kind, _, tag), cost in lexicon.guesses.items()
        if kind == Shape.LOWER
    ]
    sets, members = _guess_sets(lexicon)
    known, open_ended = _inflected(paradigms, lexicon, letters, source)
    known = _merged(known, _whole_forms(lexicon.forms))
    generator = [known, _merged(open_ended, _bare(letters, guessable))]
    analyser = [
        _merged(known, _whole_forms(lexicon.slips), _contractions(lexicon)),
        _merged(open_ended, _bare(letters, sets)),
    ]
    _write(generator, out / FILES["generator"], inverted=False)
    _write(analyser, out / FILES["analyser"], inverted=True)

    tags = [*written, *(tag for _, _, tag in listed), *(tag for _, _, tag in lexicon.guesses)]
    symbols = {
        "alphabet": "".join(sorted(alphabet)),
        "tags": list(dict.fromkeys(tags)),
        "sets": members,
    }
    (out / FILES["symbols"]).write_text(json.dumps(symbols, indent=0) + "\n", encoding="utf-8")
    generate = Generator(Model.seal(out)).generate
    forms = {found.form for lemma, upos in lexicon.stems for found in generate(lemma, upos)}
    return sorted(form for form in forms if form.isalpha())


def _inflected(
    paradigms: str, lexicon: Lexicon, letters: list[str], source: Path
) -> tuple[Transducer, Transducer]:
    """The paradigms spelt out: over the known stems, and over any string."""
    hfst = load_hfst()
    skeleton = _compile_lexc(paradigms, source / "paradigms.lexc")
    spelling = compile_xfst(source / "spelling.xfst", {})
    placeholders = set(_SYMBOL.findall(paradigms))
    parts = [s for s in sorted(placeholders) if s[1:-1].isalpha() and s.isupper()]
    open_ended = {
        "⟨any⟩": _repeated(letters),
        "⟨letters⟩": _repeated([c for c in letters if c.isalpha() or c == FOREIGN], at_least=2),
        "⟨digit⟩": path_union([(((c, c),), 0.0) for c in string.digits]),
    }
    nothing = hfst.empty_fst()
    variants = [{**open_ended, **dict.fromkeys([*parts, _CASE], nothing)}]
    for kind, costs in _CASE_COSTS.items():
        fillers = {**dict.fromkeys(open_ended, nothing)}
        fillers[_CASE] = path_union([(((EPSILON, s.value),), cost) for s, cost in costs.items()])
        for part in parts:
            fillers[part] = path_union(
                [
                    (_pairs(lemma, fold(lemma)), round(cost * 2) / 2)  # few costs, few states
                    for (lemma, upos), cost in lexicon.stems.items()
                    if upos == part[1:-1] and shape(lemma) == kind and _RESERVED.isdisjoint(lemma)
                ]
            )
        variants.append(fillers)
    spelt = []
    for fillers in variants:
        filled = skeleton.copy()
        for symbol, filler in fillers.items():
            filled.substitute((symbol, symbol), filler)
        filled.minimize()
        filled.compose(spelling)
        spelt.append(filled)
    regular = hfst.regex("?*")
    regular.subtract(
        path_union([(_identity([*lemma, tag_symbol(tag)]), 0.0) for lemma, tag in lexicon.replaced])
    )
    regular.compose(_merged(*spelt[1:]))
    return regular, spelt[0]


def _compile_lexc(paradigms: str, path: Path) -> Transducer:
    # Declare the ⟨…⟩ symbols for the linguist, with lexc's special characters escaped.
    def escaped(symbol: re.Match[str]) -> str:
        return re.sub(r'([!"%:;<>#0])', r"%\1", symbol.group())

    body = _SYMBOL.sub(escaped, paradigms)
    declared = " ".join(dict.fromkeys(_SYMBOL.findall(body)))
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "paradigms.lexc")
        file.write_text(f"Multichar_Symbols {declared} {body}", encoding="utf-8")
        transducer = load_hfst().compile_lexc_file(str(file), verbosity=0)
    if transducer is None:
        raise InputError(f"{path} does not compile")
    return transducer


def _whole_forms(costs: dict[Entry, float]) -> Transducer:
    paths = []
    for (form, lemma, tag), cost in costs.items():
        if _RESERVED.isdisjoint(form + lemma):
            by_case = _CASE_COSTS.get(shape(lemma), _CASE_COSTS[Shape.LOWER])
            shapes = by_case if shape(form) == Shape.LOWER else {shape(form): 0.0}
            paths += [
                ((*_pairs(lemma, form), (tag_symbol(tag), kind.value)), round(cost * 2) / 2 + extra)
                for kind, extra in shapes.items()
            ]
    return path_union(paths)


def _contractions(lexicon: Lexicon) -> Transducer:
    paths = []
    for (form, words), cost in lexicon.contractions.items():
        if _RESERVED.isdisjoint(form + "".join(words)):
            upper = [symbol for word in words for symbol in (JOINT, *word)][1:]
            shapes = _CASE_COSTS if shape(form) == Shape.LOWER else [shape(form)]
            paths += [((*_pairs(upper, form), (EPSILON, kind.value)), cost) for kind in shapes]
    return path_union(paths)


def _guess_sets(lexicon: Lexicon) -> tuple[list[Ending], dict[str, dict[str, float]]]:
    """One symbol for all the tags that a bare word of a shape may have, and each one's members.

    Listing them one by one would triple the results, and the time, of every look-up.
    """
    grouped: dict[tuple[Shape, bool], dict[str, float]] = {}
    for (kind, as_written, tag), cost in lexicon.guesses.items():
        grouped.setdefault((kind, as_written and kind != Shape.LOWER), {})[tag] = cost
    endings: list[Ending] = []
    members: dict[str, dict[str, float]] = {}
    for (kind, as_written), costs in grouped.items():
        total = -math.log(sum(math.exp(-cost) for cost in costs.values()))
        symbol = f"{OPEN}set{len(members)}{CLOSE}"
        members[symbol] = {tag: round(cost - total, 3) for tag, cost in costs.items()}
        endings.append((kind, [GUESS, *[AS_WRITTEN] * as_written, symbol], total))
    return endings, members


def _bare(letters: list[str], endings: list[Ending]) -> Transducer:
    """Any string as its own lemma."""
    guesser = _repeated(letters)
    guesser.concatenate(
        path_union([(_pairs(upper, [kind.value]), c) for kind, upper, c in endings])
    )
    return guesser


def _repeated(symbols: list[str], at_least: int = 1) -> Transducer:
    transducer = path_union([(((symbol, symbol),), 0.0) for symbol in symbols])
    transducer.repeat_n_plus(at_least)
    transducer.minimize()
    return transducer


def _pairs(upper: Iterable[str], lower: Iterable[str]) -> Pairs:
    return tuple(zip_longest(upper, lower, fillvalue=EPSILON))


def _identity(symbols: list[str]) -> Pairs:
    return _pairs(symbols, symbols)


def _merged(*parts: Transducer) -> Transducer:
    union = load_hfst().empty_fst()
    for part in parts:
        union.disjunct(part)
    union.minimize()
    return union


def _write(parts: list[Transducer], path: Path, inverted: bool) -> None:
    hfst = load_hfst()
    # Not minimised: that would copy the guesser's loop into every state of the lexicon.
    transducer = hfst.empty_fst()
    for part in parts:
        transducer.disjunct(part)
    if inverted:
        transducer.invert()
    transducer.convert(hfst.ImplementationType.HFST_OLW_TYPE)
    stream = hfst.HfstOutputStream(filename=str(path), type=transducer.get_type())
    stream.write(transducer)
    stream.close()
