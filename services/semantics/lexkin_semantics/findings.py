"""What a run finds in its trees: the terms, the abbreviations and the relations."""

from contextlib import suppress
from typing import Any

from lexkin_semantics.definitions.mining import defining
from lexkin_semantics.definitions.ways import Ways
from lexkin_semantics.relations.dictionary import ordinary_words, read_dictionary
from lexkin_semantics.relations.statements import statements
from lexkin_semantics.relations.weighing import write_relations
from lexkin_semantics.store.database import Database, Resources
from lexkin_semantics.store.echoes import ECHO, echoed
from lexkin_semantics.store.entries import INFLECTIONS, RELATION_NAMES
from lexkin_semantics.store.manifest import Finished, Manifest
from lexkin_semantics.store.storage import together, write_scratch
from lexkin_semantics.store.texts import read_source
from lexkin_semantics.store.tree_files import read_trees
from lexkin_semantics.store.workspace import Workspace
from lexkin_semantics.terms.candidates import Chunks
from lexkin_semantics.terms.edition import Edition
from lexkin_semantics.terms.findings import keep_findings
from lexkin_semantics.terms.language import Language
from lexkin_semantics.terms.mentions import Mentions
from lexkin_semantics.terms.table import write_entries
from lexkin_semantics.terms.units import Units
from lexkin_shared.payloads.forest import Trees
from lexkin_shared.settings.model import Model


def edition_of(
    workspace: Workspace,
    state: Manifest | Finished,
    model: Model,
    resources: Resources,
    *,
    has_terms: bool = True,
) -> Edition:
    """The edition that a manifest is building, or that a finished run has.

    Without `has_terms` it is built like any other, but gets no entries.
    """
    run = workspace.run(state.run)
    manifest = state if isinstance(state, Manifest) else Manifest(batches=state.batches)
    base = manifest.finished if manifest.patched else None
    return Edition(
        run=run,
        files=run.entries(state.edition),
        index=run.index,
        batches=manifest.numbers,
        carried=manifest.change if manifest.carried else None,
        patches=edition_of(workspace, base, model, resources) if base else None,
        language=Language.of(model),
        added=state.added_terms,
        resources=resources,
        marks=workspace.marks(state.marks) if state.marks else None,
        has_terms=has_terms,
    )


def prepare(model: Model) -> None:
    """Load what the later steps need of a model. Whatever is wrong with it, those will report."""
    with suppress(Exception):
        Ways.of(language := Language.of(model))
        if ordinary_words(language) and (dictionary := read_dictionary(language)):
            dictionary.taxonomy()


def mine_stored(workspace: Workspace, edition: Edition, batch: str) -> None:
    """`mine` a batch whose trees were written before this edition was asked for."""
    source = read_source(workspace.text(batch))
    mine(edition, batch, read_trees(edition.run.trees(batch), source))


def mine(edition: Edition, batch: str, trees: Trees) -> None:
    """Write one batch's candidates, definitions and matches of the patterns."""
    source, language = trees.source, edition.language
    number = edition.batches[batch]
    units = Units.of(trees, language, echoed(edition.run, number, trees.words.start))
    mentions = Mentions.of(chunks := Chunks(units, language), number, edition.added)
    said = {
        "definitions": mentions.definitions(source),
        "defining": defining(chunks, language, mentions),
        "statements": statements(chunks, language, mentions),
    }
    tables = {kind: rows.filter(rows["quality"].to_numpy() != ECHO) for kind, rows in said.items()}
    tables |= mentions.tables()  # the forms last, since they mark the batch as mined
    with together():
        for kind, table in tables.items():
            kept = table if edition.has_terms else table.schema.empty_table()
            write_scratch(edition.files.mined(kind, batch), kept)


def write_terms(database: Database, edition: Edition) -> dict[str, Any]:
    """Write the entries. Their facts hold what questions need of the model, which may be gone."""
    language = edition.language
    return write_entries(database, edition, ordinary_words(language)) | {
        "inflections": language.rows(INFLECTIONS, 3),
        "relation_names": language.table(RELATION_NAMES, 3),
    }


def write_corpus_relations(database: Database, edition: Edition) -> dict[str, Any]:
    """Also keep the findings: nothing waits for them, and this part ends before its twin."""
    facts = write_relations(database, edition, with_dictionary=False)
    keep_findings(database, edition)
    return facts
