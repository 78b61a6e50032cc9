"""A finished run's entries, open for reading."""

import bisect
import json
from collections import Counter
from functools import cached_property
from itertools import islice, product
from typing import Any

import numpy as np

from lexkin_semantics.store.sorted_table import SortedTable
from lexkin_semantics.store.space import Space
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.workspace import EntryFiles
from lexkin_shared.arrays.columns import Flags, Floats, Ints
from lexkin_shared.linguistics.plain_forms import shared_prefix
from lexkin_shared.linguistics.tags import split_key

MAX_INFLECTIONS = 64  # of a phrase, that a look-up tries
MAX_ENDING = 3  # letters of an inflection that the corpus has never shown
SAMPLED, MIN_ENDING_SHARE = 3000, 0.005  # entries that show the usual endings; of those with any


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
        unseen = self._unseen_phrase if " " in written else self._unseen_word
        found = self._spelt(written.lower()) or unseen(written.lower())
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

    @cached_property
    def _endings(self) -> list[tuple[str, str, str]]:
        """The usual inflections here, the commonest first: a UPOS, a word's end and a form's."""
        seen = Counter[tuple[str, str, str]]()
        for entry in range(min(SAMPLED, len(self.ids))):
            term = self.term(entry).lower()
            for form in {form.lower() for form in self.forms(entry)} - {term}:
                # A longer ending depends on the letter before it, as -es does.
                at = shared_prefix(term, form)
                at -= len(form) - at > 1
                if at > 1 and len(form) > len(term) and term.isalpha():
                    seen[self.upos(entry), term[at:], form[at:]] += 1
        least = MIN_ENDING_SHARE * seen.total()
        return [ending for ending, count in seen.most_common() if count >= least]

    def _unseen_word(self, word: str) -> list[int]:
        """The entries for a word in an inflection that the corpus has only for other words."""
        bases = (
            (upos, word.removesuffix(ending) + end)
            for upos, end, ending in self._endings
            if word.endswith(ending)
        )
        found = (
            entry
            for upos, base in bases
            for entry in self._spelt(base)
            if self.upos(entry) == upos and self.term(entry).lower() == base and len(base) > 2
        )
        return list(dict.fromkeys(found))

    def _unseen_phrase(self, phrase: str) -> list[int]:
        """The entries for a phrase in an inflection that the corpus does not have."""

        def forms(word: str) -> list[str]:
            stems = (
                word[: len(word) - cut]
                for cut in range(MAX_ENDING + 1)
                if len(word) - cut > 2 or not cut
            )
            entries = next(filter(None, map(self._spelt, stems)), [])
            return list(dict.fromkeys([word, *(f.lower() for e in entries for f in self.forms(e))]))

        tried = islice(product(*map(forms, phrase.split())), MAX_INFLECTIONS)
        return next(filter(None, (self._spelt(" ".join(own)) for own in tried)), [])
