"""Build a run's index from its batches' parts."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow

from lexkin_semantics.search.carried import Carried
from lexkin_semantics.search.index import FORMAT, NO_WORD
from lexkin_semantics.search.lexicon import write_lexicon
from lexkin_semantics.search.parts import Part, read_part
from lexkin_semantics.store.database import Database, Resources, connect, files
from lexkin_semantics.store.storage import (
    write_array,
    write_column,
    write_json,
    write_table,
)
from lexkin_semantics.store.workspace import CARRIED, IndexFiles, Run
from lexkin_semantics.words.links import joined_word
from lexkin_shared.arrays.columns import Ints, intern, offsets_of

_CHUNK = 1 << 22  # words
_BYTES_TO_SORT = 32  # for each word whose postings are being sorted; its key takes a quarter


def merge(
    run: Run,
    index_files: IndexFiles,
    batches: list[str],
    carried: Carried | None,
    resources: Resources,
) -> None:
    """Write an index of the batches. Those that are not `carried` have their own parts.

    It needs the thesaurus's words.
    """

    def part_of(batch: str) -> Part:
        return (
            carried.part(batch) if carried and carried.has(batch) else read_part(index_files, batch)
        )

    def parts() -> Iterator[Part]:
        return map(part_of, batches)

    own = [batch for batch in batches if not (carried and carried.has(batch))]
    if carried:
        carried.write_types(index_files)
    tables = [index_files.types_of(name) for name in ([CARRIED, *own] if carried else own)]
    with connect(resources, index_files.parts) as database:
        tags, counts = _write_types(database, run, index_files, tables)
        category, categories = intern(tag.rpartition("\t")[0] for tag in tags)
        total = int(counts.sum())
        layout = _write_layout(index_files, parts, total)
        if (uses := run.thesaurus / "uses.parquet").exists():
            _write_former_quality(database, uses, index_files, layout["batch_sentences"])
        reader = _global_types(database, tables)  # last, since its query stays open
        kinds = _kinds(batches, part_of, carried, _following(reader))
        write_column(index_files.array("type"), kinds, total, len(counts))
        reader.close()  # or its query would hold on to the database's memory
    kind, type_tag = np.load(index_files.array("type"), "r"), np.load(index_files.array("type-tag"))
    chunks = (category[type_tag[kind[at : at + _CHUNK]]] for at in range(0, total, _CHUNK))
    write_column(index_files.array("category"), chunks, total, len(categories))
    write_array(index_files.array("type-postings"), _small(np.append(0, np.cumsum(counts))))
    write_column(index_files.array("postings"), _postings(kind, counts, resources), total, total)
    facts = {"format": FORMAT, "tags": tags, "categories": categories, **layout}
    write_json(index_files.facts, facts)


def _kinds(
    batches: list[str],
    part_of: Callable[[str], Part],
    carried: Carried | None,
    following: Callable[[int], Ints],
) -> Iterator[Ints]:
    """By batch: its words as types of the whole corpus."""
    old = np.zeros(len(carried.is_left) if carried else 0, np.int32)
    if carried:
        old[carried.is_left] = following(int(carried.is_left.sum()))
    for batch in batches:
        kind = part_of(batch).kind
        is_carried = carried and carried.has(batch)
        yield (old if is_carried else following(int(kind.max(initial=-1)) + 1))[kind]


def _write_types(
    database: Database, run: Run, index_files: IndexFiles, tables: list[Path]
) -> tuple[list[str], Ints]:
    """Number the distinct (lemma, form, tag). Return the tags, and each type's count."""
    words = files([run.thesaurus / "words.parquet"])
    parts = files(tables, ", filename = true, union_by_name = true")
    database.execute(f"""CREATE TEMP VIEW parts AS FROM {parts};
        CREATE TEMP TABLE kinds AS
        SELECT lemma, form, tag, min(word) AS word, sum(count)::BIGINT AS count
        FROM parts GROUP BY ALL""")
    for name in ("lemma", "form", "tag"):
        values = list(database.execute(f"SELECT DISTINCT {name} FROM kinds").fetchnumpy()[name])
        ordered = sorted(values) if name == "tag" else write_lexicon(index_files, name, values)
        ranks = np.arange(len(ordered), dtype=np.int32)
        table = pyarrow.table({name: pyarrow.array(ordered, "string"), f"{name}_id": ranks})
        database.register(f"{name}s", table)
    database.execute(f"""CREATE TEMP TABLE types AS
        SELECT (row_number() OVER (ORDER BY lemma_id, form_id, tag_id) - 1)::INTEGER AS id, k.*,
            lemma_id, form_id, tag_id, coalesce(w.id, folded.id, {NO_WORD}) AS word_id
        FROM kinds AS k JOIN lemmas USING (lemma) JOIN forms USING (form) JOIN tags USING (tag)
        {joined_word(words, "k.word")}""")
    found = database.execute(
        "SELECT lemma_id, form_id, tag_id, word_id, count FROM types ORDER BY id"
    ).fetchnumpy()
    for name in ("lemma", "form", "tag"):
        write_array(
            index_files.array(f"type-{name}"), _small(column := np.asarray(found[f"{name}_id"]))
        )
        if name != "tag":
            write_array(index_files.array(f"{name}-types"), _small(offsets_of(np.bincount(column))))
    write_array(
        index_files.array("types-by-form"), _small(np.argsort(found["form_id"], kind="stable"))
    )
    write_array(index_files.array("type-word"), np.asarray(found["word_id"], np.int32))
    return ordered, np.asarray(found["count"])


def _global_types(database: Database, tables: list[Path]) -> Any:
    """An Arrow reader of the tables' rows, as types of the whole corpus."""
    names = [path.name for path in tables]
    database.register("batches", pyarrow.table({"name": names, "place": np.arange(len(names))}))
    return database.sql("""SELECT id FROM parts JOIN types USING (lemma, form, tag)
        JOIN batches ON name = parse_filename(filename) ORDER BY place, local""").to_arrow_reader()


def _following(reader: Any) -> Callable[[int], Ints]:
    """A function that gives the reader's next so many ids."""
    blocks, ids = iter(reader), np.zeros(0, np.int32)

    def following(size: int) -> Ints:
        nonlocal ids
        while len(ids) < size:
            ids = np.append(ids, next(blocks)["id"].to_numpy())
        taken, ids = ids[:size], ids[size:]
        return taken

    return following


def _write_layout(
    index_files: IndexFiles, parts: Callable[[], Iterator[Part]], total: int
) -> dict[str, Any]:
    """Write the heads, the arcs, the sentences and the documents."""
    sizes, sentences, quality, starts, ids, names, reach = [0], [], [], [], [], set(), 0
    for part in parts():
        sentences.append(part.sentences.astype(np.int64) + sizes[-1])
        quality.append(part.quality)
        starts += (part.pieces.astype(np.int64) + sizes[-1]).tolist()
        ids += part.ids
        names.update(part.arcs)
        sizes.append(sizes[-1] + len(part.head))
        reach = max(reach, int(part.head.max(initial=0)), -int(part.head.min(initial=0)))
    number = {name: at for at, name in enumerate(sorted(names))}

    numbered = lru_cache(1)(lambda arcs: np.array([number[name] for name in arcs], np.int32))
    arcs = (numbered(tuple(part.arcs))[part.arc] for part in parts())
    write_column(index_files.array("arc"), arcs, total, len(number))
    write_column(index_files.array("head"), (part.head for part in parts()), total, -reach - 1)
    write_array(index_files.array("quality"), np.concatenate(quality))
    write_array(index_files.array("sentences"), _small(np.concatenate([*sentences, [total]])))
    document, documents = intern(ids)
    opens = np.flatnonzero(np.diff(document, prepend=-1))  # a stretch is a run of one's pieces
    stretches = np.append(np.array(starts, np.int64)[opens], total)
    write_array(index_files.array("stretches"), stretches)
    write_array(index_files.array("stretch-document"), document[opens])
    words = np.bincount(document[opens], np.diff(stretches)).astype(np.int64)
    write_table(
        index_files.documents,
        pyarrow.table({"id": pyarrow.array(documents, "string"), "words": words}),
    )
    first_sentences = np.cumsum([0, *map(len, sentences)]).tolist()
    return {"arcs": list(number), "batch_words": sizes, "batch_sentences": first_sentences}


def _write_former_quality(
    database: Database, uses: Path, index_files: IndexFiles, firsts: list[int]
) -> None:
    """A run of format 3 or earlier has its sentences' quality in its table of uses."""
    query = f"SELECT batch, sentence, min(quality) AS quality FROM {files([uses])} GROUP BY ALL"
    found, quality = database.execute(query).fetchnumpy(), np.zeros(firsts[-1], np.int8)
    quality[np.array(firsts)[found["batch"]] + found["sentence"]] = found["quality"]
    write_array(index_files.array("quality"), quality)


def _postings(kind: Ints, counts: Ints, resources: Resources) -> Iterable[Ints]:
    """The words' places, by type and then in order. As many types at once as memory allows."""
    ends, low, bits = np.cumsum(counts), 0, len(kind).bit_length()
    most = max(resources.room // _BYTES_TO_SORT, int(counts.max(initial=0)))
    keys = np.empty(min(most, len(kind)), np.int64)
    while low < len(counts):
        high, filled = int(np.searchsorted(ends, ends[low] - counts[low] + most, "right")), 0
        for start in range(0, len(kind), _CHUNK):
            chunk = kind[start : start + _CHUNK].astype(np.int64)
            at = np.flatnonzero((chunk >= low) & (chunk < high))
            keys[filled : filled + len(at)] = chunk[at] << bits | at + start
            filled += len(at)
        keys[:filled].sort()
        for start in range(0, filled, _CHUNK):
            yield keys[start : min(start + _CHUNK, filled)] & (1 << bits) - 1
        low = high


def _small(numbers: Ints) -> Ints:
    return numbers.astype(np.min_scalar_type(int(numbers.max(initial=0))))
