"""The step that finds again what a dropped batch gave, so that it can be taken off the sums."""

from collections.abc import Iterator
from dataclasses import replace

from pyarrow import compute

from lexkin_semantics import findings
from lexkin_semantics.rounds import lemmas
from lexkin_semantics.rounds.extraction import Tables, last_parse, tables_of
from lexkin_semantics.rounds.given_trees import given_forest
from lexkin_semantics.rounds.task import Step, Task
from lexkin_semantics.store.storage import read_table, together, write_json
from lexkin_semantics.store.texts import read_rows, read_source
from lexkin_semantics.store.workspace import REPEATS, Run
from lexkin_shared.arrays.columns import taken
from lexkin_shared.payloads.expected_counts import Posteriors
from lexkin_shared.payloads.forest import Forest
from lexkin_shared.payloads.lemma_corrections import corrected
from lexkin_shared.payloads.submission import Mode


def _retract(task: Task) -> None:
    base, number = (
        task.workspace.run(task.manifest.base),
        task.manifest.change.before.index(task.item),
    )
    again = (
        tables_of(task.manifest, base, number, *parse) for parse in _parses(task, base, number)
    )
    tables = next((tables for tables in again if _is_as_counted(tables, base, task.item)), None)
    with together():
        if tables:
            tables.write(task.run, task.item)
            if task.manifest.carried:
                edition = replace(task.edition, run=base, batches={task.item: number})
                findings.mine(edition, task.item, tables.trees)
        write_json(task.run.retracted(task.item), tables is not None)


def _parses(task: Task, base: Run, number: int) -> Iterator[tuple[Forest, Posteriors]]:
    """The batch with the lemmas that it has if it came with the rounds, and if it came later."""
    workspace, manifest, batch = task.workspace, task.manifest, task.item
    if manifest.finished and manifest.finished.batches[number].mode == Mode.TREES:
        yield given_forest(read_rows(workspace, batch))
    elif workspace.forest(manifest.forest_key, batch).exists():
        forest, posteriors = last_parse(workspace, manifest, base, batch)
        forest = replace(forest, source=read_source(workspace.text(batch)))
        stored, folder = base.lemma_corrections(), task.edition.language.folder
        yield replace(forest, words=corrected(forest.words, stored)), posteriors
        later = lemmas.of_added_batch(forest, posteriors.best, stored, folder)
        yield replace(forest, words=corrected(forest.words, later)), posteriors


def _is_as_counted(tables: Tables, base: Run, batch: str) -> bool:
    """An earlier release may have had other lemmas, or other names for the words."""
    words, stored = tables.trees.words, read_table(base.trees(batch), ["lemma"])["lemma"]
    if taken(words.lemmas, words.lemma) != stored.to_pylist():
        return False
    known = read_table(base.thesaurus / "words.parquet", ["word"])["word"]
    return bool(compute.is_in(tables.words()["word"], known).false_count == 0)


RETRACT = Step(
    "retract",
    "writing trees",
    _retract,
    output=lambda task: task.run.retracted(task.item),
    needs=(REPEATS,),
    items=lambda task: task.manifest.change.dropped,
)
