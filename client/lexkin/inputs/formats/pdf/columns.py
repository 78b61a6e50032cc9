"""Reading order, from the words' places alone: the order of drawing often runs across columns."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import chain, groupby, pairwise
from operator import attrgetter

from lexkin.inputs.formats.pdf.words import Word

Row = list[Word]  # words on one baseline, from left to right

# Lengths are in ems.
SAME_ROW = 0.6
GUTTER, WIDE_GUTTER = 0.7, 2.0
ALIGNED, INDENT = 0.15, 2.5
MAX_GUTTERS, MAX_DEPTH = 12, 40

ITEM = re.compile(r"[•◦▪▫■●○‣·∙*–—\uf000-\uf0ff-]|\(?(\d{1,2}|[a-z]|[ivx]{1,4})[.)]|\[\w{1,8}\]")
ENDED = re.compile(r"[.!?:。！？][\"'”’)\]]*$")


def rows_of(words: list[Word]) -> list[Row]:
    rows: list[Row] = []
    y = size = 0.0
    for word in sorted(words, key=attrgetter("y")):
        if not rows or word.y - y > SAME_ROW * min(size, word.size):
            rows.append([])
            size = 0.0
        if word.size > size:
            y, size = word.y, word.size
        rows[-1].append(word)
    for row in rows:
        row.sort(key=attrgetter("left"))
    return _with_initials(rows)


def _with_initials(rows: list[Row]) -> list[Row]:
    """A dropped capital goes back to its word, some rows higher."""
    for at, row in enumerate(rows):
        for capital in [word for word in row if len(word.text) == 1 and word.text.isupper()]:
            beside = [
                word
                for above in rows[max(at - 6, 0) : at + 1]
                for word in above
                if word.size < capital.size / 1.8
                and capital.y - word.y < 0.8 * capital.size
                and -0.5 < (word.left - capital.right) / word.size < 1.5
            ]
            if beside:
                row.remove(capital)
                beside[0].text, beside[0].left = capital.text + beside[0].text, capital.left
    return list(filter(None, rows))


def blocks_of(rows: list[Row], depth: int = 0) -> Iterator[list[Row]]:
    """Runs of rows that are each read from top to bottom, in reading order."""
    if not (found := _gutter(rows) if depth < MAX_DEPTH else None):
        yield from filter(None, [rows])
        return
    x, start, stop = found
    stop = start + _first_section(rows[start:stop], x)
    words = list(chain.from_iterable(rows[start:stop]))
    sides = [
        rows_of([word for word in words if (word.left >= x) == side]) for side in (False, True)
    ]
    for part in (rows[:start], *(sides[::-1] if is_right_to_left(words) else sides), rows[stop:]):
        yield from blocks_of(part, depth + 1)


def is_right_to_left(words: list[Word]) -> bool:
    return 2 * sum("\u0590" <= word.text[:1] <= "\u08ff" for word in words) > len(words)


def _gutter(rows: list[Row]) -> tuple[float, int, int] | None:
    """The best white strip with aligned text on its right: its place, and its range of rows."""
    if len(rows) < 2:
        return None
    margin, starts = min(row[0].left for row in rows), Counter[int]()
    edges: dict[int, Word] = {}
    for row in rows:
        apart = [b for a, b in pairwise(row) if b.left - a.right > GUTTER * min(a.size, b.size)]
        if row[0].left > margin + INDENT * row[0].size:
            apart.append(row[0])
        for word in apart:
            starts[round(word.left / 2)] += 1
            edges.setdefault(round(word.left / 2), word)
    best, lefts = None, [[word.left for word in row] for row in rows]
    for place, count in starts.most_common(MAX_GUTTERS):
        if count + starts[place - 1] + starts[place + 1] < 2:
            continue
        edge = edges[place]
        x = edge.left - max(ALIGNED * edge.size, 2)
        cuts = [bisect_left(row_lefts, x) for row_lefts in lefts]
        limit = edge.left - GUTTER * edge.size
        is_clear = [
            not cut or row[cut - 1].right <= limit for row, cut in zip(rows, cuts, strict=True)
        ]
        if 2 * sum(is_clear) > len(rows):
            is_clear = _with_overfull(is_clear, rows, cuts, edge)
        for clear, run in groupby(range(len(rows)), is_clear.__getitem__):
            numbers = list(run)
            if clear and (merit := _merit([(rows[at], cuts[at]) for at in numbers], edge)):
                best = max(best or (0, 0, 0, 0), (merit, -x, numbers[0], numbers[-1] + 1))
    return best and (-best[1], best[2], best[3])


def _with_overfull(
    is_clear: list[bool], rows: list[Row], cuts: list[int], edge: Word
) -> list[bool]:
    """A line that juts into the gutter does not end it, if the next column goes on beside it."""
    found, reach = is_clear.copy(), edge.left + INDENT * edge.size
    for at in (at for at in range(1, len(rows) - 1) if not is_clear[at]):
        row, cut = rows[at], cuts[at]
        is_beside = (
            abs(row[cut].left - edge.left) < 0.1 if cut < len(row) else row[-1].right < reach
        )
        found[at] = is_beside and found[at - 1] and any(is_clear[at + 1 : at + 3])
    return found


def _merit(run: list[tuple[Row, int]], edge: Word) -> float:
    """0 for a chance river of spaces, and for the gap after a list's marks."""
    left = [row[:cut] for row, cut in run if cut]
    right = [row[cut:] for row, cut in run if cut < len(row)]
    if (
        not left
        or not right
        or all(len(words) == 1 and ITEM.fullmatch(words[0].text) for words in left)
    ):
        return 0
    aligned = sum(abs(words[0].left - edge.left) <= max(ALIGNED * edge.size, 1) for words in right)
    width = (edge.left - max(words[-1].right for words in left)) / edge.size
    if aligned < (2 if width > WIDE_GUTTER or len(left) > 3 else 3):
        return 0
    if left[0][0].y > right[-1][0].y + edge.size or right[0][0].y > left[-1][0].y + edge.size:
        return 0  # one is above the other
    return min(len(left), len(right)) + len(run) + aligned / len(run)


def _first_section(rows: list[Row], x: float) -> int:
    """How many rows belong together, if a white band divides two sections in columns."""
    for at, (above, below) in enumerate(pairwise(rows), 1):
        if below[0].y - above[0].y > 2 * above[0].size and below[0].size > 1.05 * above[0].size:
            words = list(chain.from_iterable(rows[:at]))
            left, right = ([w for w in words if (w.left >= x) == side] for side in (False, True))
            is_heading = below[-1].left < x and len(below) < 12
            if not (left and right and is_heading and ENDED.search(right[-1].text)):
                continue
            after = next((w for row in rows[at:] for w in row if w.left >= x), below[0])
            fits = right[0].text[:1].islower() == (not ENDED.search(left[-1].text))
            if fits and after.y > below[0].y + below[0].size / 2 and not after.text[:1].islower():
                return at
    return len(rows)
