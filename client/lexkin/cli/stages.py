"""Commands that run the stages in this process: `parse`, and those that look inside one."""

import sys
from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lexkin.cli import options
from lexkin.cli.output import (
    Fixed,
    counted,
    note,
    one_line,
    print_json,
    print_table,
    warn,
    warn_if_foreign,
)
from lexkin_shared.choices import MAX_TREES, Layout, Output
from lexkin_shared.errors import InputError

if TYPE_CHECKING:
    from lexkin.inspection import Edge, Explanation
    from lexkin.pipeline import Pipeline

LIKELY = 0.01  # an analysis with less is shown only on request


def _storable(text: str) -> str:
    """Bytes of an argument that are not in the system's encoding become U+FFFD."""
    return text.encode(errors="surrogateescape").decode(errors="replace")


Text = Annotated[str, typer.Argument(metavar="TEXT", callback=_storable)]


def _pipeline(
    model: Path | None, weights: Path | None, lexicon: Path | None, *choices: Any
) -> "Pipeline":
    from lexkin.pipeline import Pipeline
    from lexkin_shared.model import Model
    from lexkin_shared.parsing import choices_of

    return Pipeline(Model.open(model), weights, lexicon, choices_of(*choices))


def parse(
    files: Annotated[
        list[str] | None, typer.Argument(metavar="[FILE]...", help="None: standard input.")
    ] = None,
    layout: options.From = Layout.TEXT,
    output: Annotated[
        Output | None, options.setting("to", "Brackets need a PCFG. [default: the model's own]")
    ] = None,
    weights: options.Weights = None,
    model: options.ModelFolder = None,
    lexicon: options.Lexicon = None,
    decoder: options.Decoding = None,
    min_risk: options.MinRisk = None,
    prune: options.Prune = None,
    spelling: options.Spelling = None,
    beam: options.Beam = None,
    grammar_weight: options.GrammarWeight = None,
    k_best: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, max=MAX_TREES, help="Print each sentence's N best trees."),
    ] = None,
    file_format: options.Format = None,
    text_field: options.TextField = None,
    id_field: options.IdField = None,
    encoding: options.Encoding = None,
    strict: options.Strict = False,
) -> None:
    """Print trees, in one process on one thread. `--from conllu` or `words` keeps the words."""
    from lexkin.allocator import keep_freed_memory
    from lexkin.given_words import as_conllu
    from lexkin.reading.reader import Reader
    from lexkin.reading.records import Problem, ReadOptions
    from lexkin_shared.conllu_writer import ConlluWriter

    keep_freed_memory()
    reader = Reader(
        ReadOptions(layout, file_format, text_field, id_field, encoding, False, strict, warn)
    )
    pipeline = _pipeline(
        model, weights, lexicon, decoder, min_risk, prune, spelling, beam, grammar_weight
    )
    keeps_words = layout in (Layout.CONLLU, Layout.WORDS)
    if pipeline.model.is_phrase_structure:
        from lexkin.phrases import parse_phrases

        if not keeps_words or output == Output.CONLLU or k_best or decoder:
            raise InputError(
                "a phrase-structure model takes --from words and prints --to brackets, "
                "with neither --k-best nor --decoder"
            )
        given = ([w.form for w in s.words] for s in reader.read_sentences(files or ["-"]))
        sys.stdout.writelines(f"{tree}\n" for tree in parse_phrases(pipeline, given))
    elif output == Output.BRACKETS:
        raise InputError("--to brackets needs a --model that was trained on a bracketed treebank")
    elif keeps_words:
        sys.stdout.writelines(
            as_conllu(pipeline.parse_words(reader.read_sentences(files or ["-"]), k_best))
        )
    else:
        sys.stdout.writelines(
            map(ConlluWriter().format, pipeline.parse(reader.read(files or ["-"]), k_best))
        )
        warn_if_foreign(pipeline.unknown_share)
        if not reader.documents and set(reader.skipped) - {Problem.EMPTY}:
            raise InputError(f"nothing could be read: {counted(reader.skipped)}")
        if reader.skipped:
            note(f"documents: {counted({'parsed': reader.documents, **reader.skipped})}")


def tokenize(
    text: Text,
    model: options.ModelFolder = None,
    lexicon: options.Lexicon = None,
    as_json: options.AsJson = False,
) -> None:
    """Show every token that a text may have, with its class and weight."""
    from lexkin.inspection import edges_of
    from lexkin_shared.chart import Texts

    edges = edges_of(_pipeline(model, None, lexicon).tokenizer.tokenize(Texts.of(text)))
    (print_json if as_json else _print_edges)(edges)


def analyze(
    words: Annotated[list[str], typer.Argument(metavar="WORD...")],
    model: options.ModelFolder = None,
    lexicon: options.Lexicon = None,
    every: Annotated[bool, typer.Option("--all", help="Also those under 1%.")] = False,
    as_json: options.AsJson = False,
) -> None:
    """Show the lemmas and tags that each word may have, out of context."""
    from lexkin.inspection import analyse_words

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
    from lexkin_shared.errors import UnknownWordError
    from lexkin_shared.model import Model

    if upos is None and "|" in lemma[1:]:
        lemma, _, upos = lemma.rpartition("|")
    found = Generator(Model.open(model)).generate(lemma, upos and upos.upper())
    if not found:
        advice = (
            f"as {upos}" if upos else "in the lexicon; give its part of speech, as in --pos VERB"
        )
        raise UnknownWordError(f"{lemma!r} has no forms {advice}")
    if as_json:
        return print_json(found)
    return print_table(
        ["form", "UPOS", "XPOS", "features"], ([f.form, f.upos, f.xpos, f.feats] for f in found)
    )


def explain(
    text: Text,
    weights: options.Weights = None,
    model: options.ModelFolder = None,
    lexicon: options.Lexicon = None,
    decoder: options.Decoding = None,
    min_risk: options.MinRisk = None,
    prune: options.Prune = None,
    spelling: options.Spelling = None,
    beam: options.Beam = None,
    grammar_weight: options.GrammarWeight = None,
    as_json: options.AsJson = False,
) -> None:
    """Show how a text is parsed: its chart, its tree, and the rivals of each doubtful arc."""
    from lexkin import inspection

    pipeline = _pipeline(
        model, weights, lexicon, decoder, min_risk, prune, spelling, beam, grammar_weight
    )
    found = inspection.explain(pipeline, text)
    if not found.sentences:
        raise InputError("the text is empty")
    if as_json:
        return print_json(found)
    print("Token chart")
    _print_edges(found.edges, "  ")
    print("\nAnalyses, out of context")
    likely = groupby(
        (a for a in found.analyses if a.probability >= LIKELY), lambda a: (a.token, a.form)
    )
    rows = (
        [
            token if token == form else f"{token}: {form}",
            ", ".join(f"{a.lemma}/{a.upos}/{a.xpos} {a.probability:.2f}" for a in own),
        ]
        for (token, form), own in likely
    )
    print_table(["", ""], rows, "  ")
    counts = map(inspection.tree_count, (found.log10_trees_unpruned, found.log10_trees))
    print("\nTrees: {} within the beams, {} after pruning".format(*counts))
    _print_trees(found)
    return _print_doubts(found, with_corpus=weights is not None)


def grammar(model: options.ModelFolder = None) -> None:
    """Print the model's binarised grammar, with each rule's count and weight."""
    from lexkin_shared.grammar import Grammar
    from lexkin_shared.model import Model

    grammar = Grammar.load(Model.open(model).for_dependencies())
    sys.stdout.writelines(f"{line}\n" for line in grammar.lines())


def _print_edges(edges: "list[Edge]", indent: str = "") -> None:
    def ending(share: float) -> str:
        return "sure" if share == 1 else f"{share:.2f}" if share >= 0.02 else ""

    rows = (
        [
            e.start,
            e.end,
            e.form,
            e.kind + " (unknown)" * e.unknown,
            e.weight,
            ending(e.ends_sentence),
        ]
        for e in edges
    )
    print_table(["start", "end", "token", "class", "weight", "sentence end"], rows, indent)


def _print_trees(found: "Explanation") -> None:
    from lexkin.drawing.arcs import text_arcs

    for sentence in found.sentences:
        print()
        arcs = text_arcs([token.head for token in sentence.tokens])
        widths = [
            max(len(one_line(getattr(t, name))) for t in sentence.tokens)
            for name in ("form", "deprel", "lemma")
        ]
        for line, token in zip(arcs, sentence.tokens, strict=True):
            cells = (
                one_line(cell).ljust(width)
                for cell, width in zip((token.form, token.deprel, token.lemma), widths, strict=True)
            )
            print(f"  {line} {'  '.join(cells)}  {token.upos}")


def _print_doubts(found: "Explanation", with_corpus: bool) -> None:
    if not found.doubts:
        print("\nNo arc is in doubt.")
    for doubt in found.doubts:
        print(
            f"\n{one_line(doubt.word)} (at {doubt.start})"
            + ": the corpus changed its head" * doubt.changed
        )
        header = [
            "",
            "head",
            "relation",
            "tags",
            "posterior",
            *["without corpus"] * with_corpus,
            "rule",
            "context",
            "association",
        ]
        rows = (
            [
                "*" * a.chosen,
                a.head,
                a.relation,
                a.tags,
                a.posterior,
                *[a.posterior_without_corpus] * with_corpus,
                a.rule,
                a.context,
                a.association,
            ]
            for a in doubt.arcs
        )
        print_table(header, rows, "  ")
    if with_corpus and not any(doubt.changed for doubt in found.doubts):
        print("\nThe corpus changed no head.")
