"""Choose the reader for a file: by its first bytes, by its extension, or by how its text begins."""

import zipfile
from collections.abc import Iterator

from lexkin.reading import fields, json_files, markup, office, tables, treebanks
from lexkin.reading.containers import Member
from lexkin.reading.encodings import Text
from lexkin.reading.records import (
    RECORD_LIMIT,
    WHOLE_FILE,
    Document,
    Problem,
    ReadOptions,
    Record,
    Skip,
    Unreadable,
)
from lexkin.reading.streams import Stream
from lexkin_shared.settings.choices import Layout

FORMATS = {
    "txt": ("txt", "text"),
    "md": ("md", "markdown", "mdown", "mkd"),
    "html": ("html", "htm", "xhtml", "shtml", "xml"),
    "json": ("json", "jsonl", "ndjson"),
    "csv": ("csv", "tsv", "tab", "psv"),
    "conllu": ("conllu", "conll"),
}
_BY_EXTENSION = {
    extension: name for name, extensions in FORMATS.items() for extension in extensions
}
_NOT_PROSE = {"css", "js", "map", "svg", "rtf", "ps", "eps", "opf", "ncx"}
_ADVICE = {"xlsx": "save it as CSV", "xls": "save it as CSV"}


def records(member: Member, options: ReadOptions) -> Iterator[Record]:
    content, extension = member.content, options.format or member.extension
    if isinstance(content, zipfile.ZipFile) and member.extension == "docx":
        yield office.docx_document(content)
    elif (
        not isinstance(content, Stream)
        or extension in _NOT_PROSE
        or content.head.startswith(b"\xd0\xcf\x11\xe0")
    ):
        advice = _ADVICE.get(extension, "save its text as DOCX or plain text")
        raise Unreadable(Problem.BINARY, f"this format is not read; {advice}")
    elif content.head.startswith(b"%PDF-"):
        yield office.pdf_document(content.whole())
    elif content.head.startswith(b"PAR1\x15"):
        yield from fields.documents(tables.parquet_rows(content), member.name, options)
    elif extension in ("pdf", "docx", "parquet") and content.head:
        raise Unreadable(Problem.MALFORMED, f"it is not a {extension.upper()} file")
    else:
        yield from _text_records(
            Text(content, member.name, options), member.name, extension, options
        )


def _text_records(text: Text, name: str, extension: str, options: ReadOptions) -> Iterator[Record]:
    kind = "conllu" if options.layout == Layout.CONLLU else _BY_EXTENSION.get(extension, "txt")
    if kind == "txt" and options.format is None:
        looks = {
            "json": json_files.looks_like_json,
            "html": markup.looks_like_html,
            "conllu": treebanks.looks_like_conllu,
        }
        kind = next((other for other, fits in looks.items() if fits(text.head)), kind)
    if kind == "json":
        yield from fields.documents(json_files.json_rows(text, extension), name, options)
    elif kind == "csv":
        yield from fields.documents(tables.delimited_rows(text, extension, options), name, options)
    elif kind == "conllu":
        yield from treebanks.conllu_documents(text, options.keep_trees)
    elif kind in ("html", "md"):
        yield (markup.html_document if kind == "html" else markup.markdown_document)(text.whole())
    elif options.layout == Layout.DOCUMENTS:
        for number, line in enumerate(text.lines(), 1):
            if line is None:
                yield Skip(number, Problem.TOO_LARGE, RECORD_LIMIT)
            elif line.strip():
                yield Document(number, [line.rstrip("\r\n")])
    else:
        yield Document(WHOLE_FILE, text.chunks())
