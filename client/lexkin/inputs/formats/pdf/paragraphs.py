"""From blocks of rows to paragraphs. What interrupts one, such as a footnote, comes after it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from statistics import median_low

from lexkin.inputs.formats.pdf.columns import ENDED, ITEM, Row, is_right_to_left
from lexkin.inputs.formats.pdf.words import RAISED
from lexkin.inputs.proofreading import paged

SAME_SIZE = 0.06  # the share by which two sizes of one font may differ
SKIP = 1.3  # times the usual distance between rows: a wider one ends a paragraph
SHORT = 0.7  # of the block's width
NARROW, INDENT = 7.0, 0.6  # ems: the widest block that is a table's column; the least indent
REACH = 80  # pieces that may stand inside a paragraph

_MARK = re.compile(r"[\d*∗†‡§¶,–-]+|[a-z]")
_CAPTION = re.compile(
    r"(?i)(fig(ure|\.)|table|tab\.|listing|box|algorithm|source|note) ?[\dIVX.]*[.:|–—]"
)
_LEADER = re.compile(r"(?: ?\.){5,} ?\d*$")


@dataclass(frozen=True)
class _Line:
    text: str
    left: float
    right: float
    y: float
    size: float
    is_note: bool
    is_item: bool
    first_word: float  # its width


@dataclass
class _Piece:
    """Lines of one paragraph that follow each other in a block."""

    lines: list[str]
    size: float
    page: int
    is_aside: bool  # a note, a caption or a table's cell
    may_continue: bool  # it begins its block without an indent
    top: float
    bottom: float = 0
    is_full: bool = False  # its last line reaches the margin

    @property
    def is_open(self) -> bool:
        return not ENDED.search(self.lines[-1])


def paragraphs_of(pages: list[list[list[Row]]], numbers: Sequence[int] = ()) -> list[str]:
    """If the pages' `numbers` are given, each line bears its own."""
    blocks = [
        (at, [_line(row) for row in rows])
        for at, page_blocks in enumerate(pages)
        for rows in page_blocks
    ]
    distances: dict[int, list[float]] = {}
    for above, below in chain.from_iterable(pairwise(lines) for _, lines in blocks):
        if _alike(above.size, below.size) and not ENDED.search(above.text):
            distances.setdefault(round(below.size), []).append(below.y - above.y)
    usual = {size: median_low(gaps) for size, gaps in distances.items()}
    done: list[_Piece] = []
    for piece in chain.from_iterable(_pieces(lines, page, usual) for page, lines in blocks):
        start = _start_of(piece, done)
        if numbers:
            piece.lines[:] = (paged(line, numbers[piece.page]) for line in piece.lines)
        if start:
            start.lines += piece.lines
            start.page, start.bottom, start.is_full = piece.page, piece.bottom, piece.is_full
        else:
            done.append(piece)
    return [text for piece in done if (text := "\n".join(piece.lines).strip())]


def _line(row: Row) -> _Line:
    sizes = Counter[float]()
    for word in row:
        sizes[word.size] += len(word.text)
    size = max(sizes, key=sizes.__getitem__)
    y, parts, is_note = next(word.y for word in row if word.size == size), [], row[0].is_marked
    for word in reversed(row) if is_right_to_left(row) else row:
        if y - word.y > RAISED * size and word.size < size and _MARK.fullmatch(word.text):
            is_note |= word is row[0]
        else:
            parts.append(word.text)
    is_item = len(parts) > 1 and ITEM.fullmatch(parts[0]) is not None
    has_bullet = is_item and len(parts[0]) == 1 and parts[0] not in "–—-"
    text = " ".join(parts[1:] if has_bullet else parts)
    if " ." in text or " ," in text or ".." in text:
        text = re.sub(r"(?<=\w) (?=[.,](?: |$))", "", _LEADER.sub(".", text))
    return _Line(
        text, row[0].left, row[-1].right, y, size, is_note, is_item, row[0].right - row[0].left
    )


def _alike(first: float, second: float, slack: float = 1) -> bool:
    return abs(first - second) <= slack * SAME_SIZE * first


def _pieces(lines: list[_Line], page: int, usual: dict[int, float]) -> Iterator[_Piece]:
    left, right = min(line.left for line in lines), max(line.right for line in lines)
    margin = median_low(line.left for line in lines)
    piece, above = None, None
    for line in lines:
        is_narrow = right - left < NARROW * line.size
        distance = usual.get(round(line.size), 1.2 * line.size)
        if piece and above and _goes_on(above, line, distance, (left, right), is_narrow):
            piece.lines.append(line.text)
            piece.size = max(piece.size, line.size)
        else:
            yield from filter(None, [piece])
            is_aside = line.is_note or is_narrow or _CAPTION.match(line.text) is not None
            is_flush = line.left < margin + INDENT * line.size
            piece = _Piece(
                [line.text], line.size, page, is_aside, is_flush and not line.is_item, line.y
            )
        piece.is_full = line.right - left > SHORT * (right - left) and not is_narrow
        piece.bottom, above = line.y, line
    yield from filter(None, [piece])


def _goes_on(
    above: _Line, line: _Line, distance: float, margins: tuple[float, float], is_narrow: bool
) -> bool:
    (left, right), has_ended = margins, ENDED.search(above.text) is not None
    is_short = above.right - left < SHORT * (right - left)
    slack = 1 if has_ended or is_short else 2.5  # a line may be mostly in a smaller typewriter font
    if not _alike(above.size, line.size, slack) or line.is_note:
        return False
    if line.y - above.y > SKIP * min(distance, 2.6 * line.size):
        return False
    if line.is_item and (has_ended or is_short or not line.text[:1].isalnum() or above.is_item):
        return False
    if line.text[:1].islower():
        return True
    had_room = right - above.right > line.first_word + line.size
    if has_ended:
        return not had_room and line.left < above.left + INDENT * line.size
    is_centred = (
        abs(above.left + above.right - line.left - line.right)
        < line.size
        < abs(above.left - line.left)
    )
    return not is_narrow and (is_centred or not (is_short and had_room) or above.text.endswith(","))


def _start_of(piece: _Piece, done: list[_Piece]) -> _Piece | None:
    """The paragraph that a piece continues, across columns, pages, notes and figures."""
    is_lower, passed = piece.lines[0][:1].islower(), 0
    last = done[-1] if done and done[-1].is_open and _alike(done[-1].size, piece.size) else None
    is_under = last and last.page == piece.page and 0 < piece.top - last.bottom < 1.5 * piece.size
    if last and is_under and last.is_full and (is_lower or piece.may_continue):
        return last  # a wide paragraph's short last line looks like the top of a column
    is_heading = len(piece.lines) == 1 and piece.is_open and not piece.is_full
    if piece.is_aside or not (is_lower or (piece.may_continue and not is_heading)):
        return None
    for earlier in reversed(done[-REACH:]):
        if earlier.page < piece.page - 2:
            break
        if earlier.is_aside or not _alike(earlier.size, piece.size):
            continue
        is_elsewhere = earlier.page < piece.page or earlier.bottom > piece.top  # in another column
        is_running = is_lower or (is_elsewhere and (earlier.lines[1:] or earlier.page < piece.page))
        if earlier.is_open and earlier.is_full and is_running:
            return earlier
        passed += not earlier.is_open
        if passed > is_lower:
            break
    return last if is_lower else None
