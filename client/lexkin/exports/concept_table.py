"""The concepts as a table, with one row for each."""

from typing import Any

import pyarrow

from lexkin.exports.handing_over import PARTS_OF_SPEECH
from lexkin_semantics.concepts.scheme import Glossary
from lexkin_semantics.results import Concept

_TEXTS = (
    *("Preferred term", "Other names", "Definition", "Source", "Example", "Example source"),
    *("Broader", "Related", "Opposites", "Topic", "Status", "Part of speech", "Category"),
)
_IDS = ("Id", "Broader ids", "Related ids", "Opposite ids")  # since two concepts may share a label
_SCHEMA = pyarrow.schema(
    dict.fromkeys(_TEXTS, pyarrow.string())
    | {"Count": pyarrow.int64()}
    | dict.fromkeys(_IDS, pyarrow.string())
)


def concept_table(glossary: Glossary) -> Any:
    """A cell with several names or ids has one a line. No name holds a line break."""
    return pyarrow.Table.from_pylist([*map(_row, glossary.concepts)], _SCHEMA)


def _row(concept: Concept) -> dict[str, str | int | None]:
    def names(ids: list[str]) -> str:
        return "\n".join(concept.linked[id_] for id_ in ids)

    definition, example = concept.definition, concept.example
    return {
        "Preferred term": concept.label,
        "Other names": "\n".join(label.text for label in concept.labels[1:]),
        "Definition": definition.text if definition else "",
        "Source": definition.document if definition else "",
        "Example": example.text if example else "",
        "Example source": example.document if example else "",
        "Broader": names(concept.broader),
        "Related": names(concept.related),
        "Opposites": names(concept.opposites),
        "Topic": concept.topic or "",
        "Status": concept.status,
        "Part of speech": PARTS_OF_SPEECH.get(concept.upos, "other"),
        "Category": concept.category,
        "Count": concept.count,
        "Id": concept.id,
        "Broader ids": "\n".join(concept.broader),
        "Related ids": "\n".join(concept.related),
        "Opposite ids": "\n".join(concept.opposites),
    }
