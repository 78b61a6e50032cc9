"""A dependency tree in SVG."""

from collections.abc import Collection, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple, Protocol

from markupsafe import Markup

from lexkin.drawing.arcs import levels
from lexkin.drawing.svg import element, is_right_to_left, picture, shortened, text_width

STEP, GAP, RADIUS = 24, 16, 8  # pixels: between levels, between words, of a corner
_SMALL = 11


class DrawnWord(Protocol):
    """What a drawing needs to know of a word."""

    @property
    def form(self) -> str: ...
    @property
    def lemma(self) -> str: ...
    @property
    def upos(self) -> str: ...
    @property
    def xpos(self) -> str: ...
    @property
    def feats(self) -> str: ...
    @property
    def head(self) -> int: ...
    @property
    def deprel(self) -> str: ...


class Link(NamedTuple):
    head: int  # words are counted from 0
    dependent: int
    label: str
    kind: str = "arc"


def tree_svg(
    tokens: Sequence[DrawnWord], marked: Collection[int] = (), rivals: Sequence[Link] = ()
) -> Markup:
    """Draw a dependency tree.

    `marked` words and their arcs stand out. Rivals hang below the words, dashed.
    """
    links = [
        Link(t.head - 1, i, t.deprel, "arc marked" if i in marked else "arc")
        for i, t in enumerate(tokens)
        if t.head
    ]
    centres, width = _centres(tokens, [*links, *rivals])
    above, below = (levels([link[:2] for link in side]) for side in (links, rivals))
    base = (max(above, default=0) + 1) * STEP + 6
    parts = [_arc(link, centres, base, -height) for link, height in zip(links, above, strict=True)]
    parts += [
        _arc(link, centres, base + 58, height) for link, height in zip(rivals, below, strict=True)
    ]
    for index, (token, x) in enumerate(zip(tokens, centres, strict=True)):
        if not token.head:
            line = element("path", d=f"M{x:.0f} 16V{base}", stroke="currentColor")
            parts.append(
                element(
                    "g",
                    line,
                    _arrow(x, base, -1),
                    element("text", token.deprel, x=x, y=11, font_size=_SMALL),
                    class_="arc",
                )
            )
        word = (
            element(
                "title", f"{token.form}: {token.lemma} {token.upos} {token.xpos} {token.feats}"
            ),
            element("text", shortened(token.form), x=x, y=base + 18, font_size=15, class_="form"),
            element(
                "text", shortened(token.lemma), x=x, y=base + 35, font_size=_SMALL, opacity=0.7
            ),
            element("text", token.upos, x=x, y=base + 50, font_size=10, opacity=0.7),
        )
        parts.append(element("g", *word, class_="token marked" if index in marked else "token"))
    height = base + 60 + (max(below) * STEP + 12 if below else 0)
    return picture(width, height, "The tree of: " + " ".join(t.form for t in tokens), parts, "tree")


def _centres(tokens: Sequence[DrawnWord], links: list[Link]) -> tuple[list[float], float]:
    widths = [
        max(
            text_width(shortened(t.form), 15),
            text_width(t.upos, 10),
            text_width(shortened(t.lemma), _SMALL),
        )
        + GAP
        for t in tokens
    ]
    steps = [widths[0] / 2, *((a + b) / 2 for a, b in pairwise(widths))]
    for link in links:
        if abs(link.head - link.dependent) == 1:  # its label has to fit between the two
            right = max(link.head, link.dependent)
            steps[right] = max(steps[right], text_width(link.label, _SMALL) + 14)
    centres = list(accumulate(steps))
    width = centres[-1] + widths[-1] / 2
    mirrored = is_right_to_left("".join(token.form for token in tokens))
    return [width - x if mirrored else x for x in centres], width


def _arc(link: Link, centres: list[float], base: float, level: int) -> Markup:
    """Draw one labelled arc. A negative level is above the words."""
    side, end = (1 if level > 0 else -1), centres[link.dependent]
    way = 1 if end > centres[link.head] else -1
    start, y = centres[link.head] + 6 * way, base + level * STEP
    path = (
        f"M{start:.0f} {base}V{y - side * RADIUS}Q{start:.0f} {y} {start + way * RADIUS:.0f} {y}"
        f"H{end - way * RADIUS:.0f}Q{end:.0f} {y} {end:.0f} {y - side * RADIUS}V{base}"
    )
    line = element(
        "path",
        d=path,
        fill="none",
        stroke="currentColor",
        stroke_dasharray="4 3" if side > 0 else None,
    )
    label = element(
        "text", link.label, x=(start + end) / 2, y=y - 4 if side < 0 else y + 12, font_size=_SMALL
    )
    return element("g", line, _arrow(end, base, side), label, class_=link.kind)


def _arrow(x: float, y: float, side: int) -> Markup:
    return element("path", d=f"M{x:.0f} {y}l-3.5 {7 * side}h7z")
