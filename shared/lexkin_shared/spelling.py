"""The plain spelling of a form: what the lexicon, the transducer and the network look up."""

import unicodedata

# Soft hyphen, zero-width characters, direction marks, word joiner, byte-order mark.
INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"

PLAIN = {
    **dict.fromkeys("‘’‚‛ʼ´′‹›", "'"),
    **dict.fromkeys("“”„‟«»″", '"'),
    **dict.fromkeys("‐‑‒–−", "-"),
    **dict.fromkeys("—―", "--"),
}
_TABLE = str.maketrans({**PLAIN, **dict.fromkeys(INVISIBLE, "")})


def plain(form: str) -> str:
    """Straight quotes and dashes, no ligatures, nothing invisible. Letter case is kept."""
    if form.isascii():
        return form
    return " ".join(unicodedata.normalize("NFKC", form.translate(_TABLE)).split()) or form
