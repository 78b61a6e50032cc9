"""A workspace of format 1 or 2 has no index. It has a table of every word's uses."""

from functools import cached_property

import numpy as np
import pyarrow

from lexkin_semantics.store.entries import Entries
from lexkin_semantics.store.ids import WordId
from lexkin_semantics.store.sorted_table import Columns, SortedTable
from lexkin_semantics.store.space import context_code
from lexkin_semantics.store.uses import Surroundings, Uses
from lexkin_semantics.store.words import Words
from lexkin_semantics.store.workspace import IndexFiles, Run, Workspace
from lexkin_shared.errors import WorkspaceError


def open_uses(workspace: Workspace, run: Run, words: Words, entries: Entries) -> Uses:
    if run.index.facts.exists():
        return Uses(run.index, words, entries)
    return UnindexedUses(workspace, run, words, entries)


class UnindexedUses(Uses):
    def __init__(self, workspace: Workspace, run: Run, words: Words, entries: Entries) -> None:
        super().__init__(run.index, words, entries)
        self._workspace, self._path = workspace, run.thesaurus / "uses.parquet"

    @property
    def index(self) -> IndexFiles:
        raise WorkspaceError(
            f"{self._workspace.folder} has no search index yet; `lexkin upgrade` builds it"
        )

    def are_indexed(self, *words: WordId) -> bool:
        return False

    def table(self, *words: WordId) -> SortedTable:
        return super().table() if any(map(self._words.is_term, words)) else self._of_words

    @cached_property
    def _of_words(self) -> SortedTable:
        return SortedTable(self._path)

    def around(self, word: WordId, places: Columns) -> Surroundings:
        import duckdb

        from lexkin_semantics.store.database import files

        names = ("batch", "sentence", "word_at", "word_length")
        asked = pyarrow.table({name: places[name] for name in names})
        with duckdb.connect() as database:
            database.register("asked", asked.append_column("n", [np.arange(len(asked))]))
            others = database.execute(
                f"""SELECT n, word, relation, head >= 0 AND head_at - asked.word_at
                    BETWEEN 0 AND asked.word_length - 1 AS is_dependent
                FROM {files([self._path])} AS uses JOIN asked USING (batch, sentence)
                WHERE word <> $1
                    AND uses.word_at - asked.word_at NOT BETWEEN 0 AND asked.word_length - 1
                ORDER BY ALL""",
                [word],
            ).fetchnumpy()
        rows, words, relation, below = (np.asarray(column) for column in others.values())
        return (rows[below], context_code(relation[below], words[below])), (rows, words)
