"""Names, notes and language tags, as the readers and writers of SKOS and TBX compare them."""

import re
import unicodedata
from functools import cache

from lexkin_semantics.vocabulary.records import (
    ADMITTED,
    DEFINITION,
    DEPRECATED,
    EXAMPLE,
    NOTE,
    PREFERRED,
    Record,
)

_CONTROLS = r"\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff"
_NOT_XML = re.compile(f"[{_CONTROLS}]")
_GAP = re.compile(rf"[ \t\r\n\x85\u2028\u2029{_CONTROLS}]+")  # a no-break space is meant


def writable(text: str) -> str:
    """With a space for each character that XML forbids."""
    return _NOT_XML.sub(" ", text)


def on_one_line(text: str) -> str:
    return _GAP.sub(" ", text).strip()


def comparable(text: str) -> str:
    """The same for a text as it was read and as it is handed to a writer."""
    return unicodedata.normalize("NFC", on_one_line(text))


@cache
def language_tag(written: str) -> str:
    """In its usual capitals, as `pt-BR` for `PT_br`."""
    first, *others = re.findall(r"[a-z0-9]+", written.lower()) or [""]
    parts = [first]
    for part in others:
        is_private = any(len(earlier) == 1 for earlier in parts)
        parts.append(
            part if is_private else {2: part.upper(), 4: part.title()}.get(len(part), part)
        )
    return "-".join(parts)


def every_wording(records: list[Record]) -> set[str | tuple[str, str]]:
    """Each status of a name and each kind of note, in each language that the records have."""
    languages = {name.language for record in records for name in record.names}
    languages |= {note.language for record in records for note in record.notes}
    kinds = (PREFERRED, ADMITTED, DEPRECATED, DEFINITION, EXAMPLE, NOTE)
    return {(kind, language) for kind in kinds for language in languages}
