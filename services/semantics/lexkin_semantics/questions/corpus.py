"""A workspace's finished state, open for reading: its words, spaces and sorted tables."""

import bisect
import json
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from pyarrow import parquet

from lexkin_semantics.questions import relation_names
from lexkin_semantics.questions.results import Context, Word
from lexkin_semantics.store.space import ALIKE, NEAR, RELATED, Space, context_parts
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.arrays.columns import Ints
from lexkin_shared.errors import InputError, UnknownWordError
from lexkin_shared.linguistics.plain_forms import plain
from lexkin_shared.linguistics.tags import CONTENT

THIN_COUNT = 25  # below this, a word's neighbours are largely chance
MAX_READINGS = 64  # of one spelling
# Which reading of a spelling comes first: its count, with these factors.
AS_FORM = 0.25  # the spelling is only an inflected form of it
SAME_CASE = 20  # `Turkey` is the country and `turkey` the bird, unless one is far more common
STOP_WORD_LEAD = 50  # a spelling that is this many times commoner as a stop word is one


class SortedTable:
    """A Parquet file sorted by its first column, of which a look-up reads only a few row groups."""

    def __init__(self, path: Path) -> None:
        self._path, self._metadata = path, parquet.read_metadata(path)
        groups = map(self._metadata.row_group, range(self._metadata.num_row_groups))
        ranges = [group.column(0).statistics for group in groups]
        self._lows, self._highs = [r.min for r in ranges], [r.max for r in ranges]

    def rows(self, key: int) -> dict[str, Any]:
        """The columns of the rows with this key, as arrays."""
        groups = range(bisect.bisect_left(self._highs, key), bisect.bisect_right(self._lows, key))
        with parquet.ParquetFile(self._path, metadata=self._metadata) as file:
            table = file.read_row_groups(groups, use_threads=False)
        start, stop = np.searchsorted(table.column(0).to_numpy(), [key, key + 1])
        return {
            name: table[name].slice(start, stop - start).to_numpy() for name in table.column_names
        }

    def matching(self, wanted: dict[str, list[int]]) -> dict[str, Any]:
        """The columns of the rows that have one of the wanted values in each of these columns."""
        import duckdb

        from lexkin_semantics.store.database import files

        tests = (f"{name} IN ({', '.join(map(str, values))})" for name, values in wanted.items())
        with duckdb.connect() as database:
            database.execute("SET enable_progress_bar = false")
            query = f"FROM {files([self._path])} WHERE {' AND '.join(tests)}"
            return dict(database.execute(query).fetchnumpy())


class Corpus:
    def __init__(self, folder: Path) -> None:
        self.workspace = Workspace(folder)
        self.finished = self.workspace.finished()
        self.run = self.workspace.run(self.finished.run)
        self._spaces: dict[str, Space] = {}
        self._facts: dict[str, dict[str, Any]] = {}

    def table(self, name: str) -> Path:
        return self.run.thesaurus / f"{name}.parquet"

    def facts(self, part: str) -> dict[str, Any]:
        if part not in self._facts:
            self._facts[part] = json.loads(self.run.built(part).read_bytes())
        return self._facts[part]

    def space(self, related: bool = False) -> Space:
        name = RELATED if related else ALIKE
        if name not in self._spaces:
            self._spaces[name] = Space.open(self.run.thesaurus, name)
        return self._spaces[name]

    def groups(self, related: bool = False) -> dict[str, list[int]]:
        """By part of speech: the range of its rows among the space's vectors."""
        return dict(self.facts(RELATED if related else ALIKE)["groups"])

    @cached_property
    def words(self) -> Any:
        """The Arrow table of all words. A word's id is its row."""
        return read_table(self.table("words"), ["word", "count", "pieces"]).combine_chunks()

    @cached_property
    def keys(self) -> Any:
        return self.words["word"]

    @cached_property
    def frequencies(self) -> Ints:
        return np.asarray(self.words["count"].to_numpy())

    @cached_property
    def content_words(self) -> int:
        """The number of content words. They have the lowest ids, and the stop words follow."""
        return int(self.facts("counts")["content_words"])

    @cached_property
    def relations(self) -> list[str]:
        return list(read_table(self.table("relations"))["relation"].to_pylist())

    @cached_property
    def counts(self) -> SortedTable:
        return SortedTable(self.table("counts"))

    @cached_property
    def uses(self) -> SortedTable:
        return SortedTable(self.table("uses"))

    @cached_property
    def _spellings(self) -> Any:
        return read_table(self.table("spellings")).combine_chunks()

    def word(self, number: int) -> Word:
        lemma, _, upos = self.keys[number].as_py().rpartition("|")
        count = int(self.frequencies[number])
        return Word(lemma, upos, count, count < THIN_COUNT)

    def context(self, code: int, count: float, other_count: float) -> Context:
        number, collocate = context_parts(code)
        relation = relation_names.NEARBY if number == NEAR else self.relations[number]
        word = self.word(collocate)
        phrase = relation_names.phrase(relation, word.lemma)
        return Context(
            phrase, relation, word.lemma, word.upos, round(count, 1), round(other_count, 1)
        )

    def relations_named(self, name: str | None, word: int) -> list[int]:
        """The ids of the relations with this name, or this heading in the word's sketch.

        None means all. A name that no corpus could have is an error.
        """
        lemma = self.word(word).lemma
        found = [
            i
            for i, own in enumerate(self.relations)
            if name in (None, own, relation_names.heading(own, lemma))
        ]
        if not found and name is not None and relation_names.name_of(name) is None:
            raise InputError(f"{name!r} is not a relation; `sketch` lists a word's relations")
        return found

    def readings(self, text: str) -> list[int]:
        """The words that a lemma, a form or `lemma|UPOS` may mean, likeliest first."""
        written, upos = _split_key(text)
        column, spelling = self._spellings["spelling"], written.lower()
        start = bisect.bisect_left(column, spelling, key=lambda cell: cell.as_py())
        ranked = []
        for row in self._spellings.slice(start, MAX_READINGS).to_pylist():
            word = self.word(row["id"])
            if row["spelling"] == spelling and upos in (None, word.upos):
                weight = word.count if row["is_lemma"] else row["count"] * AS_FORM
                weight *= SAME_CASE if word.lemma == written else 1
                ranked.append(
                    (
                        word.upos not in CONTENT,
                        bool(upos) and not row["is_lemma"],
                        -weight,
                        row["id"],
                    )
                )
        return [number for *_, number in sorted(ranked)]

    def content_readings(self, text: str) -> list[int]:
        return [number for number in self.readings(text) if self.word(number).upos in CONTENT]

    def find(self, text: str, within: int | None = None) -> int:
        """The id of a content word. `within` is the size of the space that must hold it."""
        readings = self.readings(text)
        if not readings:
            written, upos = _split_key(text)
            others = [self.word(number).key for number in self.readings(written)] if upos else []
            raise UnknownWordError(
                f"{text!r} is not in the corpus", others or self.suggestions(written)
            )
        words = [self.word(number) for number in readings]
        commonest = max(words, key=lambda word: word.count)
        is_stop_word = (
            words[0].upos not in CONTENT or words[0].count * STOP_WORD_LEAD < commonest.count
        )
        if is_stop_word and commonest.upos not in CONTENT:
            raise UnknownWordError(
                f"{commonest.key} is a stop word: only {', '.join(CONTENT)} have entries"
            )
        for number in readings:
            if within is None or number < within:
                return number
        if (left_out := self.finished.vectors_left_out) and readings[0] < (within or 0) + left_out:
            raise UnknownWordError(
                f"{words[0].key} has no vector: only the {within:,} most frequent words have one"
            )
        times = "once" if words[0].count == 1 else f"{words[0].count} times"
        raise UnknownWordError(
            f"{words[0].key} occurs only {times}: too few to compare it with others"
        )

    def suggestions(self, text: str, most: int = 3) -> list[str]:
        from rapidfuzz import process
        from rapidfuzz.distance import OSA

        keys = self.keys.slice(0, len(self.space().rows)).to_pylist()
        lemmas = list(dict.fromkeys(key.rpartition("|")[0] for key in keys))
        reach = 1 + (len(text) > 4)
        near = process.extract(
            text, lemmas, scorer=OSA.distance, processor=str.lower, score_cutoff=reach, limit=most
        )
        return [lemma for lemma, _, _ in near]

    def completions(self, prefix: str, most: int) -> list[Word]:
        """The most frequent content words whose lemma starts so."""
        column, start = self._spellings["spelling"], plain(prefix).strip().lower()
        low, high = (
            bisect.bisect_left(column, s, key=lambda c: c.as_py())
            for s in (start, start + "\U0010ffff")
        )
        rows = self._spellings.slice(low, high - low)
        ids = np.sort(rows["id"].to_numpy()[rows["is_lemma"].to_numpy()])[:most]
        return [word for word in map(self.word, ids.tolist()) if word.upos in CONTENT]


def _split_key(text: str) -> tuple[str, str | None]:
    lemma, bar, upos = plain(text).strip().rpartition("|")
    return (lemma, upos.upper()) if lemma and upos.isalpha() else (lemma + bar + upos, None)
