"""A batch's matches of the patterns, as a table."""

from typing import Any

import pyarrow

from lexkin_semantics.relations.patterns import OF_NOUNS, Matcher, Pattern
from lexkin_semantics.terms.candidates import Chunks, Span
from lexkin_semantics.terms.mentions import PLACE, Mentions

STATEMENTS = pyarrow.schema(
    dict.fromkeys(("kind", "pattern", "x", "y"), pyarrow.string())
    | dict.fromkeys(
        ("clean", "bare", "opening", "continued", "listed", "subject", "embedded"), pyarrow.bool_()
    )
    | {"piece": pyarrow.int32()}
    | PLACE
    | dict.fromkeys(("x_at", "x_size", "y_at", "y_size"), pyarrow.int32())
)
OPENING = 2  # units that may stand before a term that opens its sentence


def statements(chunks: Chunks, patterns: dict[str, list[Pattern]], mentions: Mentions) -> Any:
    """One row for each pair in each match.

    `European cities such as Rome` also gives a row for `city`, which is marked as not `bare`.
    `continued` marks a Y that a prepositional phrase follows, and `embedded` an X inside one.
    """
    units, rows = chunks.units, []
    for pattern, x, y, is_clean, listed in Matcher(chunks, patterns).matches():
        sentence = units.sentence[x.head]
        opens = min(x.first, y.first) - units.firsts[sentence] <= OPENING
        is_continued = units.upos[y.last + 1 : y.last + 2] == ["ADP"]
        role = units.relation[x.head]
        shorter = (
            [Span(y.head, y.head, y.head)] if pattern.kind in OF_NOUNS and y.first < y.last else []
        )
        for other in shorter if shorter and chunks.is_cut(y) else (y, *shorter):
            (x_at, x_size), (y_at, y_size) = mentions.extent(x), mentions.extent(other)
            row = {
                "kind": pattern.kind,
                "pattern": pattern.name,
                "x": mentions.add(x),
                "y": mentions.add(other),
                "clean": is_clean,
                "bare": other == y,
                "opening": opens,
                "continued": is_continued,
                "listed": listed,
                "subject": role.startswith("nsubj"),
                "embedded": role == "nmod",
                "piece": units.piece[sentence],
                **mentions.place(x.head)._asdict(),
                "x_at": x_at,
                "x_size": x_size,
                "y_at": y_at,
                "y_size": y_size,
            }
            rows.append(row)
    return pyarrow.Table.from_pylist(rows, STATEMENTS)
