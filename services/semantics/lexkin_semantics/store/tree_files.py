"""A batch's trees as a Parquet file with one row a word, and back."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow

from lexkin_semantics.store.storage import read_table, write_table
from lexkin_shared.arrays.columns import (
    Ints,
    intern,
    offsets_of,
    owners,
    reinterned,
)
from lexkin_shared.payloads.chart import Texts
from lexkin_shared.payloads.forest import Trees, Words

_TAG_COLUMNS = ("upos", "xpos", "feats")


def strings(ids: Ints, table: list[str]) -> Any:
    """An Arrow column of `table[id]`. The table may hold a string twice."""
    return pyarrow.array(table, pyarrow.string()).take(pyarrow.array(ids))


def repeated(ids: Ints, table: list[str]) -> Any:
    """`strings` for a column with few distinct ones, which Parquet then need not look up again."""
    numbers, distinct = reinterned(ids, table)
    return pyarrow.DictionaryArray.from_arrays(numbers, pyarrow.array(distinct, pyarrow.string()))


def write_trees(path: Path, trees: Trees) -> None:
    words, source, sentence = trees.words, trees.source, owners(trees.sentences)
    piece = source.piece_at(words.start).astype(np.int32)
    shift = source.shifts[piece]
    tags = [tag.split("\t") for tag in words.tags]
    columns = {
        "document": repeated(piece, source.ids),
        "piece": piece,
        "sentence": sentence,
        "id": np.arange(len(sentence), dtype=np.int32) - trees.sentences[sentence] + 1,
        "form": repeated(words.form, words.forms),
        "lemma": repeated(words.lemma, words.lemmas),
        **{
            name: repeated(words.tag, [tag[i] for tag in tags])
            for i, name in enumerate(_TAG_COLUMNS)
        },
        "correct_form": pyarrow.array(words.correct_forms(), pyarrow.string()),
        "head": trees.head.astype(np.int32),
        "relation": repeated(trees.relation, trees.relations),
        "start": words.start + shift,
        "end": words.end + shift,
        "part": words.part.astype(np.uint8),
        "gap": words.gap.astype(np.uint8),
    }
    offsets = dict.fromkeys(("sentence", "start", "end"), "DELTA_BINARY_PACKED")
    others = [name for name in columns if name not in offsets]
    write_table(path, pyarrow.table(columns), use_dictionary=others, column_encoding=offsets)


@dataclass(frozen=True)
class TreeColumns:
    """Columns of a batch's trees, as arrays."""

    table: Any

    def numbers(self, name: str) -> Ints:
        return np.array(self.table[name].to_numpy())

    def coded(self, name: str) -> tuple[Ints, list[str]]:
        """A column of strings as ids, and the strings that they stand for."""
        column = self.table[name].combine_chunks().dictionary_encode()
        return column.indices.to_numpy(), column.dictionary.to_pylist()


def read_columns(path: Path, names: list[str], coded: list[str] | None = None) -> TreeColumns:
    """The `coded` columns stay ids with a table of strings, which is quicker to read."""
    return TreeColumns(read_table(path, names, read_dictionary=coded))


def read_trees(path: Path, source: Texts, sentence: int | None = None) -> Trees:
    """All the batch's trees, or one sentence's."""
    table = read_table(path)
    if sentence is not None:
        start, stop = np.searchsorted(table["sentence"].to_numpy(), [sentence, sentence + 1])
        table = table.slice(start, stop - start)
    numbers, coded = TreeColumns(table).numbers, TreeColumns(table).coded
    shift = source.shifts[numbers("piece")]
    (form, forms), (lemma, lemmas), (relation, relations) = map(
        coded, ("form", "lemma", "relation")
    )
    parts = [coded(name) for name in _TAG_COLUMNS]
    codes = np.ravel_multi_index([ids for ids, _ in parts], [len(t) + 1 for _, t in parts])
    _, examples, tag = np.unique(codes, return_index=True, return_inverse=True)
    tags = ["	".join(names[ids[row]] for ids, names in parts) for row in examples.tolist()]
    place = (numbers("start") - shift, numbers("end") - shift, numbers("part"), numbers("gap"))
    words = Words(*place, form, lemma, tag, forms, lemmas, tags)
    if "correct_form" in table.column_names:
        meant, written = coded("correct_form")
        renumbered, corrections = intern(["", *written])
        words = replace(words, correction=renumbered[meant + 1], corrections=corrections)
    sentences = offsets_of(np.unique(numbers("sentence"), return_counts=True)[1])
    return Trees(source, words, sentences, numbers("head"), relation, relations)
