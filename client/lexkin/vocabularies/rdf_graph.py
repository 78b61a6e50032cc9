"""Parse RDF in any of its usual syntaxes. Nothing is fetched."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from hashlib import blake2b
from pathlib import Path
from typing import Any
from urllib.parse import quote

import pyoxigraph
from lxml import etree
from pyoxigraph import RdfFormat

from lexkin.vocabularies.markup import root_of, text_of
from lexkin.vocabularies.rdf_terms import BLANK, LABELS, XSD, Graph, Literal, Statement, Value
from lexkin.vocabularies.wording import language_tag
from lexkin_semantics.notices import notify
from lexkin_shared.errors import InputError

# The parser gives "a" the type xsd:string, but many tools tell the two apart. So it is shown the
# file's own datatypes under another name.
_WRITTEN_XSD = XSD.replace("#", "-as-written#")
_XML = re.compile(r"\s*<(?:[?!]|[\w.-]+(?::[\w.-]+)?\s+[\w.:-]+\s*=)")
_JSON = re.compile(r'\s*(?:\[\s*)?\{\s*["}]')
_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|\\^`]')


def graph_of(path: Path, data: bytes) -> Graph:
    """In the file's order. The same file always gives the same names to its blank nodes."""
    text, syntax = _prepared(path, data)
    # Not the file's real address, which would change the ids when the file is moved.
    base = f"file:///{quote(path.name.removesuffix('.gz'), errors='replace')}"
    quads = pyoxigraph.parse(text.replace(XSD, _WRITTEN_XSD), syntax, base_iri=base, lenient=True)
    iri = cache(_iri)

    def value(term: Any) -> Value:
        match type(term):
            case pyoxigraph.NamedNode:
                return iri(term.value)
            case pyoxigraph.BlankNode:
                return f"{BLANK}{term.value}"
            case pyoxigraph.Literal:
                written, language = term.value.replace(_WRITTEN_XSD, XSD), term.language
                if language is not None:
                    return Literal(written, language_tag(language))
                datatype = term.datatype.value
                return Literal(written, "", "" if datatype == f"{XSD}string" else iri(datatype))
        raise InputError(f"cannot read {path}: it has a triple term of RDF 1.2, {term}")

    graph, has_named_graphs = defaultdict[Any, dict[Statement, None]](dict), False
    try:
        for quad in quads:
            graph[value(quad.subject)][iri(quad.predicate.value), value(quad.object)] = None
            has_named_graphs |= not isinstance(quad.graph_name, pyoxigraph.DefaultGraph)
    except SyntaxError as error:
        raise InputError(f"cannot read {path}: {_fault(error, syntax)}") from None
    if has_named_graphs:
        notify(f"{path}: its named graphs are read as one graph, and their names are not kept")
    return _with_lasting_names({subject: list(found) for subject, found in graph.items()})


def _prepared(path: Path, data: bytes) -> tuple[str, RdfFormat]:
    text = text_of(path, data)
    if _XML.match(text):
        # The RDF parser would take a file that is cut short, and sets no limit on entities.
        return etree.tostring(root_of(path, text), encoding="unicode"), RdfFormat.RDF_XML
    if _JSON.match(text):
        return text, RdfFormat.JSON_LD
    # TriG includes Turtle and N-Triples.
    return text, RdfFormat.N_QUADS if ".nq" in path.suffixes else RdfFormat.TRIG


def _iri(parsed: str) -> str:
    return _NOT_IN_IRI.sub(lambda sign: quote(sign[0]), parsed.replace(_WRITTEN_XSD, XSD))


def _fault(error: SyntaxError, syntax: RdfFormat) -> str:
    if "LoadDocumentCallback" in error.msg:
        return "its @context is in another file, and lexkin fetches nothing; copy it into this one"
    why = " ".join(re.sub(r"^Parser error .*?\d: ", "", error.msg).split())[:300]
    name = "Turtle" if syntax == RdfFormat.TRIG else syntax.name
    return f"it is not valid {name}: " + (f"line {error.lineno}: {why}" if error.lineno else why)


def is_blank(value: Value) -> bool:
    return isinstance(value, str) and value.startswith(BLANK)


def _with_lasting_names(graph: Graph) -> Graph:
    """A blank node is named by its label, or else by what it says and what leads to it.

    So the nodes of two files do not meet, and an edit of one concept renames no node of another.
    """
    names, uses = dict[Value, str](), Counter[str]()

    def name(node: Value, *by: object) -> None:
        uses[key := repr(by)] += 1
        names[node] = f"{BLANK}b{blake2b(f'{key}{uses[key]}'.encode(), digest_size=10).hexdigest()}"

    def name_below(start: str) -> None:
        waiting = [start]
        while waiting:
            subject = waiting.pop()
            for predicate, value in graph.get(subject, ()):
                if is_blank(value) and value not in names:
                    name(
                        value,
                        names.get(subject, subject),
                        predicate,
                        sorted(map(repr, said(str(value)))),
                    )
                    waiting.append(str(value))

    def said(node: str) -> Iterator[Statement]:
        return (statement for statement in graph.get(node, ()) if not is_blank(statement[1]))

    blanks = [subject for subject in graph if is_blank(subject)]
    for node in blanks:
        if labels := sorted(repr(value) for p, value in said(node) if p == LABELS["preferred"]):
            name(node, labels)
    for subject in graph:
        if subject in names or not is_blank(subject):
            name_below(subject)
    for node in blanks:
        if node not in names:
            name(node, sorted(map(repr, said(node))))
            name_below(node)
    if not names:
        return graph
    return {
        names.get(subject, subject): [(p, names.get(value, value)) for p, value in statements]
        for subject, statements in graph.items()
    }
