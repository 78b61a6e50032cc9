"""Byte streams that can be looked into before they are read, and that cannot expand without end."""

import io
import lzma
import shutil
import tarfile
import tempfile
import zipfile
import zlib
from dataclasses import dataclass
from typing import IO, Any

from lexkin.inputs.records import MAX_RECORD, Problem, Unreadable

MAX_RATIO = 500  # of what an archive holds to its own size; text compresses by 3 to 10
FREE_EXPANSION = 8 << 20  # bytes, whatever the ratio
HEAD = 1 << 20  # bytes that a file's format and encoding are judged by
_STEP = 1 << 16

DAMAGE = (OSError, EOFError, zlib.error, lzma.LZMAError, tarfile.TarError, zipfile.BadZipFile)


@dataclass
class Budget:
    """How far compressed data may expand.

    One for each file on disk, shared by all that is nested in it.
    """

    stored: int = 0
    expanded: int = 0

    def spend(self, size: int) -> None:
        self.check(size)
        self.expanded += size

    def check(self, more: int) -> None:
        if self.expanded + more > FREE_EXPANSION + MAX_RATIO * self.stored:
            raise Unreadable(Problem.TOO_LARGE, f"it expands to over {MAX_RATIO} times its size")


class Stream(io.RawIOBase):
    """A file's bytes, with a look ahead.

    `head` is known before reading starts. Damage is reported only once the reader reaches it.
    """

    def __init__(self, source: Any, budget: Budget, is_expanded: bool) -> None:
        self._source, self.budget, self._is_expanded = source, budget, is_expanded
        self._damage: Exception | None = None
        # Reading well ahead in compressed data refuses a bomb before any of it is parsed.
        ahead, wanted = bytearray(), 3 * FREE_EXPANSION if is_expanded else HEAD
        while len(ahead) < wanted and (chunk := self._fetch(_STEP)):
            ahead += chunk
        self.head, self._ahead = bytes(ahead[:HEAD]), io.BytesIO(ahead)
        if self._damage and not ahead:
            raise self._damage

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        chunk = self._ahead.read(len(buffer)) or self._fetch(len(buffer))
        if not chunk and self._damage:
            raise self._damage
        buffer[: len(chunk)] = chunk
        self.budget.stored += 0 if self._is_expanded else len(chunk)
        return len(chunk)

    def whole(self) -> bytes:
        data = io.BufferedReader(self).read(MAX_RECORD + 1)
        if len(data) > MAX_RECORD:
            raise Unreadable(
                Problem.TOO_LARGE, f"a file of this format may have {MAX_RECORD >> 20} MB"
            )
        return data

    def seekable_copy(self) -> IO[bytes]:
        """The content as a file that can be read in any order.

        For zip and Parquet, whose index is at the end. A file on disk is not copied.
        """
        if not self._is_expanded and self._source.seekable():
            self.budget.stored += self._source.seek(0, io.SEEK_END)
            self._source.seek(0)
            file: IO[bytes] = self._source
        else:
            file = tempfile.TemporaryFile()  # noqa: SIM115 (the caller closes it)
            shutil.copyfileobj(self, file)
            file.seek(0)
        return file

    def _fetch(self, size: int) -> bytes:
        if self._damage:
            return b""
        try:
            # `read` would throw away what it had gathered before the damage.
            read = (
                self._source.read1
                if isinstance(self._source, io.BufferedIOBase)
                else self._source.read
            )
            chunk = bytes(read(size))
        except DAMAGE as error:
            self._damage = error
            return b""
        if self._is_expanded:
            self.budget.spend(len(chunk))
        return chunk
