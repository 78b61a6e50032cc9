"""Build SVG in which a user's text is always text."""

import re
import unicodedata

from markupsafe import Markup

_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
LONGEST_LABEL = 28  # characters


def element(name: str, *children: Markup | str, **attributes: object) -> Markup:
    """An XML element.

    A child that is not `Markup` is escaped. In an attribute's name, `_` stands for `-`.
    """
    pairs = (
        Markup(' {}="{}"').format(
            key.strip("_").replace("_", "-"),
            round(value, 1) if isinstance(value, float) and key[0] in "xycrd" else value,
        )
        for key, value in attributes.items()
        if value is not None
    )
    content = (c if isinstance(c, Markup) else _NOT_XML.sub("", c) for c in children)
    return Markup("<{0}{1}>{2}</{0}>").format(name, Markup().join(pairs), Markup().join(content))


def picture(width: float, height: float, title: str, children: list[Markup], kind: str) -> Markup:
    """An `svg` element around the children.

    It draws in the colour of the text around it, to suit a dark page or a notebook.
    """
    return element(
        "svg",
        element("title", title),
        *children,
        xmlns="http://www.w3.org/2000/svg",
        width=round(width),
        height=round(height),
        viewBox=f"0 0 {round(width)} {round(height)}",
        class_=kind,
        role="group",
        direction="ltr",
        fill="currentColor",
        font_family="system-ui, sans-serif",
        text_anchor="middle",
    )


def shortened(text: str) -> str:
    """A label. One that runs from right to left is isolated, so that its marks do too."""
    text = text if len(text) <= LONGEST_LABEL else text[: LONGEST_LABEL - 1] + "…"
    return f"\u2067{text}\u2069" if is_right_to_left(text) else text


def text_width(text: str, size: float) -> float:
    """An estimate of the text's width in pixels, on the generous side."""
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    seen = sum(unicodedata.category(c) not in ("Mn", "Cf") for c in text)
    return size * (0.6 * seen + 0.45 * wide + 0.12 * sum(map(str.isupper, text)))


def is_right_to_left(text: str) -> bool:
    directions = [unicodedata.bidirectional(c) for c in text]
    return directions.count("R") + directions.count("AL") > directions.count("L")
