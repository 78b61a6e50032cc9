"""The sentences that say what a term is."""

from itertools import islice
from typing import Any

import numpy as np

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.entries import stated_definitions
from lexkin_semantics.examples.concordance import example_at
from lexkin_semantics.results import Example
from lexkin_semantics.store.ids import EntryRow

_PLACE = ("batch", "sentence", "start", "length", "x_at", "x_size", "y_at", "y_size")


def definitions_of(corpus: Corpus, entry: EntryRow, top: int) -> list[Example]:
    """The likeliest first. There is none if no sentence is likely to define the term."""
    if not corpus.entries.has_weighed_definitions:
        return stated_definitions.definitions_of(corpus, entry, top)
    rows = corpus.entries.table("defining").rows(entry)
    places = ({name: int(rows[name][at]) for name in _PLACE} for at in range(len(rows["entry"])))
    return [_example(corpus, place) for place in islice(places, top)]


def best_definitions(
    corpus: Corpus, entries: list[EntryRow]
) -> dict[EntryRow, tuple[float, Example]]:
    """By entry that has a definition: the probability that the best one is one, and that."""
    if not corpus.entries.has_weighed_definitions:
        return stated_definitions.best_definitions(corpus, entries)
    table = corpus.entries.best_definitions
    rows = table.filter(np.isin(table["entry"], entries)).sort_by("batch")  # each text is read once
    return {row["entry"]: (row["probability"], _example(corpus, row)) for row in rows.to_pylist()}


def _example(corpus: Corpus, row: dict[str, Any]) -> Example:
    """With the term as the word, and its class as the collocate."""
    marks = {"word_at": row["x_at"], "word_length": row["x_size"]}
    marks |= {"other_at": row["y_at"], "other_length": row["y_size"]}
    return example_at(corpus, row | marks)
