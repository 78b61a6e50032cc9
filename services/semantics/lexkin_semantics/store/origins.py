"""Where each document came from: one table of the documents, and one of their files.

They are kept beside the batches, since a document can come from another file with the same text.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import pyarrow

from lexkin_semantics.store.storage import read_table, table_of, write_table
from lexkin_shared.payloads.places import Location, Site

# `line` is null for a row that has left its file, and whose id went to the row that is now there.
DOCUMENT_COLUMNS = "id, given_id, file, line"

_FILES = pyarrow.schema(
    {
        **dict.fromkeys(("file", "path", "real", "machine", "folder", "workspace"), "string"),
        "shares_ids": "bool",
    }
)


@dataclass(frozen=True)
class Source:
    """A file, a member of an archive or a pipe that documents came from."""

    name: str  # as it was first given; no other source of the corpus has it
    place: Location = field(default_factory=Location)
    site: Site = field(default_factory=Site)  # empty if its place is unknown, or only inferred
    shares_ids: bool = False  # it was once sent with another file that had one of its ids


def read_sources(path: Path) -> list[Source]:
    columns = (column.to_pylist() for column in read_table(path, _FILES.names).columns)
    return [
        Source(name, Location(named, real), Site(machine, folder, workspace), shares_ids)
        for name, named, real, machine, folder, workspace, shares_ids in zip(*columns, strict=True)
    ]


def write_sources(path: Path, sources: Iterable[Source]) -> None:
    rows = [
        (source.name, *vars(source.place).values(), *vars(source.site).values(), source.shares_ids)
        for source in sources
    ]
    write_table(path, table_of(sorted(rows), _FILES))
