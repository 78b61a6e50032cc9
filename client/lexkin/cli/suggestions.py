"""The command that suggests synonyms or parents."""

from enum import StrEnum
from itertools import groupby
from pathlib import Path
from typing import Annotated

import typer

from lexkin.cli import options
from lexkin.cli.output import note, one_line, print_json, print_table
from lexkin.cli.questions import opened
from lexkin_shared.errors import InputError


class Wanted(StrEnum):
    SYNONYM = "synonym"
    BROADER = "broader"


def suggest(
    workspace: options.WorkspaceFolder,
    terms: Annotated[
        list[str], typer.Argument(metavar="TERM...", help="They need not be in the corpus.")
    ],
    relation: Annotated[
        Wanted, typer.Option("--relation", help="Other names, or parents.", case_sensitive=False)
    ] = Wanted.SYNONYM,
    candidates: Annotated[
        Path | None,
        typer.Option("--candidates", metavar="FILE", help="Choose only among its lines."),
    ] = None,
    top: options.Top = 5,
    as_json: options.AsJson = False,
) -> None:
    """Suggest synonyms or parents for terms, each with its reasons."""
    given = None if candidates is None else _lines(candidates)
    found = opened(workspace).suggest(terms, relation, candidates=given, top=top)
    if as_json:
        return print_json(found)
    for number, (term, suggestions) in enumerate(groupby(found, key=lambda s: s.term)):
        print(f"\n{one_line(term)}" if number else one_line(term))
        rows = (
            (s.other, s.confidence, "; ".join(reason.detail for reason in s.evidence))
            for s in suggestions
        )
        print_table((relation.value, "confidence", "reasons"), rows, "  ")
    answered = {suggestion.term for suggestion in found}
    for term in dict.fromkeys(terms):
        if term not in answered:
            note(f"there is nothing to suggest for {term!r}")
    return None


def _lines(path: Path) -> list[str]:
    from lexkin.inputs.lists.word_lists import read_text

    if lines := [line.strip() for line in read_text(path).splitlines() if line.strip()]:
        return lines
    raise InputError(f"{path} lists no candidates")
