"""Blank out what only layout put into a text: hyphens at line ends, and terminal colours."""

import re

from lexkin_shared.linguistics.plain_forms import COLOUR
from lexkin_tokenizer.automata.alphabet import FILLER, lexicon_symbols
from lexkin_tokenizer.automata.automaton import Automaton

_BREAK = re.compile(r"[-\u2010\u00ad][ \t]{0,20}(?:\r\n|[\r\n\x85\u2028])[ \t\f]{0,80}(?=\w)")
_LETTER = r"(?:[^\W_]|[\u0300-\u036f\u00ad])"
_BEFORE, _AFTER = re.compile(rf"{_LETTER}{{1,40}}$"), re.compile(rf"{_LETTER}{{1,40}}")


def without_colours(text: str) -> str:
    return COLOUR.sub(lambda found: FILLER * len(found[0]), text) if "\x1b" in text else text


def rejoined(text: str, lexicon: Automaton) -> str:
    """The text with each such break blanked out, so that every offset stays as it was.

    The hyphen goes too if it is a soft one, or if the lexicon has the whole word.
    """

    def mend(found: re.Match[str]) -> str:
        before = _BEFORE.search(text[max(found.start() - 40, 0) : found.start()])
        after = _AFTER.match(text, found.end())
        if not (before and after) or before[0][-1] != text[found.start() - 1]:
            return found[0]
        is_one_word = found[0][0] == "\u00ad" or lexicon.has(lexicon_symbols(before[0] + after[0]))
        return ("" if is_one_word else found[0][0]).ljust(len(found[0]), FILLER)

    return _BREAK.sub(mend, text)
