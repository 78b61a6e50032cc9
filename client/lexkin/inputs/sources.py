"""One file, as a format's reader is given it."""

import io
from dataclasses import dataclass
from functools import cached_property

from lexkin.inputs.encodings import Text
from lexkin.inputs.records import ReadOptions
from lexkin.inputs.streams import Budget, Stream


@dataclass(frozen=True)
class Source:
    """A reader takes either its `stream` or its `text`, once."""

    name: str
    extension: str
    stream: Stream
    options: ReadOptions

    @classmethod
    def of(cls, name: str, extension: str, data: bytes, options: ReadOptions) -> "Source":
        return cls(name, extension, Stream(io.BytesIO(data), Budget(), is_expanded=False), options)

    @cached_property
    def text(self) -> Text:
        return Text(self.stream, self.name, self.options)

    def whole_text(self) -> str:
        """With `\\n` for every kind of line end, and a space for NUL."""
        return self.text.whole().replace("\r\n", "\n").replace("\r", "\n").replace("\0", " ")

    def warn(self, message: str) -> None:
        self.options.warn(f"{self.name}: {message}")
