"""A finished run's entries, open for reading."""

import bisect
import json
from functools import cached_property
from itertools import islice, product
from typing import Any

import numpy as np

from lexkin_semantics.store.sorted_table import SortedTable
from lexkin_semantics.store.space import Space
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.workspace import EntryFiles
from lexkin_shared.arrays.columns import Flags, Floats, Ints
from lexkin_shared.linguistics.tags import split_key

MAX_INFLECTIONS = 64  # of a phrase, that a look-up tries
MAX_ENDING = 3  # letters of an inflection that the corpus has never shown


class Entries:
    """An entry is a row of the table. Its id is that of its word, or a term's own."""

    def __init__(self, files: EntryFiles) -> None:
        self.files = files
        self._tables: dict[str, SortedTable] = {}
        self._spaces: dict[str, Space] = {}

    @cached_property
    def facts(self) -> dict[str, Any]:
        return dict(json.loads(self.files.built("terms").read_bytes()))

    @cached_property
    def _numbers(self) -> Any:
        return read_table(self.files.table("entries"), ["id", "count", "pieces", "score"])

    @cached_property
    def _names(self) -> Any:
        return read_table(self.files.table("entries"), ["term", "upos"]).combine_chunks()

    @cached_property
    def _forms(self) -> Any:
        return read_table(self.files.table("entries"), ["forms"]).combine_chunks()["forms"]

    @cached_property
    def _spellings(self) -> Any:
        return read_table(self.files.table("spellings")).combine_chunks()

    @cached_property
    def ids(self) -> Ints:
        return np.asarray(self._numbers["id"].to_numpy())

    @cached_property
    def counts(self) -> Ints:
        return np.asarray(self._numbers["count"].to_numpy())

    @cached_property
    def scores(self) -> Floats:
        return np.asarray(self._numbers["score"].to_numpy())

    @cached_property
    def of_id(self) -> Ints:
        """By the id of a word or a term: its entry, or -1."""
        return np.asarray(np.load(self.files.entry_of, "r"))

    def term(self, entry: int) -> str:
        return str(self._names["term"][entry].as_py())

    def upos(self, entry: int) -> str:
        return str(self._names["upos"][entry].as_py())

    def has_upos(self, entries: Ints, upos: str) -> Flags:
        return np.asarray(self._names["upos"].take(entries).to_numpy() == upos)

    def forms(self, entry: int) -> list[str]:
        return list(self._forms[entry].as_py())

    def table(self, name: str) -> SortedTable:
        if name not in self._tables:
            self._tables[name] = SortedTable(self.files.table(name))
        return self._tables[name]

    def space(self, name: str) -> Space:
        """The terms' vectors. Row 0 is that of the first id after the words'."""
        if name not in self._spaces:
            self._spaces[name] = Space.open(self.files.folder, name)
        return self._spaces[name]

    def find(self, text: str) -> list[int]:
        """The entries that `term` or `term|UPOS` may mean, in any inflection, likeliest first."""
        written, upos = split_key(text)
        written = " ".join(written.split())
        found = self._spelt(written.lower()) or self._inflected(written.lower().split())
        kinds = {"NOUN": ("NOUN", "PROPN"), "PROPN": ("NOUN", "PROPN")}.get(upos or "", (upos,))

        def merit(entry: int) -> tuple[bool, ...]:
            term = self.term(entry)
            return (
                upos == self.upos(entry),
                term == written,
                written in self.forms(entry) and not term.islower(),
                term.lower() == written.lower(),
            )

        return sorted(
            (e for e in found if not upos or self.upos(e) in kinds), key=merit, reverse=True
        )

    def starting(self, prefix: str) -> Ints:
        """The entries with a spelling that starts so, the most frequent first."""
        return np.unique(self._between(prefix, prefix + "\U0010ffff"))

    def _spelt(self, spelling: str) -> list[int]:
        return list(self._between(spelling, spelling + "\0").tolist())

    def _between(self, low: str, high: str) -> Ints:
        column = self._spellings["spelling"]
        start, stop = (bisect.bisect_left(column, s, key=lambda c: c.as_py()) for s in (low, high))
        return np.asarray(self._spellings["entry"].slice(start, stop - start).to_numpy())

    def _inflected(self, words: list[str]) -> list[int]:
        """The entries for a phrase in an inflection that the corpus does not have."""

        def forms(word: str) -> list[str]:
            stems = (
                word[: len(word) - cut]
                for cut in range(MAX_ENDING + 1)
                if len(word) - cut > 2 or not cut
            )
            entries = next(filter(None, map(self._spelt, stems)), [])
            return list(dict.fromkeys([word, *(f.lower() for e in entries for f in self.forms(e))]))

        tried = islice(product(*map(forms, words)), MAX_INFLECTIONS if len(words) > 1 else 0)
        return next(filter(None, (self._spelt(" ".join(own)) for own in tried)), [])
