"""What a client sends to semantics: parcels of documents, and then a request that names them."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any


class Mode(StrEnum):
    TEXT = "text"
    LINES = "lines"  # one sentence a line
    TREES = "trees"  # CoNLL-U whose trees are kept


@dataclass(frozen=True)
class Piece:
    """A document, a part of a long one, or the record of one that could not be read."""

    document: int  # its place in the submission
    id: str
    file: str
    line: int
    offset: int = 0
    text: str = ""
    mode: str = Mode.TEXT
    trees: str = ""  # its sentences in CoNLL-U, if they are kept
    problem: str = ""  # empty, binary, malformed or too large; it voids the whole document
    detail: str = ""


@dataclass(frozen=True)
class Parcel:
    pieces: list[dict[str, object]]  # the fields of each `Piece`


@dataclass(frozen=True)
class Request:
    """A setting that is None stays as it was."""

    parcels: list[str] = field(default_factory=list)
    rounds: int | None = None
    tolerance: float | None = None
    lexicon: list[list[str]] | None = None
    only_forms: list[str] | None = None
    parsing: dict[str, Any] = field(default_factory=dict)  # the choices that change
    reparse: bool = False  # take up the workers' model, if it is not the workspace's
    retry: bool = False  # the documents that were isolated
    cancel: bool = False
