"""The text of DOCX and PDF files."""

import io
import logging
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from lexkin.reading.records import MAX_RECORD, WHOLE_FILE, Document, Problem, Unreadable

_WORD = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_CHARACTERS = {"tab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-", "softHyphen": "\u00ad"}
_NOT_SHOWN = {"del", "moveFrom", "pPr", "Fallback"}
_PARTS = ("word/document.xml", "word/footnotes.xml", "word/endnotes.xml")
_PROPERTIES = "docProps/core.xml"

SHORT_LINE = 0.7  # of a full one: a shorter line in a PDF ends its paragraph


def docx_document(archive: zipfile.ZipFile) -> Document:
    """Paragraphs, table cells, text boxes and notes, with tracked changes accepted."""
    from lxml import etree

    paragraphs: list[str] = []

    def gather(element: Any) -> Iterator[str]:
        for child in element.iterchildren("*"):
            name = etree.QName(child).localname
            if child.tag == f"{_WORD}p":
                paragraphs.append("".join(gather(child)))
            elif child.tag == f"{_WORD}t":
                yield child.text or ""
            elif name not in _NOT_SHOWN:
                yield _CHARACTERS.get(name, "")
                yield from gather(child)

    for part in (part for part in _PARTS if part in archive.namelist()):
        if archive.getinfo(part).file_size > MAX_RECORD:
            raise Unreadable(Problem.TOO_LARGE, f"a DOCX file may hold {MAX_RECORD >> 20} MB")
        try:
            parser = etree.XMLParser(resolve_entities=False, no_network=True)
            paragraphs.append("".join(gather(etree.fromstring(archive.read(part), parser))))
        except etree.XMLSyntaxError as error:
            raise Unreadable(Problem.MALFORMED, f"not DOCX: {error}") from error
    text = "\n\n".join(text for text in map(str.strip, paragraphs) if text)
    return Document(WHOLE_FILE, [text], fields=_docx_fields(archive))


def _docx_fields(archive: zipfile.ZipFile) -> dict[str, str]:
    from lxml import etree

    if _PROPERTIES not in archive.namelist() or archive.getinfo(_PROPERTIES).file_size > 1 << 20:
        return {}
    try:
        parser = etree.XMLParser(resolve_entities=False, no_network=True)
        found = etree.fromstring(archive.read(_PROPERTIES), parser)
    except etree.XMLSyntaxError:
        return {}
    names = {"title": "title", "author": "creator", "date": "created"}
    return {field: found.findtext(f"{{*}}{name}") or "" for field, name in names.items()}


def _pdf_fields(reader: Any) -> dict[str, Any]:
    fields = {}
    for field, name in {"title": "title", "author": "author", "date": "creation_date"}.items():
        with suppress(Exception):  # a damaged property must not cost the text
            fields[field] = getattr(reader.metadata, name)
    return fields


def pdf_document(data: bytes) -> Document:
    from pypdf import PdfReader

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        reader = PdfReader(io.BytesIO(data))
        pages = [page.extract_text().splitlines() for page in reader.pages]
    except Exception as error:  # pypdf raises nearly anything on a damaged file
        raise Unreadable(Problem.MALFORMED, f"the PDF cannot be read: {error}") from error
    lines = _without_running_heads(
        [[line.strip() for line in page if line.strip()] for page in pages]
    )
    if not lines:
        raise Unreadable(Problem.EMPTY, "the PDF has no text; a scan needs OCR first")
    full = sorted(map(len, lines))[len(lines) * 4 // 5]
    ends = (
        "\n\n" if len(line) < SHORT_LINE * full and not following[:1].islower() else "\n"
        for line, following in zip(lines, [*lines[1:], ""], strict=True)
    )
    text = "".join(map(str.__add__, lines, ends))
    return Document(WHOLE_FILE, [text], fields=_pdf_fields(reader))


def _without_running_heads(pages: list[list[str]]) -> list[str]:
    """Drop page numbers, and first or last lines that most pages share."""

    def pattern(line: str) -> str:
        return re.sub(r"\d+", "0", line)

    edges = Counter(shape for page in pages for shape in {*map(pattern, page[:2] + page[-2:])})
    running = {"0", "- 0 -"} | {
        shape for shape, count in edges.items() if count > max(2, len(pages) / 2)
    }
    return [
        line
        for page in pages
        for number, line in enumerate(page)
        if 2 <= number < len(page) - 2 or pattern(line) not in running
    ]
