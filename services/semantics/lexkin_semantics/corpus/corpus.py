"""A workspace's finished state, open for questions. Each of its parts is read when it is needed."""

from functools import cached_property
from pathlib import Path

from lexkin_semantics.corpus.links import Links
from lexkin_semantics.corpus.vectors import Vectors
from lexkin_semantics.decisions.review import Review
from lexkin_semantics.decisions.table import read_stored
from lexkin_semantics.lookup.resolver import Resolver
from lexkin_semantics.search.index import Index
from lexkin_semantics.search.places import Places
from lexkin_semantics.search.subcorpus import Subcorpus, Where, listed
from lexkin_semantics.store.metadata import Metadata
from lexkin_semantics.store.older.entries import open_entries
from lexkin_semantics.store.older.uses import open_uses
from lexkin_semantics.store.readers import held_by
from lexkin_semantics.store.storage import version_of
from lexkin_semantics.store.words import Words
from lexkin_semantics.store.workspace import Workspace


class Corpus:
    """No part refers back to it: a cycle would delay the release of its run."""

    def __init__(self, folder: Path) -> None:
        self.workspace = Workspace(folder)
        self.finished = held_by(self, self.workspace)
        self.run = self.workspace.run(self.finished.run)
        self.entries = open_entries(self.workspace, self.finished)
        self.words = Words(self.run, self.entries)
        self.links = Links(self.run, self.words, self.entries)
        self.vectors = Vectors(self.run, self.words, self.entries)
        self.uses = open_uses(self.workspace, self.run, self.words, self.entries)
        self.resolver = Resolver(self.words, self.entries)
        self._review: tuple[object, Review] | None = None

    @cached_property
    def index(self) -> Index:
        return Index(self.uses.index)

    @cached_property
    def places(self) -> Places:
        names = [batch.name for batch in self.finished.batches]
        run, workspace = self.run, self.workspace
        return Places(self.index, lambda n: (run.trees(names[n]), workspace.text(names[n])))

    @cached_property
    def metadata(self) -> Metadata:
        """As it stands when it is first needed."""
        documents, name = self.uses.index.documents, self.workspace.read().metadata
        return Metadata(self.workspace.metadata(name) if name else None, documents)

    def subcorpus(self, where: Where) -> Subcorpus | None:
        """The documents that meet the conditions, or None if there are no conditions."""
        return Subcorpus.of(self.metadata, conditions) if (conditions := listed(where)) else None

    @property
    def review(self) -> Review:
        """The user's decisions as they stand now."""
        path = self.workspace.decisions
        version = version_of(path) if path.exists() else None
        if self._review is None or self._review[0] != version:
            self._review = version, Review(self.entries, self.resolver, read_stored(self.workspace))
        return self._review[1]
