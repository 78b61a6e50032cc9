"""Concepts as a SKOS scheme, in Turtle."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterator
from urllib.parse import quote

from lexkin_semantics.concepts.grouping import Concept


def turtle(concepts: list[Concept], name: str, language: str) -> Iterator[str]:
    """A concept's address comes from its preferred label, so that it lasts from run to run."""
    scheme = f"urn:lexkin:{quote(name, safe='')}"
    seen = Counter[str]()
    addresses, narrower = {}, defaultdict(list)
    for concept in concepts:
        slug = f"{quote(concept.label, safe='')}:{concept.upos.lower()}"
        seen[slug] += 1
        number = f":{seen[slug]}" if seen[slug] > 1 else ""
        addresses[concept] = f"<{scheme}:{slug}{number}>"
        for above in concept.broader:
            narrower[above].append(concept)

    def text(label: str) -> str:
        return f"{json.dumps(label, ensure_ascii=False)}@{language}"  # Turtle has JSON's escapes

    yield "@prefix skos: <http://www.w3.org/2004/02/skos/core#> .\n\n"
    yield f"<{scheme}> a skos:ConceptScheme ;\n    skos:prefLabel {text(name)} .\n"
    for concept in concepts:
        properties = {
            "inScheme": [f"<{scheme}>"],
            "topConceptOf": [] if concept.broader else [f"<{scheme}>"],
            "prefLabel": [text(concept.label)],
            "altLabel": [*map(text, concept.others)],
            "broader": [addresses[other] for other in concept.broader],
            "narrower": [addresses[other] for other in narrower[concept]],
            "related": [addresses[other] for other in concept.related],
        }
        lines = (
            f"    skos:{key} {', '.join(values)}" for key, values in properties.items() if values
        )
        yield f"\n{addresses[concept]} a skos:Concept ;\n" + " ;\n".join(lines) + " .\n"
