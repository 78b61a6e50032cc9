"""Where each term stands, and its contexts: those of its head word that lie outside it."""

from typing import Any

from lexkin_semantics.store.database import Database, files, write_query
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.mentions import FORMS
from lexkin_semantics.terms.table import LOOKUP_ROWS
from lexkin_semantics.thesaurus.links import INVERSE


def write_index(database: Database, edition: Edition) -> dict[str, Any]:
    """Write `uses` and `counts` for the terms, with the columns that the words' tables have."""
    keys, uses = files([edition.files.mined("keys", "all")]), edition.of_words("uses")
    database.execute(f"""CREATE TEMP TABLE places AS
        SELECT id, p.* EXCLUDE (key) FROM {edition.mined("places")} AS p JOIN {keys} USING (key)
        WHERE id >= (SELECT count(*) FROM {edition.of_words("words")})""")
    sentence = "p.quality::TINYINT AS quality, p.batch, p.sentence, p.start, p.length"
    same_sentence = "u.batch = p.batch AND u.sentence = p.sentence AND u.head >= 0"
    database.execute(f"""CREATE TEMP TABLE own AS
        SELECT id AS word, coalesce(u.head, -1) AS head, coalesce(u.relation, -1) AS relation,
            {sentence}, "at" AS word_at, size AS word_length,
            coalesce(u.head_at, "at") AS head_at, coalesce(u.head_length, size) AS head_length
        FROM places AS p LEFT JOIN (
            SELECT p.rowid AS place, u.* FROM {uses} AS u JOIN places AS p
            ON {same_sentence} AND u.word_at = p.head_at
            WHERE u.head_at NOT BETWEEN "at" AND "at" + size - 1
        ) AS u ON u.place = p.rowid;

        CREATE TEMP TABLE below AS
        SELECT u.word, id AS head, u.relation, {sentence}, u.word_at, u.word_length,
            "at" AS head_at, size AS head_length
        FROM {uses} AS u JOIN places AS p ON {same_sentence} AND u.head_at = p.head_at
        WHERE u.word_at NOT BETWEEN "at" AND "at" + size - 1""")
    ordered = "FROM own UNION ALL FROM below ORDER BY word, batch, start, word_at, head, relation"
    write_query(database, ordered, edition.files.table("uses"), 2 * LOOKUP_ROWS)

    relations = edition.of_words("relations")
    counts = f"""WITH upward AS (
            SELECT down.id AS relation, coalesce(up.id, down.id) AS up FROM {relations} AS down
            LEFT JOIN {relations} AS up ON up.relation = '{INVERSE}' || down.relation
        ), summed AS (
            SELECT word, relation, collocate, count(*)::INTEGER AS seen FROM (
                SELECT word, up AS relation, head AS collocate FROM own JOIN upward USING (relation)
                UNION ALL SELECT head, relation, word FROM below
            ) GROUP BY ALL
        ), totals AS (
            SELECT DISTINCT relation, collocate, context_count FROM {edition.of_words("counts")}
        )
        SELECT word, relation, collocate, seen::FLOAT AS count, seen AS in_best_trees,
            greatest(context_count, seen)::FLOAT AS context_count
        FROM summed LEFT JOIN totals USING (relation, collocate) ORDER BY 1, 2, 3"""
    write_query(database, counts, edition.files.table("counts"), 2 * LOOKUP_ROWS)
    _keep_findings(database, edition, keys)
    return {}


def _keep_findings(database: Database, edition: Edition, keys: str) -> None:
    """Store what the batches found of the entries. An addition then mines only its own batches."""
    terms = f"SELECT key FROM {keys} WHERE id >= (SELECT count(*) FROM {edition.of_words('words')})"
    sums = ", ".join(f"sum({name})::INTEGER AS {name}" for name in FORMS.names[3:])
    known = f"(SELECT key FROM {keys})"
    queries = {
        "forms": f"""SELECT key, form, word, {sums} FROM {edition.mined("forms")}
            WHERE key IN {known} GROUP BY ALL""",
        "places": f"FROM {edition.mined('places')} WHERE key IN ({terms})",
        "statements": f"FROM {edition.mined('statements')} WHERE x IN {known} AND y IN {known}",
        "definitions": f"FROM {edition.mined('definitions')}",
    }
    edition.files.carried.mkdir(exist_ok=True)
    for kind, query in queries.items():
        write_query(database, f"{query} ORDER BY ALL", edition.files.kept(kind))
