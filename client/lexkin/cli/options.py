"""The arguments and options that several commands share. Every setting has a LEXKIN_* variable."""

import re
from pathlib import Path
from typing import Annotated, Any

import typer

from lexkin_shared.settings.choices import MAX_BEAM, MAX_PRUNE, MIN_PRUNE, Decoder, Layout

_UNITS = {"": 1, "K": 1 << 10, "M": 1 << 20, "G": 1 << 30, "T": 1 << 40}
MIN_MEMORY = 500 << 20


def setting(name: str, text: str, metavar: str | None = None, **more: Any) -> Any:
    variable = more.pop("envvar", f"LEXKIN_{name.upper().replace('-', '_')}")
    return typer.Option(f"--{name}", help=text, metavar=metavar, envvar=variable, **more)


def size_in_bytes(text: str) -> int:
    found = re.fullmatch(r"(\d+(?:\.\d+)?) *([KMGT]?)(?:I?B)?", text.strip().upper())
    if not found or (size := int(float(found[1]) * _UNITS[found[2]])) < MIN_MEMORY:
        raise typer.BadParameter(f"{text!r} is not a size of at least 500MB, such as 4GB")
    return size


def _checked_size(text: str | None) -> str | None:
    if text is not None:
        size_in_bytes(text)
    return text


AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
BrokerUrl = Annotated[
    str, setting("broker", "Redis, as redis://[:PASSWORD@]HOST[:PORT] or rediss://….", "URL")
]
OptionalBroker = Annotated[
    str | None, setting("broker", "Redis, as redis://[:PASSWORD@]HOST[:PORT].", "URL")
]
Corpus = Annotated[str, setting("corpus", "The corpus's name on the cluster.", "NAME")]
ModelFolder = Annotated[
    Path | None, setting("model", "A model, if not the bundled English one.", "DIR")
]
WorkspaceFolder = Annotated[Path, typer.Argument(metavar="WORKSPACE", show_default=False)]
Weights = Annotated[Path | None, setting("weights", "Use the weights of this corpus.", "WORKSPACE")]
MemoryLimit = Annotated[
    str,
    setting(
        "memory-limit", "The most memory for a semantics worker.", "SIZE", callback=_checked_size
    ),
]
TimeLimit = Annotated[
    float,
    setting("time-limit", "A batch that takes a stage longer counts as hung.", "SECONDS", min=1),
]
DEFAULT_MEMORY, DEFAULT_TIME = "3GB", 300.0

Inputs = Annotated[
    list[str] | None,
    typer.Argument(metavar="INPUT...", help="Files, folders, patterns, or - for standard input."),
]
From = Annotated[
    Layout,
    setting(
        "from",
        "Running text; one sentence a line; one document a line; CoNLL-U; or lines of words.",
    ),
]
Format = Annotated[
    str | None, setting("format", "Read every file as if it had this extension.", "EXT")
]
TextField = Annotated[
    str | None, setting("text-field", "The column or field with the text.", "NAME")
]
IdField = Annotated[str | None, setting("id-field", "The column or field with the id.", "NAME")]
Encoding = Annotated[str | None, setting("encoding", "For files that do not mark theirs.", "NAME")]
Strict = Annotated[bool, setting("strict", "Stop at the first document that would be skipped.")]
KeepTrees = Annotated[bool, setting("keep-trees", "Take the trees of CoNLL-U input as they are.")]
Lexicon = Annotated[Path | None, setting("lexicon", "Your abbreviations, terms and stems.", "FILE")]
Metadata = Annotated[
    Path | None, setting("metadata", "A table with an id column, to join to the documents.", "FILE")
]
Where = Annotated[
    list[str] | None,
    typer.Option("--where", metavar="CONDITION", help="Only such documents, as in year>=1950."),
]
OnlyLemmas = Annotated[
    Path | None,
    setting("only-lemmas", "Keep only the sentences with a form of these lemmas.", "FILE"),
]
Rounds = Annotated[
    int | None,
    setting("rounds", "The most EM rounds; 0 means no feedback. [default: 3]", "N", min=0),
]
Tolerance = Annotated[
    float | None,
    setting("tolerance", "Stop when less than this share of the weights changes.", "X", min=0),
]
RedoRounds = Annotated[
    bool, setting("redo-rounds", "Make the rounds again, however little has changed.")
]
Reparse = Annotated[bool, setting("reparse", "Parse a corpus again that another model made.")]
Decoding = Annotated[
    Decoder | None,
    setting("decoder", "mst lets arcs cross; shift-reduce is linear. [default: the model's]"),
]
MinRisk = Annotated[
    bool | None,
    typer.Option(
        "--min-risk/--no-min-risk",
        envvar="LEXKIN_MIN_RISK",
        help="Take the tree with the most expected right arcs. [default: the model's]",
    ),
]
Prune = Annotated[
    float | None,
    setting(
        "prune",
        "Drop choices less likely than this. [default: 0.01]",
        "P",
        min=MIN_PRUNE,
        max=MAX_PRUNE,
    ),
]
Beam = Annotated[
    int | None, setting("beam", "For shift-reduce. [default: 1]", "K", min=1, max=MAX_BEAM)
]
GrammarWeight = Annotated[
    float | None,
    setting(
        "grammar-weight", "For shift-reduce: the cost of an unseen rule. [default: 1]", "W", min=0
    ),
]
Spelling = Annotated[
    bool | None,
    typer.Option(
        "--spelling/--no-spelling",
        envvar="LEXKIN_SPELLING",
        help="Read a misspelt word as the one that was meant. [default: off]",
    ),
]
Top = Annotated[int, typer.Option("--top", metavar="N", min=1, help="How many to show.")]
Related = Annotated[
    bool, typer.Option("--related", help="Words of the same topic, not words that are alike.")
]
