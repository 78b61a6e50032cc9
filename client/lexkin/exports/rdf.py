"""Resources in RDF's four usual syntaxes."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple
from xml.sax.saxutils import escape, quoteattr

from lexkin.exports.file_types import FileType
from lexkin.vocabularies.rdf_terms import (
    BLANK,
    DCT,
    OWL,
    RDF,
    RDFS,
    SKOS,
    TYPE,
    XL,
    XSD,
    Statement,
    Value,
)
from lexkin.vocabularies.wording import writable
from lexkin_shared.errors import InputError

PREFIXES = {
    "rdf": RDF,
    "skos": SKOS,
    "dct": DCT,
    "rdfs": RDFS,
    "owl": OWL,
    "skosxl": XL,
    "xsd": XSD,
}
_KNOWN = re.compile(f"({'|'.join(map(re.escape, PREFIXES.values()))})([A-Za-z]+)")
_PREFIX_OF = {iri: name for name, iri in PREFIXES.items()}
_XML_NAME = re.compile(r"[^\W\d][\w.-]*$")
_json = json.JSONEncoder(ensure_ascii=False).encode


class Resource(NamedTuple):
    subject: str
    statements: list[Statement]

    def properties(self) -> dict[str, list[Value]]:
        """Each statement once."""
        found: dict[str, list[Value]] = {}
        for predicate, value in dict.fromkeys(self.statements):
            found.setdefault(predicate, []).append(value)
        return found


@cache
def _short(iri: Value) -> str | None:
    """With a prefix, as in `skos:Concept`."""
    known = _KNOWN.fullmatch(iri) if isinstance(iri, str) else None
    return f"{_PREFIX_OF[known[1]]}:{known[2]}" if known else None


def _term(value: Value) -> str:
    if isinstance(value, str):
        return value if value.startswith(BLANK) else f"<{value}>"
    quoted = _json(value.text)  # Turtle has JSON's escapes
    if value.language:
        return f"{quoted}@{value.language}"
    return f"{quoted}^^<{value.datatype}>" if value.datatype else quoted


def _turtle(resources: Iterable[Resource]) -> Iterator[str]:
    def stated(predicate: str, values: list[Value]) -> str:
        if predicate == TYPE:
            return "a " + ", ".join(_short(value) or _term(value) for value in values)
        return f"{_short(predicate) or _term(predicate)} " + ",\n        ".join(map(_term, values))

    yield from (f"@prefix {name}: <{iri}> .\n" for name, iri in PREFIXES.items())
    for resource in resources:
        lines = " ;\n    ".join(stated(*pair) for pair in resource.properties().items())
        yield f"\n{_term(resource.subject)} {lines} .\n"


def _n_triples(resources: Iterable[Resource]) -> Iterator[str]:
    for subject, statements in resources:
        yield "".join(
            f"{_term(subject)} <{predicate}> {_term(value)} .\n"
            for predicate, value in dict.fromkeys(statements)
        )


@cache
def _xml_tags(predicate: str) -> tuple[str, str]:
    """What opens its element, and what closes it."""
    if short := _short(predicate):
        return short, short
    if not (name := _XML_NAME.search(predicate)):
        raise InputError(f"RDF/XML cannot hold the property <{predicate}>; export to a .ttl file")
    return f"n:{name[0]} xmlns:n={quoteattr(predicate[: name.start()])}", f"n:{name[0]}"


def _xml(resources: Iterable[Resource]) -> Iterator[str]:
    def node(name: str, attribute: str) -> str:
        if name.startswith(BLANK):
            return f'rdf:nodeID="{name.removeprefix(BLANK)}"'
        return f"rdf:{attribute}={quoteattr(name)}"

    def stated(predicate: str, value: Value) -> str:
        opening, closing = _xml_tags(predicate)
        if isinstance(value, str):
            return f"    <{opening} {node(value, 'resource')}/>\n"
        if value.language:
            opening += f' xml:lang="{value.language}"'
        elif value.datatype:
            opening += f" rdf:datatype={quoteattr(value.datatype)}"
        text = escape(writable(value.text)).replace("\r", "&#13;")
        return f"    <{opening}>{text}</{closing}>\n"

    namespaces = "".join(f'\n    xmlns:{name}="{iri}"' for name, iri in PREFIXES.items())
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{namespaces}>\n'
    for subject, statements in resources:
        first, *rest = dict.fromkeys(statements)
        tag = _short(first[1]) if first[0] == TYPE else None
        inner = "".join(stated(*statement) for statement in (rest if tag else (first, *rest)))
        tag = tag or "rdf:Description"
        yield f"  <{tag} {node(subject, 'about')}>\n{inner}  </{tag}>\n"
    yield "</rdf:RDF>\n"


def _json_ld(resources: Iterable[Resource]) -> Iterator[str]:
    def node(value: Value) -> Any:
        if isinstance(value, str):
            return {"@id": value}
        if value.language:
            return {"@value": value.text, "@language": value.language}
        return {"@value": value.text, "@type": value.datatype} if value.datatype else value.text

    yield f'{{"@context": {_json(PREFIXES)},\n "@graph": ['
    for number, resource in enumerate(resources):
        described: dict[str, Any] = {"@id": resource.subject}
        for predicate, values in resource.properties().items():
            if predicate == TYPE and all(isinstance(value, str) for value in values):
                types = [_short(value) or value for value in values]
                described["@type"] = types if types[1:] else types[0]
            else:
                described[_short(predicate) or predicate] = [*map(node, values)]
        yield f"{',' if number else ''}\n  {_json(described)}"
    yield "\n ]}\n"


SYNTAXES: dict[FileType, Callable[[Iterable[Resource]], Iterator[str]]] = {
    FileType.TURTLE: _turtle,
    FileType.RDF_XML: _xml,
    FileType.N_TRIPLES: _n_triples,
    FileType.JSON_LD: _json_ld,
}
