"""Small lists that a user writes by hand: words, lexicon entries, rated pairs."""

import re
from pathlib import Path

from lexkin.inputs.encodings import Text
from lexkin.inputs.records import ReadOptions, Unreadable
from lexkin.inputs.streams import Budget, Stream
from lexkin_shared.errors import InputError


def read_text(path: Path) -> str:
    """A small file's text, in any encoding."""
    with path.open("rb") as file:
        try:
            return Text(Stream(file, Budget(), False), str(path), ReadOptions()).whole()
        except Unreadable as error:
            raise InputError(f"{path}: {error}") from error


def read_rows(path: Path) -> list[tuple[int, list[str]]]:
    """The numbered lines of a list, split at tabs, without blanks and comments."""
    lines = read_text(path).splitlines()
    rows = [[" ".join(cell.split()) for cell in line.split("\t")] for line in lines]
    return [
        (n, row) for n, row in enumerate(rows, 1) if any(row) and not re.match(r"#( |$)", row[0])
    ]


def read_words(path: Path) -> list[str]:
    """The first column of a list, which must not be empty."""
    if words := [row[0] for _, row in read_rows(path) if row[0]]:
        return words
    raise InputError(f"{path} lists no words")


def listed_words(text: str) -> list[str]:
    """The words of the file that `text` names, or else those between its commas."""
    is_file = "," not in text and (Path(text).is_file() or "/" in text)
    return read_words(Path(text)) if is_file else text.split(",")
