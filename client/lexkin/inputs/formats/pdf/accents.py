"""Put the accents that TeX draws apart back on the letters that they stand over."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache

import pypdfium2

GONE = "\uffff"  # holds the place of a character that was taken out
_COMBINING = dict(
    zip(
        "`´ˆ^˜~¯ˉ˘˙¨˚˝ˇ¸˛",
        "\u0300\u0301\u0302\u0302\u0303\u0303\u0304\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328",
        strict=True,
    )
)
_ACCENT = re.compile(f"[{re.escape(''.join(_COMBINING))}]")
_DOTLESS = {"ı": "i", "ȷ": "j"}
_NEAR = 3  # places in the text


def with_accents(text: str, layer: pypdfium2.PdfTextPage) -> str:
    """The text, with every other character still in its place."""
    if not (accents := [found.start() for found in _ACCENT.finditer(text)]):
        return text
    letters, box = list(text), cache(layer.get_charbox)

    def base_among(at: int, places: Iterable[int]) -> int | None:
        left, bottom, right, top = box(at)
        for place in places:
            if 0 <= place < len(text) and text[place].isalpha() and text[place] not in _COMBINING:
                base_left, base_bottom, base_right, base_top = box(place)
                reach, slack = 0.6 * (base_top - base_bottom), 0.3 * (right - left)
                is_over = base_left - slack < (left + right) / 2 < base_right + slack
                if is_over and bottom < base_top + reach and top > base_bottom - reach:
                    return place
        return None

    for at in accents:
        base = base_among(
            at, (at + side * step for step in range(1, _NEAR + 1) for side in (1, -1))
        )
        if base is None and not text[at].isascii():
            base = base_among(at, range(len(text)))
        if base is None:
            continue
        letter = _DOTLESS.get(letters[base], letters[base])
        if len(joined := unicodedata.normalize("NFC", letter + _COMBINING[text[at]])) == 1:
            letters[base], letters[at] = joined, GONE
            _close_up(letters, at, layer)
    return "".join(letters)


def _close_up(letters: list[str], at: int, layer: pypdfium2.PdfTextPage) -> None:
    """Take out the blanks that the library saw around an accent, if its two sides touch."""
    start, stop = at, at + 1
    while start and (letters[start - 1].isspace() or letters[start - 1] == GONE):
        start -= 1
    while stop < len(letters) and letters[stop].isspace():
        stop += 1
    if start and stop < len(letters) and stop - start > 1:
        before, after = (layer.get_charbox(place, loose=True) for place in (start - 1, stop))
        height = before[3] - before[1]
        if abs(after[0] - before[2]) < 0.1 * height and abs(after[1] - before[1]) < 0.3 * height:
            letters[start:stop] = GONE * (stop - start)
