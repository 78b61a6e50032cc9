"""The few entries among which a small change may bring relations or take some away.

They are written as an edition of their own, so that every source of evidence reads them as it
would a whole corpus. The relations of all other pairs are those of the run before.
"""

import json
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np
import pyarrow
from pyarrow import compute

from lexkin_semantics.relations.dictionary import read_dictionary
from lexkin_semantics.relations.heads import MIN_ENDING
from lexkin_semantics.relations.stated import IS_COORDINATION
from lexkin_semantics.store.change import Change
from lexkin_semantics.store.database import Database, write_query
from lexkin_semantics.store.storage import read_table, with_column, write_scratch
from lexkin_semantics.store.workspace import EntryFiles
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.entry_table import ranks_of
from lexkin_semantics.terms.untouched import heirs
from lexkin_shared.arrays.columns import Flags, Ints
from lexkin_shared.settings.choices import RelationType

STEM = 5  # letters, which a word shares with those that it may be derived from
_QUOTE_NO_ENTRY = frozenset(("dictionary", "pattern", "gloss"))  # sources, in their details
_PAIRS = {"statements": ("x", "y"), "definitions": ("x", "y"), "defining": ("entry", "genus")}


def excerpt_of(edition: Edition) -> Edition:
    return replace(edition, files=EntryFiles(edition.files.mining / "excerpt"))


def write_excerpt(database: Database, edition: Edition, base: Edition, change: Change) -> None:
    """It has the new entries, those that the changed text speaks of, and those written alike."""
    entries, files = read_table(edition.files.table("entries")), excerpt_of(edition).files
    files.mining.mkdir(parents=True, exist_ok=True)
    is_new = np.ones(len(entries) + 1, np.bool_)
    is_new[heir := heirs(edition, base)] = False
    new = np.flatnonzero(is_new[:-1])
    database.register("new", pyarrow.table({"row": new}))
    database.register("heirs", pyarrow.table({"row": np.arange(len(heir)), "heir": heir}))
    pairs = database.sql(_restated(edition, base, change)).to_arrow_table()
    named = np.union1d(new, np.union1d(pairs["x"], pairs["y"])).astype(np.int64)
    bases = (
        [base.lower() for base in entries["base"].take(rows).to_pylist()] for rows in (new, named)
    )
    rows = np.union1d(named, _written_like(database, edition, *bases))

    ranks = pyarrow.array(ranks_of(entries["score"].to_numpy()))
    write_scratch(files.table("entries"), entries.append_column("rank", ranks).take(rows))
    write_scratch(files.table("rows"), pyarrow.table({"row": rows, "is_new": is_new[rows]}))
    write_scratch(files.table("pairs"), pairs)
    database.register("own", pyarrow.table({"row": rows, "own": np.arange(len(rows), dtype="i4")}))
    for name, (x, y) in _PAIRS.items():
        order = "entry, probability DESC, batch, start" if name == "defining" else "ALL"
        query = f"""FROM (SELECT t.* REPLACE (a.own AS {x}, b.own AS {y})
            FROM {edition.of_entries(name)} AS t
            JOIN own AS a ON a.row = t.{x} JOIN own AS b ON b.row = t.{y}) ORDER BY {order}"""
        write_query(database, query, files.table(name))


def _restated(edition: Edition, base: Edition, change: Change) -> str:
    """SQL for the pairs that are stated in some way more often than before, or less often."""
    added = [change.now[batch] for batch in change.added]
    parts = []
    for name, (x, y) in _PAIRS.items():
        way = "kind" if name == "statements" else f"'{name}' AS kind"
        parts.append(f"""SELECT {x} AS x, {y} AS y, {way}, 1 AS sign FROM {edition.of_entries(name)}
            WHERE batch IN {[*added, -1]} OR {x} IN (FROM new) OR {y} IN (FROM new)""")
        parts.append(f"""SELECT a.heir, b.heir, {way}, -1 FROM {base.of_entries(name)}
            JOIN heirs AS a ON a.row = {x} JOIN heirs AS b ON b.row = {y}
            WHERE batch IN {[*change.dropped_numbers, -1]}""")
    return f"""SELECT x, y, bool_or(more > 0) AS is_stronger, bool_or(more < 0) AS is_weaker FROM (
            SELECT least(x, y) AS x, greatest(x, y) AS y, kind, sum(sign) AS more
            FROM ({" UNION ALL ".join(parts)}) WHERE x >= 0 AND y >= 0 GROUP BY ALL
        ) AS said WHERE more <> 0 AND (NOT {IS_COORDINATION} OR more < 0 AND (x, y) NOT IN (
            SELECT (least(x, y), greatest(x, y)) FROM {edition.of_entries("statements")}
        )) GROUP BY ALL ORDER BY ALL"""


def _written_like(database: Database, edition: Edition, new: list[str], named: list[str]) -> Ints:
    """The words of the `named` bases, and whatever the `new` ones may be linked to by form."""
    texts = {word for base in named for word in base.replace("-", " ").split()}
    for base in new:
        words = base.replace("-", " ").split()
        texts.update("".join(words[a:b]) for a, b in combinations(range(len(words) + 1), 2))
        if " " not in base:
            cuts = range(2, len(base) - MIN_ENDING + 1)
            texts.update(half for at in cuts for half in (base[:at], base[at:]))
    if dictionary := read_dictionary(edition.language):
        texts |= dictionary.near(set(new))
    stems = {base[:STEM] for base in new if " " not in base}
    for name, column in (("texts", texts), ("stems", stems)):
        database.register(name, pyarrow.table({"text": pyarrow.array(list(column), "string")}))
    found = database.sql(f"""SELECT DISTINCT entry FROM {edition.of_entries("spellings")}
        WHERE replace(replace(spelling, ' ', ''), '-', '')
                IN (SELECT replace(replace(text, ' ', ''), '-', '') FROM texts)
            OR NOT contains(spelling, ' ') AND left(spelling, {STEM}) IN (FROM stems)""")
    return np.asarray(found.fetchnumpy()["entry"], np.int64)


def with_earlier(found: Any, edition: Edition, base: Edition, name: str) -> Any:
    """The earlier rows of a table that still hold, and the surer ones that the excerpt has `found`.

    Both have each pair from the side of its first entry.
    """
    files = excerpt_of(edition).files
    rows, pairs = (read_table(files.table(table)) for table in ("rows", "pairs"))
    is_new = rows["is_new"].to_numpy()
    has_new = is_new[found["entry"].to_numpy()] | is_new[found["other"].to_numpy()]
    found = _renumbered(found, rows["row"].to_numpy())
    earlier = _renumbered(read_table(base.files.table(name)), heirs(edition, base))
    x, y = earlier["entry"].to_numpy(), earlier["other"].to_numpy()
    earlier = earlier.filter((x >= 0) & (x < y))
    is_weaker = _is_among(earlier, pairs.filter(pairs["is_weaker"]))
    is_stale = is_weaker | _quotes(earlier["sources"], _texts_gone(edition, base))
    # Less evidence may leave a pair its relation, but gives it no other.
    had = {(r["entry"], r["other"], r["relation"]) for r in earlier.filter(is_weaker).to_pylist()}
    stays = [(r["entry"], r["other"], r["relation"]) in had for r in found.to_pylist()]
    is_taken = (
        has_new | _is_among(found, pairs.filter(pairs["is_stronger"])) | np.array(stays, bool)
    )
    both = pyarrow.concat_tables([earlier.filter(~is_stale), found.filter(is_taken)])
    codes = _codes(both["entry"], both["other"])
    is_alike: Flags = np.asarray(compute.equal(both["relation"], RelationType.ALIKE))
    order = np.lexsort((-both["confidence"].to_numpy(), is_alike, codes))
    return both.take(order[np.diff(codes[order], prepend=-1) > 0])


def _is_among(relations: Any, pairs: Any) -> Flags:
    return np.isin(_codes(relations["entry"], relations["other"]), _codes(pairs["x"], pairs["y"]))


def _texts_gone(edition: Edition, base: Edition) -> set[str]:
    """The names of earlier entries, in lower case, that went with some text."""
    if not (edition.carried and edition.carried.dropped):
        return set()
    before, now = (
        compute.utf8_lower(pyarrow.chunked_array([*names["term"].chunks, *names["base"].chunks]))
        for names in (
            read_table(e.files.table("entries"), ["term", "base"]) for e in (base, edition)
        )
    )
    return set(before.filter(compute.invert(compute.is_in(before, now))).to_pylist())


def _quotes(sources: Any, texts: set[str]) -> Flags:
    """Whether each relation rests on a third entry with one of these names."""

    def has_one(detail: str) -> bool:
        words = detail.lower().replace("(", " ").replace(")", " ").split()
        return any(" ".join(words[a:b]) in texts for a, b in combinations(range(len(words) + 1), 2))

    quoting = [
        row
        for row in (sources.unique().to_pylist() if texts else ())
        if any(has_one(text) for source, text in json.loads(row) if source not in _QUOTE_NO_ENTRY)
    ]
    return np.asarray(compute.is_in(sources, pyarrow.array(quoting, pyarrow.string())), np.bool_)


def _renumbered(relations: Any, numbers: Ints) -> Any:
    for end in ("entry", "other"):
        relations = with_column(relations, end, numbers[relations[end].to_numpy()].astype(np.int32))
    return relations


def _codes(x: Any, y: Any) -> Ints:
    return np.asarray(x.to_numpy().astype(np.int64) << 32 | y.to_numpy())
