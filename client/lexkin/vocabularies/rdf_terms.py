"""RDF's terms, and the form in which the SKOS reader leaves them to the writer.

A concept keeps, under `KEY`:
- `statements`: those about it that lexkin does not model, as pairs of a predicate and a value;
- `names`, `notes`: rows of a `Form`, unless all of them would be written as they were anyway;
- `nodes`: the statements of each blank node, label and note that belongs to it;
- `implied`: the transitive links that follow from the hierarchy;
- `node`: its name, if it is a blank node;
- `has_scheme`: whether its file has a scheme.

Any other subject is kept under `KEY`, a space and its name, with its `statements` and `nodes`,
and with its `topic` if it is one of lexkin's collections.
"""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple
from urllib.parse import quote

from lexkin_semantics.vocabulary.records import (
    ADMITTED,
    DEFINITION,
    DEPRECATED,
    EXAMPLE,
    NOTE,
    PREFERRED,
)

KEY = "rdf"
BLANK = "_:"
CONCEPT = "@"  # starts a kept value that is a concept of its file, and so holds while that exists

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
XSD = "http://www.w3.org/2001/XMLSchema#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
XL = "http://www.w3.org/2008/05/skos-xl#"
DCT = "http://purl.org/dc/terms/"

TYPE, SOURCE = f"{RDF}type", f"{DCT}source"
BROADER, NARROWER, RELATED = f"{SKOS}broader", f"{SKOS}narrower", f"{SKOS}related"
ABOVE, BELOW = f"{SKOS}broaderTransitive", f"{SKOS}narrowerTransitive"
IN_SCHEME, TOP_OF, HAS_TOP = f"{SKOS}inScheme", f"{SKOS}topConceptOf", f"{SKOS}hasTopConcept"
MEMBER = f"{SKOS}member"
LABELS = {
    PREFERRED: f"{SKOS}prefLabel",
    ADMITTED: f"{SKOS}altLabel",
    DEPRECATED: f"{SKOS}hiddenLabel",
}
XL_LABELS = {status: predicate.replace(SKOS, XL) for status, predicate in LABELS.items()}
NOTES = {DEFINITION: f"{SKOS}definition", EXAMPLE: f"{SKOS}example", NOTE: f"{SKOS}note"}
TOPIC_PATH = "topic/"  # in a collection's address; no concept's has a slash there


class Literal(NamedTuple):
    text: str
    language: str = ""
    datatype: str = ""


Value = str | Literal  # a string is an IRI or a blank node
Statement = tuple[str, Value]  # a predicate and its value
Graph = dict[str, list[Statement]]  # by subject


class Form(NamedTuple):
    """How the file stated a name or a note."""

    text: str
    language: str
    role: str  # a name's status, or a note's kind
    predicate: str
    value: Value


def in_address(id_: str) -> str:
    """A concept's id as the end of its address. One that lexkin made stays as it is."""
    unsafe = r"%(?![0-9A-F]{2})|[^A-Za-z0-9_.~:%-]"
    return re.sub(unsafe, lambda sign: quote(sign[0], "", errors="replace"), id_)


def reachable(start: str, following: Callable[[str], Iterable[str]]) -> set[str]:
    """All that lies one step or more from the start."""
    found, waiting = set[str](), [start]
    while waiting:
        new = set(following(waiting.pop())) - found
        found |= new
        waiting += new
    return found
