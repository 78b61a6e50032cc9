"""The proposals that need neither vectors nor the dictionary: both tables of relations use them."""

from collections.abc import Iterator
from itertools import chain
from sys import intern
from typing import Any

import pyarrow

from lexkin_semantics.relations import short_forms, shortenings, word_forms
from lexkin_semantics.relations.excerpt import excerpt_of, write_excerpt
from lexkin_semantics.relations.proposals import Proposal
from lexkin_semantics.relations.stated import Statements
from lexkin_semantics.relations.weights import Weights
from lexkin_semantics.store.database import Database
from lexkin_semantics.store.storage import read_table, table_of, write_scratch
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.entry_table import EntryTable
from lexkin_shared.settings.choices import RelationType

_TEXT, _NUMBER = pyarrow.string(), pyarrow.int32()
_STORED = pyarrow.schema(
    {"relation": _TEXT, "source": _TEXT, "x": _NUMBER, "y": _NUMBER, "detail": _TEXT}
    | {"odds": pyarrow.float64()}
)


def proposals(database: Database, edition: Edition, table: EntryTable) -> Iterator[Proposal]:
    """What the text states, and what the spellings of its entries suggest."""
    defined = short_forms.defined(database, edition, table)
    return chain(
        defined,
        Statements(database, edition, table).proposals(defined),
        short_forms.wordings(table, defined),
        word_forms.proposals(table, edition.language),
        shortenings.initials(table, edition.language),
    )


def write_proposals(database: Database, edition: Edition) -> dict[str, Any]:
    """Store the `proposals`, each with what its features add up to."""
    if (base := edition.patches) and edition.carried:
        write_excerpt(database, edition, base, edition.carried)
        edition = excerpt_of(edition)
    found = proposals(database, edition, EntryTable.read(edition.files))
    if base:  # an excerpt lacks the other words that each is coordinated with
        found = (p for p in found if p.rule != f"{RelationType.OPPOSITE} by pattern")
    weights = Weights(edition.language)
    rows = [(p.relation, p.source, p.x, p.y, p.detail, weights.feature_odds(p)) for p in found]
    write_scratch(edition.files.mined("proposals", "all"), table_of(rows, _STORED), repeats=True)
    return {}


def read_proposals(edition: Edition) -> Iterator[Proposal]:
    types = {relation.value: relation for relation in RelationType}
    for rows in read_table(edition.files.mined("proposals", "all")).to_batches(20_000):
        columns = (
            rows[name].to_pylist() for name in ("relation", "source", "x", "y", "detail", "odds")
        )
        for relation, source, x, y, detail, odds in zip(*columns, strict=True):
            yield Proposal(types[relation], intern(source), x, y, intern(detail), {}, odds=odds)
