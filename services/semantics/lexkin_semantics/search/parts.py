"""One batch's part of the index: from its trees."""

from dataclasses import dataclass

import numpy as np
import pyarrow

from lexkin_semantics.store.storage import write_bytes, write_scratch
from lexkin_semantics.store.texts import read_source
from lexkin_semantics.store.tree_files import read_trees, strings
from lexkin_semantics.store.workspace import IndexFiles, Run, Workspace
from lexkin_semantics.words.good_examples import sentence_quality
from lexkin_semantics.words.links import link_names, word_key
from lexkin_shared.arrays.codec import decode, encode
from lexkin_shared.arrays.columns import Ints, grouped, owners, taken
from lexkin_shared.payloads.forest import Trees
from lexkin_shared.payloads.markers import markers_of


@dataclass(frozen=True)
class Part:
    kind: Ints  # by word: a row of the part's table of types
    head: Ints  # an offset from the word, and 0 for the root
    arc: Ints
    arcs: list[str]
    sentences: Ints  # where each starts
    quality: Ints  # by sentence
    pieces: Ints  # where each starts
    ids: list[str]  # each piece's document


def index_batch(workspace: Workspace, run: Run, index_files: IndexFiles, batch: str) -> None:
    """Write the part of a batch whose trees an earlier release stored."""
    trees = read_trees(run.trees(batch), read_source(workspace.text(batch)))
    write_part(index_files, batch, trees, sentence_quality(trees, np.zeros(len(trees.head))))


def write_part(index_files: IndexFiles, batch: str, trees: Trees, quality: Ints) -> None:
    """Write a batch's columns, over its own numbering of the types."""
    words = trees.words
    sizes = [len(table) + 1 for table in (words.forms, words.lemmas, words.tags)]
    codes = np.ravel_multi_index((words.form, words.lemma, words.tag), sizes)
    distinct, _, kind = grouped(codes)
    form, lemma, tag = np.unravel_index(distinct, sizes)
    parts = [name.partition("\t")[0] for name in words.tags]
    keys = list(map(word_key, taken(words.lemmas, lemma), taken(parts, tag)))
    types = {
        "local": np.arange(len(distinct), dtype=np.int32),
        "form": strings(form, words.forms),
        "lemma": strings(lemma, words.lemmas),
        "tag": strings(tag, words.tags),
        "word": pyarrow.array(keys, "string"),
        "count": np.bincount(kind).astype(np.int32),
    }
    write_scratch(index_files.types_of(batch), pyarrow.table(types))

    number = np.arange(len(kind)) - trees.sentences[owners(trees.sentences)] + 1
    head = np.where(trees.head > 0, trees.head - number, 0).astype(np.int32)
    piece = trees.source.piece_at(words.start)
    starts = np.flatnonzero(np.diff(piece, prepend=-1))
    ids = [trees.source.ids[at] for at in piece[starts].tolist()]
    part = Part(
        kind.astype(np.int32), head, *_arcs(trees, head), trees.sentences[:-1], quality, starts, ids
    )
    write_bytes(
        index_files.columns_of(batch), encode(part)
    )  # last, since it marks the batch as done


def read_part(index_files: IndexFiles, batch: str) -> Part:
    return decode(index_files.columns_of(batch).read_bytes(), Part)


def _arcs(trees: Trees, head: Ints) -> tuple[Ints, list[str]]:
    """Each word's relation and its link in the thesaurus, with a tab between them."""
    marker, markers = markers_of(trees, head)
    link, links = link_names(trees.relation, trees.relations, marker, markers)
    codes = trees.relation.astype(np.int64) * len(links) + link
    distinct, _, arc = grouped(codes)
    pairs = (divmod(code, len(links)) for code in distinct.tolist())
    return arc.astype(np.int32), [f"{trees.relations[a]}\t{links[b]}" for a, b in pairs]
