"""The thesaurus's Parquet tables, summed over the batches by DuckDB. They may outgrow memory."""

import json
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyarrow import compute

from lexkin_semantics.store.change import Change
from lexkin_semantics.store.database import Database, files, literal, write_query
from lexkin_semantics.store.echoes import counted_column
from lexkin_semantics.store.storage import read_table, write_json
from lexkin_semantics.store.workspace import Run
from lexkin_semantics.words.links import INVERSE, SYMMETRIC
from lexkin_shared.arrays.columns import Ints
from lexkin_shared.linguistics.tags import CONTENT
from lexkin_shared.payloads.expected_counts import ONE

MIN_PAIR = 0.25  # expected occurrences
KEPT_CHANGES = 500
_LOOKUP_ROWS = 16_384
_GONE = 2**31 - 1  # in place of the id of a word that only dropped batches had


@dataclass(frozen=True)
class Sources:
    """What a run's tables sum: those of its base, if it has one, and the batches that changed."""

    run: Run
    base: Run | None
    change: Change

    def extracts(self, kind: str) -> str:
        """SQL for the batches' rows, whose `sign` is -1 if they are to be taken off."""
        parts = (
            f"SELECT *, {sign} AS sign FROM {files(self.run.extract(kind, b) for b in batches)}"
            for sign, batches in ((1, self.change.added), (-1, self.change.dropped))
            if batches
        )
        return f"({' UNION ALL '.join(parts)})"


def _table(run: Run, name: str) -> str:
    return files([run.thesaurus / f"{name}.parquet"])


def new_ids(base: Run, run: Run, table: str) -> Ints:
    """By id in the base's `words` or `relations`: the id in the run, or -1."""
    key = table.removesuffix("s")
    columns = (read_table(r.thesaurus / f"{table}.parquet", [key])[key] for r in (base, run))
    return np.asarray(compute.index_in(*columns).fill_null(-1))


def words(database: Database, sources: Sources) -> dict[str, Any]:
    """Number the words, content words first and the most frequent first, and the links."""
    run, base = sources.run, sources.base
    counted, echoes = counted_column(run), "echoes" if run.echoes.exists() else "0"
    forms = f"""SELECT word, form, sign * count AS count, sign * {counted} AS once,
        sign * pieces AS pieces FROM {sources.extracts("words")}"""
    links = f"SELECT link FROM {sources.extracts('pairs')} WHERE sign > 0"
    totals = f"""SELECT sign * sentences AS sentences, sign * words AS words,
        sign * unknown AS unknown, sign * {echoes} AS echoes FROM {sources.extracts("totals")}"""
    documents = f"SELECT unnest(documents) AS id FROM {sources.extracts('totals')} WHERE sign"
    ids = f"{documents} > 0"
    if base:
        old = json.loads(base.built("words").read_bytes())
        forms += f""" UNION ALL SELECT word, NULL, 0, {counted_column(base)}, pieces
            FROM {_table(base, "words")}
            UNION ALL SELECT word, spelling, s.count, 0, 0 FROM {_table(base, "spellings")} AS s
            JOIN {_table(base, "words")} USING (id) WHERE s.count > 0"""
        links += f""" UNION ALL SELECT relation FROM {_table(base, "relations")}
            WHERE NOT starts_with(relation, '{INVERSE}')"""
        if sources.change.dropped:  # a link is named after its preposition, which may have gone
            links += f""" AND NOT coalesce(list_has_any(
                regexp_split_to_array(lower(relation), '[/_ ]')[2:], (SELECT list(spelling) FROM (
                    SELECT spelling FROM {_table(base, "spellings")}
                    EXCEPT SELECT spelling FROM {_table(run, "spellings")}
                ))), false)"""
        unknown = round(old["unknown_share"] * old["words"])
        sums = (old["sentences"], old["words"], unknown, old.get("echoes", 0))
        totals += f" UNION ALL SELECT {', '.join(f'{number:d}' for number in sums)}"
        ids += f" UNION ALL (SELECT id FROM {files([base.index.documents])} EXCEPT {documents} < 0)"
    database.execute(f"""CREATE TEMP TABLE forms AS
        SELECT word, form, sum(count)::BIGINT AS count, sum(once) AS once,
            sum(pieces)::BIGINT AS pieces
        FROM ({forms}) GROUP BY ALL""")
    content = ", ".join(map(literal, CONTENT))
    # A copy may be parsed a little differently, and so be a word's only place.
    numbered = f"""
        SELECT (row_number() OVER (ORDER BY stop, counted DESC, word) - 1)::INTEGER AS id, * FROM (
            SELECT word, left(word, length(word) - length(upos) - 1) AS lemma, upos, count, pieces,
                upos NOT IN ({content}) AS stop, greatest(once, 1)::BIGINT AS counted
            FROM (SELECT word, split_part(word, '|', -1) AS upos, sum(count)::BIGINT AS count,
                sum(once) AS once, sum(pieces)::BIGINT AS pieces FROM forms GROUP BY word)
            WHERE count > 0
        ) ORDER BY id"""
    write_query(database, numbered, run.thesaurus / "words.parquet", _LOOKUP_ROWS)
    spellings = f"""
        SELECT spelling, id, sum(as_form)::BIGINT AS count, bool_or(is_lemma) AS is_lemma FROM (
            SELECT form AS spelling, id, forms.count AS as_form, false AS is_lemma
            FROM forms JOIN {_table(run, "words")} USING (word) WHERE forms.count > 0
            UNION ALL SELECT lower(lemma), id, 0, true FROM {_table(run, "words")}
        ) GROUP BY ALL ORDER BY spelling, id"""
    write_query(database, spellings, run.thesaurus / "spellings.parquet", _LOOKUP_ROWS)
    relations = f"""
        WITH links AS (SELECT DISTINCT link FROM ({links})), named AS (
            SELECT link AS relation FROM links
            UNION ALL SELECT '{INVERSE}' || link FROM links WHERE link <> '{SYMMETRIC}'
        )
        SELECT (row_number() OVER (ORDER BY relation) - 1)::INTEGER AS id, relation
        FROM named ORDER BY id"""
    write_query(database, relations, run.thesaurus / "relations.parquet")

    if base and sources.change.dropped and base.lemmas.exists():
        _write_lemmas_in_use(database, run, base)

    documents, sentences, count, unknown, repeated = database.execute(f"""
        SELECT (SELECT count(DISTINCT id) FROM ({ids})),
            sum(sentences), sum(words), sum(unknown), sum(echoes) FROM ({totals})""").fetchall()[0]
    return {
        "documents": documents,
        "sentences": sentences,
        "words": count,
        "unknown_share": round(max(unknown, 0) / max(count, 1), 4),
        "echoes": repeated,
    }


def _write_lemmas_in_use(database: Database, run: Run, base: Run) -> None:
    """The base's corrections, without those of words that have gone."""
    rows = json.loads(base.lemmas.read_bytes())
    needed = [(row.get("form") or row["right"]).lower() for row in rows]
    query = f"SELECT spelling FROM {_table(run, 'spellings')} WHERE spelling IN (SELECT unnest(?))"
    left = {spelling for (spelling,) in database.execute(query, [[*needed, ""]]).fetchall()}
    write_json(run.lemmas, [row for row, word in zip(rows, needed, strict=True) if word in left])


def counts(database: Database, sources: Sources) -> dict[str, Any]:
    """Each word's contexts, which are its links in both directions."""
    run, base = sources.run, sources.base
    database.execute(f"""CREATE TEMP TABLE ids AS SELECT id, word FROM {_table(run, "words")};
        CREATE TEMP TABLE links AS
        SELECT down.relation AS link, down.id AS down, coalesce(up.id, down.id) AS up
        FROM {_table(run, "relations")} AS down
        LEFT JOIN {_table(run, "relations")} AS up ON up.relation = '{INVERSE}' || down.relation""")
    # A symmetric link is summed with its ends in a fixed order.
    database.execute(f"""CREATE TEMP TABLE pairs AS
        SELECT CASE WHEN down = up THEN least(h, d) ELSE h END AS head, down, up,
            CASE WHEN down = up THEN greatest(h, d) ELSE d END AS dependent,
            sum(sign * share)::BIGINT AS share, sum(sign * best::INTEGER)::INTEGER AS best
        FROM (
            SELECT coalesce(h.id, {_GONE}) AS h, coalesce(d.id, {_GONE}) AS d, p.*
            FROM {sources.extracts("pairs")} AS p
            LEFT JOIN ids AS h ON h.word = p.head LEFT JOIN ids AS d ON d.word = p.dependent
            WHERE sign < 0 OR h.id + d.id IS NOT NULL
        ) JOIN links USING (link) GROUP BY ALL
        HAVING abs(sum(sign * share)) >= {MIN_PAIR * ONE} OR sum(sign * best::INTEGER) <> 0;

        CREATE TEMP VIEW contexts AS
        SELECT head AS word, down AS relation, dependent AS collocate, share, best FROM pairs
        UNION ALL SELECT dependent, up, head, share, best FROM pairs
        WHERE down <> up OR head <> dependent;

        CREATE TEMP TABLE totals AS
        SELECT relation, collocate, sum(share)::BIGINT AS total FROM contexts GROUP BY ALL""")
    content = database.execute(f"SELECT count(*) FROM {_table(run, 'words')} WHERE NOT stop")
    stop_from = content.fetchall()[0][0]
    rows = f"""SELECT word, relation, collocate, share / {ONE} AS count, best AS in_best_trees,
            total / {ONE} AS context_count
        FROM contexts JOIN totals USING (relation, collocate) WHERE word < {stop_from}"""
    totals = f"SELECT relation, sum(total) / {ONE} FROM totals GROUP BY 1"
    by_relation = Counter[int](dict(database.execute(totals).fetchall()))
    if base:
        rows = _with_base(database, rows, run, base)
        old = json.loads(base.built("counts").read_bytes())["relation_counts"]
        renumbered = database.execute("SELECT old, new FROM old_relations").fetchall()
        by_relation.update(
            {new: old[str(old_id)] for old_id, new in renumbered if str(old_id) in old}
        )
    query = f"""SELECT word, relation, collocate, count::FLOAT AS count, in_best_trees,
        context_count::FLOAT AS context_count FROM ({rows}) ORDER BY word, relation, collocate"""
    write_query(database, query, run.thesaurus / "counts.parquet", 2 * _LOOKUP_ROWS)
    return {"content_words": stop_from, "relation_counts": dict(sorted(by_relation.items()))}


def _with_base(database: Database, rows: str, run: Run, base: Run) -> str:
    """SQL for the added batches' rows of `counts` together with the base's, under the new ids."""
    for name, key in (("words", "word"), ("relations", "relation")):
        database.execute(f"""CREATE TEMP TABLE old_{name} AS SELECT a.id AS old, b.id AS new
            FROM {_table(base, name)} AS a JOIN {_table(run, name)} AS b USING ({key})""")
    database.execute(f"""CREATE TEMP TABLE added AS {rows};
        CREATE TEMP TABLE kept AS
        SELECT w.new AS word, r.new AS relation, c.new AS collocate, count, in_best_trees,
            context_count
        FROM {_table(base, "counts")} JOIN old_words AS w ON w.old = word
        JOIN old_relations AS r ON r.old = relation JOIN old_words AS c ON c.old = collocate""")
    return f"""WITH before AS (
            SELECT relation, collocate, max(context_count) AS earlier FROM kept
            SEMI JOIN totals USING (relation, collocate) GROUP BY ALL
        ), summed AS (
            SELECT word, relation, collocate, k.count + coalesce(a.count, 0) AS count,
                k.in_best_trees + coalesce(a.in_best_trees, 0) AS in_best_trees,
                k.context_count + coalesce(total, 0) / {ONE} AS context_count
            FROM kept AS k LEFT JOIN added AS a USING (word, relation, collocate)
            LEFT JOIN totals USING (relation, collocate)
            UNION ALL SELECT word, relation, collocate, count, in_best_trees,
                context_count + coalesce(earlier, 0)
            FROM added LEFT JOIN before USING (relation, collocate)
            ANTI JOIN kept USING (word, relation, collocate) WHERE collocate <> {_GONE}
        )
        SELECT word, relation, collocate, greatest(count, 1 / {ONE}) AS count, in_best_trees,
            greatest(context_count, count, 1 / {ONE}) AS context_count
        FROM summed WHERE in_best_trees > 0 OR count > {MIN_PAIR - 0.5 / ONE}"""


def changes(database: Database, sources: Sources) -> dict[str, Any]:
    """The surest of the attachments that the rounds changed."""
    found = f"SELECT * EXCLUDE sign FROM {sources.extracts('changes')} WHERE sign > 0"
    if base := sources.base:
        found += f" UNION ALL BY NAME FROM {sources.change.renumbered(_table(base, 'changes'))}"
    query = f"""FROM ({found}) WHERE head <> former_head
        ORDER BY share DESC, quality DESC, batch, start + word_at LIMIT {KEPT_CHANGES}"""
    write_query(database, query, sources.run.thesaurus / "changes.parquet")
    return {}
