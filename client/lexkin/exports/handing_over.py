"""A glossary as it leaves this machine: its text on one line, its sources under short names."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

from lexkin_semantics.concepts.scheme import Glossary
from lexkin_semantics.results import Concept, Example, Label

PARTS_OF_SPEECH = {
    "NOUN": "noun",
    "PROPN": "proper noun",
    "VERB": "verb",
    "ADJ": "adjective",
    "ADV": "adverb",
}
_GAP = re.compile(r"[\s\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")  # and all that XML forbids
_LOCAL_PATH = re.compile(r"(?:file:|[A-Za-z]:|~|\.\.?)?[/\\]")


def for_handing_over(glossary: Glossary) -> Glossary:
    """Every format can hold its text as it is."""
    sentences = (found for c in glossary.concepts for found in (c.definition, c.example) if found)
    sources = short_names(sentence.document for sentence in sentences)
    concepts = [_concept(concept, sources) for concept in glossary.concepts]
    return replace(glossary, title=_one_line(glossary.title), concepts=concepts)


def short_names(documents: Iterable[str]) -> dict[str, str]:
    """By document's id. A path keeps its file's name, and the folders that tell it from others."""
    names = {document: document for document in documents}
    paths = {
        document: re.findall(r"[^/\\]+", document[start.end() :])
        for document in names
        if (start := _LOCAL_PATH.match(document))
    }
    endings = Counter(tuple(parts[at:]) for parts in paths.values() for at in range(len(parts)))
    for document, parts in paths.items():
        shortest_first = (parts[at:] for at in reversed(range(len(parts))))
        unique = (ending for ending in shortest_first if endings[tuple(ending)] == 1)
        names[document] = "/".join(next(unique, parts[-1:])) or document
    return names


def _one_line(text: str) -> str:
    return _GAP.sub(" ", text).strip() or "□"


def _concept(concept: Concept, sources: dict[str, str]) -> Concept:
    labels: dict[str, Label] = {}
    for label in concept.labels:
        labels.setdefault(text := _one_line(label.text), replace(label, text=text))
    return replace(
        concept,
        label=_one_line(concept.label),
        labels=list(labels.values()),
        definition=_sentence(concept.definition, sources),
        example=_sentence(concept.example, sources),
        topic=concept.topic and _one_line(concept.topic),
        linked={id_: _one_line(label) for id_, label in concept.linked.items()},
    )


def _sentence(found: Example | None, sources: dict[str, str]) -> Example | None:
    """Only its word is marked, and its offsets count from its start."""
    if found is None:
        return None

    def moved(offset: int) -> int:
        return min(len(_GAP.sub(" ", found.text[: offset - found.start]).lstrip()), len(text))

    text = _one_line(found.text)
    return replace(
        found,
        document=_one_line(sources[found.document]),
        text=text,
        start=0,
        end=len(text),
        word_start=moved(found.word_start),
        word_end=moved(found.word_end),
        collocate_start=None,
        collocate_end=None,
    )
