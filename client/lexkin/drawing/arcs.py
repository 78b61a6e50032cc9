"""Lay out a tree's arcs, and draw them in a terminal."""

_LEFT, _RIGHT, _UP, _DOWN = 1, 2, 4, 8
_LINES = {
    0: " ",
    _LEFT | _RIGHT: "─",
    _UP | _DOWN: "│",
    _RIGHT | _DOWN: "┌",
    _RIGHT | _UP: "└",
    _RIGHT | _UP | _DOWN: "├",
    _LEFT | _RIGHT | _DOWN: "┬",
    _LEFT | _RIGHT | _UP: "┴",
}


def levels(arcs: list[tuple[int, int]]) -> list[int]:
    """Each arc's height, from 1: above every shorter arc that it covers."""
    heights, over = [0] * len(arcs), [0] * (max(map(max, arcs), default=0) + 1)
    for index in sorted(range(len(arcs)), key=lambda i: abs(arcs[i][0] - arcs[i][1])):
        low, high = sorted(arcs[index])
        heights[index] = 1 + max(over[low:high], default=0)
        over[low:high] = [heights[index]] * (high - low)
    return heights


def text_arcs(heads: list[int]) -> list[str]:
    """Draw a tree's arcs with box characters.

    One line a word, to stand on its left. An arrow points at each dependent.
    """
    arcs = [(head - 1, word) for word, head in enumerate(heads) if head]
    heights = levels(arcs)
    width = 2 * max(heights, default=0) + 1
    grid = [[0] * width for _ in heads]
    for arc, height in zip(arcs, heights, strict=True):
        (top, bottom), column = sorted(arc), width - 1 - 2 * height
        for row in range(top, bottom + 1):
            grid[row][column] |= (_UP if row > top else 0) | (_DOWN if row < bottom else 0)
        for row in arc:
            for cell in range(column, width):
                grid[row][cell] |= (_RIGHT | _LEFT) if cell > column else _RIGHT
    lines = ["".join(_LINES.get(cell, "┼") for cell in row) for row in grid]
    return [line[:-1] + "►" if head else line for line, head in zip(lines, heads, strict=True)]
