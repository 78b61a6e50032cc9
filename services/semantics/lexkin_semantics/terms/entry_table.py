"""The table of entries, as lists for the steps that build on it."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np
from scipy import sparse

from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.workspace import EntryFiles
from lexkin_shared.arrays.columns import Flags, Floats, Ints, offsets_of

_LISTS = ("term", "base", "upos", "category", "forms", "gender")


@dataclass(frozen=True)
class EntryTable:
    """Columns by entry, the most frequent first."""

    term: list[str]  # as it is shown
    base: list[str]  # uninflected, and in lower case unless it is an acronym or a name of one word
    upos: list[str]
    category: list[str]
    forms: list[list[str]]
    score: Floats
    count: Ints
    pieces: Ints
    id: Ints
    head: Ints  # the id of its head word
    gender: list[str] = field(default_factory=list)  # each is empty if it has none
    rank: Ints | None = None  # by score, if the table is only an excerpt

    @classmethod
    def read(cls, files: EntryFiles) -> "EntryTable":
        return cls.of(read_table(files.table("entries")))

    @classmethod
    def of(cls, table: Any) -> "EntryTable":
        lists = {name: table[name].to_pylist() for name in _LISTS if name in table.column_names}
        lists.setdefault("gender", [""] * len(table))  # an earlier edition has none
        return cls(
            **lists,
            **{name: table[name].to_numpy() for name in table.column_names if name not in lists},
        )

    @cached_property
    def by_base(self) -> dict[str, list[int]]:
        """The entries under their bases in lower case, the most frequent first."""
        found = defaultdict(list)
        for entry, base in enumerate(self.base):
            found[base.lower()].append(entry)
        return dict(found)

    @cached_property
    def phrases(self) -> dict[int, list[str]]:
        """The entries of several words, each with its base's words in lower case."""
        return {entry: base.lower().split() for entry, base in enumerate(self.base) if " " in base}

    @cached_property
    def is_name(self) -> Flags:
        return np.array([upos == "PROPN" for upos in self.upos], np.bool_)

    def kind(self, entry: int) -> str:
        """Its part of speech, with names among the nouns."""
        return "NOUN" if self.upos[entry] == "PROPN" else self.upos[entry]

    def is_common_noun(self, entry: int) -> bool:
        """One entry may hold both a name and a class: the `Moon`, and the `moons` of Mars."""
        is_also_small = any(form.islower() for form in self.forms[entry])
        return self.upos[entry] == "NOUN" or (self.upos[entry] == "PROPN" and is_also_small)

    def with_head(self, entry: int) -> tuple[str, str]:
        """Its base and the head word in it, both in lower case."""
        if (found := self._with_heads.get(entry)) is None:
            words, head = self.base[entry].lower().split(), int(self.head[entry])
            heads = (word for word in words if self._ids_of_words.get(word) == head)
            found = self._with_heads[entry] = " ".join(words), next(heads, words[-1])
        return found

    @cached_property
    def _with_heads(self) -> dict[int, tuple[str, str]]:
        return {}

    @cached_property
    def _ids_of_words(self) -> dict[str, int]:
        nouns = (e for e in reversed(range(len(self.base))) if self.upos[e] == "NOUN")
        heads = self.head.tolist()
        return {self.base[e]: heads[e] for e in nouns if " " not in self.base[e]}

    def parts(self, entries: Ints, words: int) -> sparse.csr_array:
        """(entries, words): the words that each is made of, among the `words` most frequent."""
        ids, by_form = self.id.tolist(), dict[str, int]()
        for entry in np.flatnonzero(self.id < words).tolist():
            for form in self.forms[entry]:
                by_form.setdefault(form.lower(), ids[entry])
        rows = [
            [
                by_form[word]
                for word in self.term[entry].lower().replace("-", " ").split()
                if word in by_form
            ]
            for entry in entries.tolist()
        ]
        columns = np.fromiter(chain.from_iterable(rows), np.int32)
        layout = (
            np.ones(len(columns), np.float32),
            columns,
            offsets_of([len(row) for row in rows]),
        )
        return sparse.csr_array(layout, (len(rows), words))


def ranks_of(scores: Floats) -> Ints:
    """By entry: its place among them all, the best first."""
    return np.argsort(np.argsort(-scores, kind="stable"))
