"""The command that lists a corpus's concepts."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from lexkin.cli import options
from lexkin.cli.cuts import note_rest
from lexkin.cli.output import one_line, print_json
from lexkin.cli.questions import opened, opened_for_list
from lexkin_semantics.results import times
from lexkin_shared.settings.choices import ConceptStatus

if TYPE_CHECKING:
    from lexkin_semantics.results import Concept

SHOWN_NARROWER = 6


def concepts(
    workspace: options.WorkspaceFolder,
    terms: Annotated[
        list[str] | None, typer.Argument(metavar="[TERM]...", help="Show only their concepts.")
    ] = None,
    top: options.Top = 50,
    status: Annotated[ConceptStatus | None, typer.Option(help="Only such concepts.")] = None,
    as_json: options.AsJson = False,
) -> None:
    """List the corpus's concepts, the best first, with their names, definitions and places."""
    from lexkin_semantics.vocabulary.records import Status

    thesaurus = opened(workspace) if terms else opened_for_list(workspace)
    named = [concept for term in terms or () for concept in thesaurus.meanings(term)]
    found = named or thesaurus.concepts(top, status=status)
    if not named and len(found) == top:
        note_rest(top, thesaurus._concepts.ranked(Status(status) if status else None), "concepts")
    if as_json:
        return print_json(found)
    labels = Counter(concept.label for concept in found)
    for number, concept in enumerate(found):
        if number:
            print()
        print_concept(concept, labels[concept.label] > 1, thesaurus.languages)
    return None


def print_concept(
    concept: "Concept", is_namesake: bool = False, languages: Sequence[str] = ()
) -> None:
    """A name in another of the corpus's `languages` is a translation, proposed or accepted."""
    from lexkin_semantics.vocabulary.records import DEPRECATED, is_language

    labels = concept.linked
    marks = [concept.upos, *filter(None, [concept.labels[0].gender]), times(concept.count)]
    marks += [
        mark for mark in (concept.category, concept.status) if mark not in ("term", "proposed")
    ]
    print(one_line(f"{concept.label} ({', '.join(marks)})"))
    if definition := concept.definition:
        source = f" [{definition.document}]" if definition.document else ""
        print(f"  {one_line(definition.text + source)}")
    others = defaultdict(list)
    for label in concept.labels[1:]:
        is_foreign = not is_language(label.language, concept.labels[0].language)
        tag = f" ({label.language})" if is_foreign else ""
        is_of_corpus = any(is_language(label.language, code) for code in languages)
        is_owned = len(languages) > 1 and is_of_corpus and label.status != DEPRECATED
        if is_foreign and (label.confidence is not None or is_owned):
            others["translation"].append(label.text + tag)
        else:
            others["do not use" if label.status == DEPRECATED else "also"].append(label.text + tag)
    narrower = [labels[id_] for id_ in concept.narrower]
    if (more := len(narrower) - SHOWN_NARROWER) > 0:
        narrower[SHOWN_NARROWER:] = [f"and {more:,} more"]
    for heading, names in (
        ("id", [concept.id] if is_namesake else []),
        *((heading, others[heading]) for heading in ("also", "translation", "do not use")),
        ("broader", [labels[id_] for id_ in concept.broader]),
        ("narrower", narrower),
        ("topic", [concept.topic] if concept.topic else []),
    ):
        if names:
            print(f"  {heading}: {one_line(', '.join(names))}")
