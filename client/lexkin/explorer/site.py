"""What the pages and the API read from: one workspace, reopened when a run finishes."""

import secrets
import threading
from contextlib import suppress
from pathlib import Path

from lexkin.inprocess.inspection import Explanation, explain
from lexkin.inprocess.pipeline import Pipeline
from lexkin.thesaurus import Thesaurus
from lexkin_semantics.store.workspace import MANIFEST
from lexkin_shared.errors import UnknownWordError
from lexkin_shared.settings.model import Model

MAX_WORD, MAX_SENTENCE, MAX_TOP, MAX_SKIP = 200, 600, 200, 1_000_000  # the bounds of parameters


class Site:
    def __init__(self, folder: Path, model: Path | None, allow_review: bool = False) -> None:
        self.name = folder.resolve().name
        # A form must send it back, and a page of another site cannot read it.
        self.review_token = secrets.token_urlsafe() if allow_review else None
        self.folder, self._model = folder, model
        self._version: int | None = None
        self._thesaurus: Thesaurus | None = None
        self._pipeline: tuple[Thesaurus, Pipeline] | None = None
        self._opening, self._parsing = threading.Lock(), threading.Lock()

    @property
    def thesaurus(self) -> Thesaurus:
        manifest = self.folder / MANIFEST
        with self._opening:
            version = manifest.stat().st_mtime_ns if manifest.exists() else None
            if self._thesaurus is None or version != self._version:
                self._thesaurus, self._version = Thesaurus(self.folder), version
            return self._thesaurus

    def warm_up(self) -> None:
        """Fail now if there is no finished workspace, and spare the first page the loading."""
        for word in self.thesaurus.keywords(1):
            self.thesaurus.sketch(word.key)
            self.thesaurus.examples(word.key, top=1)
            with suppress(UnknownWordError):
                for related in (False, True):
                    self.thesaurus.similar(word.key, related=related)

    def explain(self, text: str) -> Explanation:
        thesaurus = self.thesaurus
        with self._parsing:
            if self._pipeline is None or self._pipeline[0] is not thesaurus:
                self._pipeline = thesaurus, Pipeline(Model.open(self._model), self.folder)
            return explain(self._pipeline[1], text)
