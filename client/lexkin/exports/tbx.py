"""Concepts as a termbase in TBX-Basic, version 2, which translation tools import."""

import re
from collections.abc import Iterator

from markupsafe import Markup

from lexkin.drawing.svg import element
from lexkin.exports.handing_over import PARTS_OF_SPEECH
from lexkin_semantics.concepts.scheme import Glossary
from lexkin_semantics.results import Concept, Example, Label
from lexkin_shared.settings.choices import RelationType

_PARTS = PARTS_OF_SPEECH | {"PROPN": "properNoun"}
_TERM_TYPES: dict[str, str] = {
    RelationType.ABBREVIATION: "abbreviation",
    RelationType.VARIANT: "variant",
}


def martif(glossary: Glossary) -> Iterator[str]:
    about = element(
        "fileDesc",
        element("titleStmt", element("title", glossary.title)),
        element("sourceDesc", element("p", "lexkin")),
    )
    categories = element("encodingDesc", element("p", "TBXBasicXCSV02.xcs", type="XCSURI"))
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<!DOCTYPE martif SYSTEM "TBXBasiccoreStructV02.dtd">\n'
    yield Markup('<martif type="TBX-Basic" xml:lang="{}">\n').format(glossary.language)
    yield element("martifHeader", about, categories)
    yield "\n<text><body>\n"
    yield from (f"{_entry(concept, glossary.language)}\n" for concept in glossary.concepts)
    yield "</body></text>\n</martif>\n"


def _xml_id(id_: str) -> str:
    """A concept's id as an XML name. No two ids give the same."""
    escaped = re.sub(r"[_.~]", lambda sign: f"%{ord(sign[0]):X}", id_)
    return "c-" + escaped.replace("%", "_").replace(":", ".")


def _entry(concept: Concept, language: str) -> Markup:
    subject = [element("descrip", concept.topic, type="subjectField")] if concept.topic else []
    # TBX-Basic has one kind of link, so the text says how the two concepts stand.
    links = [
        element(
            "ref", f"{kind}: {concept.linked[other]}", type="crossReference", target=_xml_id(other)
        )
        for kind, others in (
            ("broader", concept.broader),
            ("narrower", concept.narrower),
            ("related", concept.related),
            ("opposite", concept.opposites),
        )
        for other in others
    ]
    shown = _label_in_example(concept)
    terms = [
        _term(label, concept.upos, concept.example if label is shown else None)
        for label in concept.labels
    ]
    definition = _sourced("definition", concept.definition)
    in_language = element("langSet", *definition, *terms, **{"xml:lang": language})
    return element("termEntry", *subject, *links, in_language, id=_xml_id(concept.id))


def _label_in_example(concept: Concept) -> Label:
    example = concept.example
    written = [text for text, is_word in example.parts() if is_word] if example else []
    having = (label for label in concept.labels if not set(label.forms).isdisjoint(written))
    return next(having, concept.labels[0])


def _term(label: Label, upos: str, context: Example | None) -> Markup:
    notes = {
        "partOfSpeech": _PARTS.get(upos, "other"),
        "administrativeStatus": f"{label.status}Term-admn-sts",
        "termType": _TERM_TYPES.get(label.kind),
    }
    return element(
        "tig",
        element("term", label.text),
        *(element("termNote", value, type=key) for key, value in notes.items() if value),
        *_sourced("context", context),
    )


def _sourced(kind: str, sentence: Example | None) -> list[Markup]:
    if sentence is None:
        return []
    source = element("admin", sentence.document, type="source")
    return [element("descripGrp", element("descrip", sentence.text, type=kind), source)]
