"""What the corpus and its authors' marks show of each candidate, as columns."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow

from lexkin_semantics.store.database import Database
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.gathering import Candidate
from lexkin_semantics.terms.marks import marks_once
from lexkin_semantics.terms.roles import ROLES
from lexkin_semantics.terms.shapes import STRUCTURES
from lexkin_shared.arrays.columns import Flags, Floats
from lexkin_shared.payloads.marks import Mark

NO_ODDS = -4.0  # of a definition, for a candidate that no sentence may define


@dataclass(frozen=True)
class Usage:
    roles: dict[str, Floats]  # its occurrences in each, and in each of the `STRUCTURES`
    marks: dict[Mark, Floats]  # how often the authors marked one of its forms
    defining: Floats  # the log-odds of its likeliest definition
    definitions: Floats  # how many it may be expected to have

    @property
    def is_marked(self) -> Flags:
        """By candidate: whether the authors marked it as a term, or for the index."""
        return (self.marks[Mark.TERM] > 0) | (self.marks[Mark.INDEX] > 0)

    @classmethod
    def of(cls, database: Database, edition: Edition, found: list[Candidate]) -> "Usage":
        database.register("ranked_keys", _by_row([c.keys for c in found], "key"))
        database.register("ranked_forms", _by_row([c.forms for c in found], "form"))

        def columns(query: str, missing: float = 0.0) -> dict[str, Floats]:
            table = database.sql(query).to_arrow_table()
            spread = {name: np.full(len(found), missing) for name in table.column_names[1:]}
            for name, column in spread.items():
                column[table["row"].to_numpy()] = table[name].to_numpy()
            return spread

        sums = ", ".join(f"sum({name})::DOUBLE AS {name}" for name in ROLES)
        roles = columns(f"""SELECT row, {sums}
            FROM {edition.mined("forms")} JOIN ranked_keys USING (key) GROUP BY row""")
        if edition.language.morphology:
            sums = ", ".join(f"sum({name})::DOUBLE AS {name}" for name in STRUCTURES)
            roles |= columns(f"""SELECT row, {sums}
                FROM {edition.mined("shapes")} JOIN ranked_keys USING (key) GROUP BY row""")
        kinds = ", ".join(f"""sum(if(kind = '{m}', count, 0))::DOUBLE AS "{m}" """ for m in Mark)
        # Code is told by its capitals too: `SELECT` is a command, and `select` a verb.
        marks = columns(f"""SELECT row, {kinds} FROM (
                SELECT row, lower(form) AS spelling, list(form) AS forms
                FROM ranked_forms GROUP BY ALL
            ) JOIN {marks_once(edition)} ON lower(text) = spelling
            WHERE kind != '{Mark.CODE}' OR list_contains(forms, text) GROUP BY row""")
        # Whole hundredths have the same sum in any order.
        expected = "sum(round(100 / (1 + exp(-odds)))) / 100 AS expected"
        defining = f"FROM {edition.mined('defining')} JOIN ranked_keys ON key = x GROUP BY row"
        return cls(
            roles,
            {mark: marks[mark] for mark in Mark},
            columns(f"SELECT row, max(odds) AS best {defining}", NO_ODDS)["best"],
            columns(f"SELECT row, {expected} {defining}")["expected"],
        )


def _by_row(texts: list[Any], name: str) -> Any:
    """An Arrow table with a row for each text of each candidate."""
    rows = np.repeat(np.arange(len(texts), dtype=np.int32), [len(some) for some in texts])
    flat = pyarrow.array([text for some in texts for text in some], pyarrow.string())
    return pyarrow.table({"row": rows, name: flat})
