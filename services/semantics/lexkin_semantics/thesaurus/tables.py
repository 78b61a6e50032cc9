"""The thesaurus's Parquet tables, summed over the batches by DuckDB. They may outgrow memory."""

from typing import Any

from lexkin_semantics.store.database import Database, files, literal, write_query
from lexkin_semantics.store.workspace import Run
from lexkin_semantics.thesaurus.links import INVERSE, SYMMETRIC
from lexkin_shared.linguistics.tags import CONTENT
from lexkin_shared.payloads.expected_counts import ONE

MIN_PAIR = 0.25  # expected occurrences
KEPT_CHANGES = 500
_LOOKUP_ROWS = 16_384


def _extracts(run: Run, kind: str, batches: list[str]) -> str:
    return files(run.extract(kind, batch) for batch in batches)


def _table(run: Run, name: str) -> str:
    return files([run.thesaurus / f"{name}.parquet"])


def words(database: Database, run: Run, batches: list[str]) -> dict[str, Any]:
    """Number the words, content words first and the most frequent first, and the links."""
    database.execute(f"""CREATE TEMP TABLE forms AS
        SELECT word, form, sum(count)::BIGINT AS count, sum(pieces)::BIGINT AS pieces
        FROM {_extracts(run, "words", batches)} GROUP BY ALL""")
    content = ", ".join(map(literal, CONTENT))
    numbered = f"""
        SELECT (row_number() OVER (ORDER BY stop, count DESC, word) - 1)::INTEGER AS id, * FROM (
            SELECT word, left(word, length(word) - length(upos) - 1) AS lemma, upos, count, pieces,
                upos NOT IN ({content}) AS stop
            FROM (SELECT word, split_part(word, '|', -1) AS upos, sum(count)::BIGINT AS count,
                sum(pieces)::BIGINT AS pieces FROM forms GROUP BY word)
        ) ORDER BY id"""
    write_query(database, numbered, run.thesaurus / "words.parquet", _LOOKUP_ROWS)
    spellings = f"""
        SELECT spelling, id, sum(as_form)::BIGINT AS count, bool_or(is_lemma) AS is_lemma FROM (
            SELECT form AS spelling, id, forms.count AS as_form, false AS is_lemma
            FROM forms JOIN {_table(run, "words")} USING (word)
            UNION ALL SELECT lower(lemma), id, 0, true FROM {_table(run, "words")}
        ) GROUP BY ALL ORDER BY spelling, id"""
    write_query(database, spellings, run.thesaurus / "spellings.parquet", _LOOKUP_ROWS)
    relations = f"""
        WITH links AS (SELECT DISTINCT link FROM {_extracts(run, "pairs", batches)}), named AS (
            SELECT link AS relation FROM links
            UNION ALL SELECT '{INVERSE}' || link FROM links WHERE link <> '{SYMMETRIC}'
        )
        SELECT (row_number() OVER (ORDER BY relation) - 1)::INTEGER AS id, relation
        FROM named ORDER BY id"""
    write_query(database, relations, run.thesaurus / "relations.parquet")

    totals = _extracts(run, "totals", batches)
    documents, sentences, count, unknown = database.execute(f"""
        SELECT (SELECT count(DISTINCT id) FROM (SELECT unnest(documents) AS id FROM {totals})),
            sum(sentences), sum(words), sum(unknown) FROM {totals}""").fetchall()[0]
    share = round(unknown / max(count, 1), 4)
    return {"documents": documents, "sentences": sentences, "words": count, "unknown_share": share}


def counts(database: Database, run: Run, batches: list[str]) -> dict[str, Any]:
    """Each word's contexts, which are its links in both directions."""
    database.execute(f"""CREATE TEMP TABLE ids AS SELECT id, word FROM {_table(run, "words")};
        CREATE TEMP TABLE links AS
        SELECT down.relation AS link, down.id AS down, coalesce(up.id, down.id) AS up
        FROM {_table(run, "relations")} AS down
        LEFT JOIN {_table(run, "relations")} AS up ON up.relation = '{INVERSE}' || down.relation""")
    # A symmetric link is summed with its ends in a fixed order.
    database.execute(f"""CREATE TEMP TABLE pairs AS
        SELECT CASE WHEN down = up THEN least(h.id, d.id) ELSE h.id END AS head, down, up,
            CASE WHEN down = up THEN greatest(h.id, d.id) ELSE d.id END AS dependent,
            sum(share)::BIGINT AS share, count_if(best)::INTEGER AS best
        FROM {_extracts(run, "pairs", batches)} AS p
        JOIN links USING (link)
        JOIN ids AS h ON h.word = p.head JOIN ids AS d ON d.word = p.dependent
        GROUP BY ALL HAVING sum(share) >= {MIN_PAIR * ONE} OR count_if(best) > 0;

        CREATE TEMP VIEW contexts AS
        SELECT head AS word, down AS relation, dependent AS collocate, share, best FROM pairs
        UNION ALL SELECT dependent, up, head, share, best FROM pairs
        WHERE down <> up OR head <> dependent;

        CREATE TEMP TABLE totals AS
        SELECT relation, collocate, sum(share)::BIGINT AS total FROM contexts GROUP BY ALL""")
    content = database.execute(f"SELECT count(*) FROM {_table(run, 'words')} WHERE NOT stop")
    stop_from = content.fetchall()[0][0]
    query = f"""SELECT word, relation, collocate, (share / {ONE})::FLOAT AS count,
            best AS in_best_trees, (total / {ONE})::FLOAT AS context_count
        FROM contexts JOIN totals USING (relation, collocate) WHERE word < {stop_from}
        ORDER BY word, relation, collocate"""
    write_query(database, query, run.thesaurus / "counts.parquet", 2 * _LOOKUP_ROWS)
    totals = f"SELECT relation, sum(total) / {ONE} FROM totals GROUP BY 1 ORDER BY 1"
    return {
        "content_words": stop_from,
        "relation_counts": dict(database.execute(totals).fetchall()),
    }


def examples(database: Database, run: Run, batches: list[str]) -> dict[str, Any]:
    """The concordance's index, and the surest of the attachments that the rounds changed."""
    places = "quality, batch, sentence, start, length, word_at, word_length, head_at, head_length"
    index = f"""
        SELECT w.id AS word, coalesce(h.id, -1) AS head, coalesce(r.id, -1) AS relation, {places}
        FROM {_extracts(run, "uses", batches)} AS uses
        JOIN {_table(run, "words")} AS w ON w.word = uses.word
        LEFT JOIN {_table(run, "words")} AS h ON h.word = uses.head
        LEFT JOIN {_table(run, "relations")} AS r ON r.relation = uses.link
        ORDER BY w.id, batch, start + word_at"""
    write_query(database, index, run.thesaurus / "uses.parquet", 2 * _LOOKUP_ROWS)
    changes = f"""SELECT * FROM {_extracts(run, "changes", batches)} WHERE head <> former_head
        ORDER BY share DESC, quality DESC, batch, start + word_at
        LIMIT {KEPT_CHANGES}"""
    write_query(database, changes, run.thesaurus / "changes.parquet")
    return {}
