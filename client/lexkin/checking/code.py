"""What is code by its looks, in any format: listings, addresses, paths and identifiers."""

import re
from collections.abc import Iterator

from lexkin.checking.proofs import Span

REACH = 300  # characters of the same chunk that are looked at, on each side of a name

_MARKED = re.compile(
    r"^[ \t]*+(?P<fence>`{3,}+|~{3,}+)[^`\n]*+\n(?s:.*?)^[ \t]*+(?P=fence)"
    r"|(?<!`)(?P<ticks>`{1,2}+)(?:[^`'\n]|\n(?![ \t\r]*\n)|'(?![\s,.;:]\s*\w+\s)){1,500}?(?P=ticks)"
    r"|<(?P<tag>code|pre|kbd|samp|tt)\b[^<>]*+>(?s:.{0,20000}?)</(?P=tag)>"
    r"|<!--(?s:.{0,20000}?)-->|</?[\w:-]++(?:\s++[\w:-]++=(?:\"[^\"]*+\"|'[^']*+'))*+ ?/?>"
    r"|(?<=\]\()[^\s()]++",
    re.MULTILINE,
)
_INDENTED = re.compile(r"\n[ \t\r]*\n((?:(?: {4}|\t).*+(?:\n|\Z))++)")
# Plain text indents quotations and items too.
_PROSE = re.compile(r"""\s*+(?:[-*•] |\d+[.)] |["'“‘(]?(?:[A-Z][a-z]+|[AI])[\s,'’])""")
_SENTENCE_END = re.compile(r"[a-z]{2}[.?!](?:\s|\Z)")
_SYNTAX = re.compile(r" = |[{};]\s*$|\w\(", re.MULTILINE)
_ADDRESS = re.compile(
    r"\w://|\bwww\.|\w@\w|\w\\\w|:\\|^\W?(?:~|\.{1,2})?/\w|\w/\W{0,2}$|\w/[\w.-]+/\w"
    r"|\w/[\w.-]*\w\.[a-z]\w{0,4}\b"
)
_BEFORE = re.compile(
    r"(?:[^\W_](?:_+|\.|::|->|=)|__|(?:^|\W)(?:--?|[$@#%.\\]|[$%]?\{))(?:[^\W_]+-)*\Z"
)
_AFTER = re.compile(r"(?:-[^\W_]+)*?(?:_+[^\W_]|__|\.[a-z\d]|::\w|->\w|=|\((?!e?s\))|\[\w*\]|-\d)")


def code_spans(text: str) -> Iterator[Span]:
    """What plain text marks as code, by the ways of Markdown or HTML."""
    yield from (found.span() for found in _MARKED.finditer(text))
    for block in _INDENTED.finditer(text):
        is_prose = _PROSE.match(block[1]) or _SENTENCE_END.search(block[1])
        if not is_prose or (_SYNTAX.search(block[1]) and not _SENTENCE_END.search(block[1])):
            yield block.span(1)


def is_in_identifier(text: str, start: int, end: int) -> bool:
    """Whether the words there are a part of an address, a path, an option or a variable."""
    before = re.split(r"\s|--(?<=\w--)|[—–]|\.\.\.", text[max(start - REACH, 0) : start])[-1]
    after = re.split(r"\s|--|[—–]|\]\(|</", text[end : end + REACH], maxsplit=1)[0]
    around = f"{before.rpartition('>')[2]}x{after}"
    return bool(_BEFORE.search(before) or _AFTER.match(after) or _ADDRESS.search(around))
