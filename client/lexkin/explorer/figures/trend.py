"""A word's frequency period by period, in SVG. Each point leads to its concordance."""

from collections.abc import Callable

from markupsafe import Markup

from lexkin.drawing.svg import element, picture
from lexkin_semantics.counting.results import Period, Trend
from lexkin_semantics.results import times

_SIDE, _TOP, _BOTTOM = 12, 20, 22


def trend_svg(trend: Trend, link: Callable[[Period], str], width: int, height: int) -> Markup:
    periods, floor = trend.periods, height - _BOTTOM
    most, first, last = max(p.per_million for p in periods), periods[0], periods[-1]
    points = [
        (
            _SIDE + (period.start - first.start) / (last.start - first.start) * (width - 2 * _SIDE),
            floor - period.per_million / (most or 1) * (floor - _TOP),
        )
        for period in periods
    ]
    labels = (
        (f"{most:,.0f} per million", 2, _TOP - 7, "start"),
        (first.name, 2, height - 5, "start"),
        (last.name, width - 2, height - 5, "end"),
    )
    parts = [
        element("path", d=f"M2 {floor}H{width - 2}M2 {_TOP}H{width - 2}", class_="axis"),
        element("polyline", points=" ".join(f"{x:.0f},{y:.0f}" for x, y in points), class_="line"),
        *(
            element("text", text, x=x, y=y, text_anchor=anchor, font_size=11, opacity=0.75)
            for text, x, y, anchor in labels
        ),
    ]
    for period, (x, y) in zip(periods, points, strict=True):
        said = f"{period.name}: {times(period.count)}, {period.per_million:,.0f} per million"
        dot = element("circle", cx=x, cy=y, r=3.5, class_="dot")
        parts.append(element("a", element("title", said), dot, href=link(period)))
    return picture(width, height, f"{trend.lemma}, period by period", parts, "plot")
