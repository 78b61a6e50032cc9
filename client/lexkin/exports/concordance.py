"""A concordance as a table, with a column for each field of the documents."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import pyarrow

from lexkin_semantics.counting.results import Hit

COLUMNS = ("document", "start", "end", "left", "match", "right")
_ROWS = 2000


def tables(hits: Iterable[Hit], fields: list[str]) -> Iterator[Any]:
    """The hits, each on one line. There is at least one table, so that there are headings."""
    rest, names = iter(hits), [f"{name} (field)" if name in COLUMNS else name for name in fields]
    kinds = ["string", "int64", "int64", *["string"] * (3 + len(fields))]
    schema = pyarrow.schema(zip([*COLUMNS, *names], kinds, strict=True))
    yield schema.empty_table()
    while rows := list(islice(rest, _ROWS)):
        columns = [[getattr(hit, name) for hit in rows] for name in COLUMNS]
        columns[3:] = ([" ".join(text.split()) for text in column] for column in columns[3:])
        columns += ([hit.metadata.get(name, "") for hit in rows] for name in fields)
        yield pyarrow.table(columns, schema)
