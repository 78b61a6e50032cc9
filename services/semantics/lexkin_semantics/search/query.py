"""A query as a tree of its parts. docs/queries.md describes the language."""

from dataclasses import dataclass

MAX_REPEATS = 100  # of `*` and `+`


@dataclass(frozen=True)
class Value:
    """A word whose attribute matches a regular expression, or is exactly some text."""

    attribute: str
    text: str
    is_exact: bool = False


@dataclass(frozen=True)
class All:
    parts: "tuple[Test, ...]" = ()  # with none, any word


@dataclass(frozen=True)
class Either:
    parts: "tuple[Test, ...]"


@dataclass(frozen=True)
class Not:
    part: "Test"


@dataclass(frozen=True)
class Head:
    """A word with a different dependent for each of `having`, and none that is `lacking`."""

    word: "Test"
    having: "tuple[Test, ...]"
    lacking: "tuple[Test, ...]"


Test = Value | All | Either | Not | Head


@dataclass(frozen=True)
class Word:
    test: Test
    label: str = ""


@dataclass(frozen=True)
class Edge:
    """The start or the end of a sentence. It takes up no word."""

    is_start: bool


@dataclass(frozen=True)
class Sequence:
    parts: "tuple[Pattern, ...]"


@dataclass(frozen=True)
class Choice:
    parts: "tuple[Pattern, ...]"


@dataclass(frozen=True)
class Repeat:
    part: "Pattern"
    least: int
    most: int


Pattern = Word | Edge | Sequence | Choice | Repeat


@dataclass(frozen=True)
class Comparison:
    """Two labelled words, each with an attribute."""

    first: tuple[str, str]
    second: tuple[str, str]
    is_equal: bool


@dataclass(frozen=True)
class Query:
    pattern: Pattern
    gives_sentences: bool = False  # those that hold a match
    within_sentence: bool = False
    fields: tuple[tuple[str, str, str], ...] = ()  # of the document: name, operator, value
    comparisons: tuple[Comparison, ...] = ()
    also: tuple[tuple[Test, ...], ...] = ()  # rows of words that each hit must be too


def lengths(pattern: Pattern) -> tuple[int, int]:
    """The fewest and the most words that a pattern can take."""
    match pattern:
        case Word() | Edge():
            return (int(isinstance(pattern, Word)),) * 2
        case Repeat(part, least, most):
            low, high = lengths(part)
            return least * low, most * high
    lows, highs = zip((0, 0), *map(lengths, pattern.parts), strict=True)
    return (sum(lows), sum(highs)) if isinstance(pattern, Sequence) else (min(lows[1:]), max(highs))


def labels(pattern: Pattern) -> list[str]:
    match pattern:
        case Word(_, label):
            return [label] if label else []
        case Repeat(part):
            return labels(part)
        case Sequence(parts) | Choice(parts):
            return [label for part in parts for label in labels(part)]
    return []


def quoted(text: str) -> str:
    """A value as it is written after `==`."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'
