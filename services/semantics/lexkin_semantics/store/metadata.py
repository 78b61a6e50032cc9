"""The documents' metadata: one Parquet file, with a row for each value of each field."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow
from pyarrow import compute

from lexkin_semantics.store.storage import read_table
from lexkin_semantics.store.values import Spelling
from lexkin_shared.arrays.columns import Floats, Ints
from lexkin_shared.errors import InputError

SCHEMA = pyarrow.schema(
    {
        "id": pyarrow.string(),
        "field": pyarrow.string(),
        "value": pyarrow.string(),
        "from_table": pyarrow.bool_(),  # or else from the document itself
    }
)
ID = "id"
LISTED_VALUES = 50  # of one field, in a status


@dataclass(frozen=True)
class Field:
    """A row for each value of each document. A document may have none, or several."""

    name: str
    document: Ints
    value: Ints  # into `values`
    values: list[str]

    @cached_property
    def spelling(self) -> Spelling:
        return Spelling.of(self.values)

    @cached_property
    def numbers(self) -> Floats:
        """By value: its number or its first day, or NaN."""
        read = map(self.spelling.read, self.values)
        return np.array([span[0] if span else np.nan for span in read], np.float64)

    @cached_property
    def ranks(self) -> Ints:
        """By value: its place in the field's order."""
        by_text = np.argsort(sorted(range(len(self.values)), key=lambda v: self.values[v].lower()))
        return np.argsort(np.lexsort((by_text, self.numbers)))

    def sums(self, by_document: Floats | Ints) -> Ints:
        """By value: the sum of a figure over its documents."""
        found = np.bincount(self.value, by_document[self.document], len(self.values))
        return found.astype(np.int64)


class Metadata:
    """The fields of a finished run's documents, which are numbered in the order of its text."""

    def __init__(self, path: Path | None, documents: Path) -> None:
        table = read_table(documents).combine_chunks()
        self.ids, self.sizes = table["id"], np.asarray(table["words"].to_numpy())
        self._fields: dict[str, Field] = {}
        rows = read_table(path) if path else SCHEMA.empty_table()
        rows = rows.append_column("document", compute.index_in(rows["id"], self.ids))
        rows = rows.filter(compute.not_equal(rows["value"], "")).drop_null()
        self._rows = rows.sort_by("document").combine_chunks()
        self._documents = self._rows["document"].to_numpy()

    @cached_property
    def names(self) -> list[str]:
        return [ID, *sorted(compute.unique(self._rows["field"]).to_pylist(), key=str.lower)]

    def named(self, name: str) -> str | None:
        """The field with this name, in any letter case."""
        alike = (known for known in self.names if known.lower() == name.lower())
        return name if name in self.names else next(alike, None)

    def field(self, asked: str) -> Field:
        if (name := self.named(asked)) is None:
            raise InputError(f"{asked!r} is not a field; the fields are {', '.join(self.names)}")
        if name == ID and name not in self._fields:
            every = np.arange(len(self.ids))
            self._fields[name] = Field(name, every, every, self.ids.to_pylist())
        elif name not in self._fields:
            rows = self._rows.filter(compute.equal(self._rows["field"], name))
            coded = rows["value"].combine_chunks().dictionary_encode()
            columns = rows["document"].to_numpy(), coded.indices.to_numpy()
            self._fields[name] = Field(name, *columns, coded.dictionary.to_pylist())
        return self._fields[name]

    def of(self, document: int) -> dict[str, str]:
        """A document's fields. Several values of one are joined by semicolons."""
        start, stop = np.searchsorted(self._documents, [document, document + 1])
        found: dict[str, list[str]] = {}
        for row in self._rows.slice(start, stop - start).to_pylist():
            found.setdefault(row["field"], []).append(row["value"])
        return {name: "; ".join(values) for name, values in found.items()}


@lru_cache(maxsize=16)
def summary(path: Path | None, documents: Path) -> list[dict[str, Any]]:
    """Each field with its kind, its range and its largest values, as a status has them."""
    metadata, found = Metadata(path, documents), []
    for field in map(metadata.field, metadata.names[1:]):
        words, counts = field.sums(metadata.sizes), np.bincount(field.value)
        typed = np.flatnonzero(~np.isnan(field.numbers))
        ends = (min, max) if len(typed) else ()
        found.append(
            {
                "name": field.name,
                "kind": field.spelling.kind.value,
                "documents": len(np.unique(field.document)),
                "distinct": len(field.values),
                "range": [field.values[end(typed, key=field.numbers.__getitem__)] for end in ends],
                "values": [
                    {"value": field.values[v], "documents": int(counts[v]), "words": int(words[v])}
                    for v in np.argsort(-words, kind="stable")[:LISTED_VALUES]
                ],
            }
        )
    return found
