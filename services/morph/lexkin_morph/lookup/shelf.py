"""The analyses of the forms that earlier charts had, in flat columns.

Most of a batch's forms are not new, and columns are much quicker to gather than objects.
"""

import threading
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

import numpy as np

from lexkin_shared.arrays.columns import (
    Flags,
    Floats,
    Ints,
    offsets_of,
    reinterned,
    rows_of,
    taken,
)
from lexkin_shared.payloads.chart import Analyses

MAX_FORMS = 300_000  # past these, the shelf starts again

Key = str | tuple[str]  # a form; alone in a tuple where it is read as an acronym


class Columns(NamedTuple):
    """Those of `Analyses`, with sizes in place of offsets."""

    splits: Ints  # by form
    words: Ints  # by split
    split_weight: Floats
    analyses: Ints  # by word
    word_listed: Flags
    lemma: Ints  # by analysis
    tag: Ints
    weight: Floats
    is_known: Flags  # its word has this lemma without a guess


class Found(NamedTuple):
    columns: Columns
    word_form: list[str]
    lemmas: list[str]

    def analyses(self, forms: Ints, tags: list[str]) -> Analyses:
        """The analyses of the forms in these rows."""
        columns = self.columns
        split = rows_of(offsets_of(columns.splits), forms)[0]
        word = rows_of(offsets_of(columns.words), split)[0]
        row = rows_of(offsets_of(columns.analyses), word)[0]
        lemma, lemmas = reinterned(columns.lemma[row], self.lemmas)
        is_guessed = np.bincount(lemma[columns.is_known[row]], minlength=len(lemmas)) == 0
        return Analyses(
            form_splits=offsets_of(columns.splits[forms]),
            split_weight=columns.split_weight[split],
            split_words=offsets_of(columns.words[split]),
            word_form=taken(self.word_form, word),
            word_listed=columns.word_listed[word],
            word_analyses=offsets_of(columns.analyses[word]),
            lemma=lemma,
            tag=columns.tag[row],
            weight=columns.weight[row],
            lemmas=lemmas,
            tags=tags,
            guessed_lemmas=taken(lemmas, np.flatnonzero(is_guessed)),
        )


class Shelf:
    def __init__(self, look_up: Callable[[list[Key]], Found], tags: list[str]) -> None:
        self._look_up, self._tags, self._lock = look_up, tags, threading.Lock()
        self._rows: dict[Key, int] = {}
        self._found = look_up([])

    def analyses(self, keys: list[Key]) -> Analyses:
        with self._lock:
            if len(self._rows) > MAX_FORMS:
                self._rows, self._found = {}, self._look_up([])
            if new := [*dict.fromkeys(key for key in keys if key not in self._rows)]:
                self._add(new, self._look_up(new))
            rows = np.fromiter(map(self._rows.__getitem__, keys), np.int32, len(keys))
            return self._found.analyses(rows, self._tags)

    def _add(self, keys: list[Key], found: Found) -> None:
        old = self._found
        added = found.columns._replace(lemma=found.columns.lemma + np.int32(len(old.lemmas)))
        columns = Columns._make(map(np.concatenate, zip(old.columns, added, strict=True)))
        old.word_form.extend(found.word_form)
        old.lemmas.extend(found.lemmas)
        self._found = old._replace(columns=columns)
        self._rows.update(zip(keys, count(len(self._rows))))
