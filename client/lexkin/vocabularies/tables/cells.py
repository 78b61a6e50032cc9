"""What a cell says: nothing, a text, or several names."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

_GUARD = re.compile(r"^'(?=[=+\-@\t])")  # what an export puts before text that looks like a formula
_CONSTANT = re.compile(r'="((?:[^"]|"")*)"')  # the other way to do so
_INVISIBLE = re.compile("\ufeff|_x000D_")  # of files that were joined, and of Windows' line ends
_DASHES = re.compile(r"[-–—−_.?/…]*")
_NOTHING = {"n/a", "n.a.", "n.a", "#n/a", "none", "(none)", "tbd", "tba", "not applicable"}
_BULLET = re.compile(r"^[-*•·–]\s+")
_SPECIAL = re.compile(r"[;；|,，、]")
# Brackets and quotes are passed over whole, and so are the commas of `1,2-` and `N,N-`.
_PIECE = re.compile(
    r"""\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\]|(?<!\w)"[^"]*"|“[^”]*”|&\#?\w+;"""
    r"""|\d['′]?,(?=\d)|\b[^\W\d]['′]?,(?=[^\W\d]['′]?[-,])"""
    r"""|,(?=\s*(?:(?:Inc|Ltd|LLC|Jr|Sr|Co)\b|[^,;|]*\b(?:of|the|for)\s*(?:[,;|]|$)))"""
    r"""|(?P<hard>[;；|])|(?P<comma>[,，、])"""
)
_QUOTED = re.compile(r'"([^"]+)"|“([^”]+)”')


def folded(text: str) -> str:
    """A heading or a keyword, without capitals, accents and punctuation."""
    plain = unicodedata.normalize("NFKD", text.casefold().replace("(s)", ""))
    return " ".join(
        re.findall(r"[^\W_]+", "".join(c for c in plain if not unicodedata.combining(c)))
    )


def one_line(text: str) -> str:
    return " ".join(text.split())


def unguarded(cell: str) -> str:
    text = _INVISIBLE.sub("", cell).strip()
    if constant := _CONSTANT.fullmatch(text):
        return constant[1].replace('""', '"').strip()
    return _GUARD.sub("", text).strip()


def is_dash(text: str) -> bool:
    return bool(_DASHES.fullmatch(text))


def text_in(cell: str) -> str:
    """Empty for a placeholder."""
    text = unguarded(cell) if cell else ""
    return "" if not text or is_dash(text) or text.lower() in _NOTHING else text


def lines_in(cell: str) -> list[str]:
    return [line for line in map(one_line, cell.split("\n")) if line]


def names_in(text: str, at_commas: bool = False) -> list[str]:
    lines = [_BULLET.sub("", line) for line in lines_in(text)]
    parts = (part.strip() for line in lines for part in _parts(line, at_commas))
    return [_unquoted(part) for part in parts if not is_dash(part)]


def uses_commas(cells: Iterable[str]) -> bool:
    """Whether commas are what parts the names in a column.

    They are not, if they stand inside names that something else parts.
    """
    with_commas = with_others = 0
    for cell in cells:
        pieces = list(_PIECE.finditer(cell.strip().rstrip(",")))
        has_other = "\n" in cell or any(piece["hard"] for piece in pieces)
        has_comma = any(piece["comma"] for piece in pieces)
        if has_other and has_comma and ",\n" not in cell:
            return False
        with_commas += has_comma
        with_others += has_other and not has_comma
    return with_commas > with_others


def cell_of_names(names: list[str]) -> str:
    """For the workbook. A line break, even at the end, says that each line is one name as it is."""
    is_plain = len(names) != 1 or not (_SPECIAL.search(names[0]) or _is_misread(names[0]))
    return "\n".join(names) + ("" if is_plain else "\n")


def cell_of_texts(texts: list[str]) -> str:
    """For the workbook. An empty line parts them, and keeps a text such as `n/a` as it is."""
    return "\n\n".join(texts) + (
        "\n\n" if len(texts) == 1 and text_in(texts[0]) != texts[0] else ""
    )


def _is_misread(name: str) -> bool:
    return names_in(text_in(name)) != [name]


def _parts(line: str, at_commas: bool) -> Iterator[str]:
    start = 0
    for piece in _PIECE.finditer(line) if _SPECIAL.search(line) else ():
        if piece["hard"] or (piece["comma"] and at_commas):
            yield line[start : piece.start()]
            start = piece.end()
    yield line[start:].removesuffix(",")


def _unquoted(name: str) -> str:
    """Only quotes that are there to hold a separator are taken off."""
    quoted = _QUOTED.fullmatch(name)
    return (quoted[1] or quoted[2]) if quoted and _SPECIAL.search(name) else name
