"""Build a run's entries from its trees: the terms, the abbreviations and the relations."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from lexkin_semantics.relations.patterns import read_patterns
from lexkin_semantics.relations.statements import statements
from lexkin_semantics.relations.textual import write_proposals
from lexkin_semantics.relations.weighing import write_relations
from lexkin_semantics.search.building import merge
from lexkin_semantics.search.parts import index_batch
from lexkin_semantics.store.database import Database, Resources, connect
from lexkin_semantics.store.manifest import Finished, Manifest
from lexkin_semantics.store.storage import together, write_json, write_scratch
from lexkin_semantics.store.texts import read_source
from lexkin_semantics.store.tree_files import read_trees
from lexkin_semantics.store.workspace import EntryFiles, IndexFiles, Workspace
from lexkin_semantics.terms.candidates import Chunks
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.findings import keep_findings
from lexkin_semantics.terms.index import write_index
from lexkin_semantics.terms.language import Language
from lexkin_semantics.terms.mentions import Mentions
from lexkin_semantics.terms.table import write_entries
from lexkin_semantics.terms.units import Units
from lexkin_semantics.terms.vectors import write_space
from lexkin_shared.payloads.forest import Trees
from lexkin_shared.settings.model import Model

# Each part needs at most those before it.
PARTS = (
    "terms",
    "proposals",
    "index",
    "term-alike",
    "term-related",
    "relations",
    "corpus-relations",
)
_TABLES: dict[str, Callable[[Database, Edition], dict[str, Any]]] = {
    "terms": write_entries,
    "proposals": write_proposals,
    "index": write_index,
    "relations": partial(write_relations, with_dictionary=True),
    "corpus-relations": partial(write_relations, with_dictionary=False),
}


def edition_of(
    workspace: Workspace, state: Manifest | Finished, model: Model, resources: Resources
) -> Edition:
    """The edition that a manifest is building, or that a finished run has."""
    run = workspace.run(state.run)
    manifest = state if isinstance(state, Manifest) else Manifest(batches=state.batches)
    return Edition(
        run=run,
        files=run.entries(state.edition),
        index=run.index,
        batches=manifest.numbers,
        carried=manifest.carried,
        language=Language.of(model),
        added=state.added_terms,
        resources=resources,
    )


def build(edition: Edition, part: str) -> None:
    """Write one part of an edition, from the mined batches and the parts of the steps before."""
    if part in _TABLES:
        with connect(edition.resources, edition.files.mining) as database:
            facts = _TABLES[part](database, edition)
            if part == PARTS[-1]:  # nothing waits for them, and this part ends before its twin
                keep_findings(database, edition)
    else:
        facts = write_space(edition, part.removeprefix("term-"))
    write_json(edition.files.built(part), facts)


def mine_stored(workspace: Workspace, edition: Edition, batch: str) -> None:
    """`mine` a batch whose trees were written before this edition was asked for."""
    source = read_source(workspace.text(batch))
    mine(edition, batch, read_trees(edition.run.trees(batch), source))


def mine(edition: Edition, batch: str, trees: Trees) -> None:
    """Write one batch's candidates, definitions and matches of the patterns."""
    source, language = trees.source, edition.language
    chunks = Chunks(Units.of(trees, language), language)
    mentions = Mentions.of(chunks, edition.batches[batch], edition.added)
    tables = {
        "definitions": mentions.definitions(source),
        "statements": statements(chunks, read_patterns(language), mentions),
        **mentions.tables(),  # the forms last, since they mark the batch as mined
    }
    with together():
        for kind, table in tables.items():
            write_scratch(edition.files.mined(kind, batch), table)


def build_in(folder: Path, workspace: Workspace, model: Model) -> EntryFiles:
    """Build a finished run's entries in this process, in a folder outside the workspace."""
    edition = edition_of(workspace, workspace.finished(), model, Resources())
    edition = replace(edition, files=EntryFiles(folder), index=IndexFiles(folder / "index"))
    edition.files.mining.mkdir()
    edition.index.parts.mkdir(parents=True)
    for batch in edition.batches:
        mine_stored(workspace, edition, batch)
        index_batch(workspace, edition.run, edition.index, batch)
    merge(edition.run, edition.index, list(edition.batches), None, edition.resources)
    for part in PARTS:
        build(edition, part)
    return edition.files
