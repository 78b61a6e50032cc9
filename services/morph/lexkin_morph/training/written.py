"""Compile the paradigms and spelling rules that a linguist wrote."""

import re
import string
import tempfile
from pathlib import Path

from lexkin_morph.lookup.symbols import (
    CLOSE,
    DOT,
    FOREIGN,
    JOINT,
    OPEN,
    fold,
    shape,
    symbol_tag,
    tag_symbol,
)
from lexkin_morph.training.lexicon import Lexicon
from lexkin_morph.training.paths import CASE_COSTS, RESERVED, merged, pairs, repeated, shapes
from lexkin_shared.errors import InputError
from lexkin_shared.linguistics.tags import features_of
from lexkin_shared.linguistics.xfst import (
    Transducer,
    any_of,
    compile_xfst,
    load_hfst,
    path_union,
    read_source,
)

_SYMBOL = re.compile(f"{OPEN}[^{CLOSE}\\s]+{CLOSE}")
_CASE = "⟨case⟩"


class WrittenRules:
    """The paradigms and spelling rules of a source folder, compiled."""

    def __init__(self, source: Path) -> None:
        self._path, self._spelling = source / "paradigms.lexc", source / "spelling.xfst"
        text = read_source(self._path) if self._path.exists() else ""
        self._paradigms = re.sub(r"(?m)^\s*!.*$", "", text).strip()
        self._symbols = list(dict.fromkeys(_SYMBOL.findall(self._paradigms)))
        self.tags = [symbol_tag(symbol) for symbol in self._symbols if DOT in symbol]
        self.has_clitics = JOINT in self._symbols
        for tag in self.tags:
            if tag.count("\t") != 2:
                raise InputError(f"{self._path}: {tag_symbol(tag)} is not ⟨UPOS·XPOS·FEATS⟩")

    def cover(self, tag: str) -> bool:
        """Whether they have this tag, or one that leaves out some of its features."""
        category = tag.rpartition("\t")[0] + "\t"
        return any(
            written.startswith(category) and features_of(written) <= features_of(tag)
            for written in self.tags
        )

    def inflected(self, lexicon: Lexicon, letters: list[str]) -> tuple[Transducer, Transducer]:
        """The paradigms spelt out: over the known stems, and over any string."""
        hfst = load_hfst()
        nothing = hfst.empty_fst()
        if not self._paradigms:
            return nothing, nothing
        skeleton = self._compile_lexc()
        has_spelling = self._spelling.exists()
        spelling = compile_xfst(self._spelling, {}) if has_spelling else hfst.regex('"^" -> 0')
        parts = [s for s in sorted(self._symbols) if s[1:-1].isalpha() and s.isupper()]
        open_ended = {
            "⟨any⟩": repeated(letters),
            "⟨letters⟩": repeated([c for c in letters if c.isalpha() or c == FOREIGN], at_least=2),
            "⟨digit⟩": any_of(string.digits),
        }
        variants = [{**open_ended, **dict.fromkeys([*parts, _CASE], nothing)}]
        for kind, costs in CASE_COSTS.items():
            fillers = {**dict.fromkeys(open_ended, nothing), _CASE: shapes(costs)}
            for part in parts:
                fillers[part] = path_union(
                    [
                        (pairs(lemma, fold(lemma)), round(cost * 2) / 2)  # few costs, few states
                        for (lemma, upos), cost in lexicon.stems.items()
                        if upos == part[1:-1]
                        and shape(lemma) == kind
                        and RESERVED.isdisjoint(lemma)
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
        replaced = [[*lemma, tag_symbol(tag)] for lemma, tag in sorted(lexicon.replaced)]
        regular.subtract(path_union([(pairs(symbols, symbols), 0.0) for symbols in replaced]))
        regular.compose(merged(*spelt[1:]))
        return regular, spelt[0]

    def _compile_lexc(self) -> Transducer:
        # Declare the ⟨…⟩ symbols for the linguist, with lexc's special characters escaped.
        def escaped(symbol: re.Match[str]) -> str:
            return re.sub(r'([!"%:;<>#0])', r"%\1", symbol.group())

        body = _SYMBOL.sub(escaped, self._paradigms)
        declared = " ".join(dict.fromkeys(_SYMBOL.findall(body)))
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "paradigms.lexc")
            file.write_text(f"Multichar_Symbols {declared}\n{body}\n", encoding="utf-8")
            transducer = load_hfst().compile_lexc_file(str(file), verbosity=0)
        if transducer is None:
            raise InputError(f"{self._path} does not compile")
        return transducer
