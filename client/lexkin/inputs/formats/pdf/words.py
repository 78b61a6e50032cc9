"""A page's words, each with its place. Asking for every character's would take too long."""

import math
import re
from ctypes import c_double
from dataclasses import dataclass

import pypdfium2
from pypdfium2 import raw

from lexkin.inputs.formats.pdf.accents import GONE, with_accents

RAISED = 0.2  # of the size: text that stands this much higher is a superscript
_WORD = re.compile(rf"[^\s\ufffe\x02{GONE}][^\s\ufffe\x02]*[\ufffe\x02]?|[\ufffe\x02]")
# A raised figure is a power after one letter, a unit or a small number, and else a note's mark.
_LAST_MARK = re.compile(
    r"(?:[^\W\d]{2}(?<!\b[cdkmnµμ]m)(?<!\bft)|[^\W\d][.,;:!?)”’\"-]+|\d[.,)][”’]?|^\d{4})"
    r"([\d*∗†‡§¶][\d,–-]*?)[.,;:)]?$"
)
_FIRST_MARK = re.compile(r"[\d*∗†‡§¶]{1,3}(?=[A-Z“‘\"])")
_AS_SHOWN = str.maketrans({"\ufffe": "-", "\x02": "-", GONE: None})


@dataclass(slots=True)
class Word:
    text: str
    left: float
    right: float
    y: float  # of its baseline, from the top
    size: float
    is_marked: bool = False  # it followed the mark of a note


def words_of(page: pypdfium2.PdfPage) -> list[list[Word]]:
    """A list for each direction of writing, the fullest first. Slanted text is a watermark."""
    layer = page.get_textpage()
    text = layer.get_text_range(errors="replace")
    if len(text) != (count := layer.count_chars()):  # then its places would be out of step
        codes = (raw.FPDFText_GetUnicode(layer, at) for at in range(count))
        text = "".join(chr(code) if 0 < code < 0x110000 else GONE for code in codes)
    places, turns = _Places(layer), dict[int, list[Word]]()
    for found in _WORD.finditer(with_accents(text, layer)):
        if word := places.word(found):
            turns.setdefault(places.turn, []).append(word)
    layer.close()
    return sorted(turns.values(), key=len, reverse=True) or [[]]


class _Places:
    def __init__(self, layer: pypdfium2.PdfTextPage) -> None:
        self._layer = layer.raw
        self._x, self._y = c_double(), c_double()
        self._box, self._matrix = raw.FS_RECTF(), raw.FS_MATRIX()
        self._size, self._last = 1.0, Word("", 0, 0, math.inf, 1)
        self.turn = 0  # quarter turns of the last word; -1 for any other angle

    def word(self, found: re.Match[str]) -> Word | None:
        text, first = found[0].rstrip(GONE), found.start()
        last, (left, y) = first + len(text) - 1, self._origin(first)
        previous = self._last
        goes_on = abs(y - previous.y) < 0.01 and 0 < left - previous.right < previous.size
        if not (goes_on and previous.text.isalpha()):
            self._measure(first)  # the font may have changed
            left, y = self._origin(first)
        word = Word(text, left, left, y, self._size)
        if (mark := _FIRST_MARK.match(text)) and self._is_raised(y, first + mark.end()):
            self._measure(first + mark.end())
            word = Word(text[mark.end() :], left, left, self._origin(last)[1], self._size, True)
        elif not text.isalpha() and (mark := _LAST_MARK.search(text)):
            is_raised = self._is_raised(self._origin(first + mark.start(1))[1], first)
            word.text = text[: mark.start(1)] + text[mark.end(1) :] if is_raised else text
        raw.FPDFText_GetLooseCharBox(self._layer, last, box := self._box)
        word.right = (box.right, box.top, -box.left, -box.bottom)[self.turn]
        if word.right <= left:  # it is written from right to left
            word.left, word.right = word.right - word.size / 2, left + word.size / 2
        self._last = word
        if not word.text.isalpha():
            word.text = word.text.translate(_AS_SHOWN)
        is_sound = math.isfinite(word.left + word.right + word.y) and 0 < word.size < math.inf
        return word if is_sound and self.turn >= 0 else None

    def _is_raised(self, y: float, beside: int) -> bool:
        return self._origin(beside)[1] - y > RAISED * self._size

    def _origin(self, at: int) -> tuple[float, float]:
        """Along the line, and down the page."""
        raw.FPDFText_GetCharOrigin(self._layer, at, self._x, self._y)
        x, y = self._x.value, self._y.value
        return ((x, -y), (y, x), (-x, y), (-y, -x))[self.turn]

    def _measure(self, at: int) -> None:
        raw.FPDFText_GetMatrix(self._layer, at, matrix := self._matrix)
        size = raw.FPDFText_GetFontSize(self._layer, at)
        turns = math.atan2(matrix.b, matrix.a) / (math.pi / 2) + 2 * (size < 0)
        self.turn = round(turns) % 4 if abs(math.remainder(turns, 1)) < 0.15 else -1
        area, width = matrix.a * matrix.d - matrix.b * matrix.c, math.hypot(matrix.a, matrix.b)
        self._size = abs(size * area) / (width or 1)
