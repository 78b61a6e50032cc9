"""The sentences in which a pattern or an abbreviation's definition has an entry."""

from typing import Any

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.examples import concordance
from lexkin_semantics.results import Example
from lexkin_semantics.store.ids import EntryRow
from lexkin_shared.settings.choices import RelationType

Row = dict[str, Any]


def statements_of(corpus: Corpus, number: EntryRow) -> list[Row]:
    """The sentences in which a pattern or a definition has the entry, the best first."""
    rows: list[Row] = []
    for name in ("definitions", "statements"):
        found = corpus.entries.table(name).matching({"x": [number], "y": [number]}, "OR")
        rows += (
            dict(zip(found, row, strict=True))
            for row in zip(*(c.tolist() for c in found.values()), strict=True)
        )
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
