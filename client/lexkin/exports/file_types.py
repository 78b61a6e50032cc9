"""Which type of file an export writes, by the extension of the file's name."""

from enum import StrEnum
from pathlib import Path

from lexkin_semantics.notices import notify
from lexkin_shared.errors import InputError

COMPRESSED = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}  # with the module that does it


class FileType(StrEnum):
    TSV = "TSV"
    CSV = "CSV"
    JSON = "JSON"
    JSON_LINES = "JSON Lines"
    PARQUET = "Parquet"
    WORKBOOK = "a workbook"
    TURTLE = "Turtle"
    RDF_XML = "RDF/XML"
    N_TRIPLES = "N-Triples"
    JSON_LD = "JSON-LD"
    TBX = "TBX"
    PAGES = "a folder of pages"
    TEXT = "plain text"


# What an export can be, by extension. Under any other name it is the first.
Types = dict[str, FileType]
TABLE: Types = {
    ".tsv": FileType.TSV,
    ".csv": FileType.CSV,
    ".xlsx": FileType.WORKBOOK,
    ".parquet": FileType.PARQUET,
    ".json": FileType.JSON,
    ".jsonl": FileType.JSON_LINES,
    ".ndjson": FileType.JSON_LINES,
}
WORKBOOK: Types = {".xlsx": FileType.WORKBOOK} | TABLE
RDF: Types = {
    ".ttl": FileType.TURTLE,
    ".n3": FileType.TURTLE,  # N3 and TriG both include Turtle
    ".trig": FileType.TURTLE,
    ".rdf": FileType.RDF_XML,
    ".xml": FileType.RDF_XML,
    ".owl": FileType.RDF_XML,
    ".nt": FileType.N_TRIPLES,
    ".nq": FileType.N_TRIPLES,  # and N-Quads includes N-Triples
    ".jsonld": FileType.JSON_LD,
    ".json": FileType.JSON_LD,
}
TERMBASE: Types = dict.fromkeys((".tbx", ".xml"), FileType.TBX)
PAGES: Types = dict.fromkeys((".html", ".htm"), FileType.PAGES)
# Lines of fields, which their tools read under the name of a table too.
LINES: Types = dict.fromkeys((".txt", ".tsv", ".csv"), FileType.TEXT)
TAGGED_LINES: Types = LINES | {".xml": FileType.TEXT}

_NEVER_WRITTEN = ".xls .xlsm .xlsb .ods .doc .docx .odt .rtf .pdf .epub .tmx .zip .zst .7z".split()
_NAMED = {*TABLE, *RDF, *TERMBASE, *PAGES, *_NEVER_WRITTEN}
_NOT_TEXT = (FileType.WORKBOOK, FileType.PARQUET, FileType.PAGES)


def extension_of(out: Path) -> str:
    return (out.with_suffix("") if out.suffix.lower() in COMPRESSED else out).suffix.lower()


def file_type(out: Path, types: Types) -> FileType:
    """The one of `types` that the name asks for.

    Under a name that asks for another, text is written all the same, since scripts rely on that.
    """
    extension, usual = extension_of(out), next(iter(types.values()))
    found = types.get(extension, usual)
    if extension in _NAMED and extension not in types:
        obstacle = f"this export cannot be {extension}; it can be {', '.join(types)}"
    elif out.suffix.lower() in COMPRESSED and found in _NOT_TEXT:
        obstacle = f"only text is compressed, and this is {found}"
    else:
        return found
    if usual in _NOT_TEXT:
        raise InputError(f"cannot write {out}: {obstacle}")
    notify(f"{out} is written as {usual}: {obstacle}")
    return usual
