"""A mailbox: a document for each message. It is streamed, so it may have any size."""

import io
import re
from collections.abc import Iterator

from lexkin.inputs.formats.mail import message_record
from lexkin.inputs.records import MAX_RECORD, RECORD_LIMIT, Problem, Record, Skip
from lexkin.inputs.sources import Source

_SEPARATOR = re.compile(
    rb"(\xef\xbb\xbf)?From \S.{0,200}\b\d\d?:\d\d\b.{0,20}\d{4}\b.{0,12}\s*\Z|From - ?\s*\Z"
)


def records(source: Source) -> Iterator[Record]:
    # Each message has its own encoding. Latin-1 keeps the bytes, and finds every kind of line end.
    file = io.TextIOWrapper(io.BufferedReader(source.stream), "latin-1")
    message, start, number = bytearray(), 1, 0
    while True:
        line, number = file.readline(MAX_RECORD).encode("latin-1"), number + 1
        if line and not _SEPARATOR.match(line):
            if len(message) <= MAX_RECORD:
                message += line[1:] if re.match(rb">+From ", line) else line
            continue
        if len(message) > MAX_RECORD:
            yield Skip(start, Problem.TOO_LARGE, RECORD_LIMIT)
        elif message.strip():
            yield message_record(bytes(message), start, source)
        if not line:
            return
        message, start = bytearray(), number
