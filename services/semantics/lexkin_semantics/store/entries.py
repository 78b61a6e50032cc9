"""A finished run's entries, open for reading."""

import json
from functools import cached_property
from typing import Any
from urllib.parse import quote

import numpy as np

from lexkin_semantics.store.ids import EntryRow, WordId
from lexkin_semantics.store.sorted_table import LAST_CHARACTER, SortedTable, between
from lexkin_semantics.store.space import Space
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.workspace import EntryFiles
from lexkin_shared.arrays.columns import Flags, Floats, Ints
from lexkin_shared.linguistics.tags import kind_of

# The model's tables that an edition keeps among its facts.
INFLECTIONS, RELATION_NAMES = "inflections.tsv", "relation_names.tsv"
_OPTIONAL_LISTS = ("vague", "dropped_endings")  # facts that a stored edition may lack


def id_of(term: str, upos: str) -> str:
    """The id of an entry that appears for the first time."""
    return f"{quote(term, safe='')}:{upos.lower()}"


class Entries:
    """An entry is a row of the table. Its id is that of its word, or a term's own."""

    are_built = True

    def __init__(self, files: EntryFiles) -> None:
        self._files = files
        self._tables: dict[str, SortedTable] = {}
        self._spaces: dict[str, Space] = {}
        self._named: dict[EntryRow, tuple[str, str]] = {}

    @property
    def files(self) -> EntryFiles:
        return self._files

    def require(self) -> None:
        """Raise unless they are built."""
        _ = self.files

    @cached_property
    def facts(self) -> dict[str, Any]:
        stored = dict(json.loads(self.files.built("terms").read_bytes()))
        return {name: [] for name in _OPTIONAL_LISTS} | stored

    @cached_property
    def _numbers(self) -> Any:
        return read_table(self.files.table("entries"), ["id", "count", "head", "score"])

    @cached_property
    def _names(self) -> Any:
        return read_table(self.files.table("entries"), ["term", "base", "upos"]).combine_chunks()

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
    def by_score(self) -> Ints:
        """The entries, the best first."""
        return np.argsort(-self.scores, kind="stable")

    @cached_property
    def of_id(self) -> Ints:
        """By the id of a word or a term: its entry, or -1."""
        return np.asarray(np.load(self.files.entry_of, "r"))

    def of(self, word: WordId) -> EntryRow:
        """A word's or a term's entry, or NO_ENTRY."""
        return EntryRow(int(self.of_id[word]))

    def word(self, entry: EntryRow) -> WordId:
        return WordId(int(self.ids[entry]))

    def head(self, entry: EntryRow) -> WordId:
        return WordId(self._numbers["head"][entry].as_py())

    def base(self, entry: EntryRow) -> str:
        """Uninflected, and in lower case unless it is an acronym or a name of one word."""
        return str(self._names["base"][entry].as_py())

    def kind(self, entry: EntryRow) -> str:
        return kind_of(self.upos(entry))

    def term(self, entry: EntryRow) -> str:
        return str(self._names["term"][entry].as_py())

    def upos(self, entry: EntryRow) -> str:
        return str(self._names["upos"][entry].as_py())

    def name(self, entry: EntryRow) -> tuple[str, str]:
        """Its term and its part of speech. They are kept, since concepts ask for them often."""
        if entry not in self._named:
            self._named[entry] = self.term(entry), self.upos(entry)
        return self._named[entry]

    def has_upos(self, entries: Ints, upos: str) -> Flags:
        numbers, names = self._parts_of_speech
        return np.asarray(numbers[entries] == (names.index(upos) if upos in names else -1))

    @cached_property
    def _parts_of_speech(self) -> tuple[Ints, list[str]]:
        coded = self._names["upos"].combine_chunks().dictionary_encode()
        return coded.indices.to_numpy(), coded.dictionary.to_pylist()

    def forms(self, entry: EntryRow) -> list[str]:
        return list(self._forms[entry].as_py())

    def category(self, entry: EntryRow) -> str:
        """One of `term`, `name`, `code` and `furniture`."""
        return str(self._categories[entry].as_py())

    @cached_property
    def _categories(self) -> Any:
        return read_table(self.files.table("entries"), ["category"]).combine_chunks()["category"]

    def gender(self, entry: EntryRow) -> str | None:
        return None if self._genders is None else self._genders[entry].as_py() or None

    @cached_property
    def _genders(self) -> Any:
        if not self.facts.get("inflects"):
            return None
        return read_table(self.files.table("entries"), ["gender"]).combine_chunks()["gender"]

    @cached_property
    def scheme(self) -> str:
        """The permanent name of the corpus's concepts as a whole."""
        return str(json.loads(self.files.built("ids").read_bytes())["scheme"])

    @cached_property
    def id_prefix(self) -> str:
        """What keeps its concepts' ids from those of the workspace's other languages."""
        built = self.files.built("ids")
        return str(json.loads(built.read_bytes()).get("prefix", "")) if built.exists() else ""

    def permanent_ids(self, accepted: list[EntryRow]) -> Any:
        """An Arrow table by entry: its `id`, and its `seniority`, which is 0 for the eldest.

        Only an edition that stored no ids needs the entries that the user has `accepted`.
        """
        return self._ids

    @cached_property
    def _ids(self) -> Any:
        return read_table(self.files.table("ids")).combine_chunks()

    @cached_property
    def topics(self) -> Any:
        """An Arrow table by entry: its `topic` and its `centrality` there. None if it has none."""
        return read_table(self.files.table("topics")).combine_chunks()

    @cached_property
    def has_weighed_definitions(self) -> bool:
        """Whether the table `defining` is there, and the model had the ways to fill it."""
        built = self.files.built("defining")
        return built.exists() and bool(json.loads(built.read_bytes())["ways"])

    @cached_property
    def best_definitions(self) -> Any:
        """An Arrow table with each entry's first row of `defining`."""
        table = read_table(self.files.table("defining"))
        return table.take(np.unique(table["entry"].to_numpy(), return_index=True)[1])

    def table(self, name: str) -> SortedTable:
        if name not in self._tables:
            self._tables[name] = SortedTable(self.files.table(name))
        return self._tables[name]

    def space(self, name: str) -> Space:
        """The terms' vectors. Row 0 is that of the first id after the words'."""
        if name not in self._spaces:
            self._spaces[name] = Space.open(self.files.folder, name)
        return self._spaces[name]

    def parted(self) -> list[np.ndarray]:
        """The words that have an opposite, and the vectors that take the place of theirs."""
        return [np.load(path) for path in self.files.parted]

    def spelt(self, spelling: str) -> list[EntryRow]:
        """The entries with this form or base in lower case, the most frequent first."""
        rows = between(self._spellings, "spelling", spelling, spelling + "\0")
        return list(rows["entry"].to_pylist())

    def accented_words(self) -> list[str]:
        """The spellings of one word that have a letter beyond ASCII."""
        from pyarrow import compute

        column = self._spellings["spelling"]
        found = column.filter(compute.match_substring_regex(column, r"^\S*[^\x00-\x7f]\S*$"))
        return list(found.unique().to_pylist())

    def starting(self, prefix: str) -> Ints:
        """The entries with a spelling that starts so, the most frequent first."""
        rows = between(self._spellings, "spelling", prefix, prefix + LAST_CHARACTER)
        return np.unique(rows["entry"].to_numpy())
