"""What terms and relations need to know of a language: the `thesaurus/` folder of its model.

Every file is optional. The folder is no part of the model's fingerprint, since it changes no parse.
"""

import hashlib
import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from lexkin_shared.errors import ModelError
from lexkin_shared.linguistics.xfst import read_rows
from lexkin_shared.settings.model import THESAURUS, Model, bundled

FORMAT = 1
VERSION_FILE = "format.json"


@dataclass(frozen=True)
class Language:
    folder: Path

    @classmethod
    def of(cls, model: Model) -> "Language":
        folder = model.folder / THESAURUS
        if (path := folder / VERSION_FILE).exists() and json.loads(path.read_bytes())[
            "format"
        ] > FORMAT:
            raise ModelError(f"{folder} has a newer format; upgrade lexkin")
        return cls(folder)

    @property
    def code(self) -> str:
        """The language's tag, such as `en`; or `und`, which means undetermined."""
        return min(self.words("language"), default="und")

    @cached_property
    def fingerprint(self) -> str:
        """Changes when any of its files does."""
        digest = hashlib.sha256()
        for path in sorted(self.folder.glob("*.*")):
            digest.update(path.name.encode() + path.read_bytes())
        return digest.hexdigest()[:16]

    def rows(self, name: str, columns: int) -> list[list[str]]:
        """The rows of a table, which must each have this many columns."""
        rows = read_rows(self.folder / name)
        if wrong := [row for row in rows if len(row) != columns]:
            raise ModelError(f"{self.folder / name}: {wrong[0][0]!r} needs {columns} columns")
        return rows

    def table(self, name: str, columns: int) -> list[list[str]]:
        """The `rows` of a table, or the bundled English model's if this model has no such file."""
        return Language(self.path_of(name).parent).rows(name, columns)

    def path_of(self, name: str) -> Path:
        """The file that `table` reads."""
        path = self.folder / name
        return path if path.exists() else bundled() / THESAURUS / name

    def words(self, kind: str) -> frozenset[str]:
        """The words of one of the lists in `words.tsv`."""
        return self._lists.get(kind, frozenset())

    @cached_property
    def _lists(self) -> dict[str, frozenset[str]]:
        lists: dict[str, frozenset[str]] = {}
        for kind, words in self.rows("words.tsv", 2):
            lists[kind] = lists.get(kind, frozenset()) | frozenset(words.split())
        return lists
