"""The links of each term's occurrences: those of its head word that lie outside it."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pyarrow

from lexkin_semantics.store.database import Database
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.tree_files import read_columns
from lexkin_semantics.terms.edition import Edition
from lexkin_shared.arrays.columns import Ints, offsets_of, owners, rows_of

BATCHES = 64  # whose places are held at once
_SENTENCE = ("quality", "batch", "sentence", "start", "length")

Columns = dict[str, Ints]


class _End(NamedTuple):
    """One end of some arcs: its word or term, and where that stands in the sentence."""

    id: Ints
    at: Ints
    length: Ints


def linked_places(database: Database, edition: Edition) -> Iterator[Any]:
    """Tables of uses for the rows of the table `places`, some batches at a time.

    The term is the `word` of a use, or else the `head` of one that is marked `is_below`.
    """
    linker, names = _Linker(edition), list(edition.batches)
    for first in range(0, len(names), BATCHES):
        query = f"FROM places WHERE batch BETWEEN {first} AND {first + BATCHES - 1} ORDER BY batch"
        fetched = database.sql(query).fetchnumpy()
        places = {name: np.asarray(column) for name, column in fetched.items()}
        bounds, found = places["batch"].searchsorted(first + np.arange(BATCHES + 1)), []
        for at, name in enumerate(names[first : first + BATCHES]):
            of_batch = {key: column[bounds[at] : bounds[at + 1]] for key, column in places.items()}
            found += linker.uses(first + at, name, of_batch)
        yield pyarrow.concat_tables(found)


class _Linker:
    def __init__(self, edition: Edition) -> None:
        self._run, self._facts = edition.run, json.loads(edition.index.facts.read_bytes())
        self._type, self._word, self._head, self._arc, self._sentences = map(
            edition.index.open, ("type", "type-word", "head", "arc", "sentences")
        )
        names = read_table(edition.run.thesaurus / "relations.parquet")["relation"].to_pylist()
        ids = {name: number for number, name in enumerate(names)}
        links = (arc.split("\t")[1] for arc in self._facts["arcs"])
        self._relation = np.array([ids.get(link, -1) for link in links], np.int32)

    def uses(self, number: int, batch: str, places: Columns) -> list[Any]:
        rows = slice(*self._facts["batch_words"][number : number + 2])
        first, last = self._facts["batch_sentences"][number : number + 2]
        sentences = self._sentences[first : last + 1].astype(np.int64) - rows.start
        trees = read_columns(self._run.trees(batch), ["start", "end"])
        start, sentence = trees.numbers("start"), owners(sentences)
        at, length = start - start[sentences[sentence]], trees.numbers("end") - start
        word, relation = self._word[self._type[rows]], self._relation[self._arc[rows]]
        head = np.arange(len(word)) + self._head[rows]
        linked = np.flatnonzero((relation >= 0) & (self._head[rows] != 0) & (word >= 0))
        linked = linked[word[head[linked]] >= 0]

        keys = sentence.astype(np.int64) << 32 | at
        token = keys.searchsorted(keys)  # the words of a multiword token start at one place
        term_heads = keys.searchsorted(
            places["sentence"].astype(np.int64) << 32 | places["head_at"]
        )

        def arcs_at(near: Ints, far: Ints) -> tuple[Ints, Ints]:
            """The arcs that have one end at a term's head and the other outside, and the terms."""
            ends = token[near]
            found, place = rows_of(
                offsets_of(np.bincount(ends, minlength=len(keys) + 1)), term_heads
            )
            found = np.argsort(ends, kind="stable")[found]
            apart = at[far[found]] - places["at"][place]
            is_outside = (apart < 0) | (apart >= places["size"][place])
            return linked[found[is_outside]], place[is_outside]

        def of_words(words: Ints) -> _End:
            return _End(word[words], at[words], length[words])

        def of_terms(place: Ints) -> _End:
            return _End(places["id"][place], places["at"][place], places["size"][place])

        def table(place: Ints, below: _End, above: _End, link: Ints, *, is_below: bool) -> Any:
            ends = {
                "word": below.id,
                "head": above.id,
                "relation": link,
                "word_at": below.at,
                "word_length": below.length,
                "head_at": above.at,
                "head_length": above.length,
            }
            columns = {name: places[name][place] for name in _SENTENCE}
            columns |= {name: column.astype(np.int32) for name, column in ends.items()}
            return pyarrow.table({**columns, "is_below": np.full(len(place), is_below)})

        up, lower = arcs_at(linked, head[linked])
        down, upper = arcs_at(head[linked], linked)
        alone = np.flatnonzero(np.bincount(lower, minlength=len(places["id"])) == 0)
        none = np.full(len(alone), -1)
        return [
            table(lower, of_terms(lower), of_words(head[up]), relation[up], is_below=False),
            table(alone, of_terms(alone), of_terms(alone)._replace(id=none), none, is_below=False),
            table(upper, of_words(down), of_terms(upper), relation[down], is_below=True),
        ]
