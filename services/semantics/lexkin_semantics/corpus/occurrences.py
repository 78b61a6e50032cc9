"""Where a word or a term stands and what it is linked to, in the corpus or in a part of it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.search.engine import CHUNK
from lexkin_semantics.search.subcorpus import Subcorpus
from lexkin_semantics.store.ids import WordId
from lexkin_semantics.store.sorted_table import Columns
from lexkin_semantics.store.space import context_code
from lexkin_semantics.words.links import INVERSE, SYMMETRIC
from lexkin_shared.arrays.columns import Flags, Ints, distinct

BATCHES = 64  # whose occurrences are held at once
UNLINKED = -1


class LinkedPlaces(NamedTuple):
    place: Ints
    relation: Ints  # as a sketch has it
    other: Ints  # the collocate's place


def places(corpus: Corpus, word: WordId, part: Subcorpus | None = None) -> Iterator[Ints]:
    """A word's places in the index, some batches at a time."""
    index = corpus.index
    bounds = np.append(index.batch_words[:-1:BATCHES], index.size)
    for found in index.places_between(np.flatnonzero(index.type_word == word), bounds):
        yield found if part is None else found[part.documents[index.document_at(found)]]


def words_at(corpus: Corpus, rows: Ints | slice) -> Ints:
    return corpus.index.type_word[corpus.index.type[rows]]


def links_of(corpus: Corpus, asked_for: Ints) -> LinkedPlaces:
    """The links of the words at these places: to their heads, and then to their dependents."""
    index = corpus.index
    found = _links(corpus, index.whole_sentences(distinct(index.sentence_at(asked_for))))
    kept = asked_for.take(np.searchsorted(asked_for, found.place), mode="clip") == found.place
    return LinkedPlaces(*(column[kept] for column in found))


def _links(corpus: Corpus, rows: Ints) -> LinkedPlaces:
    index, ids = corpus.index, {name: at for at, name in enumerate(corpus.links.relations)}
    down = np.array([ids.get(name, UNLINKED) for name in index.links], np.int32)[index.arc[rows]]
    kept = (down != UNLINKED) & (index.head[rows] != 0)
    rows, down = rows[kept], down[kept]
    heads = rows + index.head[rows]
    return LinkedPlaces(
        np.append(rows, heads), np.append(upward(corpus)[down], down), np.append(heads, rows)
    )


def upward(corpus: Corpus) -> Ints:
    """By relation: the same one, seen from the dependent."""
    ids = {name: at for at, name in enumerate(corpus.links.relations)}
    return np.array(
        [ids.get(n if n == SYMMETRIC else INVERSE + n, UNLINKED) for n in ids], np.int32
    )


def is_in(corpus: Corpus, uses: Columns, part: Subcorpus) -> Flags:
    """Which rows of a table of uses lie in the subcorpus."""
    return part.documents[corpus.index.document_at(sentence_starts(corpus, uses))]


def sentence_starts(corpus: Corpus, uses: Columns) -> Ints:
    index = corpus.index
    sentences = index.batch_sentences[uses["batch"]] + uses["sentence"]
    return np.asarray(index.sentences[sentences], np.int64)


def contexts(corpus: Corpus, number: WordId, part: Subcorpus) -> tuple[int, Ints, Ints]:
    """A word's or a term's count in a subcorpus, and its contexts there with their counts."""
    if corpus.words.is_term(number):
        table = corpus.uses.table(number)
        uses, below = table.rows(number), table.matching({"head": [number]})
        inside = is_in(corpus, uses, part)
        above, under = inside & (uses["head"] >= 0), is_in(corpus, below, part)
        codes = np.append(
            context_code(upward(corpus)[uses["relation"][above]], uses["head"][above]),
            context_code(below["relation"][under], below["word"][under]),
        )
        return int(inside.sum()), *np.unique(codes, return_counts=True)
    total, parts = 0, []
    for found in places(corpus, number, part):
        total, links = total + len(found), links_of(corpus, found)
        codes = context_code(links.relation, words_at(corpus, links.other))
        parts.append(np.unique(codes, return_counts=True))
    codes, row = np.unique(np.concatenate([codes for codes, _ in parts]), return_inverse=True)
    return total, codes, np.bincount(row, np.concatenate([n for _, n in parts])).astype(np.int64)


def context_totals(corpus: Corpus, codes: Ints, part: Subcorpus) -> tuple[Ints, Ints]:
    """How often any word of the subcorpus has each of these contexts, and each relation."""
    counts, by_relation = (
        np.zeros(len(codes), np.int64),
        np.zeros(len(corpus.links.relations), np.int64),
    )
    for rows in scanned(corpus, part):
        links = _links(corpus, rows)
        found = context_code(links.relation, words_at(corpus, links.other))
        at = np.searchsorted(codes, found)
        counts += np.bincount(at[np.append(codes, -1)[at] == found], minlength=len(codes))
        by_relation += np.bincount(links.relation, minlength=len(by_relation))
    return counts, by_relation


def scanned(corpus: Corpus, part: Subcorpus) -> Iterator[Ints]:
    """The places of all the subcorpus's words, a stretch at a time."""
    index = corpus.index
    for start in range(0, index.size, CHUNK):
        yield (
            np.flatnonzero(
                index.in_documents(part.documents, start, min(start + CHUNK, index.size))
            )
            + start
        )


def counts_by_group(corpus: Corpus, group: Ints, column: Ints) -> Ints:
    """(groups, columns): counts of words and terms. `group` is by document, `column` by id.

    A document or an id with -1 is left out.
    """
    index, shape = corpus.index, (int(group.max()) + 1, int(column.max(initial=-1)) + 1)
    counts, by_type = np.zeros(shape[0] * shape[1], np.int64), column[index.type_word]

    def add(groups: Ints, columns: Ints) -> None:
        kept = (groups >= 0) & (columns >= 0)
        np.add.at(counts, groups[kept].astype(np.int64) * shape[1] + columns[kept], 1)

    for start in range(0, index.size, CHUNK):
        stop = min(start + CHUNK, index.size)
        if (groups := index.in_documents(group, start, stop)).max() >= 0:
            add(groups, by_type[index.type[start:stop]])
    if (column[corpus.words.first_term :] >= 0).any():
        for uses in corpus.entries.table("uses").starting(
            corpus.words.first_term, ["batch", "sentence"]
        ):
            add(group[index.document_at(sentence_starts(corpus, uses))], column[uses["word"]])
    return counts.reshape(shape)


def frequencies(corpus: Corpus, part: Subcorpus) -> Ints:
    """By the id of a word or a term: its count in the subcorpus."""
    every = np.arange(len(corpus.words.frequencies), dtype=np.int32)
    if not part.words:
        return np.zeros_like(every)
    return np.asarray(counts_by_group(corpus, part.documents.astype(np.int8) - 1, every)[0])
