"""A vocabulary's bytes as text or as XML. A damaged file is refused, and not read in part."""

from io import BytesIO
from pathlib import Path

from lexkin.inputs.encodings import Text
from lexkin.inputs.records import ReadOptions, Unreadable
from lexkin.inputs.streams import Budget, Stream
from lexkin.inputs.xml_trees import Element, parsed
from lexkin_semantics.notices import notify
from lexkin_shared.errors import InputError


def text_of(path: Path, data: bytes) -> str:
    try:
        stream = Stream(BytesIO(data), Budget(), False)
        return "".join(Text(stream, str(path), ReadOptions(warn=notify)).chunks())
    except Unreadable as error:
        raise InputError(f"cannot read {path}: {error}") from None


def root_of(path: Path, text: str) -> Element:
    # The declaration may name an encoding that the text no longer has. The lines keep their numbers.
    start = text.find("?>") + 2 if text.lstrip().startswith("<?xml ") else 0
    try:
        return parsed(("\n" * text.count("\n", 0, start) + text[start:]).encode())
    except Unreadable as error:
        raise InputError(f"cannot read {path}: {error}") from None
