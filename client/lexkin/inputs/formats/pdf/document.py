"""A PDF's text layer as one document."""

import re
import zlib
from collections.abc import Iterator

import pypdfium2
from pypdfium2 import raw

from lexkin.inputs.formats.pdf.columns import Row, blocks_of, rows_of
from lexkin.inputs.formats.pdf.hyphens import rejoined
from lexkin.inputs.formats.pdf.margins import without_heads, without_line_numbers
from lexkin.inputs.formats.pdf.paragraphs import paragraphs_of
from lexkin.inputs.formats.pdf.words import words_of
from lexkin.inputs.proofreading import PROOFREADING
from lexkin.inputs.records import ENCRYPTED, WHOLE_FILE, Document, Problem, Record, Unreadable
from lexkin.inputs.sources import Source
from lexkin.inputs.streams import Budget

_STEP = 1 << 16
_UNMAPPED = re.compile(r"[\x00-\x08\x0e-\x1f\ue000-\uf8ff\ufffd]")


def records(source: Source) -> Iterator[Record]:
    _check_expansion(data := source.stream.whole())
    try:
        document = pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        is_locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
        why = ENCRYPTED if is_locked else "the PDF is damaged"
        raise Unreadable(Problem.MALFORMED, why) from error
    with document:
        pages, turned, scanned = [], list[list[Row]](), 0
        numbers, turned_numbers = list[int](), list[int]()
        for number in range(len(document)):
            try:
                page = document[number]
            except pypdfium2.PdfiumError:
                source.warn(f"page {number + 1} is damaged")
                continue
            upright, *others = words_of(page)
            pages.append(rows_of(upright))
            turned += map(rows_of, others)
            numbers.append(number + 1)
            turned_numbers += [number + 1] * len(others)
            scanned += not upright and any(page.get_objects([raw.FPDF_PAGEOBJ_IMAGE]))
            page.close()
        fields = _fields(document)
    pages = [*without_heads(list(map(without_line_numbers, pages))), *without_heads(turned)]
    blocks = [list(blocks_of(rows)) for rows in pages]
    shown = numbers + turned_numbers if PROOFREADING.get() else []
    text = rejoined("\n\n".join(paragraphs_of(blocks, shown)))
    if not text:
        raise Unreadable(
            Problem.EMPTY, "the PDF has no text; a scan needs OCR first, as by OCRmyPDF"
        )
    if len(_UNMAPPED.findall(text)) > len(text) / 8:
        raise Unreadable(Problem.BINARY, "the PDF's fonts do not name their letters; it needs OCR")
    if scanned > len(pages) / 2:
        source.warn(f"{scanned} of its pages are pictures without text; they need OCR")
    yield Document(WHOLE_FILE, [text], fields=fields)


def _fields(document: pypdfium2.PdfDocument) -> dict[str, str]:
    try:
        title, author, created = map(
            document.get_metadata_value, ("Title", "Author", "CreationDate")
        )
    except UnicodeError:  # a damaged property must not cost the text
        return {}
    date = re.match(r"(?:D:)?(\d{4})(\d\d)?(\d\d)?", created)
    day = "-".join(filter(None, date.groups())) if date else ""
    return {"title": title, "author": author, "date": day}


def _check_expansion(data: bytes) -> None:
    """Refuse a bomb before the library unpacks it. Pictures are never unpacked."""
    budget = Budget(stored=len(data))

    def spend(packed: memoryview, depth: int) -> None:
        unpacker, inner = zlib.decompressobj(), bytearray()
        try:
            for at in range(0, len(packed), _STEP):
                budget.spend(len(chunk := unpacker.decompress(packed[at : at + _STEP])))
                inner += chunk if (inner or chunk).startswith(b"x") else b""
                if unpacker.eof:
                    break
        except zlib.error:
            return
        if inner and depth < 8:
            spend(memoryview(inner), depth + 1)

    for found in re.finditer(rb"stream\r?\n(?=x)", data):
        about = data[max(found.start() - 500, 0) : found.start()].rpartition(b" obj")[2]
        if not re.search(rb"/Subtype\s*/Image", about):
            spend(memoryview(data)[found.end() :], 0)
