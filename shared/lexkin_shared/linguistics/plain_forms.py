"""The plain spelling of a form: what the lexicon, the transducer and the network look up."""

import re
import unicodedata

# Soft hyphen, zero-width characters, direction marks, word joiner, byte-order mark.
INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"

FREQUENT = 3  # occurrences in the user's text, from which a form is never taken for a slip

PLAIN = {
    **dict.fromkeys("‘’‚‛ʼ´′‹›", "'"),
    **dict.fromkeys("“”„‟«»″", '"'),
    **dict.fromkeys("‐‑‒–−", "-"),
    **dict.fromkeys("—―", "--"),
}
_TABLE = str.maketrans({**PLAIN, **dict.fromkeys(INVISIBLE, "")})
COLOUR = re.compile(r"\x1b\[[\d;]{0,30}[mK]")  # a terminal's
_CONTROLS = re.compile(rf"{COLOUR.pattern}|[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f]")


def clean(form: str) -> str:
    """The form as CoNLL-U wants it: composed, on one line, without control characters."""
    if form.isascii() and form.isprintable():
        return form
    return unicodedata.normalize("NFC", " ".join(_CONTROLS.sub("", form).split()))


def plain(form: str) -> str:
    """The form in its plain spelling.

    Straight quotes and dashes, no ligatures, nothing invisible. Letter case is kept.
    """
    if form.isascii():
        return form
    return " ".join(unicodedata.normalize("NFKC", form.translate(_TABLE)).split()) or form


def shared_prefix(first: str, second: str) -> int:
    """The number of characters at the start that two strings have in common."""
    length = min(len(first), len(second))
    while first[:length] != second[:length]:
        length -= 1
    return length


def is_letters(form: str) -> bool:
    """Like `str.isalpha`, but vowel signs and accents count too."""
    return form.isalpha() or (form != "" and all(unicodedata.category(c)[0] in "LM" for c in form))


def is_acronym(text: str) -> bool:
    """Whether it has a capital after its first character, or a capital and a digit."""
    return not text.islower() and (
        text[1:] != text[1:].lower() or (text[:1].isupper() and any(map(str.isdigit, text)))
    )


def unaccented(form: str) -> str:
    if form.isascii():
        return form
    return "".join(c for c in unicodedata.normalize("NFD", form) if not unicodedata.combining(c))
