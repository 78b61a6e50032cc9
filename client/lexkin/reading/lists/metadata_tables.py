"""A user's table of metadata: a row for each document, with its `id`."""

from collections.abc import Iterator
from pathlib import Path

from lexkin.reading import json_files, tables
from lexkin.reading.containers import Member, members
from lexkin.reading.encodings import Text
from lexkin.reading.fields import ID_NAMES, Row, simplified
from lexkin.reading.metadata import as_text, encoded, flattened
from lexkin.reading.records import ReadOptions, Skip, Unreadable
from lexkin.reading.streams import DAMAGE, Budget, Stream
from lexkin_shared.errors import InputError, cause
from lexkin_shared.payloads.submission import Mode, Piece

_NAMES = (*ID_NAMES, "file", "filename", "fileid")


def read_metadata_table(path: Path, options: ReadOptions) -> list[Piece]:
    """The table's rows, as pieces without text. Any fault raises, before anything is stored."""
    try:
        with path.open("rb") as file:
            found = members(path.name, lambda: Stream(file, Budget(), is_expanded=False))
            rows = (row for member in found for row in _rows(member, options))
            pieces = [_piece(number, row, path, options) for number, row in enumerate(rows)]
    except (Unreadable, *DAMAGE) as error:
        why = str(error) if isinstance(error, Unreadable) else cause(error)
        raise InputError(f"cannot read the metadata in {path}: {why}") from error
    if not pieces:
        raise InputError(f"{path} has no rows of metadata")
    return [piece for piece in pieces if piece.id]


def _rows(member: Member, options: ReadOptions) -> Iterator[Row]:
    if member.failure:
        raise member.failure
    if not isinstance(member.content, Stream):
        raise InputError(f"{member.name}: save the metadata as CSV")
    if member.content.head.startswith(b"PAR1"):
        return tables.parquet_rows(member.content)
    own = ReadOptions(text_field="id", encoding=options.encoding, warn=options.warn)
    text = Text(member.content, member.name, own)
    if json_files.looks_like_json(text.head) or member.extension in ("json", "jsonl", "ndjson"):
        return json_files.json_rows(text, member.extension)
    return tables.delimited_rows(text, member.extension, own)


def _piece(number: int, row: Row, path: Path, options: ReadOptions) -> Piece:
    if isinstance(row, Skip):
        raise InputError(f"{path}, line {row.line}: {row.detail or row.problem}")
    line, record = row[0], dict(flattened(row[1]))
    names = ("id", simplified(options.id_field or "id"), *_NAMES)
    column = next((own for name in names for own in record if simplified(own) == name), None)
    if column is None:
        raise InputError(f"{path} needs a column `id`; line {line} has {', '.join(record)[:200]}")
    id_ = as_text(record.pop(column))
    fields = encoded(record, keep_empty=True)
    return Piece(number, id_, path.name, line, mode=Mode.METADATA, fields=fields)
