"""What stands around a page's text: running heads, page numbers and line numbers."""

import re
from collections import Counter
from itertools import chain, pairwise
from statistics import median_low

from lexkin.inputs.formats.pdf.columns import Row
from lexkin.inputs.formats.pdf.words import Word

EDGE = 3  # rows at the top and at the bottom of a page that may be its head or foot
APART = 1.25  # times the usual distance between rows
_PAGE_NUMBER = re.compile(r"(?i)[\W]*(page |p\. ?)?(\d{1,4}|[ivx]{1,6})( ?(of|/) ?\d{1,4})?[\W]*")


def without_line_numbers(rows: list[Row]) -> list[Row]:
    """Numbers that count upwards in a strip of their own, beside the text."""
    numbers = [
        word
        for row in rows
        for at, word in enumerate(row)
        if _is_number(word)
        and (not at or word.left - row[at - 1].right > word.size / 2)
        and (at + 1 == len(row) or row[at + 1].left - word.right > word.size / 2)
    ]
    strips: list[list[Word]] = []
    for word in sorted(numbers, key=lambda word: word.left):
        if not strips or word.left > strips[-1][0].right + word.size / 2:
            strips.append([])
        strips[-1].append(word)
    gone = {id(word) for strip in strips[:20] if _counts_lines(strip, rows) for word in strip}
    return (
        list(filter(None, ([w for w in row if id(w) not in gone] for row in rows)))
        if gone
        else rows
    )


def _is_number(word: Word) -> bool:
    return word.text.isdecimal() and len(word.text) < 6


def _counts_lines(strip: list[Word], rows: list[Row]) -> bool:
    values = [int(word.text) for word in sorted(strip, key=lambda word: word.y)]
    steps = Counter(b - a for a, b in pairwise(values)) or Counter({5: values[0] % 5 == 0})
    if 3 * max(steps[step] for step in (1, 2, 3, 5, 10)) <= 2 * len(values) - 2:
        return False
    left, right = min(word.left for word in strip), max(word.right for word in strip)
    top, bottom = min(word.y for word in strip), max(word.y for word in strip)
    crossing = [
        word.y
        for word in chain.from_iterable(rows)
        if word.left < right and word.right > left and not _is_number(word)
    ]
    if not any(top - 1 <= y <= bottom + 1 for y in crossing) and len(values) > 4:
        return True
    return len(crossing) <= len(rows) // 8 and len(rows) > 3


def without_heads(pages: list[list[Row]]) -> list[list[Row]]:
    """Drop the rows at a page's edge that hold its number, or that other pages repeat."""
    distances = [b[0].y - a[0].y for rows in pages for a, b in pairwise(rows)]
    usual = median_low(distances) if distances else 0
    outer = [_outer_rows(rows, usual) for rows in pages]
    shapes = Counter(
        s for rows in pages for s in {_shape(row) for row in rows[:EDGE] + rows[-EDGE:]}
    )
    offsets = Counter(
        offset
        for at, (rows, edges) in enumerate(zip(pages, outer, strict=True))
        for offset in {number - at for edge in edges for number in _numbers(rows[edge])}
    )

    def is_head(at: int, edge: int) -> bool:
        row, is_apart = pages[at][edge], edge in outer[at]
        text, repeats = " ".join(word.text for word in row), shapes[_shape(row)]
        if _PAGE_NUMBER.fullmatch(text) and (is_apart or (text.isdecimal() and repeats > 1)):
            return True
        if not is_apart:
            return (
                repeats > max(2, len(pages) / 2)
                and len(text) < 50
                and edge in (0, len(pages[at]) - 1)
            )
        is_footnote = edge > len(pages[at]) / 2 and (row[0].is_marked or text.endswith("."))
        has_number = any(offsets[number - at] > 1 for number in _numbers(row))
        return repeats > 1 or (has_number and not is_footnote and row[0].size < 1.3 * usual)

    kept = [
        [
            row
            for edge, row in enumerate(rows)
            if EDGE <= edge < len(rows) - EDGE or not is_head(at, edge)
        ]
        for at, rows in enumerate(pages)
    ]
    return kept if any(kept) else pages


def _outer_rows(rows: list[Row], usual: float) -> set[int]:
    """The first and the last rows, as far as a white band sets them apart from the rest."""
    found = set[int]()
    for order in (range(len(rows)), range(len(rows) - 1, -1, -1)):
        for count, (outer, inner) in enumerate(pairwise(order[: EDGE + 1]), 1):
            if abs(rows[inner][0].y - rows[outer][0].y) > APART * max(
                usual, 1.1 * rows[inner][0].size
            ):
                found.update(order[:count])
                if count > 1:
                    break
    return found if len(rows) > 1 else set(range(len(rows)))


def _shape(row: Row) -> tuple[str, int]:
    """Its letters and its height. Even pages often mirror the odd ones."""
    words = sorted(re.sub(r"\d+", "0", word.text) for word in row)
    return " ".join(words), round(row[0].y / 6)


def _numbers(row: Row) -> list[int]:
    return [int(word.text) for word in (row[0], row[-1]) if _is_number(word)]
