"""The parts of a document that is a zip file: DOCX, ODT or EPUB."""

import io
import posixpath
import zipfile
from collections.abc import Mapping
from urllib.parse import unquote

from lexkin.inputs.records import MAX_RECORD, Problem, Unreadable
from lexkin.inputs.sources import Source
from lexkin.inputs.xml_trees import Element, parsed, texts


class Package:
    def __init__(self, source: Source) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(source.stream.whole()))
        self._parts = {entry.filename.lower(): entry for entry in self._archive.infolist()}

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def read(self, name: str) -> bytes:
        if (entry := self._parts.get(name.lower())) is None:
            raise Unreadable(Problem.MALFORMED, f"its part {name} is missing")
        if entry.file_size > MAX_RECORD:
            raise Unreadable(Problem.TOO_LARGE, f"a part of it may have {MAX_RECORD >> 20} MB")
        return self._archive.read(entry)

    def root(self, name: str) -> Element:
        return parsed(self.read(name))

    def properties(self, name: str, paths: Mapping[str, tuple[str, ...]]) -> dict[str, list[str]]:
        """Each field by the first of its paths that has it. Damage here does not cost the text."""
        try:
            root = self.root(name)
        except Unreadable:
            return {}
        return {
            field: next(filter(any, (texts(root, f".//{path}") for path in field_paths)), [])
            for field, field_paths in paths.items()
        }


def resolved(origin: str, target: str) -> str:
    """The name of the part that a link in the part `origin` leads to."""
    path = posixpath.join("/", posixpath.dirname(origin), unquote(target.partition("#")[0]))
    return posixpath.normpath(path).lstrip("/")
