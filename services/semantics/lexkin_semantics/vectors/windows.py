"""How often two words stand near each other, counted from the index's posting lists."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from lexkin_semantics.store.echoes import ECHO
from lexkin_semantics.store.space import NEAR, context_code
from lexkin_semantics.store.workspace import IndexFiles
from lexkin_semantics.vectors.matrices import Counts
from lexkin_shared.arrays.columns import Flags, Floats, Ints, offsets_of
from lexkin_shared.arrays.kernels import kernel

SKIPPED, UNCOUNTED = -2, -1  # a word that takes no place in a window; one that only takes a place
_CELLS = 1 << 21  # that are counted between two looks at the limit
_PLACES = 256  # for each of which the first one's document is noted
_STRETCH = 32  # columns; a rare word's row is empty in most stretches


class Text(NamedTuple):
    """A corpus as a column of types, with each type's places."""

    kind: Ints  # by place
    word: Ints  # by type: its row in the counts, SKIPPED or UNCOUNTED
    postings: Ints
    kind_postings: Ints  # offsets
    documents: Ints  # offsets into the places. Repeated text stands apart like a document.
    is_echo: Flags  # by document

    @classmethod
    def of(cls, index: IndexFiles, content_words: int, size: int) -> "Text":
        """The corpus's content words, of which the first `size` are counted."""
        word = index.open("type-word")
        word = np.where((word < 0) | (word >= content_words), SKIPPED, word)
        word[word >= size] = UNCOUNTED
        postings = index.open("postings"), index.open("type-postings").astype(np.int64)
        changes = np.flatnonzero(np.diff(index.open("quality") == ECHO, prepend=False))
        turns = index.open("sentences")[changes].astype(np.int64)  # into an echo, and out of it
        documents = np.union1d(index.open("stretches").astype(np.int64), turns)
        is_echo = turns.searchsorted(documents[:-1], "right") % 2 == 1
        return cls(index.open("type"), word, *postings, documents, is_echo)


def window_counts(
    text: Text, size: int, reach: int, most: int, only: Flags | None = None
) -> Counts:
    """How often two words are within `reach` of each other; the nearer, the more they count.

    If there are more than `most` cells, the smallest are left out. The rows of all but the `only`
    words are empty.
    """
    rows = (
        text.word if only is None else np.where(np.append(only, [0, 0])[text.word], text.word, -1)
    )
    kinds = np.argsort(rows, kind="stable")
    word_kinds = np.searchsorted(rows[kinds], np.arange(size + 1))
    first_documents = text.documents.searchsorted(np.arange(0, len(text.kind), _PLACES), "right")
    none = np.zeros(0, np.int32)
    parts: list[tuple[Ints, Ints, Floats]] = [(none, none, np.zeros(0, np.float32))]
    row, floor = 0, 0.0
    while row < size:
        part, row = _rows(
            *text, first_documents, kinds, word_kinds, row, reach, floor, _CELLS + size
        )
        parts.append(part)
        if (surplus := sum(len(sums) for _, _, sums in parts) - most) > 0:
            every = np.concatenate([sums for _, _, sums in parts])
            floor = float(np.partition(every, surplus - 1)[surplus - 1])
            parts = [(r[n > floor], c[n > floor], n[n > floor]) for r, c, n in parts]
    rows, columns, sums = map(np.concatenate, zip(*parts, strict=True))
    layout = (sums / np.float32(reach), columns, offsets_of(np.bincount(rows, minlength=size)))
    return Counts(
        sparse.csr_array(layout, (size, size)), context_code(np.full(size, NEAR), np.arange(size))
    )


@kernel
def _rows(
    kind: Ints,
    word: Ints,
    postings: Ints,
    kind_postings: Ints,
    documents: Ints,
    is_echo: Flags,
    first_documents: Ints,
    kinds: Ints,
    word_kinds: Ints,
    row: int,
    reach: int,
    floor: float,
    room: int,
) -> tuple[tuple[Ints, Ints, Floats], int]:
    """The cells over `floor` as (rows, columns, sums), from `row` on, and the next row to count."""
    size, filled = len(word_kinds) - 1, 0
    rows, columns = np.empty(room, np.int32), np.empty(room, np.int32)
    sums, totals = np.empty(room, np.float32), np.zeros(size - SKIPPED, np.int64)
    is_touched = np.zeros(size // _STRETCH + 2, np.bool_)
    while row < size and filled + size <= room:
        for at in range(word_kinds[row], word_kinds[row + 1]):
            for posting in range(kind_postings[kinds[at]], kind_postings[kinds[at] + 1]):
                place = np.int64(postings[posting])
                document = first_documents[place // _PLACES]
                while documents[document] <= place:
                    document += 1
                if is_echo[document - 1]:
                    continue
                for step in (-1, 1):
                    end = documents[document] if step > 0 else documents[document - 1] - 1
                    weight, other = reach, place + step
                    while weight and other != end:
                        near = word[kind[other]]  # if negative, it counts into a spare cell
                        totals[near] += weight
                        is_touched[near // _STRETCH] = True
                        weight -= near != SKIPPED
                        other += step
        totals[row] = 0
        for stretch in range(len(is_touched)):
            stop = min((stretch + 1) * _STRETCH, size) if is_touched[stretch] else 0
            for column in range(stretch * _STRETCH, stop):
                if totals[column] > floor:
                    rows[filled], columns[filled], sums[filled] = row, column, totals[column]
                    filled += 1
                totals[column] = 0
            is_touched[stretch] = False
        row += 1
    return (rows[:filled].copy(), columns[:filled].copy(), sums[:filled].copy()), row
