"""The models at hand: the bundled ones, and perhaps one that the user gave."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from lexkin_shared.errors import InputError, ModelError
from lexkin_shared.settings.languages import (
    AUTO,
    BUNDLED,
    ENGLISH,
    UNDETERMINED,
    checked_bundled,
    primary,
)
from lexkin_shared.settings.model import Model, bundled


@cache
def bundled_model(language: str) -> Model:
    """Only its manifest is read. The stages load the rest when they first need it."""
    return Model.open(bundled(language))


@dataclass(frozen=True)
class Models:
    given: Model | None = None
    expected: str | None = None  # the language of a bundled one that a worker loads as it starts

    @classmethod
    def open(cls, folder: Path | None) -> "Models":
        return cls(None if folder is None else Model.open(folder))

    def for_dependencies(self) -> "Models":
        return Models(self.given and self.given.for_dependencies())

    @property
    def default(self) -> Model:
        """For text whose language is not known, or has no model."""
        return self.given or bundled_model(ENGLISH)

    def of_language(self, language: str) -> Model | None:
        """A given model that names no language stands for those that have no bundled one."""
        if self.given and self.given.language == language:
            return self.given
        if language in BUNDLED:
            return bundled_model(language)
        return self.given if self.given and self.given.language == UNDETERMINED else None

    def chosen(self, language: str | None) -> Model:
        """The model that `--model` and `--language` choose together."""
        if not language or primary(language) == AUTO:
            return self.default
        if self.given is None:
            return bundled_model(checked_bundled(language))
        if self.given.language not in (primary(language), UNDETERMINED):
            raise InputError(
                f"the model in {self.given.folder} is for the language {self.given.language}, "
                f"not {language}"
            )
        return self.given

    def serving(self, fingerprint: str) -> Model | None:
        """The model that may work on what the model with this fingerprint has parsed."""
        if self.given and self.given.serves(fingerprint):
            return self.given
        for language in BUNDLED:
            with suppress(ModelError):  # a damaged one must not stop the other languages
                if bundled_model(language).serves(fingerprint):
                    return bundled_model(language)
        return None

    def of_corpus(self, fingerprint: str) -> Model:
        """The model that is `serving`, or else the default, which its user will then refuse."""
        return self.serving(fingerprint) or self.default


def stored_language(fingerprint: str) -> str:
    """That of a corpus which names only its model, as those of earlier releases do."""
    model = Models().serving(fingerprint)
    return model.language if model else UNDETERMINED
