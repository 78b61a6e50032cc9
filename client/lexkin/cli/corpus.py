"""Commands that build a corpus: run, demo, enqueue."""

import tempfile
from pathlib import Path
from typing import Annotated

import typer

from lexkin.cli import options
from lexkin.cli.options import setting
from lexkin.inputs.records import ReadOptions
from lexkin_shared.errors import InputError
from lexkin_shared.payloads.submission import Request
from lexkin_shared.settings.choices import Layout
from lexkin_shared.settings.parsing import choices_of

DEMO_TERM = "immutable sequence"


def _checked_workers(text: str | None) -> str | None:
    from lexkin.local.crew import worker_counts

    try:
        worker_counts(text)
    except InputError as error:
        raise typer.BadParameter(str(error)) from error
    return text


Workers = Annotated[
    str | None,
    setting(
        "workers",
        "Parsers, or counts as in parser=6,morph=2. [default: one a core]",
        "N",
        callback=_checked_workers,
    ),
]


def _required(inputs: list[str] | None, has_other_work: bool) -> list[str]:
    if not (inputs or has_other_work):
        raise typer.BadParameter("give an INPUT, or else --metadata or --redo-rounds")
    return inputs or []


def run(
    out: Annotated[Path, setting("out", "The workspace to make or add to.", "WORKSPACE")],
    inputs: options.Inputs = None,
    rounds: options.Rounds = None,
    workers: Workers = None,
    model: options.ModelFolder = None,
    broker: options.OptionalBroker = None,
    layout: options.From = Layout.TEXT,
    file_format: options.Format = None,
    text_field: options.TextField = None,
    id_field: options.IdField = None,
    encoding: options.Encoding = None,
    strict: options.Strict = False,
    keep_trees: options.KeepTrees = False,
    lexicon: options.Lexicon = None,
    only_lemmas: options.OnlyLemmas = None,
    metadata: options.Metadata = None,
    decoder: options.Decoding = None,
    min_risk: options.MinRisk = None,
    prune: options.Prune = None,
    spelling: options.Spelling = None,
    beam: options.Beam = None,
    grammar_weight: options.GrammarWeight = None,
    tolerance: options.Tolerance = None,
    reparse: options.Reparse = False,
    redo_rounds: options.RedoRounds = False,
    retry_failed: Annotated[
        bool, setting("retry-failed", "Try the isolated documents again.")
    ] = False,
    metrics_port: Annotated[
        int | None,
        setting(
            "metrics-port", "Serve each worker's metrics, from this port up.", "P", min=1, max=65000
        ),
    ] = None,
    memory_limit: options.MemoryLimit = options.DEFAULT_MEMORY,
    time_limit: options.TimeLimit = options.DEFAULT_TIME,
) -> None:
    """Build a thesaurus on this machine. Run it again to resume, or to add documents."""
    from lexkin import building
    from lexkin.cli.progress import Progress, report_end
    from lexkin.local.launcher import Machine

    progress = Progress()
    choices = choices_of(
        decoder=decoder,
        min_risk=min_risk,
        prune=prune,
        spelling=spelling,
        beam=beam,
        grammar_weight=grammar_weight,
    )
    submission = building.Submission(
        files=_required(inputs, metadata is not None or redo_rounds),
        read_options=ReadOptions(
            layout=layout,
            format=file_format,
            text_field=text_field,
            id_field=id_field,
            encoding=encoding,
            keep_trees=keep_trees,
            strict=strict,
            warn=progress.warn,
        ),
        request=Request(
            rounds=rounds,
            tolerance=tolerance,
            parsing=choices,
            reparse=reparse,
            retry=retry_failed,
            redo_rounds=redo_rounds,
        ),
        model=model,
        lexicon=lexicon,
        only_lemmas=only_lemmas,
        metadata=metadata,
    )
    machine = Machine(
        workers=workers,
        broker=broker,
        memory_limit=memory_limit,
        time_limit=time_limit,
        metrics_port=metrics_port,
    )
    with progress:
        status = building.run(submission, out, machine, progress)
    report_end(status)


def upgrade(
    workspace: options.WorkspaceFolder,
    workers: Workers = None,
    model: options.ModelFolder = None,
    broker: options.OptionalBroker = None,
    memory_limit: options.MemoryLimit = options.DEFAULT_MEMORY,
) -> None:
    """Build the terms, relations and search index that a workspace lacks, without parsing."""
    from lexkin import building
    from lexkin.cli.progress import Progress, report_end
    from lexkin.local.launcher import Machine

    machine = Machine(workers=workers, broker=broker, memory_limit=memory_limit)
    with Progress() as progress:
        status = building.upgrade(workspace, model, machine, progress)
    report_end(status)


def remove(
    names: Annotated[list[str], typer.Argument(metavar="[WORKSPACE] ID...")],
    corpus: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="A cluster's corpus, in place of a WORKSPACE."),
    ] = None,
    broker: options.OptionalBroker = None,
    workers: Workers = None,
    model: options.ModelFolder = None,
    memory_limit: options.MemoryLimit = options.DEFAULT_MEMORY,
) -> None:
    """Take documents out of a corpus. Returns once no file of it holds their text."""
    from lexkin import building
    from lexkin.cli.progress import Progress, report_end
    from lexkin.local.launcher import Machine

    with Progress() as progress:
        if corpus is not None and broker is not None:
            status = building.remove_from_cluster(broker, corpus, names, progress)
        elif corpus is None and names[1:]:
            machine = Machine(workers=workers, broker=broker, memory_limit=memory_limit)
            status = building.remove(Path(names[0]), names[1:], model, machine, progress)
        else:
            raise typer.BadParameter("give a WORKSPACE and ids, or --broker, --corpus and ids")
    report_end(status)


def demo(
    out: Annotated[
        Path | None, typer.Option(metavar="WORKSPACE", help="Keep the workspace here.")
    ] = None,
) -> None:
    """Build a thesaurus of Python's own documentation, and show a few answers."""
    from lexkin import building
    from lexkin.cli import entries, questions
    from lexkin.cli.progress import Progress, report_end
    from lexkin.inputs.demo_text import documents
    from lexkin.local.launcher import Machine

    with tempfile.TemporaryDirectory(prefix="lexkin-demo-") as scratch:
        folder, submission = out or Path(scratch), building.Submission(texts=documents())
        with Progress() as progress:
            status = building.run(submission, folder, Machine(), progress)
        report_end(status)
        shown = out or "WORKSPACE"
        print(f"\n$ lexkin terms {shown} --top 10")
        entries.terms(folder, top=10)
        print(f"\n$ lexkin entry {shown} '{DEMO_TERM}' --top 3")
        entries.entry(folder, DEMO_TERM, top=3)
        print(f"\n$ lexkin similar {shown} function --top 5")
        questions.similar(folder, "function", top=5)
        print(f"\n$ lexkin examples {shown} raise obj exception --top 3")
        questions.examples(folder, "raise", "obj", "exception", top=3)


def enqueue(
    broker: options.BrokerUrl,
    corpus: options.Corpus,
    inputs: options.Inputs = None,
    rounds: options.Rounds = None,
    wait: Annotated[bool, setting("wait", "Stay until the corpus is finished.")] = False,
    layout: options.From = Layout.TEXT,
    file_format: options.Format = None,
    text_field: options.TextField = None,
    id_field: options.IdField = None,
    encoding: options.Encoding = None,
    strict: options.Strict = False,
    keep_trees: options.KeepTrees = False,
    lexicon: options.Lexicon = None,
    only_lemmas: options.OnlyLemmas = None,
    metadata: options.Metadata = None,
    model: Annotated[
        Path | None, setting("model", "Inflects --lexicon and --only-lemmas.", "DIR")
    ] = None,
    decoder: options.Decoding = None,
    min_risk: options.MinRisk = None,
    prune: options.Prune = None,
    spelling: options.Spelling = None,
    beam: options.Beam = None,
    grammar_weight: options.GrammarWeight = None,
    tolerance: options.Tolerance = None,
    reparse: options.Reparse = False,
    redo_rounds: options.RedoRounds = False,
) -> None:
    """Send documents to a running cluster. Returns once every one is stored."""
    from lexkin import building
    from lexkin.cli.progress import Progress, report_end

    progress = Progress()
    choices = choices_of(
        decoder=decoder,
        min_risk=min_risk,
        prune=prune,
        spelling=spelling,
        beam=beam,
        grammar_weight=grammar_weight,
    )
    submission = building.Submission(
        files=_required(inputs, metadata is not None or redo_rounds),
        read_options=ReadOptions(
            layout=layout,
            format=file_format,
            text_field=text_field,
            id_field=id_field,
            encoding=encoding,
            keep_trees=keep_trees,
            strict=strict,
            warn=progress.warn,
        ),
        request=Request(
            rounds=rounds,
            tolerance=tolerance,
            parsing=choices,
            reparse=reparse,
            redo_rounds=redo_rounds,
        ),
        model=model,
        lexicon=lexicon,
        only_lemmas=only_lemmas,
        metadata=metadata,
    )
    with progress:
        status = building.enqueue(submission, broker, corpus, progress, wait=wait)
    if status:
        report_end(status)
