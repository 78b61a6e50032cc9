"""Concepts as a termbase, in the `martif` dialect of TBX that translation tools import."""

from collections.abc import Iterator

from markupsafe import Markup

from lexkin.drawing.svg import element
from lexkin_semantics.concepts.scheme import Glossary
from lexkin_shared.settings.choices import RelationType

_PARTS = {
    "NOUN": "noun",
    "PROPN": "properNoun",
    "VERB": "verb",
    "ADJ": "adjective",
    "ADV": "adverb",
}
_TERM_TYPES: dict[str, str] = {
    RelationType.ABBREVIATION: "abbreviation",
    RelationType.VARIANT: "variant",
}


def martif(glossary: Glossary) -> Iterator[str]:
    concepts, name, language = glossary.concepts, glossary.title, glossary.language
    ids = {concept.id: f"c{number}" for number, concept in enumerate(concepts, 1)}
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
            element("descrip", concept.linked[other], type=kind, target=ids[other])
            for kind, others in (
                ("broaderConceptGeneric", concept.broader),
                ("relatedConcept", concept.related + concept.opposites),
            )
            for other in others
        ]
        terms = [
            _term(concept.label, concept.upos, "preferredTerm-admn-sts", None),
            *(
                _term(
                    label.text, concept.upos, "admittedTerm-admn-sts", _TERM_TYPES.get(label.kind)
                )
                for label in concept.labels[1:]
            ),
        ]
        yield element(
            "termEntry",
            *links,
            element("langSet", *terms, **{"xml:lang": language}),
            id=ids[concept.id],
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
