"""What the pages and the API read from: one workspace, reopened when a run finishes."""

import gc
import secrets
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from fastapi import Query

from lexkin.explorer.asked import asked
from lexkin.explorer.offers import Offers
from lexkin.inprocess.inspection import Explanation, explain
from lexkin.inprocess.pipeline import Pipeline
from lexkin.thesaurus import Thesaurus
from lexkin_semantics.concepts.glossary import outline_of
from lexkin_semantics.concepts.scheme import Glossary
from lexkin_semantics.counting.results import Keyword
from lexkin_semantics.entries.entry import asked_entry
from lexkin_semantics.listed import Listed
from lexkin_semantics.results import Concept, Term, Word
from lexkin_semantics.store.storage import version_of
from lexkin_semantics.store.workspace import MANIFEST
from lexkin_semantics.suggestions.results import Suggestion
from lexkin_semantics.translations.termbase import Termbase
from lexkin_shared.errors import InputError
from lexkin_shared.settings.choices import GENERAL, KeywordOrder, Verdict

MAX_WORD, MAX_SENTENCE, MAX_TOP, MAX_SKIP = 200, 600, 200, 1_000_000  # the bounds of parameters
MAX_ID = 2000  # of a concept: it may be an IRI
MAX_TAG = 35  # of a language
MAX_UPLOAD = 200_000_000  # bytes
MAX_SEARCHES = 2  # at once, so that many requests cannot add up their memory

Where = Annotated[tuple[str, ...], Query(max_length=20, description="Such as year>=1950")]


class Against(StrEnum):
    """What keywords are measured against."""

    REST = "rest"
    GENERAL = GENERAL
    REFERENCE = "reference"  # the workspace that the server was given


class Site:
    def __init__(
        self,
        folder: Path,
        model: Path | None,
        allow_review: bool = False,
        reference: Path | None = None,
        language: str | None = None,
    ) -> None:
        self.reference, self._language = reference, language
        self.language_given = language is not None
        self._searches = threading.Semaphore(MAX_SEARCHES)
        self.name = folder.resolve().name
        # A form must send it back, and a page of another site cannot read it.
        self.review_token = secrets.token_urlsafe() if allow_review else None
        self.folder, self._model = folder, model
        self._version: tuple[int, int, int] | None = None
        self._opened: dict[str, Thesaurus] = {}  # by language; "" is as the server was started
        self._has_translations = False
        self._outlines: dict[str, tuple[object, Glossary]] = {}
        self._pipeline: tuple[Thesaurus, Pipeline] | None = None
        self._opening, self._parsing = threading.Lock(), threading.Lock()
        self._offers: dict[str, Offers] = {}
        self.deciding = threading.Lock()  # held from a look at a status to the change of it

    @property
    def thesaurus(self) -> Thesaurus:
        """In the language of the request."""
        return self.in_language(asked().chosen)

    @property
    def whole(self) -> Thesaurus:
        return self.in_language("")

    def in_language(self, language: str) -> Thesaurus:
        manifest = self.folder / MANIFEST
        with self._opening:
            version = version_of(manifest) if manifest.exists() else None
            if not self._opened or version != self._version:
                whole = Thesaurus(self.folder, self._language)
                self._has_translations = any(Termbase(c).languages for c in whole._corpora)
                self._opened, self._version = {"": whole}, version
                self._pipeline, self._offers, self._outlines = None, {}, {}
                gc.unfreeze()
                gc.collect()  # the earlier run's files go with its last reader
            if language not in self._opened:
                self._opened[language] = Thesaurus(self.folder, language)
            return self._opened[language]

    @property
    def has_translations(self) -> bool:
        return self._has_translations

    def language_with(self, word: str) -> str:
        """That of the request, unless only another one has the word."""
        chosen = asked().chosen
        if len(languages := self.whole.languages) == 1:
            return ""
        if not chosen:
            return self.whole._asked(word).language
        for language in dict.fromkeys([chosen, *languages]):
            match = self.in_language(language)._corpus.resolver.forgiving(word)
            if match.words and not match.is_guess:
                return language
        return chosen

    @property
    def fields(self) -> list[dict[str, Any]]:
        return list(self.thesaurus.status()["fields"])

    @property
    def language(self) -> str:
        return str(self.thesaurus._corpus.entries.facts["language"])

    @property
    def outline(self) -> Glossary:
        concepts = self.thesaurus._concepts
        if (made := self._outlines.get(concepts.language)) is None or made[0] is not concepts:
            made = self._outlines[concepts.language] = concepts, outline_of(concepts)
        return made[1]

    def concept(self, term: str) -> Concept | None:
        """That of an entry, unless the user has rejected it."""
        concepts = self.thesaurus._concepts
        entry = asked_entry(concepts.scheme.corpus, term)
        is_rejected = concepts.scheme.review.is_rejected(entry)
        return None if is_rejected else concepts.described([concepts.of(entry)])[0]

    def offers(self, concept: Concept) -> dict[str, list[Suggestion]]:
        """None for a concept that has no name in the request's language."""
        if concept.language != (scheme := self.thesaurus._scheme).language:
            return {}
        offers = self._offers.setdefault(scheme.language, Offers(self.thesaurus._suggester_of))
        return offers.of(scheme, concept)

    def is_in_vocabulary(self, term: Term) -> bool:
        """Whether it is accepted as a concept's name, and by no decision that could be undone."""
        corpus = self.thesaurus._corpus
        is_accepted = term.decision == Verdict.ACCEPT
        return is_accepted and asked_entry(corpus, term.key) not in corpus.review.verdicts

    def heading(self, relation: str, word: Word) -> str:
        """A relation in plain words, as the word's sketch has it."""
        return self.thesaurus._corpus.links.names.heading(relation, word.lemma)

    @contextmanager
    def searching(self) -> Iterator[Thesaurus]:
        with self._searches:
            yield self.thesaurus

    def keywords(
        self,
        top: int,
        where: Where,
        against: Against | None,
        smoothing: float = 1,
        sort: KeywordOrder = KeywordOrder.SCORE,
        skip: int = 0,
    ) -> Listed[Word] | Listed[Keyword]:
        if against == Against.REFERENCE and self.reference is None:
            raise InputError("there is no reference corpus: start the server with --reference")
        reference = {Against.GENERAL: GENERAL, Against.REFERENCE: self.reference}
        return self.thesaurus.keywords(
            top,
            where=where,
            reference=reference.get(against or Against.REST),
            smoothing=smoothing,
            model=self._model,
            sort=sort,
            skip=skip,
        )

    def explain(self, text: str) -> Explanation:
        thesaurus = self.thesaurus
        with self._parsing:
            if (loaded := self._pipeline) is None or loaded[0] is not thesaurus:
                model = thesaurus._corpus.model(self._model)
                pipeline = Pipeline(model, self.folder, language=thesaurus.language)
                self._pipeline = loaded = thesaurus, pipeline
            return explain(loaded[1], text)
