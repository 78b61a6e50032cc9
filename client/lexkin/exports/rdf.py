"""Resources in RDF's four usual syntaxes."""

import json
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple
from xml.sax.saxutils import escape, quoteattr

from lexkin.exports.file_types import FileType

PREFIXES = {
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "dct": "http://purl.org/dc/terms/",
}


class Literal(NamedTuple):
    text: str
    language: str | None = None


Value = str | Literal  # a string is an IRI


class Resource(NamedTuple):
    """Its type and its properties are written with a prefix, as in `skos:Concept`."""

    iri: str
    type: str
    properties: dict[str, list[Value]]


def _term(value: Value) -> str:
    if isinstance(value, str):
        return f"<{value}>"
    quoted = json.dumps(value.text, ensure_ascii=False)  # Turtle has JSON's escapes
    return f"{quoted}@{value.language}" if value.language else quoted


def _turtle(resources: Iterable[Resource]) -> Iterator[str]:
    yield from (f"@prefix {name}: <{PREFIXES[name]}> .\n" for name in ("skos", "dct"))
    for resource in resources:
        lines = [f"<{resource.iri}> a {resource.type}"]
        for name, values in resource.properties.items():
            if values:
                lines.append(f"    {name} " + ",\n        ".join(map(_term, values)))
        yield "\n" + " ;\n".join(lines) + " .\n"


def _n_triples(resources: Iterable[Resource]) -> Iterator[str]:
    def whole(name: str) -> str:
        prefix, local = name.split(":")
        return f"<{PREFIXES[prefix]}{local}>"

    for resource in resources:
        yield f"<{resource.iri}> {whole('rdf:type')} {whole(resource.type)} .\n"
        for name, values in resource.properties.items():
            yield from (f"<{resource.iri}> {whole(name)} {_term(value)} .\n" for value in values)


def _xml(resources: Iterable[Resource]) -> Iterator[str]:
    def stated(name: str, value: Value) -> str:
        if isinstance(value, str):
            return f"    <{name} rdf:resource={quoteattr(value)}/>\n"
        language = f" xml:lang={quoteattr(value.language)}" if value.language else ""
        return f"    <{name}{language}>{escape(value.text)}</{name}>\n"

    namespaces = "".join(f'\n    xmlns:{name}="{iri}"' for name, iri in PREFIXES.items())
    yield f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{namespaces}>\n'
    for resource in resources:
        yield f"  <{resource.type} rdf:about={quoteattr(resource.iri)}>\n"
        for name, values in resource.properties.items():
            yield from (stated(name, value) for value in values)
        yield f"  </{resource.type}>\n"
    yield "</rdf:RDF>\n"


def _json_ld(resources: Iterable[Resource]) -> Iterator[str]:
    def node(value: Value) -> Any:
        if isinstance(value, str):
            return {"@id": value}
        return {"@value": value.text, "@language": value.language} if value.language else value.text

    graph = [
        {"@id": resource.iri, "@type": resource.type}
        | {name: [*map(node, values)] for name, values in resource.properties.items() if values}
        for resource in resources
    ]
    yield json.dumps({"@context": PREFIXES, "@graph": graph}, ensure_ascii=False, indent=1) + "\n"


SYNTAXES: dict[FileType, Callable[[Iterable[Resource]], Iterator[str]]] = {
    FileType.TURTLE: _turtle,
    FileType.RDF_XML: _xml,
    FileType.N_TRIPLES: _n_triples,
    FileType.JSON_LD: _json_ld,
}
