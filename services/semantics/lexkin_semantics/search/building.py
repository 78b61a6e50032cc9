"""Build a run's index: first each batch alone, on any worker, and then the whole from those."""

import io
import json
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pyarrow

from lexkin_semantics.search.index import FORMAT, NO_WORD
from lexkin_semantics.search.lexicon import write_lexicon
from lexkin_semantics.store.database import Database, Resources, connect, files
from lexkin_semantics.store.storage import (
    write_array,
    write_bytes,
    write_column,
    write_json,
    write_table,
)
from lexkin_semantics.store.texts import read_source
from lexkin_semantics.store.tree_files import read_trees, strings
from lexkin_semantics.store.workspace import IndexFiles, Run, Workspace
from lexkin_semantics.thesaurus.links import joined_word, link_names, word_key
from lexkin_shared.arrays.columns import Ints, intern, offsets_of, owners
from lexkin_shared.payloads.forest import Trees
from lexkin_shared.payloads.markers import markers_of

_CHUNK = 1 << 22  # words
_BYTES_TO_SORT = 32  # for each word whose postings are being sorted


def index_batch(workspace: Workspace, run: Run, batch: str) -> None:
    """Write a batch's columns, over its own numbering of the types."""
    trees = read_trees(run.trees(batch), read_source(workspace.text(batch)))
    words, own = trees.words, run.index
    sizes = [len(table) + 1 for table in (words.forms, words.lemmas, words.tags)]
    codes = np.ravel_multi_index((words.form, words.lemma, words.tag), sizes)
    distinct, kind = np.unique(codes, return_inverse=True)
    form, lemma, tag = np.unravel_index(distinct, sizes)
    parts = [name.partition("\t")[0] for name in words.tags]
    pairs = zip(lemma.tolist(), tag.tolist(), strict=True)
    types = {
        "local": np.arange(len(distinct), dtype=np.int32),
        "form": strings(form, words.forms),
        "lemma": strings(lemma, words.lemmas),
        "tag": strings(tag, words.tags),
        "word": pyarrow.array([word_key(words.lemmas[a], parts[b]) for a, b in pairs], "string"),
        "count": np.bincount(kind).astype(np.int32),
    }
    write_table(own.types_of(batch), pyarrow.table(types))

    number = np.arange(len(kind)) - trees.sentences[owners(trees.sentences)] + 1
    head = np.where(trees.head > 0, trees.head - number, 0)
    arc, arcs = _arcs(trees, head)
    piece = trees.source.piece_at(words.start)
    starts = np.flatnonzero(np.diff(piece, prepend=-1))
    ids = [trees.source.ids[at] for at in piece[starts].tolist()]
    stored = io.BytesIO()
    np.savez(
        stored,
        kind=kind.astype(np.int32),
        head=head.astype(np.int32),
        arc=arc,
        sentences=trees.sentences[:-1],
        pieces=starts,
        names=np.frombuffer(json.dumps([arcs, ids]).encode(), np.uint8),
    )
    write_bytes(own.columns_of(batch), stored.getvalue())  # last, since it marks the batch as done


def _arcs(trees: Trees, head: Ints) -> tuple[Ints, list[str]]:
    """Each word's relation and its link in the thesaurus, with a tab between them."""
    marker, markers = markers_of(trees, head)
    link, links = link_names(trees.relation, trees.relations, marker, markers)
    codes = trees.relation.astype(np.int64) * len(links) + link
    distinct, arc = np.unique(codes, return_inverse=True)
    pairs = (divmod(code, len(links)) for code in distinct.tolist())
    return arc.astype(np.int32), [f"{trees.relations[a]}\t{links[b]}" for a, b in pairs]


def merge(run: Run, batches: list[str], resources: Resources) -> None:
    """Write the index from its batches' parts. It needs the thesaurus's words and examples."""
    own = run.index
    with connect(resources, own.parts) as database:
        tags, counts = _write_types(database, run, batches)
        category, categories = intern(tag.rpartition("\t")[0] for tag in tags)
        total = int(counts.sum())
        kinds = _global_types(database, own, batches)
        write_column(own.array("type"), kinds, total, len(counts))
        layout = _write_layout(own, batches, total)
        _write_quality(database, run, layout["batch_sentences"])
    kind, type_tag = np.load(own.array("type"), "r"), np.load(own.array("type-tag"))
    chunks = (category[type_tag[kind[at : at + _CHUNK]]] for at in range(0, total, _CHUNK))
    write_column(own.array("category"), chunks, total, len(categories))
    write_array(own.array("type-postings"), _small(np.append(0, np.cumsum(counts))))
    write_column(own.array("postings"), _postings(kind, counts, resources), total, total)
    facts = {"format": FORMAT, "tags": tags, "categories": categories, **layout}
    write_json(own.facts, facts)


def _write_types(database: Database, run: Run, batches: list[str]) -> tuple[list[str], Ints]:
    """Number the distinct (lemma, form, tag). Return the tags, and each type's count."""
    own, words = run.index, files([run.thesaurus / "words.parquet"])
    parts = files(map(own.types_of, batches), ", filename = true")
    database.execute(f"""CREATE TEMP VIEW parts AS FROM {parts};
        CREATE TEMP TABLE kinds AS
        SELECT lemma, form, tag, min(word) AS word, sum(count)::BIGINT AS count
        FROM parts GROUP BY ALL""")
    for name in ("lemma", "form", "tag"):
        distinct = database.execute(f"SELECT DISTINCT {name} FROM kinds").fetchall()
        values = [value for (value,) in distinct]
        ordered = sorted(values) if name == "tag" else write_lexicon(own, name, values)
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
        write_array(own.array(f"type-{name}"), _small(column := np.asarray(found[f"{name}_id"])))
        if name != "tag":
            write_array(own.array(f"{name}-types"), _small(offsets_of(np.bincount(column))))
    write_array(own.array("types-by-form"), _small(np.argsort(found["form_id"], kind="stable")))
    write_array(own.array("type-word"), np.asarray(found["word_id"], np.int32))
    return ordered, np.asarray(found["count"])


def _global_types(database: Database, own: IndexFiles, batches: list[str]) -> Iterator[Ints]:
    """Each batch's words as types of the whole corpus."""
    names = [own.types_of(batch).name for batch in batches]
    database.register("batches", pyarrow.table({"name": names, "place": np.arange(len(names))}))
    stream = database.execute("""SELECT id FROM parts JOIN types USING (lemma, form, tag)
        JOIN batches ON name = parse_filename(filename) ORDER BY place, local""")
    reader: Any = stream.to_arrow_reader()
    blocks, ids = iter(reader), np.zeros(0, np.int32)
    for part in _parts(own, batches):
        kind = part["kind"]
        size = int(kind.max(initial=-1)) + 1
        while len(ids) < size:
            ids = np.append(ids, next(blocks)["id"].to_numpy())
        yield ids[kind]
        ids = ids[size:]


def _parts(own: IndexFiles, batches: list[str]) -> Iterator[Any]:
    for batch in batches:
        with np.load(own.columns_of(batch)) as part:
            yield part


def _write_layout(own: IndexFiles, batches: list[str], total: int) -> dict[str, Any]:
    """Write the heads, the arcs, the sentences and the documents."""
    sizes, sentences, starts, ids, names, reach = [0], [], [], [], set(), 0
    for part in _parts(own, batches):
        head, (arcs, pieces) = part["head"], json.loads(part["names"].tobytes())
        sentences.append(part["sentences"].astype(np.int64) + sizes[-1])
        starts += (part["pieces"].astype(np.int64) + sizes[-1]).tolist()
        ids += pieces
        names.update(arcs)
        sizes.append(sizes[-1] + len(head))
        reach = max(reach, int(np.abs(head).max(initial=0)))
    number = {name: at for at, name in enumerate(sorted(names))}

    def renumbered(part: Any) -> Ints:
        arcs = json.loads(part["names"].tobytes())[0]
        return np.asarray(np.array([number[name] for name in arcs], np.int32)[part["arc"]])

    write_column(own.array("arc"), map(renumbered, _parts(own, batches)), total, len(number))
    write_column(own.array("head"), (p["head"] for p in _parts(own, batches)), total, -reach - 1)
    write_array(own.array("sentences"), _small(np.concatenate([*sentences, [total]])))
    document, documents = intern(ids)
    opens = np.flatnonzero(np.diff(document, prepend=-1))  # a stretch is a run of one's pieces
    stretches = np.append(np.array(starts, np.int64)[opens], total)
    write_array(own.array("stretches"), stretches)
    write_array(own.array("stretch-document"), document[opens])
    words = np.bincount(document[opens], np.diff(stretches)).astype(np.int64)
    write_table(
        own.documents, pyarrow.table({"id": pyarrow.array(documents, "string"), "words": words})
    )
    first_sentences = np.cumsum([0, *map(len, sentences)]).tolist()
    return {"arcs": list(number), "batch_words": sizes, "batch_sentences": first_sentences}


def _write_quality(database: Database, run: Run, firsts: list[int]) -> None:
    uses, quality = files([run.thesaurus / "uses.parquet"]), np.zeros(firsts[-1], np.int8)
    query = f"SELECT batch, sentence, min(quality) AS quality FROM {uses} GROUP BY ALL"
    found = database.execute(query).fetchnumpy()
    quality[np.array(firsts)[found["batch"]] + found["sentence"]] = found["quality"]
    write_array(run.index.array("quality"), quality)


def _postings(kind: Ints, counts: Ints, resources: Resources) -> Iterable[Ints]:
    """The words' places, by type and then in order. As many types at once as memory allows."""
    ends, low, bits = np.cumsum(counts), 0, len(kind).bit_length()
    while low < len(counts):
        limit = ends[low] - counts[low] + resources.room // _BYTES_TO_SORT
        high = max(int(np.searchsorted(ends, limit, "right")), low + 1)
        keys = []
        for start in range(0, len(kind), _CHUNK):
            chunk = kind[start : start + _CHUNK].astype(np.int64)
            at = np.flatnonzero((chunk >= low) & (chunk < high))
            keys.append(chunk[at] << bits | at + start)
        joined = np.concatenate(keys)
        joined.sort()
        joined &= (1 << bits) - 1
        yield joined
        low = high


def _small(numbers: Ints) -> Ints:
    return numbers.astype(np.min_scalar_type(int(numbers.max(initial=0))))
