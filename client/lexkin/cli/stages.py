"""Commands that run the stages in this process: `parse`, and those that look inside one."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Unpack

import typer

from lexkin.cli import options
from lexkin.cli.output import (
    Fixed,
    counted,
    note,
    print_json,
    print_table,
    warn,
    warn_if_foreign,
)
from lexkin.options import DecodingOptions, ParseOptions, decoding_of, read_options_of
from lexkin_shared.errors import InputError
from lexkin_shared.settings.choices import MAX_TREES, Output
from lexkin_shared.settings.model import Model
from lexkin_shared.settings.parsing import Choices

if TYPE_CHECKING:
    from lexkin.inprocess.pipeline import Pipeline


def _storable(text: str) -> str:
    """The argument as valid text.

    Bytes of an argument that are not in the system's encoding become U+FFFD.
    """
    return text.encode(errors="surrogateescape").decode(errors="replace")


Text = Annotated[str, typer.Argument(metavar="TEXT", callback=_storable)]


def _pipeline(
    model: Path | None, weights: Path | None, lexicon: Path | None, choices: Choices | None = None
) -> "Pipeline":
    from lexkin.inprocess.pipeline import Pipeline

    return Pipeline(Model.open(model), weights, lexicon, choices)


@options.with_flags("files", "layout", "output", "weights", "model", "lexicon", DecodingOptions)
def parse(
    files: Annotated[
        list[str] | None, typer.Argument(metavar="[FILE]...", help="None: standard input.")
    ] = None,
    output: Annotated[
        Output | None, options.setting("to", "Brackets need a PCFG. [default: the model's own]")
    ] = None,
    weights: options.Weights = None,
    model: options.ModelFolder = None,
    lexicon: options.Lexicon = None,
    k_best: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, max=MAX_TREES, help="Print each sentence's N best trees."),
    ] = None,
    **given: Unpack[ParseOptions],
) -> None:
    """Print trees, in one process on one thread. `--from conllu` or `words` keeps the words."""
    from lexkin.cluster.allocator import keep_freed_memory
    from lexkin.inprocess.printing import parsed_files
    from lexkin.inputs.reader import Reader

    keep_freed_memory()
    reader = Reader(read_options_of(given, warn))
    pipeline = _pipeline(model, weights, lexicon, decoding_of(given))
    sys.stdout.writelines(parsed_files(pipeline, reader, files or ["-"], output, k_best))
    if not reader.keeps_words:
        warn_if_foreign(pipeline.unknown_share)
    if reader.skipped:
        note(f"documents: {counted({'parsed': reader.documents, **reader.skipped})}")


def tokenize(
    text: Text,
    model: options.ModelFolder = None,
    lexicon: options.Lexicon = None,
    as_json: options.AsJson = False,
) -> None:
    """Show every token that a text may have, with its class and weight."""
    from lexkin.cli.explanations import print_edges
    from lexkin.inprocess.inspection import edges_of
    from lexkin_shared.payloads.chart import Texts

    edges = edges_of(_pipeline(model, None, lexicon).tokenizer.tokenize(Texts.of(text)))
    (print_json if as_json else print_edges)(edges)


def analyze(
    words: Annotated[list[str], typer.Argument(metavar="WORD...")],
    model: options.ModelFolder = None,
    lexicon: options.Lexicon = None,
    every: Annotated[bool, typer.Option("--all", help="Also those under 1%.")] = False,
    as_json: options.AsJson = False,
) -> None:
    """Show the lemmas and tags that each word may have, out of context."""
    from lexkin.inprocess.inspection import LIKELY, analyse_words

    found = analyse_words(_pipeline(model, None, lexicon), [_storable(word) for word in words])
    found = [analysis for analysis in found if every or analysis.probability >= LIKELY]
    if as_json:
        return print_json(found)
    rows = (
        [a.token, a.form, a.lemma, a.upos, a.xpos, Fixed(a.probability, 3), a.feats] for a in found
    )
    return print_table(["token", "word", "lemma", "UPOS", "XPOS", "probability", "features"], rows)


def generate(
    lemma: Annotated[
        str, typer.Argument(metavar="LEMMA", help="Or lemma|UPOS.", callback=_storable)
    ],
    upos: Annotated[
        str | None, typer.Option("--pos", "--upos", metavar="UPOS", help="Only this one.")
    ] = None,
    model: options.ModelFolder = None,
    as_json: options.AsJson = False,
) -> None:
    """Show a lemma's inflected forms. One that the model lacks needs its part of speech."""
    from lexkin_morph.generator import Generator

    found = Generator(Model.open(model)).forms_of(lemma, upos)
    if as_json:
        return print_json(found)
    return print_table(
        ["form", "UPOS", "XPOS", "features"], ([f.form, f.upos, f.xpos, f.feats] for f in found)
    )


@options.with_flags("text", "weights", "model", "lexicon", DecodingOptions)
def explain(
    text: Text,
    weights: options.Weights = None,
    model: options.ModelFolder = None,
    lexicon: options.Lexicon = None,
    as_json: options.AsJson = False,
    **given: Unpack[DecodingOptions],
) -> None:
    """Show how a text is parsed: its chart, its tree, and the rivals of each doubtful arc."""
    from lexkin.cli.explanations import print_explanation
    from lexkin.inprocess import inspection

    found = inspection.explain(_pipeline(model, weights, lexicon, decoding_of(given)), text)
    if not found.sentences:
        raise InputError("the text is empty")
    if as_json:
        return print_json(found)
    return print_explanation(found, with_corpus=weights is not None)


def grammar(model: options.ModelFolder = None) -> None:
    """Print the model's binarised grammar, with each rule's count and weight."""
    from lexkin_shared.linguistics.grammar import Grammar

    grammar = Grammar.load(Model.open(model).for_dependencies())
    sys.stdout.writelines(f"{line}\n" for line in grammar.lines())
