"""Open a vocabulary's file, and hand it to the reader of its format."""

import re
from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from zipfile import BadZipFile

from lexkin.inputs.containers import members
from lexkin.inputs.formats.table import COMPOUND_FILE
from lexkin.inputs.records import Unreadable
from lexkin.inputs.streams import DAMAGE, Budget, Stream
from lexkin.vocabularies.tables.reader import read_table
from lexkin.vocabularies.tables.sheets import TableFile
from lexkin_semantics.vocabulary.incoming import Incoming
from lexkin_shared.errors import InputError, cause

_OPENING = 20_000  # bytes that a format is recognised by
_PROLOG = r"\s*+(?:<\?.*?\?>\s*+|<!--.*?-->\s*+|<!DOCTYPE[^>\[]*+(?:\[.*?\]\s*+)?>\s*+)*+"
_OPENINGS = (
    ("tbx", rf"(?is){_PROLOG}<(?:\w+:)?(?:martif|tbx)[\s>]"),
    ("skos", rf"(?s){_PROLOG}<[\w:]+\s.*http://www\.w3\.org/1999/02/22-rdf-syntax-ns#"),
    ("skos", r"(?i)(?:\s*+#.*+)*+\s*+(?:@?prefix\s+[\w.-]*:\s*<|@?base\s*<)"),
    ("skos", r"(?:\s*+#.*+)*+\s*+(?:<\w+:[^\s>]*>|_:\S+)\s+(?:<\w+:[^\s>]*>|a\s)"),
    ("skos", r'(?s)\s*+(?:\[\s*+)?\{.*"@(?:context|graph|id)"'),
)
_BY_EXTENSION = {
    **dict.fromkeys("ttl turtle n3 nt rdf rdfs owl skos jsonld".split(), "skos"),
    **dict.fromkeys(("tbx", "tbxm"), "tbx"),
}
_OTHER_MARKUP = r'(?i)\s*(?:<[?!]|<html|\{\s*"|\[\s*[{"]|\{\\rtf|%PDF-)'
_FORMATS = "SKOS, TBX or a table (CSV, TSV, XLSX, ODS)"


def read_vocabulary(path: Path, columns: Mapping[str, str], language: str) -> Incoming:
    """`columns` gives headings their roles. `language` stands in where the file gives none."""
    file = _unpacked(path)
    if (module := _module(file)) is None:
        return read_table(file, columns, language)
    if columns:
        raise InputError(f"--column is for tables, and {path} is {module.upper()}")
    incoming: Incoming = import_module(f"{__package__}.{module}").read(path, file.data)
    return incoming


def _unpacked(path: Path) -> TableFile:
    """It is read once and from its start, so it may be a pipe."""
    found = []
    try:
        with path.open("rb") as file:
            for member in members(str(path), lambda: Stream(file, Budget(), is_expanded=False)):
                if isinstance(member.content, Exception):
                    raise member.content
                data = member.content.whole()
                is_book = member.is_package or data.startswith(COMPOUND_FILE)
                found.append(TableFile(member.name, member.extension, data, is_book))
    except (Unreadable, *DAMAGE) as error:
        why = str(error) if isinstance(error, Unreadable) else cause(error)
        why = "it is damaged or cut short" if isinstance(error, BadZipFile) else why
        raise InputError(why if str(path) in why else f"{path}: {why}") from error
    if len(found) != 1:
        raise InputError(f"{path} holds {len(found)} files; unpack it, and import one at a time")
    return found[0]


def _module(file: TableFile) -> str | None:
    """The name of its reader, or None for a table. The content counts for more than the name."""
    if file.is_book:
        return None
    # These formats begin in ASCII, which this gives back from UTF-16 too.
    head = file.data[:_OPENING].decode("ascii", "ignore").replace("\0", "")
    opened = (module for module, opening in _OPENINGS if re.match(opening, head))
    module = next(opened, _BY_EXTENSION.get(file.extension))
    if module is None and re.match(_OTHER_MARKUP, head):
        raise InputError(f"{file.name} is not {_FORMATS}")
    return module
