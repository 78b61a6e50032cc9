"""Write the table of entries, the tables that find them, and the batches' findings by entry."""

from collections.abc import Set
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow
from pyarrow import compute

from lexkin_semantics.store.database import Database, write_query
from lexkin_semantics.store.echoes import counted_words
from lexkin_semantics.store.storage import (
    read_table,
    with_column,
    write_array,
    write_scratch,
    write_table,
)
from lexkin_semantics.terms.added_entries import Additions
from lexkin_semantics.terms.edition import KEYS, Edition
from lexkin_semantics.terms.gathering import Candidate, commonest, gather
from lexkin_semantics.terms.ranking import Ranking, read_weights
from lexkin_semantics.terms.untouched import KEY_COLUMNS, TOUCHED, Untouched, first_keys
from lexkin_shared.arrays.columns import Flags, Ints

_TEXT, _NUMBER = pyarrow.string(), pyarrow.int32()
ENTRIES = pyarrow.schema(
    dict.fromkeys(("term", "base", "upos", "category", "gender"), _TEXT)
    | {"forms": pyarrow.list_(_TEXT), "score": pyarrow.float32()}
    | dict.fromkeys(("count", "pieces", "id", "head"), _NUMBER)
)
_FEW = ["upos", "category", "gender"]  # the columns that have few distinct values
LOOKUP_ROWS = 16_384

_Rank = tuple[float, str, bool]  # a score, a category, and whether the authors marked it


def write_entries(database: Database, edition: Edition, ordinary: Set[str]) -> dict[str, Any]:
    """Entries are numbered by their rows, the most frequent first.

    An entry that is a single word has that word's `id`. The ids of the others follow the words'.

    Of the facts, `added` has the entries that the user's added terms reached, and `only_added`
    those that the corpus would lack without them. `vague` has the nouns that fit any field.
    """
    is_content = ~read_table(edition.run.thesaurus / "words.parquet", ["stop"])["stop"].to_numpy()
    rest = Untouched(ENTRIES.empty_table(), KEY_COLUMNS.empty_table(), np.full(len(is_content), -1))
    touched = edition
    if edition.patches and edition.carried:
        rest = Untouched.of(database, edition, edition.patches, edition.carried)
        touched = replace(edition, only_keys=TOUCHED)
    total, weights = int(counted_words(edition.run).sum()), read_weights(edition.language)
    found, owners = gather(database, touched, total, is_content & (rest.of_word < 0), ordinary)
    additions = Additions(found, owners, int(is_content.sum()))

    def ranked() -> dict[int, _Rank]:
        ranking = Ranking.of(database, touched, found, total, rest.others)
        columns = ranking.scores(weights).tolist(), ranking.categories, ranking.is_marked.tolist()
        return dict(zip(map(id, found), zip(*columns, strict=True), strict=True))

    # Scores depend on the other entries, so the corpus's are ranked without the added terms.
    rank_of = ranked()
    additions.add(database, edition)
    if additions.reached:
        found, reached = [*found, *additions.new], set(map(id, additions.reached))
        rank_of |= {candidate: rank for candidate, rank in ranked().items() if candidate in reached}
    entries, keys = _tables(found, [rank_of[id(candidate)] for candidate in found], rest)
    by_frequency = pyarrow.table({"count": entries["count"], "key": first_keys(keys)["key"]})
    order = compute.sort_indices(by_frequency, [("count", "descending"), ("key", "ascending")])
    entries, rows = entries.take(order), np.argsort(order.to_numpy()).astype(np.int32)
    ids = entries["id"].to_numpy().copy()
    terms = np.flatnonzero(ids < 0)
    ids[terms] = len(is_content) + np.arange(len(terms))
    write_table(
        edition.files.table("entries"), with_column(entries, "id", ids), use_dictionary=_FEW
    )

    row_of = dict(zip(map(id, found), rows[len(rest.entries) :].tolist(), strict=True))
    by_id = np.append(np.append(rows, -1)[rest.of_word], terms).astype(np.int32)
    by_id[list(owners)] = [row_of[id(candidate)] for candidate in owners.values()]
    write_array(edition.files.entry_of, by_id)
    keys = with_column(keys, "entry", rows[keys["entry"].to_numpy()]).sort_by("entry")
    _write_findings(database, edition, keys, ids, additions.rare_keys)
    added_places = additions.places(lambda candidate: int(ids[row_of[id(candidate)]]))
    write_scratch(edition.files.mined("added-places", "all"), added_places)
    vague = edition.language.words("no kind") | edition.language.words("vague class")
    return {
        "language": edition.language.code,
        "inflects": edition.language.morphology is not None,
        "articles": sorted(edition.language.words("article")),
        "contractions": sorted(edition.language.words("contraction")),
        "stop_words": sorted(edition.language.words("stop")),
        "vague": np.flatnonzero(_is_among(entries["base"], vague)).tolist(),
        "dropped_endings": list(edition.language.orthography.dropped),
        "added": sorted({row_of[id(candidate)] for candidate in additions.reached}),
        "only_added": sorted(row_of[id(candidate)] for candidate in additions.new),
    }


def _tables(found: list[Candidate], ranks: list[_Rank], rest: Untouched) -> tuple[Any, Any]:
    """The entries and their keys, each after those of the `rest`. A term has no id yet."""
    columns = {
        "term": [candidate.term for candidate in found],
        "base": [candidate.text for candidate in found],
        "upos": [candidate.upos for candidate in found],
        "gender": [candidate.gender for candidate in found],
        "forms": [commonest(candidate.forms) for candidate in found],
        "score": np.array([score for score, _, _ in ranks], np.float32),
        "category": [category for _, category, _ in ranks],
        "count": np.array([candidate.count for candidate in found], np.int32),
        "pieces": np.array([candidate.pieces for candidate in found], np.int32),
        "id": np.array([candidate.word for candidate in found], np.int32),
        "head": np.array([commonest(candidate.heads)[0] for candidate in found], np.int32),
    }
    entry = np.repeat(np.arange(len(found), dtype=np.int32), [len(c.keys) for c in found])
    keys = {
        "key": [key for candidate in found for key in candidate.keys],
        "entry": entry + np.int32(len(rest.entries)),
        "is_whole": np.array([candidate.whole > 0 for candidate in found], np.bool_)[entry],
        "is_marked": np.array([is_marked for _, _, is_marked in ranks], np.bool_)[entry],
    }
    return (
        pyarrow.concat_tables([rest.entries.cast(ENTRIES), pyarrow.table(columns, ENTRIES)]),
        pyarrow.concat_tables([rest.keys, pyarrow.table(keys, KEY_COLUMNS)]),
    )


def _is_among(column: Any, texts: Set[str]) -> Flags:
    return np.asarray(compute.is_in(column, pyarrow.array(list(texts), _TEXT)))


def _write_findings(
    database: Database, edition: Edition, keys: Any, ids: Ints, rare_keys: set[str]
) -> None:
    """The places of the `rare_keys` are among those of the added terms."""
    keys = keys.append_column("id", pyarrow.array(ids[keys["entry"].to_numpy()]))
    keys = keys.append_column("is_rare", pyarrow.array(_is_among(keys["key"], rare_keys)))
    database.register("keys", keys)
    write_scratch(edition.files.mined(KEYS, "all"), keys)
    spellings = f"""SELECT DISTINCT lower(unnest(forms || [base, term])) AS spelling,
        file_row_number::INTEGER AS entry FROM {edition.of_entries("entries")} ORDER BY ALL"""
    write_query(database, spellings, edition.files.table("spellings"))
    for kind, join in (("statements", "JOIN"), ("definitions", "LEFT JOIN")):
        numbered = f"""SELECT a.entry AS x, b.entry AS y, found.* EXCLUDE (x, y)
            FROM {edition.mined(kind)} AS found
            {join} keys AS a ON a.key = found.x
            {join} keys AS b ON b.key = found.y ORDER BY ALL"""
        write_query(database, numbered, edition.files.table(kind), LOOKUP_ROWS)
