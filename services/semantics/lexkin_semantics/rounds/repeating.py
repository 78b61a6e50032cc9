"""The steps that find the repeated text, before the trees are counted."""

from lexkin_semantics.repeats.finding import write_echoes
from lexkin_semantics.repeats.passages import passages_of
from lexkin_semantics.rounds.actions import unsummed_batches
from lexkin_semantics.rounds.task import Step, Task
from lexkin_semantics.store.database import connect
from lexkin_semantics.store.storage import write_json, write_table
from lexkin_semantics.store.texts import read_source
from lexkin_semantics.store.workspace import REPEATS

PHASE = "finding repeats"


def _batches(task: Task) -> list[str]:
    """No batches if there is nothing to compare, or an earlier release has counted the trees."""
    manifest = task.manifest
    is_counted = any(task.run.trees(batch).exists() for batch in unsummed_batches(task))
    if is_counted or sum(batch.documents for batch in manifest.batches) < 2:
        return []
    return list(manifest.numbers)


def _write_passages(task: Task) -> None:
    table = passages_of(read_source(task.workspace.text(task.item)))
    encodings = {"start": "DELTA_BINARY_PACKED"}
    path = task.run.passages(task.item)
    write_table(path, table, use_dictionary=["document"], column_encoding=encodings)


def _find_repeats(task: Task) -> None:
    run, manifest = task.run, task.manifest
    with connect(task.resources, run.folder) as database:
        kept = manifest.kept if manifest.is_summed and manifest.change.only_appends else 0
        facts = write_echoes(database, task.workspace, run, manifest.numbers, kept)
    write_json(run.built(REPEATS), facts)


REPEATING = (
    Step(
        "passages",
        PHASE,
        _write_passages,
        output=lambda task: task.run.passages(task.item),
        needs=("plan",),
        items=_batches,
    ),
    Step(
        REPEATS,
        PHASE,
        _find_repeats,
        output=lambda task: task.run.built(REPEATS),
        needs=("passages",),
        items=lambda task: [REPEATS] if _batches(task) else [],
    ),
)
