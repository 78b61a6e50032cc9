"""The command that lists a corpus's concepts."""

from typing import TYPE_CHECKING, Annotated

import typer

from lexkin.cli import options
from lexkin.cli.output import one_line, print_json
from lexkin.cli.questions import opened
from lexkin_semantics.results import times

if TYPE_CHECKING:
    from lexkin_semantics.results import Concept

SHOWN_NARROWER = 6


def concepts(
    workspace: options.WorkspaceFolder,
    terms: Annotated[
        list[str] | None, typer.Argument(metavar="[TERM]...", help="Show only their concepts.")
    ] = None,
    top: options.Top = 50,
    as_json: options.AsJson = False,
) -> None:
    """List the corpus's concepts, the best first, with their names, definitions and places."""
    thesaurus = opened(workspace)
    found = list(map(thesaurus.concept, terms)) if terms else thesaurus.concepts(top)
    if as_json:
        return print_json(found)
    for number, concept in enumerate(found):
        if number:
            print()
        print_concept(concept)
    return None


def print_concept(concept: "Concept") -> None:
    labels = concept.linked
    marks = [concept.upos, times(concept.count)]
    marks += [
        mark for mark in (concept.category, concept.status) if mark not in ("term", "proposed")
    ]
    print(one_line(f"{concept.label} ({', '.join(marks)})"))
    if definition := concept.definition:
        print(f"  {one_line(definition.text)} [{one_line(definition.document)}]")
    narrower = [labels[id_] for id_ in concept.narrower]
    if (more := len(narrower) - SHOWN_NARROWER) > 0:
        narrower[SHOWN_NARROWER:] = [f"and {more:,} more"]
    for heading, names in (
        ("also", [label.text for label in concept.labels[1:]]),
        ("broader", [labels[id_] for id_ in concept.broader]),
        ("narrower", narrower),
        ("topic", [concept.topic] if concept.topic else []),
    ):
        if names:
            print(f"  {heading}: {one_line(', '.join(names))}")
