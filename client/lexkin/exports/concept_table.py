"""The concepts as a table, with one row for each. `lexkin import` reads it back."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import pyarrow

from lexkin.exports.handing_over import PARTS_OF_SPEECH, notes_of
from lexkin.vocabularies.tables.as_exported import AsExported, mark_of
from lexkin.vocabularies.tables.cells import is_misread, one_line
from lexkin.vocabularies.tables.roles import AS_EXPORTED, KEPT, KEPT_MARK, meaning_of
from lexkin_semantics.concepts.scheme import Glossary
from lexkin_semantics.results import Concept
from lexkin_semantics.vocabulary.fingerprints import fingerprints
from lexkin_semantics.vocabulary.records import (
    ADMITTED,
    DEFINITION,
    DEPRECATED,
    EXAMPLE,
    LINKS,
    NOTE,
    PREFERRED,
    Name,
    Record,
    Status,
)

_NAMES = {PREFERRED: "Preferred term", ADMITTED: "Other names", DEPRECATED: "Deprecated names"}
_NOTES = {
    DEFINITION: ("Definition", "Source"),
    EXAMPLE: ("Example", "Example source"),
    NOTE: ("Notes", "Note source"),
}
_IDS = dict(zip(LINKS, ("Broader ids", "Related ids", "Opposite ids"), strict=True))
_ALWAYS = (
    *("Preferred term", "Other names", "Definition", "Source", "Example", "Example source"),
    *("Broader", "Related", "Opposites", "Topic", "Status", "Part of speech", "Category", "Count"),
    *("Id", *_IDS.values()),  # since two concepts may share a label
    *("Deprecated names", "Notes"),
)
_BY_LANGUAGE = (*_NAMES.values(), *(heading for pair in _NOTES.values() for heading in pair))

Row = dict[tuple[str, str], str | int]  # by heading, and by language if that is not the corpus's


def concept_table(glossary: Glossary) -> Any:
    """A cell with several names or ids has one a line. No name holds a line break."""
    rows = [_row(concept, glossary) for concept in glossary.concepts]
    used = dict.fromkeys(key for row in rows for key, value in row.items() if value)
    languages = sorted({language for _, language in used} - {""})
    keys = [(heading, "") for heading in _ALWAYS]
    keys += [key for key in [("Note source", ""), ("IRI", "")] if key in used]
    keys += [(h, tag) for tag in languages for h in _BY_LANGUAGE if (h, tag) in used]
    keys += [key for key in used if key[0].startswith(KEPT)]
    keys.append((AS_EXPORTED, ""))
    columns = [
        pyarrow.array(
            [row.get(key, "") for row in rows],
            pyarrow.int64() if key == ("Count", "") else pyarrow.string(),
        )
        for key in keys
    ]
    return pyarrow.table(columns, names=[_heading(*key) for key in keys])


def _heading(name: str, language: str) -> str:
    if name.startswith(KEPT):
        name = name.removeprefix(KEPT)
        return name + KEPT_MARK if meaning_of(name) else name
    if not language:
        return name
    usual = f"{name} ({language})"
    return (
        usual
        if (found := meaning_of(usual)) and found.language == language
        else f"{name}@{language}"
    )


def _row(concept: Concept, glossary: Glossary) -> Row:
    links = {kind: [(i, concept.linked[i]) for i in getattr(concept, kind)] for kind in LINKS}
    kept = glossary.kept.get(concept.id, {})
    columns = {key: text for key, text in kept.items() if key.startswith(KEPT) and text}
    sentences = {DEFINITION: concept.definition, EXAMPLE: concept.example}
    worded = [*_names(concept), *_notes(concept, glossary.language)]
    lone = [(label.text, True) for label in concept.labels]
    lone += ((cell, False) for _, _, cell in _notes(concept, glossary.language) if "\n" not in cell)
    exported = AsExported(
        {kind: pairs for kind, pairs in links.items() if pairs},
        {kind: mark_of(s.text, s.document) for kind, s in sentences.items() if s and s.sentence},
        list(columns),
        [cell for cell, is_name in lone if is_misread(cell, is_name)],
        fingerprints(_as_record(concept, glossary.language)),
    )
    cells: dict[str, str | int] = {
        **{kind.title(): "\n".join(name for _, name in links[kind]) for kind in LINKS},
        **{_IDS[kind]: "\n".join(id_ for id_, _ in links[kind]) for kind in LINKS},
        "Topic": concept.topic or "",
        "Status": concept.status,
        "Part of speech": PARTS_OF_SPEECH.get(concept.upos, "other"),
        "Category": concept.category,
        "Count": concept.count,
        "Id": concept.id,
        "IRI": concept.iri or "",
        AS_EXPORTED: exported.to_cell(),
        **columns,
    }
    row: Row = {(heading, ""): value for heading, value in cells.items()}
    for heading, language, cell in worded:
        row[heading, "" if language == glossary.language else language] = cell
    return row


def _as_record(concept: Concept, language: str) -> Record:
    """What an import makes of its row."""
    names = (Name(a.text, a.language, a.status, concept.upos) for a in concept.labels)
    notes = tuple(notes_of(concept, language))
    record = Record(concept.id, Status(concept.status), (*names,), notes, topic=concept.topic or "")
    return record.linked({kind: getattr(concept, kind) for kind in LINKS})


def _names(concept: Concept) -> Iterator[tuple[str, str, str]]:
    found = defaultdict(list)
    for label in concept.labels:
        found[label.status, label.language].append(label.text)
    for (status, language), names in found.items():
        yield _NAMES[status], language, "\n".join(names)


def _notes(concept: Concept, language: str) -> Iterator[tuple[str, str, str]]:
    found = defaultdict(list)
    for note in notes_of(concept, language):
        found[note.kind, note.language or language].append(note)
    for (kind, tag), notes in found.items():
        heading, source_heading = _NOTES[kind]
        yield heading, tag, "\n\n".join(one_line(note.text) for note in notes)
        if any(note.source for note in notes):
            yield source_heading, tag, "\n".join(one_line(note.source) or "-" for note in notes)
