"""A vocabulary's bytes as text or as XML. A damaged file is refused, and not read in part."""

import re
from io import BytesIO
from pathlib import Path

from lexkin.inputs.encodings import Text
from lexkin.inputs.records import ReadOptions, Unreadable
from lexkin.inputs.streams import Budget, Stream
from lexkin.inputs.xml_trees import Element, parsed
from lexkin_semantics.notices import notify
from lexkin_shared.errors import InputError

_OUTSIDE_ENTITY = re.compile(r"<!ENTITY\s+([^\s%]+)\s+(?:SYSTEM|PUBLIC)\b")


def text_of(path: Path, data: bytes) -> str:
    try:
        stream = Stream(BytesIO(data), Budget(), False)
        return "".join(Text(stream, str(path), ReadOptions(warn=notify)).chunks())
    except Unreadable as error:
        raise InputError(f"cannot read {path}: {error}") from None


def root_of(path: Path, text: str) -> Element:
    if outside := _OUTSIDE_ENTITY.search(text):
        why = f"its entity {outside[1]} is in another file, and lexkin fetches nothing"
        raise InputError(f"cannot read {path}: {why}")
    try:
        return parsed(text)
    except Unreadable as error:
        raise InputError(f"cannot read {path}: {error}") from None
