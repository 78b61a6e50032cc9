"""Commands about word senses: senses, disambiguate."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from lexkin.cli import options
from lexkin.cli.output import counted, note, one_line, print_json, warn
from lexkin.cli.questions import WordName, marked_text, phrases, title, warn_if_thin
from lexkin_shared.choices import Layout, SenseMethod
from lexkin_shared.errors import InputError


def senses(
    workspace: options.WorkspaceFolder,
    word: WordName,
    top: options.Top = 8,
    as_json: options.AsJson = False,
) -> None:
    """Find a word's senses in the corpus, each with its neighbours, contexts and examples."""
    from lexkin.thesaurus import Thesaurus

    thesaurus = Thesaurus(workspace)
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
    layout: options.From = Layout.TEXT,
    model: options.ModelFolder = None,
    file_format: options.Format = None,
    text_field: options.TextField = None,
    id_field: options.IdField = None,
    encoding: options.Encoding = None,
) -> None:
    """Give content words their WordNet senses: as CoNLL-U, or for XML as lines of id and key."""
    from lexkin.disambiguation import Disambiguator
    from lexkin.given_words import as_conllu
    from lexkin.pipeline import Pipeline
    from lexkin.reading.reader import Reader
    from lexkin.reading.records import Problem, ReadOptions
    from lexkin.reading.sense_files import is_sense_file, read_sense_file
    from lexkin_semantics.disambiguation.wordnet import WordNet
    from lexkin_shared.conllu_writer import ConlluWriter
    from lexkin_shared.model import Model
    from lexkin_shared.treebank import read_sentences

    stages = Pipeline(Model.open(model))
    chooser = Disambiguator(stages, WordNet(wordnet), method, frequencies, workspace)
    if workspace and not method.endswith("vectors"):
        note(f"{method} does not use the workspace; shotgun-vectors and ants-vectors do")
    if is_sense_file(Path(file)):
        documents = read_sense_file(Path(file))
        left = {word.id for document in documents for words in document for word in words} - {""}
        for name, key in (answer for document in documents for answer in chooser.answers(document)):
            print(one_line(f"{name} {key}"))
            left.discard(name)
        if left:
            warn(f"WordNet lacks the lemma of {len(left)} instances, such as {min(left)}")
        return
    reader = Reader(ReadOptions(layout, file_format, text_field, id_field, encoding, warn=warn))
    if layout in (Layout.CONLLU, Layout.WORDS):
        sentences = stages.parse_words(reader.read_sentences([file]))
    else:
        blocks = map(ConlluWriter().format, stages.parse(reader.read([file])))
        sentences = (s for block in blocks for s in read_sentences(block.split("\n"), "output"))
    sys.stdout.writelines(as_conllu(chooser.annotated(sentences)))
    if not reader.documents and set(reader.skipped) - {Problem.EMPTY}:
        raise InputError(f"nothing could be read: {counted(reader.skipped)}")
