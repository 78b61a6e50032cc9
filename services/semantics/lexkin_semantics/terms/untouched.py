"""The entries of the run before that a small change leaves as they are.

Only the others are gathered and ranked again: those with a key or a word that the changed batches
have, and those that might become one entry with them.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow
from pyarrow import compute

from lexkin_semantics.store.change import Change
from lexkin_semantics.store.database import Database, files
from lexkin_semantics.store.echoes import counted_words
from lexkin_semantics.store.storage import read_table, with_column
from lexkin_semantics.terms.categories import Category
from lexkin_semantics.terms.edition import KEYS, Edition
from lexkin_semantics.terms.features import Others
from lexkin_semantics.words.tables import new_ids
from lexkin_shared.arrays.columns import Ints

TOUCHED = "touched"  # the table of the keys that are to be gathered
KEY_COLUMNS = pyarrow.schema(
    {"key": pyarrow.string(), "entry": pyarrow.int32()}
    | dict.fromkeys(("is_whole", "is_marked"), pyarrow.bool_())  # these are said of the entry
)


@dataclass(frozen=True)
class Untouched:
    entries: Any  # an Arrow table, with this run's ids. That of a term is -1.
    keys: Any  # with rows of `entries`, each one's first key before its others
    of_word: Ints  # a row of `entries`, or -1

    @classmethod
    def of(cls, database: Database, edition: Edition, base: Edition, change: Change) -> "Untouched":
        """It also makes the table `TOUCHED`."""
        entries = read_table(base.files.table("entries"))
        keys = read_table(base.files.kept(KEYS), KEY_COLUMNS.names)
        new_id = new_ids(base.run, edition.run, "words")
        head, old_id = new_id[entries["head"].to_numpy()], entries["id"].to_numpy()
        stays = head >= 0
        stays[_touch(database, edition, base, change)] = False
        row = np.append(np.where(stays, np.cumsum(stays) - 1, -1), -1).astype(np.int32)

        of_word = np.full(len(counted_words(edition.run)), -1, np.int32)
        of_word[new_id[new_id >= 0]] = row[np.load(base.files.entry_of)[: len(new_id)]][new_id >= 0]
        ids = np.append(new_id, -1).astype(np.int32)[np.minimum(old_id, len(new_id))]
        entries = with_column(with_column(entries, "head", head), "id", ids).filter(stays)
        entry = row[keys["entry"].to_numpy()]
        return cls(entries, with_column(keys, "entry", entry).filter(entry >= 0), of_word)

    @property
    def others(self) -> Others:
        firsts = first_keys(self.keys)
        return Others(
            texts=compute.utf8_lower(self.entries["base"]).combine_chunks(),
            counts=self.entries["count"].to_numpy(),
            is_whole=firsts["is_whole"].to_numpy(),
            marked=int(firsts["is_marked"].to_numpy().sum()),
            code=int(compute.equal(self.entries["category"], Category.CODE).to_numpy().sum()),
        )


def first_keys(keys: Any) -> Any:
    """The first row of each entry, from a table of keys that is in the order of the entries."""
    return keys.filter(np.diff(keys["entry"].to_numpy(), prepend=-1) > 0)


def heirs(edition: Edition, base: Edition) -> Ints:
    """By entry of the edition that was patched: the entry that has its first key now, or -1."""
    before = first_keys(read_table(base.files.kept(KEYS), ["key", "entry"]))["key"]
    now = read_table(edition.files.mined(KEYS, "all"), ["key", "entry"])
    return np.asarray(now["entry"].take(compute.index_in(before, now["key"])).fill_null(-1))


def _touch(database: Database, edition: Edition, base: Edition, change: Change) -> Ints:
    """Make the table of keys, and return the earlier entries that have one of them."""
    changed = files(edition.files.mined("forms", b) for b in (*change.added, *change.dropped))
    keys, entries = files([base.files.kept(KEYS)]), base.of_entries("entries")
    database.execute(f"""CREATE TEMP MACRO folded(text) AS replace(lower(text), '-', ' ');
        CREATE TEMP MACRO text_of(key) AS folded(left(key, -length(split_part(key, '|', -1)) - 1));
        CREATE TEMP TABLE changed AS SELECT DISTINCT key, form, word, plain > 0 AS is_plain
            FROM {changed};
        CREATE TEMP TABLE texts AS SELECT text_of(key) FROM changed
            UNION SELECT folded(form) FROM changed;
        CREATE TEMP TABLE alike AS SELECT key FROM changed
            UNION SELECT key FROM (SELECT DISTINCT key FROM {edition.mined("forms")})
            WHERE text_of(key) IN (FROM texts);
        CREATE TEMP TABLE reached AS SELECT entry FROM {keys} SEMI JOIN alike USING (key)
            UNION SELECT file_row_number FROM {entries}
            WHERE folded(term) IN (FROM texts) OR id IN (
                SELECT id FROM {base.of_words("words")}
                WHERE word IN (SELECT word FROM changed WHERE is_plain));
        CREATE TEMP TABLE {TOUCHED} AS FROM alike
            UNION SELECT key FROM {keys} SEMI JOIN reached USING (entry)""")
    return np.asarray(database.sql("FROM reached").fetchnumpy()["entry"])
