"""What a cell says: nothing, a text, or several names."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

_GUARD = re.compile(r"^'(?=[=+\-@\t])")  # what an export puts before text that looks like a formula
_CONSTANT = re.compile(r'="((?:[^"]|"")*)"')  # the other way to do so
_DASHES = "-–—−_.?/…"
_NOTHING = {"n/a", "n.a.", "n.a", "#n/a", "none", "(none)", "tbd", "tba", "not applicable"}
_BULLET = re.compile(r"^[-*•·–]\s+")
_SPECIAL = re.compile(r"[;；|,，、]| / ")
# Brackets and quotes are passed over whole, and so are the commas of `1,2-` and `N,N-`.
_PIECE = re.compile(
    r"""\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\]|(?<!\w)"[^"]*"|“[^”]*”|&\#?\w+;"""
    r"""|\d['′]?,(?=\d)|\b[^\W\d]['′]?,(?=[^\W\d]['′]?[-,])"""
    r"""|,(?=\s*(?:(?:Inc|Ltd|LLC|Jr|Sr|Co)\b|[^,;|]*\b(?:of|the|for)\s*(?:[,;|]|$)))"""
    r"""|(?P<hard>[;；|]|\ /\ )|(?P<comma>[,，、])"""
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
    text = cell.replace("\ufeff", "").replace("_x000D_", "").strip()  # of joined files; of Excel
    if not text.startswith(("=", "'")):
        return text
    if constant := _CONSTANT.fullmatch(text):
        return constant[1].replace('""', '"').strip()
    return _GUARD.sub("", text).strip()


def text_in(cell: str) -> str:
    """Empty for a placeholder."""
    text = cell and unguarded(cell)
    return text if text.strip(_DASHES) and text.lower() not in _NOTHING else ""


def lines_in(cell: str) -> list[str]:
    return [line for line in map(one_line, cell.split("\n")) if line]


def names_in(text: str, at_commas: bool = False) -> list[str]:
    if text[:1].isalnum() and "\n" not in text and not _SPECIAL.search(text):  # as most cells are
        return [one_line(text)]
    lines = [_BULLET.sub("", line) for line in lines_in(text)]
    parts = (part.strip() for line in lines for part in _parts(line, at_commas))
    return [_unquoted(part) for part in parts if part.strip(_DASHES)]


def uses_commas(cells: list[str]) -> bool:
    """Whether commas are what parts the names in a column.

    They are not, if they stand inside names that something else parts.
    """
    if not any(comma in "".join(cells) for comma in ",，、"):
        return False
    with_commas = with_others = 0
    for cell in cells:
        pieces = list(_pieces(cell.strip().rstrip(",")))
        has_other = "\n" in cell or any(piece["hard"] for piece in pieces)
        has_comma = any(piece["comma"] for piece in pieces)
        if has_other and has_comma and ",\n" not in cell:
            return False
        with_commas += has_comma
        with_others += has_other and not has_comma
    return with_commas > with_others


def is_misread(text: str, is_name: bool) -> bool:
    """Whether a cell with just this would be taken for a placeholder, or for several names."""
    return (names_in(text_in(text), at_commas=True) if is_name else [text_in(text)]) != [text]


def _pieces(text: str) -> Iterable[re.Match[str]]:
    return _PIECE.finditer(text) if _SPECIAL.search(text) else ()


def _parts(line: str, at_commas: bool) -> Iterator[str]:
    start = 0
    for piece in _pieces(line):
        if piece["hard"] or (piece["comma"] and at_commas):
            yield line[start : piece.start()]
            start = piece.end()
    yield line[start:].removesuffix(",")


def _unquoted(name: str) -> str:
    """Only quotes that are there to hold a separator are taken off."""
    quoted = _QUOTED.fullmatch(name)
    return (quoted[1] or quoted[2]) if quoted and _SPECIAL.search(name) else name
