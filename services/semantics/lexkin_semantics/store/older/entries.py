"""A workspace of format 1 has no entries. Those of formats 2 to 4 lack some of today's facts."""

import shutil
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow
from pyarrow import compute

from lexkin_semantics.store.entries import INFLECTIONS, RELATION_NAMES, Entries, id_of
from lexkin_semantics.store.ids import NO_ENTRY, EntryRow
from lexkin_semantics.store.manifest import Finished, Manifest, State
from lexkin_semantics.store.storage import link, read_table
from lexkin_semantics.store.workspace import EntryFiles, Run, Workspace
from lexkin_shared.arrays.columns import Ints
from lexkin_shared.errors import WorkspaceError
from lexkin_shared.linguistics.xfst import read_rows
from lexkin_shared.settings.choices import RelationType
from lexkin_shared.settings.model import THESAURUS, bundled


def open_entries(workspace: Workspace, finished: Finished) -> Entries:
    run = workspace.run(finished.run)
    if not finished.edition:
        return NoEntries(workspace, run)
    files = run.entries(finished.edition)
    return Entries(files) if files.built("ids").exists() else FirstEdition(files, workspace)


def _completed(facts: dict[str, Any]) -> dict[str, Any]:
    """The first edition's facts, with what the bundled model can stand in for."""
    if "inflections" in facts:
        return facts
    folder = bundled() / THESAURUS
    is_english = facts.get("language") == "en"
    orthography = dict(read_rows(folder / "orthography.tsv")) if is_english else {}
    return facts | {
        "dropped_endings": orthography.get("dropped", "").split(),
        "inflections": read_rows(folder / INFLECTIONS) if is_english else [],
        "relation_names": read_rows(folder / RELATION_NAMES),
        "added": [],
        "only_added": [],
    }


class FirstEdition(Entries):
    """The entries of formats 2 to 4, which have no ids, topics or categories."""

    def __init__(self, files: EntryFiles, workspace: Workspace) -> None:
        super().__init__(files)
        self.scheme, self.topics = workspace.folder.resolve().name, None

    @cached_property
    def facts(self) -> dict[str, Any]:
        return _completed(super().facts)

    def category(self, entry: EntryRow) -> str:
        return "term"

    def permanent_ids(self, accepted: list[EntryRow]) -> Any:
        """The addresses that such a workspace has always exported.

        A concept was named after its best term, or after that term's long form.
        """
        terms, parts = (self._names[name].to_pylist() for name in ("term", "upos"))
        is_accepted = np.isin(np.arange(len(terms)), accepted)
        rank = np.argsort(np.lexsort((-self.scores, ~is_accepted)))
        links = read_table(self.files.table("relations"), ["entry", "other", "relation"])
        links = links.filter(compute.equal(links["relation"], RelationType.ABBREVIATION.value))
        is_short = np.zeros(len(terms), np.bool_)
        for short, long in zip(links["entry"].to_pylist(), links["other"].to_pylist(), strict=True):
            if len(terms[short]) < len(terms[long]):
                is_short[short], rank[long] = True, min(rank[short], rank[long])
        ids = pyarrow.array(map(id_of, terms, parts), pyarrow.string())
        return pyarrow.table({"id": ids, "seniority": np.argsort(np.lexsort((rank, is_short)))})


class NoEntries(Entries):
    """No word has an entry, and whatever needs the entries' files says how to get them."""

    are_built = False

    def __init__(self, workspace: Workspace, run: Run) -> None:
        super().__init__(run.entries(""))
        self._workspace, self._run = workspace, run
        self.ids = self.counts = np.zeros(0, np.int32)
        self.facts = _completed({})

    @property
    def files(self) -> EntryFiles:
        raise WorkspaceError(
            f"{self._workspace.folder} has no terms yet; `lexkin upgrade` builds them"
        )

    @cached_property
    def of_id(self) -> Ints:
        return np.full(len(read_table(self._run.thesaurus / "words.parquet", ["id"])), NO_ENTRY)

    def spelt(self, spelling: str) -> list[EntryRow]:
        return []

    def starting(self, prefix: str) -> Ints:
        return self.ids

    def parted(self) -> list[np.ndarray]:
        return []


def copy_for_entries(workspace: Workspace, folder: Path) -> Workspace:
    """A copy of the finished run, whose one remaining job is to build its entries."""
    finished, copy = workspace.finished(), Workspace(folder)
    for source, target in (
        (workspace.folder / "text", folder / "text"),
        (workspace.run(finished.run).folder, copy.run(finished.run).folder),
    ):
        shutil.copytree(source, target, copy_function=lambda old, new: link(Path(old), Path(new)))
    copy.create()
    manifest = Manifest(finished.model, finished.settings, State.RUNNING, finished.run)
    copy.write(replace(manifest, batches=finished.batches, rounds=finished.rounds))
    return copy
