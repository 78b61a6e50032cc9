"""Definitions by the relations' patterns alone, for an edition that weighed none.

That is one of format 4 or earlier, or one whose model lists no ways of defining.
"""

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.entries.statements import stated_example, statements_of
from lexkin_semantics.results import Example
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.store.storage import read_table
from lexkin_shared.settings.choices import RelationType

LONG_DEFINITION = 120  # characters; up to this, a longer one says more


def definitions_of(corpus: Corpus, number: EntryRow, top: int) -> list[Example]:
    """Sentences that say what the term is, or else what it is short for."""
    about = [r for r in statements_of(corpus, number) if r.get("clean", True)]
    defining = [
        r for r in about if r["kind"] in ("definition", "alias") and r["subject"] and r["opening"]
    ]
    # A sentence that puts the term under one of its broader terms defines it. Others only use it.
    broader = {
        link.other for link in corpus.review.links(number) if link.relation != RelationType.ALIKE
    }
    defining.sort(key=lambda row: (row["y"] not in broader, -min(row["length"], LONG_DEFINITION)))
    rows = defining + [
        r for r in about if r["kind"] == RelationType.ABBREVIATION and r["y"] in broader
    ]
    once = {(row["batch"], row["start"]): row for row in reversed(rows)}
    return [
        stated_example(corpus, row, number)
        for row in [r for r in rows if once[r["batch"], r["start"]] is r][:top]
    ]


def best_definitions(
    corpus: Corpus, entries: list[EntryRow]
) -> dict[EntryRow, tuple[float, Example]]:
    """By entry that has a definition: the best one, and the probability that it is one."""
    stated = read_table(
        corpus.entries.files.table("statements"), ["x", "subject", "opening"]
    ).to_pydict()
    defined = {
        x for x, subject, opening in zip(*stated.values(), strict=True) if subject and opening
    }
    return {
        entry: (0.5, found)
        for entry in entries
        if entry in defined
        for found in definitions_of(corpus, entry, 1)
    }
