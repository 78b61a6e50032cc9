"""The roles that the user gave to columns, with `--column HEADER=ROLE`."""

import shlex
from collections.abc import Mapping

from lexkin.vocabularies.tables.cells import one_line, unguarded
from lexkin.vocabularies.tables.languages import language_named
from lexkin.vocabularies.tables.roles import Meaning, Role, meaning_of
from lexkin_shared.errors import InputError


class Given:
    def __init__(self, columns: Mapping[str, str]) -> None:
        self._meanings = {_key(heading): _meaning(role) for heading, role in columns.items()}
        self._unused = {_key(heading): heading for heading in columns}

    def names(self, heading: str) -> bool:
        """A number is a column's place, so it does not make a row the header."""
        return _key(heading) in self._meanings and not heading.strip().isdigit()

    def meaning(self, heading: str, number: int) -> Meaning | None:
        """The heading still gives the language, if the role does not."""
        for key in (_key(heading), str(number)):
            if found := self._meanings.get(key):
                self._unused.pop(key, None)
                own = meaning_of(heading)
                return found._replace(language=found.language or (own.language if own else ""))
        return None

    def check_used(self, name: str) -> None:
        for heading in self._unused.values():
            raise InputError(f"--column names {heading!r}, but {name} has no such column")


def option(heading: str, role: str) -> str:
    """As the user would type it."""
    return "--column " + shlex.quote(f"{heading}={role}")


def _key(heading: str) -> str:
    return one_line(unguarded(heading)).casefold()


def _meaning(text: str) -> Meaning:
    """A role, with `@fr` for a language. Any heading that is known will do for its role."""
    name, _, tag = text.strip().partition("@")
    found = Meaning(Role(name.lower())) if name.lower() in set(Role) else meaning_of(name)
    language = language_named(tag, is_expected=True) if tag else ""
    if found is None or found.role is None:
        raise InputError(f"{name!r} is not a column's role; use one of {', '.join(Role)}")
    if language is None:
        raise InputError(f"{tag!r} is not a language; write the role as in {name}@fr")
    return Meaning(found.role, language or found.language)
