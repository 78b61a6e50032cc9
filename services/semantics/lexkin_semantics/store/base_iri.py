"""The IRI under which the user publishes the concepts: `addresses.json`. No run changes it."""

import json
import re
from urllib.parse import quote

from lexkin_semantics.store.storage import write_json
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.errors import InputError, WorkspaceError

FORMAT = 1
_PART = r"(?:[^\s<>\"{}|\\^`%#\[\]]|%[0-9a-f]{2})"
_HOST = r"//(?:\[[0-9a-f:.]+\]|(?![/?:])" + _PART + ")"
# Without a host it is a name such as `urn:…`, and not `example.org:8080` or `https:/example.org`.
_IRI = re.compile(
    rf"(?:[a-z][a-z0-9+.-]*:{_HOST}|(?!https?:)[a-z][a-z0-9+-]+:(?!//|\d+(?:/|$)){_PART})"
    rf"{_PART}*(?:#{_PART}*)?",
    re.IGNORECASE,
)


def checked_iri(iri: str) -> str:
    if not (iri.isprintable() and _IRI.fullmatch(iri)):
        raise InputError(f"{iri!r} is not an absolute IRI, such as https://example.org/glossary/")
    return iri


def own_iri(name: str) -> str:
    """That of a scheme with this permanent name, if the user has given no base."""
    return f"urn:lexkin:{quote(name, safe='')}"


def concept_prefix(base_iri: str) -> str:
    """What stands before a concept's id in its IRI."""
    if base_iri[-1] in "/#:=_-":
        return base_iri
    return base_iri + ("/" if "/" in base_iri else ":")


def read_base_iri(workspace: Workspace) -> str | None:
    try:
        stored = json.loads(workspace.addresses.read_bytes())
        if stored["format"] != FORMAT:
            raise InputError(f"it has format {stored['format']}; upgrade lexkin")
        return checked_iri(stored["base_iri"])
    except FileNotFoundError:
        return None
    except (InputError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise WorkspaceError(f"{workspace.addresses} cannot be read: {error}") from error


def write_base_iri(workspace: Workspace, iri: str) -> None:
    write_json(workspace.addresses, {"format": FORMAT, "base_iri": iri})
