"""A workspace's finished state, open for reading: its words, spaces and sorted tables."""

import bisect
import json
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from lexkin_semantics.corpus import relation_names
from lexkin_semantics.decisions.review import Review
from lexkin_semantics.decisions.table import read_decisions
from lexkin_semantics.results import Context, Word, times
from lexkin_semantics.search.index import Index
from lexkin_semantics.search.places import Places
from lexkin_semantics.search.subcorpus import Subcorpus, Where, listed
from lexkin_semantics.store.entries import Entries
from lexkin_semantics.store.metadata import Metadata
from lexkin_semantics.store.readers import held_by
from lexkin_semantics.store.sorted_table import SortedTable
from lexkin_semantics.store.space import ALIKE, NEAR, RELATED, Space, context_parts
from lexkin_semantics.store.storage import read_table, version_of
from lexkin_semantics.store.workspace import EntryFiles, IndexFiles, Workspace
from lexkin_shared.arrays.columns import Ints
from lexkin_shared.errors import InputError, UnknownWordError, WorkspaceError
from lexkin_shared.linguistics.plain_forms import is_acronym, plain
from lexkin_shared.linguistics.tags import CONTENT, split_key

THIN_COUNT = 25  # below this, a word's neighbours are largely chance
MAX_READINGS = 64  # of one spelling
# Which reading of a spelling comes first: its count, with these factors.
AS_FORM = 0.25  # the spelling is only an inflected form of it
SAME_CASE = 20  # `Turkey` is the country and `turkey` the bird, unless one is far more common
STOP_WORD_LEAD = 50  # a spelling that is this many times commoner as a stop word is one


class Corpus:
    def __init__(self, folder: Path, entries: EntryFiles | None = None) -> None:
        """`entries` stand in for those of the workspace."""
        self.workspace = Workspace(folder)
        self.finished = held_by(self, self.workspace)
        self.run = self.workspace.run(self.finished.run)
        self._spaces: dict[str, Space] = {}
        self._facts: dict[str, dict[str, Any]] = {}
        self._review: tuple[object, Review] | None = None
        edition = self.finished.edition
        self._entries = (
            Entries(entries or self.run.entries(edition)) if entries or edition else None
        )

    @property
    def has_entries(self) -> bool:
        """A workspace of format 1 has none until it is upgraded."""
        return self._entries is not None

    @property
    def entries(self) -> Entries:
        if self._entries is None:
            raise WorkspaceError(
                f"{self.workspace.folder} has no terms yet; `lexkin upgrade` builds them"
            )
        return self._entries

    @cached_property
    def has_index(self) -> bool:
        """A workspace of format 1 or 2 has none until it is upgraded."""
        return self.run.index.facts.exists()

    @cached_property
    def index(self) -> Index:
        return Index(self._index_files())

    def _index_files(self) -> IndexFiles:
        if not self.has_index:
            raise WorkspaceError(
                f"{self.workspace.folder} has no search index yet; `lexkin upgrade` builds it"
            )
        return self.run.index

    @cached_property
    def places(self) -> Places:
        names = [batch.name for batch in self.finished.batches]
        run, workspace = self.run, self.workspace  # not `self`: a cycle would delay its release
        return Places(self.index, lambda n: (run.trees(names[n]), workspace.text(names[n])))

    @cached_property
    def metadata(self) -> Metadata:
        """As it stands when it is first needed."""
        documents, name = self._index_files().documents, self.workspace.read().metadata
        return Metadata(self.workspace.metadata(name) if name else None, documents)

    def subcorpus(self, where: Where) -> Subcorpus | None:
        """The documents that meet the conditions, or None if there are no conditions."""
        return Subcorpus.of(self.metadata, conditions) if (conditions := listed(where)) else None

    @property
    def review(self) -> Review:
        """The user's decisions as they stand now."""
        path = self.workspace.decisions
        version = version_of(path) if path.exists() else None
        if self._review is None or self._review[0] != version:
            self._review = version, Review(self.entries, read_decisions(self.workspace))
        return self._review[1]

    def table(self, name: str) -> Path:
        return self.run.thesaurus / f"{name}.parquet"

    def facts(self, part: str) -> dict[str, Any]:
        if part not in self._facts:
            self._facts[part] = json.loads(self.run.built(part).read_bytes())
        return self._facts[part]

    def space(self, related: bool = False) -> Space:
        name = RELATED if related else ALIKE
        if name not in self._spaces:
            parted = self.entries.files.parted if name == ALIKE and self.has_entries else ()
            self._spaces[name] = Space.open(self.run.thesaurus, name, [*map(np.load, parted)])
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
        """By the id of a word or a term."""
        counts = np.asarray(self.words["count"].to_numpy())
        if not self.has_entries:
            return counts
        return np.append(counts, self.entries.counts[self.entries.of_id[len(counts) :]])

    @cached_property
    def content_words(self) -> int:
        """The number of content words. They have the lowest ids, and the stop words follow."""
        return int(self.facts("counts")["content_words"])

    @property
    def content_ids(self) -> Ints:
        """The ids of the content words and of the terms."""
        terms = np.arange(len(self.words), len(self.frequencies))
        return np.append(np.arange(self.content_words), terms)

    @cached_property
    def relations(self) -> list[str]:
        return list(read_table(self.table("relations"))["relation"].to_pylist())

    @cached_property
    def counts(self) -> SortedTable:
        return SortedTable(self.table("counts"))

    @cached_property
    def uses(self) -> SortedTable:
        """Where the words stand, in a workspace that has no index."""
        return SortedTable(self.table("uses"))

    @cached_property
    def _spellings(self) -> Any:
        return read_table(self.table("spellings")).combine_chunks()

    def is_term(self, number: int) -> bool:
        """Whether an id is a term's own, and not a word's."""
        return number >= len(self.words)

    def uses_of(self, *numbers: int) -> SortedTable:
        """The index that has the uses of these words or terms with each other."""
        return self.entries.table("uses") if any(map(self.is_term, numbers)) else self.uses

    def counts_of(self, number: int) -> dict[str, Any]:
        """A word's or a term's rows of contexts."""
        return (self.entries.table("counts") if self.is_term(number) else self.counts).rows(number)

    def placed(self, number: int, related: bool = False) -> tuple[Space, int] | None:
        """The space that has a vector for a word or a term, and its number there."""
        space = self.space(related)
        if self.is_term(number):
            space, number = (
                self.entries.space(RELATED if related else ALIKE),
                number - len(self.words),
            )
        return (space, number) if number < len(space.rows) else None

    def word(self, number: int) -> Word:
        if self.is_term(number):
            entry = int(self.entries.of_id[number])
            lemma, upos = self.entries.term(entry), self.entries.upos(entry)
        else:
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
        """The words and terms that a text may mean, likeliest first."""
        words, written = self.word_readings(text), split_key(text)[0]
        if not self.has_entries or (words and written.isalpha() and not is_acronym(written)):
            return words
        ids = [int(self.entries.ids[entry]) for entry in self.entries.find(text)]
        leads = (
            bool(ids)
            and self.word(ids[0]).lemma == written
            and all(self.word(w).lemma != written for w in words)
        )
        return list(dict.fromkeys([*ids[:leads], *words, *ids]))

    def word_readings(self, text: str) -> list[int]:
        """The words that a lemma, a form or `lemma|UPOS` may mean, likeliest first."""
        written, upos = split_key(text)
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
            written, upos = split_key(text)
            others = [self.word(number).key for number in self.readings(written)] if upos else []
            lacks = "is not in the corpus"
            if " " in written:
                lacks = "is not among the corpus's terms" + "; `lexkin upgrade` finds them" * (
                    not self.has_entries or bool(self.review.find(text))
                )
            raise UnknownWordError(f"{text!r} {lacks}", others or self.suggestions(written))
        words = [self.word(number) for number in readings]
        commonest = max(words, key=lambda word: word.count)
        is_stop_word = (
            words[0].upos not in CONTENT or words[0].count * STOP_WORD_LEAD < commonest.count
        )
        if is_stop_word and commonest.upos not in CONTENT and not self.is_term(readings[0]):
            raise UnknownWordError(
                f"{commonest.key} is a stop word: only {', '.join(CONTENT)} have entries"
            )
        for number in readings:
            if within is None or number < within or (self.is_term(number) and self.placed(number)):
                return number
        if (left_out := self.finished.vectors_left_out) and readings[0] < (within or 0) + left_out:
            raise UnknownWordError(
                f"{words[0].key} has no vector: only the {within:,} most frequent words have one"
            )
        raise UnknownWordError(
            f"{words[0].key} occurs only {times(words[0].count)}: too few to compare it with others"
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
        found = [lemma for lemma, _, _ in near]
        if " " in text and self.has_entries:
            terms = [self.entries.term(e) for e in self.entries.starting(text.lower()[:2]).tolist()]
            near = process.extract(
                text,
                terms,
                scorer=OSA.distance,
                processor=str.lower,
                score_cutoff=reach,
                limit=most,
            )
            found += [term for term, _, _ in near]
        return found[:most]

    def completions(self, prefix: str, most: int) -> list[Word]:
        """The most frequent content words and terms that start so."""
        column, start = self._spellings["spelling"], plain(prefix).strip().lower()
        low, high = (
            bisect.bisect_left(column, s, key=lambda c: c.as_py())
            for s in (start, start + "\U0010ffff")
        )
        rows = self._spellings.slice(low, high - low)
        ids = np.sort(rows["id"].to_numpy()[rows["is_lemma"].to_numpy()])[:most]
        if self.has_entries:
            terms = self.entries.ids[self.entries.starting(start)]
            ids = np.append(ids, terms[terms >= len(self.words)][:most])
        found = [self.word(number) for number in ids.tolist() if not self.is_rejected(number)]
        return sorted((w for w in found if w.upos in CONTENT), key=lambda word: -word.count)[:most]

    def is_rejected(self, number: int) -> bool:
        """Whether the user has rejected this word or term."""
        return self.has_entries and self.review.is_rejected(int(self.entries.of_id[number]))
