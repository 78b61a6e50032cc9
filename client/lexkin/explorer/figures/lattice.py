"""A token chart in SVG: the atoms in a row, and each longer edge under those that it spans."""

from collections.abc import Collection
from itertools import accumulate

from markupsafe import Markup

from lexkin.drawing.svg import element, is_right_to_left, picture, shortened, text_width
from lexkin.inprocess.inspection import Edge

ROW, BOX, PADDING = 44, 38, 14  # pixels


def lattice_svg(edges: list[Edge], chosen: Collection[tuple[int, int]]) -> Markup:
    """Draw a token chart. `chosen` are the places of the tokens that the parser took."""
    atoms: dict[int, Edge] = {}
    for edge in edges:
        atoms.setdefault(edge.start, edge)
    first = {atom.start: index for index, atom in enumerate(atoms.values())}
    last = {atom.end: index for index, atom in enumerate(atoms.values())}
    widths = [0.0] * len(atoms)
    by_length = sorted(edges, key=lambda edge: last[edge.end] - first[edge.start])
    for edge in by_length:
        spanned = range(first[edge.start], last[edge.end] + 1)
        lacking = (
            max(text_width(shortened(edge.form), 14), text_width(_note(edge), 10))
            + PADDING
            - sum(widths[i] for i in spanned)
        )
        for index in spanned:
            widths[index] += max(lacking, 0) / len(spanned)
    lefts, taken, parts = [1.0, *(x + 1 for x in accumulate(widths))], set(), []
    mirrored = is_right_to_left("".join(atom.form for atom in atoms.values()))
    for edge in by_length:
        spanned = range(first[edge.start], last[edge.end] + 1)
        row = next(
            row for row in range(len(edges) + 1) if not any((row, i) in taken for i in spanned)
        )
        taken |= {(row, index) for index in spanned}
        left, right, top = lefts[spanned.start], lefts[spanned.stop] - 4, row * ROW + 1
        if mirrored:
            left, right = lefts[-1] - right, lefts[-1] - left
        box = (
            element("rect", x=left, y=top, width=round(right - left), height=BOX, rx=6),
            element("text", shortened(edge.form), x=(left + right) / 2, y=top + 17, font_size=14),
            element(
                "text", _note(edge), x=(left + right) / 2, y=top + 31, font_size=10, opacity=0.75
            ),
        )
        parts.append(
            element("g", *box, class_="edge chosen" if (edge.start, edge.end) in chosen else "edge")
        )
    return picture(
        lefts[-1], (max(row for row, _ in taken) + 1) * ROW, "The token lattice", parts, "lattice"
    )


def _note(edge: Edge) -> str:
    return (
        f"{edge.kind} {edge.weight:+.1f}"
        if edge.weight
        else "unknown"
        if edge.unknown
        else edge.kind
    )
