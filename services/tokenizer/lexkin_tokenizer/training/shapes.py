"""What a treebank shows of its language's tokens: their shapes, and the clitics inside words."""

import re
from collections import defaultdict
from dataclasses import replace

from lexkin_shared.treebanks.conllu import ConlluSentence, ConlluToken
from lexkin_tokenizer.automata.alphabet import Kind, classify
from lexkin_tokenizer.automata.implicit import MAX_EDGE

# A shape has one character for each atom: one of these, or a mark itself.
LETTERS, DIGITS, UNSPACED, SPACE = "a", "0", "u", " "
MAX_SHAPES, MIN_FORMS = 60, 2
MIN_PRECISION = 0.02  # of the places where a shape fits, the share that are tokens
MIN_UNSPACED = 0.001  # of all tokens; such a shape fits everywhere, so precision says nothing

_NAMES = {
    **dict.fromkeys((Kind.Upper, Kind.Lower, Kind.Caseless), LETTERS),
    **dict.fromkeys((Kind.Mark, Kind.Invisible), ""),
    **dict.fromkeys((Kind.Space, Kind.Newline, Kind.Paragraph), SPACE),
    Kind.Digit: DIGITS,
    Kind.Unspaced: UNSPACED,
}
_RUN = re.compile(rf"([{LETTERS}{DIGITS}{SPACE}])\1+")


def shape_of(text: str) -> str:
    """A token's shape. `a-a` for `après-midi`, and `uu` for `电视`."""
    return _RUN.sub(r"\1", "".join(_NAMES.get(kind, base) for base, kind in map(classify, text)))


def learn_shapes(treebank: list[ConlluSentence]) -> list[str]:
    """The shapes of several atoms that new tokens are likely to have, most productive first."""
    tokens = [token.form for sentence in treebank for token in sentence.tokens]
    by_shape = defaultdict(list)
    for form in tokens:
        by_shape[shape_of(form)].append(form)
    text = "\n".join(shape_of(sentence.text) for sentence in treebank)

    def is_useful(shape: str, forms: list[str]) -> bool:
        if not 1 < len(shape) <= MAX_EDGE or len(set(forms)) < MIN_FORMS:
            return False
        if set(shape) == {UNSPACED}:
            return len(set(forms)) >= MIN_UNSPACED * len(tokens)
        return len(forms) >= MIN_PRECISION * text.count(shape)

    useful = [shape for shape, forms in by_shape.items() if is_useful(shape, forms)]
    return sorted(useful, key=lambda shape: -len(set(by_shape[shape])))[:MAX_SHAPES]


def with_multiword_tokens(sentence: ConlluSentence) -> ConlluSentence:
    """Tokens that share a run of letters become one, which morph then learns to divide."""
    tokens: list[ConlluToken] = []
    for token in sentence.tokens:
        last = tokens[-1] if tokens and not tokens[-1].space_after else None
        if last and shape_of(last.form)[-1:] == shape_of(token.form)[:1] == LETTERS:
            tokens[-1] = ConlluToken(
                last.form + token.form, last.words + token.words, token.space_after
            )
        else:
            tokens.append(token)
    return replace(sentence, tokens=tuple(tokens))
