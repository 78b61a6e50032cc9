"""The ways in which authors set a word or a phrase apart."""

from enum import StrEnum


class Mark(StrEnum):
    """The most telling comes first."""

    TERM = "term"  # it is being defined: `firstterm`, `dfn`, or the term of a definition list
    INDEX = "index"
    HEADING = "heading"
    BOLD = "bold"
    ITALIC = "italic"
    CODE = "code"
