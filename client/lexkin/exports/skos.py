"""Concepts as a SKOS scheme, with a collection for each topic."""

from collections.abc import Iterable, Iterator
from urllib.parse import quote

from lexkin.exports.rdf import Literal, Resource, Value
from lexkin_semantics.concepts.scheme import Glossary


def resources(glossary: Glossary, base_iri: str | None) -> Iterator[Resource]:
    if base_iri is None:
        scheme = f"urn:lexkin:{quote(glossary.name, safe='')}"
        prefix = f"{scheme}:"
    else:
        scheme, prefix = base_iri, base_iri + _separator(base_iri)

    def addresses(ids: Iterable[str]) -> list[Value]:
        return [prefix + id_ for id_ in ids]

    def texts(*written: str) -> list[Value]:
        return [Literal(text, glossary.language) for text in written]

    top = addresses(concept.id for concept in glossary.concepts if not concept.broader)
    title = texts(glossary.title)
    yield Resource(
        scheme,
        "skos:ConceptScheme",
        {"skos:prefLabel": title, "dct:title": title, "skos:hasTopConcept": top},
    )
    for concept in glossary.concepts:
        definition, example = concept.definition, concept.example
        properties: dict[str, list[Value]] = {
            "skos:inScheme": [scheme],
            "skos:topConceptOf": [] if concept.broader else [scheme],
            "skos:prefLabel": texts(concept.label),
            "skos:altLabel": texts(*(label.text for label in concept.labels[1:])),
            "skos:definition": texts(definition.text) if definition else [],
            "dct:source": [Literal(definition.document)] if definition else [],
            "skos:example": texts(example.text) if example else [],
            "skos:broader": addresses(concept.broader),
            "skos:narrower": addresses(concept.narrower),
            "skos:related": addresses(concept.related + concept.opposites),
        }
        yield Resource(prefix + concept.id, "skos:Concept", properties)
    for topic, concepts in glossary.topics.items():
        members = addresses(concept.id for concept in concepts)
        yield Resource(
            f"{prefix}topic/{quote(topic, safe='')}",  # no concept's id has a slash
            "skos:Collection",
            {"skos:inScheme": [scheme], "skos:prefLabel": texts(topic), "skos:member": members},
        )


def _separator(base_iri: str) -> str:
    """What stands between the base and an id, unless the base ends in something of that kind."""
    if base_iri[-1] in "/#:=_-":
        return ""
    return "/" if "/" in base_iri else ":"
