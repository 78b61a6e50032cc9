"""Write an edition's table `defining`: each entry's definitions, the likeliest first."""

from typing import Any

import numpy as np
import pyarrow
from scipy.special import expit

from lexkin_semantics.definitions import ways
from lexkin_semantics.definitions.marked import MARKED_CODE, MARKED_TERM, marked
from lexkin_semantics.definitions.standing import COMMONNESS, FIRST_IN_DOCUMENT, standing
from lexkin_semantics.definitions.weights import CORPUS, weights_of
from lexkin_semantics.store.database import Database, files, write_query
from lexkin_semantics.store.storage import read_table
from lexkin_semantics.terms.categories import Category
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.table import LOOKUP_ROWS
from lexkin_shared.arrays.columns import Flags, Floats

SENTENCE_ODDS = "the sentence's odds"
NAMESAKE = "heads an option of the same name"  # as `DATA` may, which is not what `data` means
COMMON_ENTRY = "is a common word's item in a list"  # mostly of one tool's options or fields
# The probability from which a definition is shown. `bench/fit_definitions.py` shows what it trades.
FLOOR = 0.4
SCORES = (-1.0, 3.0)  # of a term: a lower or a higher one says no more
MAX_DEFINITIONS = 5  # of an entry
MIN_GENUS = 3  # occurrences of a class's phrase; for a rarer one, its head stands


def write_definitions(database: Database, edition: Edition) -> dict[str, Any]:
    """The columns are `entry`, `probability`, `genus`, `way`, and the sentence's place.

    `genus` is the entry that the definition names as the class, or -1.
    """
    keys, entries = files([edition.files.mined("keys", "all")]), edition.of_entries("entries")
    found = database.sql(f"""WITH common AS (
            SELECT key, entry FROM {keys} JOIN {entries} AS e ON entry = e.file_row_number
            WHERE count >= {MIN_GENUS}
        )
        SELECT term.entry,
            coalesce(nullif(phrase.entry, term.entry), nullif(head.entry, term.entry), -1) AS genus,
            d.* EXCLUDE (x, y, y_head)
        FROM {edition.mined("defining")} AS d JOIN {keys} AS term ON term.key = x
        LEFT JOIN common AS phrase ON phrase.key = y LEFT JOIN {keys} AS head ON head.key = y_head
        """).to_arrow_table()
    features, weights = features_of(database, edition, found), weights_of(edition.language, CORPUS)
    odds = sum(weights.get(name, 0.0) * column for name, column in features.items())
    probability = pyarrow.array(expit(odds), pyarrow.float32())
    database.register("weighed", found.append_column("probability", probability))
    best = "probability DESC, batch, start, x_at, x_size, y_at, y_size, genus, way"
    query = f"""SELECT entry, probability, * EXCLUDE (entry, probability, odds, is_entry) FROM (
            FROM weighed WHERE probability >= {FLOOR}
            QUALIFY row_number() OVER (PARTITION BY entry, batch, start ORDER BY {best}) = 1
        ) QUALIFY row_number() OVER (PARTITION BY entry ORDER BY {best}) <= {MAX_DEFINITIONS}
        ORDER BY entry, {best}"""
    write_query(database, query, edition.files.table("defining"), LOOKUP_ROWS)
    return {"ways": ways.names_of(edition.language.rows(ways.FILE, 2))}


def features_of(database: Database, edition: Edition, found: Any) -> dict[str, Floats | Flags]:
    """What the corpus knows of each row of an Arrow table of entries and their sentences."""
    entry, batch, sentence, odds = (
        found[name].to_numpy() for name in ("entry", "batch", "sentence", "odds")
    )
    places = standing(edition, entry, batch, sentence)
    marks = marked(database, edition, entry, batch, sentence)
    # A mark has no place in its document, but authors mark a term where they first use it.
    is_at_mark = marks[MARKED_TERM] * places[FIRST_IN_DOCUMENT]
    entries = read_table(edition.files.table("entries"), ["score", "category"])
    score, is_code = entries["score"].to_numpy(), entries["category"].to_numpy() == Category.CODE
    is_entry = found["is_entry"].to_numpy()
    return {
        "bias": np.ones(len(entry), np.float32),
        SENTENCE_ODDS: odds,
        "the term's score": np.clip(score[entry], *SCORES),
        "is at the mark": is_at_mark,
        NAMESAKE: is_entry & marks[MARKED_CODE] & ~is_code[entry],
        COMMON_ENTRY: is_entry * places[COMMONNESS],
        **places,
        **marks,
    }
