"""Concepts as a termbase, in the `martif` dialect of TBX that translation tools import."""

from collections.abc import Iterator

from markupsafe import Markup

from lexkin.drawing.svg import element
from lexkin_semantics.concepts.grouping import Concept
from lexkin_shared.settings.choices import RelationType

_PARTS = {
    "NOUN": "noun",
    "PROPN": "properNoun",
    "VERB": "verb",
    "ADJ": "adjective",
    "ADV": "adverb",
}
_TERM_TYPES = {RelationType.ABBREVIATION: "abbreviation", RelationType.VARIANT: "variant"}


def martif(concepts: list[Concept], name: str, language: str) -> Iterator[str]:
    ids = {concept: f"c{number}" for number, concept in enumerate(concepts, 1)}
    about = (
        element("titleStmt", element("title", name)),
        element("sourceDesc", element("p", "lexkin")),
    )
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield Markup('<martif type="TBX" xml:lang="{}">\n').format(language)
    yield element("martifHeader", element("fileDesc", *about))
    yield "\n<text><body>\n"
    for concept in concepts:
        links = [
            element("descrip", other.label, type=kind, target=ids[other])
            for kind, others in (
                ("broaderConceptGeneric", concept.broader),
                ("relatedConcept", concept.related),
            )
            for other in others
        ]
        terms = [
            _term(concept.label, concept.upos, "preferredTerm-admn-sts", None),
            *(
                _term(label, concept.upos, "admittedTerm-admn-sts", _TERM_TYPES.get(relation))
                for label, relation in concept.others.items()
            ),
        ]
        yield element(
            "termEntry",
            *links,
            element("langSet", *terms, **{"xml:lang": language}),
            id=ids[concept],
        )
        yield "\n"
    yield "</body></text>\n</martif>\n"


def _term(label: str, upos: str, status: str, kind: str | None) -> Markup:
    notes = {"partOfSpeech": _PARTS.get(upos), "administrativeStatus": status, "termType": kind}
    return element(
        "tig",
        element("term", label),
        *(element("termNote", value, type=key) for key, value in notes.items() if value),
    )
