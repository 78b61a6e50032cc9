"""What the context scorer sees of a form, and of a lemma."""

import re

from lexkin_shared.linguistics.plain_forms import plain, shared_prefix

Affixes = dict[str, list[int | None]]  # a feature's name → the slice of the form that it reads

# Few suit a large treebank of a language with short words, and are quicker to look up.
FEW_AFFIXES: Affixes = {"p": [0, 3], **{str(n): [-n, None] for n in range(1, 5)}}
MANY_AFFIXES: Affixes = {
    **{f"p{n}": [0, n] for n in range(1, 6)},
    **{str(n): [-n, None] for n in range(1, 7)},
    **{f"i{n}": [-n - 3, -n] for n in (1, 3, 5)},
}
LEMMA_CASES = 3

_DIGIT = re.compile(r"\d")
_REPEAT = re.compile(r"(.)\1\1+")
_LONG_REPEAT = re.compile(r"(.)\1{4,}")
_LONGEST = 24  # characters kept of each end of a form


def word_key(form: str) -> str:
    """The form in lower case, with all digits alike unless it is a single one."""
    return _key(_shortened(form))


def form_features(form: str, affixes: Affixes) -> list[str]:
    """The word itself, its affixes, and its shape."""
    text = _shortened(form)
    key = _key(text)
    parts = [f"{name} {key[start:stop]}" for name, (start, stop) in affixes.items()]
    return [f"w {key}", *parts, f"s {_shape(text)}"]


def lemma_rule(form: str, lemma: str) -> str:
    """How many letters to take off the form, and which to add, whatever their case."""
    form, lemma = plain(form).lower(), lemma.lower()
    shared = shared_prefix(form, lemma)
    return f"{len(form) - shared} {lemma[shared:]}"


def lemma_case(lemma: str) -> int:
    """0 without capitals, 1 with only a first one, 2 with more."""
    return 2 if lemma[1:] != lemma[1:].lower() else int(lemma[:1].isupper())


def _shortened(form: str) -> str:
    text = plain(form)
    return text if len(text) <= 2 * _LONGEST else text[:_LONGEST] + text[-_LONGEST:]


def _key(text: str) -> str:
    if text.isalpha() or len(text) == 1:
        return text.lower()
    return _LONG_REPEAT.sub(r"\1\1\1\1", _DIGIT.sub("0", text.lower()))


def _shape(text: str) -> str:
    if len(text) > 2 and text.isalpha() and text[1:].islower():
        return "Xxx" if text[0].isupper() else "xx"
    kinds = (
        "X" if c.isupper() else "x" if c.isalpha() else "d" if c.isdigit() else c for c in text
    )
    return _REPEAT.sub(r"\1\1", "".join(kinds))[:8]
