"""Every step of a corpus's job, with its needs and its outputs. The driver and the workers read it.

A step stands after those that it needs. Of the parts that are ready, the earlier start first, so
the longest chain leads.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from lexkin_semantics import findings
from lexkin_semantics.concepts.topics import write_topics
from lexkin_semantics.definitions.table import write_definitions
from lexkin_semantics.relations.textual import write_proposals
from lexkin_semantics.relations.weighing import write_relations
from lexkin_semantics.rounds import actions, intake, lemmas, summing
from lexkin_semantics.rounds.aligning import ALIGN
from lexkin_semantics.rounds.extraction import take_census
from lexkin_semantics.rounds.repeating import REPEATING
from lexkin_semantics.rounds.retraction import RETRACT
from lexkin_semantics.rounds.task import PART, Step, Task
from lexkin_semantics.search.parts import index_batch
from lexkin_semantics.store.database import Database, connect
from lexkin_semantics.store.space import ALIKE, RELATED
from lexkin_semantics.store.storage import write_json
from lexkin_semantics.store.workspace import REPEATS
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.index import write_index
from lexkin_semantics.terms.vectors import write_space
from lexkin_semantics.words import tables
from lexkin_shared.arrays.codec import decode
from lexkin_shared.errors import InputError
from lexkin_shared.payloads.submission import Parcel
from lexkin_shared.queues.jobs import Job, Kind

THESAURUS = "thesaurus"  # the last phase


def _of_words(name: str, run: Callable[[Task], None], *needs: str) -> Step:
    """A part of the words' tables and vectors."""
    return Step(
        name,
        THESAURUS,
        run,
        output=lambda task: task.run.built(name),
        needs=needs,
        items=lambda _: [name],
        is_part=True,
    )


def _of_entries(
    name: str, write: Callable[[Database, Edition], dict[str, Any]], *needs: str
) -> Step:
    """A part of an edition. `write` returns what questions need to know of it."""

    def run(task: Task) -> None:
        with connect(task.resources, task.entries.mining) as database:
            facts = write(database, task.edition)
        write_json(task.entries.built(name), facts)

    return Step(
        name,
        THESAURUS,
        run,
        output=lambda task: task.entries.built(name),
        needs=needs,
        items=lambda _: [name],
        is_part=True,
        of_edition=True,
    )


def _lemmas_to_correct(task: Task) -> list[str]:
    """Lemmas are corrected before any tree is written, or not at all."""
    has_trees = any(task.run.trees(batch).exists() for batch in task.manifest.numbers)
    return ["lemmas"] if task.manifest.parsed_batches and not has_trees else []


INTAKE = (
    Step(
        Kind.UPLOAD,
        "storing",
        lambda task: intake.store_parcel(task.workspace, task.item, decode(task.payload, Parcel)),
        of_run=False,
    ),
    Step(Kind.REQUEST, "storing", actions.store_request, needs=(Kind.UPLOAD,), of_run=False),
    PLAN := Step(
        "plan",
        "planning",
        actions.plan,
        output=lambda task: task.workspace.plan(task.item),
        needs=(Kind.REQUEST,),
        of_run=False,
    ),
)
ROUND = (
    PARSE := Step(
        "parse",
        "parsing",
        actions.keep_counts,
        output=lambda task: task.workspace.forest(task.manifest.forest_key, task.item),
        needs=("plan",),
        fetch=actions.fetch_text,
    ),
    # One piece of a batch that keeps failing. Its result is thrown away.
    PROBE := Step("probe", "isolating", lambda _: None, needs=("plan",), of_run=False),
    RESCORE := Step(
        Kind.RESCORE,
        "rescoring",
        actions.keep_counts,
        output=lambda task: task.run.posteriors(task.manifest.stored_round(task.round), task.item),
        needs=("parse",),
        fetch=actions.fetch_forest,
    ),
    SUM := Step(
        "sum",
        "counting",
        lambda task: summing.sum_shard(task.run, task.round, decode(task.payload, summing.Shard)),
        output=lambda task: task.run.shard(task.round, task.item),
        needs=(Kind.RESCORE,),
    ),
    SEAL := Step(
        "seal",
        "counting",
        actions.seal,
        output=lambda task: task.run.seal(task.round + 1),
        needs=("sum",),
    ),
)
FINISH = (
    Step(
        "census",
        "checking lemmas",
        lambda task: take_census(task.workspace, task.manifest, task.item),
        output=lambda task: task.run.extract(lemmas.CENSUS, task.item),
        needs=("seal",),
        items=lambda task: task.manifest.parsed_names,
        is_scratch=True,
    ),
    Step(
        "correct",
        "checking lemmas",
        lambda task: lemmas.settle(
            task.run, task.manifest.parsed_names, task.resources, task.edition.language.folder
        ),
        output=lambda task: task.run.lemmas,
        needs=("census",),
        items=_lemmas_to_correct,
    ),
    *REPEATING,
    Step(
        "harvest",
        "writing trees",
        actions.write_trees,
        output=lambda task: task.run.trees(task.item),
        needs=("correct", REPEATS),
        items=lambda task: task.manifest.numbers,
    ),
    # These two are left only for the trees that an earlier run wrote.
    Step(
        "mine",
        "finding terms",
        lambda task: findings.mine_stored(task.workspace, task.edition, task.item),
        output=lambda task: task.entries.mined("forms", task.item),
        needs=("harvest",),
        items=actions.unmined_batches,
        is_scratch=True,
        of_edition=True,
    ),
    Step(
        "index",
        "indexing",
        lambda task: index_batch(task.workspace, task.run, task.run.index, task.item),
        output=lambda task: task.run.index.columns_of(task.item),
        needs=("harvest",),
        items=actions.unsummed_batches,
        is_scratch=True,
    ),
    _of_words("words", partial(actions.sum_table, write=tables.words), "harvest"),
    Step(
        "carry",
        THESAURUS,
        actions.carry,
        output=lambda task: task.entries.built("carry"),
        needs=(RETRACT.name,),
        items=lambda task: ["carry"] * bool(task.manifest.carried and task.manifest.change.dropped),
        is_part=True,
        of_edition=True,
    ),
    _of_entries("terms", findings.write_terms, "mine", "words", "carry"),
    _of_words("counts", partial(actions.sum_table, write=tables.counts), "words"),
    Step(
        "merge",
        THESAURUS,
        actions.merge_index,
        output=lambda task: task.run.index.facts,
        needs=("index", "words"),
        items=lambda _: ["index"],
    ),
    _of_entries("uses", write_index, "mine", "terms", "counts", "merge"),
    _of_entries("defining", write_definitions, "mine", "uses"),
    _of_words(ALIKE, actions.write_word_vectors, "counts"),
    _of_words(RELATED, actions.write_word_vectors, "merge"),
    # It reads only the terms, but must not get ahead of the longer parts.
    _of_entries("proposals", write_proposals, "defining"),
    _of_entries("term-alike", lambda _, edition: write_space(edition, ALIKE), "uses", ALIKE),
    _of_entries("term-related", lambda _, edition: write_space(edition, RELATED), "uses", RELATED),
    # These two repeat some work, but end sooner side by side than as one job.
    _of_entries(
        "relations",
        partial(write_relations, with_dictionary=True),
        *("proposals", "term-alike", "term-related"),
    ),
    _of_entries(
        "corpus-relations",
        findings.write_corpus_relations,
        *("mine", "proposals", "term-alike", "term-related"),
    ),
    _of_entries("topics", lambda _, edition: write_topics(edition), "term-related"),
    Step(
        "ids",
        THESAURUS,
        actions.give_ids,
        output=lambda task: task.entries.built("ids"),
        needs=("terms",),
        items=lambda _: ["ids"],
        is_part=True,
        of_edition=True,
    ),
    Step(
        "changes",
        THESAURUS,
        partial(actions.sum_table, write=tables.changes),
        output=lambda task: task.run.thesaurus / "changes.parquet",
        needs=("harvest",),
        items=lambda _: ["changes"],
        is_part=True,
    ),
)
STEPS = {step.name: step for step in (*INTAKE, *ROUND, *REPEATING, RETRACT, *FINISH, *ALIGN)}


def step_of(job: Job) -> Step:
    name = job.item if job.kind == PART else job.kind
    if name not in STEPS or STEPS[name].kind != job.kind:
        raise InputError(f"unknown kind of job: {job.kind!r}")
    return STEPS[name]
