"""A plot by round, and the map of a word's neighbourhood, in SVG."""

import math
from collections.abc import Callable

from markupsafe import Markup

from lexkin.drawing.svg import element, picture, shortened
from lexkin_semantics.results import MapPoint, Word, times

_WIDTH, _HEIGHT, _MARGIN = 320, 150, 34
_MAP_WIDTH, _MAP_HEIGHT = 980, 660


def rounds_svg(title: str, values: dict[int, float], form: str, from_zero: bool) -> Markup:
    """Plot a figure round by round. Each point carries its value, so the plot needs no scale."""
    low, high = 0 if from_zero else min(values.values()), max(values.values())
    first, last = min(values), max(values)

    def place(number: int) -> tuple[float, float]:
        across = (number - first) / (last - first) if last > first else 0.5
        up = (values[number] - low) / (high - low) if high > low else 0.5
        return _MARGIN + across * (_WIDTH - 2 * _MARGIN), _HEIGHT - 30 - up * (_HEIGHT - 54)

    points = {number: place(number) for number in values}
    parts = [
        element("path", d=f"M8 {_HEIGHT - 22}H{_WIDTH - 8}", class_="axis"),
        element(
            "polyline",
            points=" ".join(f"{x:.0f},{y:.0f}" for x, y in points.values()),
            class_="line",
        ),
    ]
    every = math.ceil(len(values) / 6)
    for number, (x, y) in points.items():
        parts.append(element("circle", cx=x, cy=y, r=4, class_="dot"))
        if (number - first) % every == 0:
            parts.append(element("text", format(values[number], form), x=x, y=y - 9, font_size=12))
            parts.append(
                element("text", f"round {number}", x=x, y=_HEIGHT - 6, font_size=11, opacity=0.7)
            )
    return picture(_WIDTH, _HEIGHT, title, parts, "plot")


def map_svg(word: Word, points: list[MapPoint], link: Callable[[Word], str]) -> Markup:
    """Draw a word's neighbours around it.

    The nearer to the centre, the more alike. Similar neighbours sit together.
    """
    middle_x, middle_y = _MAP_WIDTH / 2, _MAP_HEIGHT / 2
    scores = [point.word.score for point in points] or [0.0]
    most = max([word.count, *(point.word.count for point in points)])
    rings = [
        element("ellipse", cx=middle_x, cy=middle_y, rx=350 * r, ry=290 * r, class_="ring")
        for r in (0.5, 0.75, 1.0)
    ]
    spokes, dots = [], []
    for index, point in enumerate(points):
        angle = 2 * math.pi * (index + 0.5) / len(points)
        reach = 1 - 0.5 * (point.word.score - min(scores)) / (max(scores) - min(scores) or 1)
        x, y = middle_x + 350 * reach * math.sin(angle), middle_y - 290 * reach * math.cos(angle)
        radius, side = 4 + 13 * math.sqrt(point.word.count / most), 1 if x > middle_x else -1
        spokes.append(
            element(
                "path",
                d=f"M{middle_x} {middle_y}L{x:.0f} {y:.0f}",
                class_=f"spoke group{point.group}",
            )
        )
        upright = abs(math.sin(angle)) < 0.3  # at the top and the bottom, a label goes outside
        label = element(
            "text",
            shortened(point.word.lemma),
            x=x if upright else x + side * (radius + 5),
            y=y + (-radius - 6 if y < middle_y else radius + 16) if upright else y + 5,
            text_anchor="middle" if upright else "start" if side > 0 else "end",
            font_size=15,
        )
        title = element(
            "title", f"{point.word.key}: {point.word.score:.2f}, {times(point.word.count)}"
        )
        dot = element("circle", cx=x, cy=y, r=radius, class_=f"group{point.group}")
        dots.append(element("a", title, dot, label, href=link(point.word)))
    centre = element(
        "text", shortened(word.lemma), x=middle_x, y=middle_y + 8, font_size=26, class_="centre"
    )
    return picture(
        _MAP_WIDTH,
        _MAP_HEIGHT,
        f"The neighbours of {word.lemma}",
        [*rings, *spokes, *dots, centre],
        "map",
    )
