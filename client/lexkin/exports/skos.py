"""Concepts as a SKOS scheme, in Turtle."""

import json
from collections.abc import Iterator
from urllib.parse import quote

from lexkin_semantics.concepts.scheme import Glossary


def turtle(glossary: Glossary) -> Iterator[str]:
    scheme, language = f"urn:lexkin:{quote(glossary.name, safe='')}", glossary.language

    def addresses(ids: list[str]) -> list[str]:
        return [f"<{scheme}:{id_}>" for id_ in ids]

    def text(label: str) -> str:
        return f"{json.dumps(label, ensure_ascii=False)}@{language}"  # Turtle has JSON's escapes

    yield "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n\n"
    yield f"<{scheme}> a skos:ConceptScheme ;\n    skos:prefLabel {text(glossary.title)} .\n"
    for concept in glossary.concepts:
        properties = {
            "inScheme": [f"<{scheme}>"],
            "topConceptOf": [] if concept.broader else [f"<{scheme}>"],
            "prefLabel": [text(concept.label)],
            "altLabel": [text(label.text) for label in concept.labels[1:]],
            "definition": [text(concept.definition.text)] if concept.definition else [],
            "broader": addresses(concept.broader),
            "narrower": addresses(concept.narrower),
            "related": addresses(concept.related + concept.opposites),
        }
        lines = (
            f"    skos:{key} {', '.join(values)}" for key, values in properties.items() if values
        )
        yield f"\n<{scheme}:{concept.id}> a skos:Concept ;\n" + " ;\n".join(lines) + " .\n"
