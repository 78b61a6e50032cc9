"""Say where a stretch of a file's prose is, as the file's author counts: by line or by page."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from lexkin.checking.proofs import Proof, Span, read_proof
from lexkin.checking.tracing import traced
from lexkin.inputs.formats.table import PARQUET, PLAIN, SPREADSHEET, Format
from lexkin.inputs.helpers import Helper
from lexkin.inputs.records import Unreadable
from lexkin.inputs.sources import Source

_BY_PARAGRAPH = ("docx", "odt", "rtf", "epub")


class Place(NamedTuple):
    line: int
    column: int | None = None
    page: int | None = None
    paragraph: int | None = None
    record: str | None = None


class Lines:
    def __init__(self, text: str) -> None:
        self.starts = [0, *(end.end() for end in re.finditer(r"\r\n?|\n", text))]

    def place(self, offset: int) -> Place:
        line = bisect_right(self.starts, offset)
        return Place(line, offset - self.starts[line - 1] + 1)


def places_of(
    spans: Sequence[Span], proof: Proof, kind: Format, source: Source, data: bytes, helper: Helper
) -> list[Place]:
    """The spans are in order, and the proof is that of these bytes."""
    if kind is PLAIN:
        lines = Lines(proof.text)
        return [lines.place(start) for start, _ in spans]
    if proof.pages:
        return [_on_page(proof, start) for start, _ in spans]
    if kind.module in _BY_PARAGRAPH:
        ends = [end.end() for end in re.finditer(r"\n\n+", proof.text)]
        numbers = (bisect_right(ends, start) + 1 for start, _ in spans)
        return [Place(number, paragraph=number) for number in numbers]
    records = [_in_record(proof, start) for start, _ in spans]
    if kind in (PARQUET, SPREADSHEET):
        return records
    return list(_in_source(spans, records, proof, kind, source, data, helper))


def _on_page(proof: Proof, start: int) -> Place:
    first_word = re.compile(r"\w*").match(proof.text, start)
    end = first_word.end() if first_word else start
    page = proof.pages[max(bisect_right(proof.pages, end, key=lambda line: line[0]) - 1, 0)][1]
    return Place(page, page=page)


def _in_record(proof: Proof, start: int) -> Place:
    at = bisect_right(proof.records, start, key=lambda record: record[0]) - 1
    _, line, id_ = proof.records[at]
    return Place(max(line, 1), record=id_)


def _in_source(
    spans: Sequence[Span],
    records: Sequence[Place],
    proof: Proof,
    kind: Format,
    source: Source,
    data: bytes,
    helper: Helper,
) -> Iterator[Place]:
    """What is encoded beyond tracing, as a mail in Base64, has the first line of its record."""
    quiet = replace(source.options, warn=lambda _: None)
    try:
        text = Source.of(source.name, source.extension, data, quiet).text.whole()
    except Unreadable:  # a mail with a large binary part
        text = ""
    again = replace(source, options=replace(quiet, encoding="utf-8"))

    def read(marked: str) -> str:
        try:
            return read_proof(kind, again, marked.encode(errors="replace"), helper).text
        except Unreadable:
            return ""

    lines, offsets = Lines(text), traced(text, kind.module, proof.text, spans, read)
    for offset, record in zip(offsets, records, strict=True):
        yield record if offset is None else lines.place(offset)._replace(record=record.record)
