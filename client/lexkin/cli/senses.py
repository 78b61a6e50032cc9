"""Commands about word senses: senses, disambiguate."""

import sys
from pathlib import Path
from typing import Annotated, Unpack

import typer

from lexkin.cli import options
from lexkin.cli.output import note, one_line, print_json, warn
from lexkin.cli.questions import WordName, marked_text, opened, phrases, title, warn_if_thin
from lexkin.options import FormatOptions, read_options_of
from lexkin_shared.settings.choices import SenseMethod
from lexkin_shared.settings.model import Model


def senses(
    workspace: options.WorkspaceFolder,
    word: WordName,
    top: options.Top = 8,
    as_json: options.AsJson = False,
) -> None:
    """Find a word's senses in the corpus, each with its neighbours, contexts and examples."""
    thesaurus = opened(workspace)
    found, asked = thesaurus.senses(word, top), thesaurus.word(word)
    warn_if_thin(asked)
    if as_json:
        return print_json(found)
    print(title(asked))
    for sense in found:
        near = one_line(", ".join(neighbour.lemma for neighbour in sense.neighbours))
        print(f"\n{sense.number}. {sense.share:.0%}: {near}")
        print(f"   {one_line(phrases(sense.contexts))}")
        for example in sense.examples[:3]:
            print(f"   - {marked_text(example)}")
    return None


@options.with_flags("file", "workspace", "wordnet", "method", "frequencies", "layout")
def disambiguate(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="Text, an evaluation set in XML, or - for input.")
    ],
    workspace: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The corpus that gives the vectors.")
    ] = None,
    wordnet: Annotated[
        Path | None, options.setting("wordnet", "WordNet 3.0, if not in a usual place.", "DIR")
    ] = None,
    method: Annotated[
        SenseMethod, typer.Option(help="The search, and the measure of relatedness.")
    ] = SenseMethod.SHOTGUN_LESK,
    frequencies: Annotated[bool, typer.Option(help="Use WordNet's sense frequencies.")] = True,
    model: options.ModelFolder = None,
    **given: Unpack[FormatOptions],
) -> None:
    """Give content words their WordNet senses: as CoNLL-U, or for XML as lines of id and key."""
    from lexkin.inprocess.pipeline import Pipeline
    from lexkin.inprocess.printing import disambiguated_file
    from lexkin.inputs.reader import Reader
    from lexkin_semantics.disambiguation.disambiguator import Disambiguator
    from lexkin_semantics.disambiguation.wordnet import WordNet

    reader = Reader(read_options_of(given, warn))
    pipeline = Pipeline(Model.open(model))
    chooser = Disambiguator(pipeline, WordNet(wordnet), method, frequencies, workspace)
    if workspace and not method.endswith("vectors"):
        note(f"{method} does not use the workspace; shotgun-vectors and ants-vectors do")
    sys.stdout.writelines(disambiguated_file(pipeline, chooser, reader, file, warn))
