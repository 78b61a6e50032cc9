"""The sentences in which a pattern or an abbreviation's definition has an entry."""

from collections.abc import Container, Sequence
from typing import Any

import numpy as np

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.examples import concordance
from lexkin_semantics.results import Example
from lexkin_semantics.store.ids import EntryRow
from lexkin_shared.settings.choices import RelationType

Row = dict[str, Any]

_TABLES = ("definitions", "statements")


def statements_of(corpus: Corpus, x: EntryRow) -> list[Row]:
    """The sentences in which a pattern or a definition has the entry as its X, the best first."""
    return _best_first(
        [row for name in _TABLES for row in corpus.entries.table(name).table(x).to_pylist()]
    )


def statements_between(
    corpus: Corpus, entry: EntryRow, others: Sequence[EntryRow], kinds: Container[str]
) -> list[Row]:
    """Those of these kinds that have the entry and one of the others, in either order."""
    rows: list[Row] = []
    for name in _TABLES if RelationType.ABBREVIATION in kinds else _TABLES[1:]:
        for x, ys in ((entry, others), *((other, [entry]) for other in others if other != entry)):
            table = corpus.entries.table(name).table(x)
            rows += _having(table, ys)
    return [row for row in _best_first(rows) if row["kind"] in kinds]


def _having(table: Any, ys: Sequence[EntryRow]) -> list[Row]:
    places = np.flatnonzero((table["y"].to_numpy()[:, None] == ys).any(axis=1))
    return list(table.take(places).to_pylist()) if len(places) else []


def stated_document(corpus: Corpus, row: Row) -> str:
    """The id of a statement's document. The index has it, without any text being read."""
    if "document" in row or not corpus.run.index.facts.exists():
        return str(row.get("document") or stated_example(corpus, row, row["x"]).document)
    index = corpus.index
    place = index.sentences[index.batch_sentences[row["batch"]] + row["sentence"]]
    return str(index.document_ids[int(index.document_at(place))].as_py())


def _best_first(rows: list[Row]) -> list[Row]:
    for row in rows:
        row.setdefault("kind", RelationType.ABBREVIATION)
    return sorted(
        rows,
        key=lambda r: (
            not r.get("clean", True),
            -r["quality"],
            r["batch"],
            r["start"],
            r["x_at"],
            r["y_at"],
        ),
    )


def stated_example(corpus: Corpus, row: Row, entry: EntryRow) -> Example:
    """A statement's sentence, with the entry as the word and the other term as the collocate."""
    slot, other_slot = ("x", "y") if row["x"] == entry else ("y", "x")
    marks = {
        "word_at": row[f"{slot}_at"],
        "word_length": row[f"{slot}_size"],
        "other_at": row[f"{other_slot}_at"],
        "other_length": row[f"{other_slot}_size"],
    }
    return concordance.example_at(corpus, {**row, **marks})
