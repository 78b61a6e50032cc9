"""Commands for operators: worker, status, cancel, retry."""

from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from lexkin.cli import options
from lexkin.cli.options import setting
from lexkin.options import DEFAULT_MEMORY, DEFAULT_TIME, size_in_bytes


class StageName(StrEnum):
    tokenizer = "tokenizer"
    morph = "morph"
    parser = "parser"
    semantics = "semantics"


def worker(
    stage: Annotated[StageName, typer.Argument(metavar="STAGE", help=", ".join(StageName))],
    broker: options.BrokerUrl,
    data: Annotated[
        Path,
        setting(
            "data", "Semantics keeps corpus NAME in DIR/NAME.", "DIR", envvar="LEXKIN_DATA_DIR"
        ),
    ] = Path("lexkin-data"),
    model: options.ModelFolder = None,
    metrics_port: Annotated[
        int | None, setting("metrics-port", "Serve Prometheus metrics here.", "P", min=1, max=65535)
    ] = None,
    metrics_host: Annotated[str, setting("metrics-host", "Their address.", "HOST")] = "127.0.0.1",
    memory_limit: options.MemoryLimit = DEFAULT_MEMORY,
    threads: Annotated[int, setting("threads", "For building a thesaurus.", "N", min=1)] = 1,
    time_limit: options.TimeLimit = DEFAULT_TIME,
    only: Annotated[str | None, typer.Option(hidden=True)] = None,
    expects: Annotated[str | None, typer.Option(hidden=True)] = None,
    lifeline: Annotated[bool, typer.Option(hidden=True)] = False,
) -> None:
    """Run one worker of a cluster, until SIGTERM."""
    if lifeline:
        from lexkin.local.lifeline import die_with_launcher

        die_with_launcher()
    from lexkin.cluster.workers import WorkerSettings, run_worker
    from lexkin_shared.queues.broker import Broker
    from lexkin_shared.settings.models import Models

    memory = size_in_bytes(memory_limit)
    settings = WorkerSettings(
        time_limit=time_limit,
        metrics_host=metrics_host,
        metrics_port=metrics_port,
        data=data,
        only=only,
        memory=memory,
        threads=threads,
    )
    models = replace(Models.open(model).for_dependencies(), expected=expects)
    run_worker(stage.value, Broker(broker), models, settings)


def status(
    workspace: Annotated[Path | None, typer.Argument(metavar="[WORKSPACE]")] = None,
    broker: options.OptionalBroker = None,
    corpus: Annotated[str | None, setting("corpus", "One corpus of the cluster.", "NAME")] = None,
    as_json: options.AsJson = False,
) -> None:
    """Show progress, rounds and failures, of a workspace or on a cluster."""
    from lexkin.cli.output import print_json, print_table
    from lexkin.cli.progress import print_status, progress_line

    show = print_json if as_json else print_status
    if workspace is not None:
        from lexkin_semantics.store.status import on_disk
        from lexkin_semantics.store.workspace import Workspace

        return show(on_disk(Workspace(workspace)))
    if broker is None:
        raise typer.BadParameter("give a WORKSPACE, or --broker URL")
    from lexkin.cluster.client import corpus_status, overview
    from lexkin_shared.queues.broker import Broker

    if corpus is not None:
        return show(corpus_status(Broker(broker), corpus))
    cluster = overview(Broker(broker))
    if as_json:
        return print_json(cluster)
    print_table(
        ["stage", "workers", "queued"],
        ([n, s["workers"], s["queued"]] for n, s in cluster["stages"].items()),
    )
    print()
    rows = [
        [
            c["corpus"],
            c["state"],
            c["documents"],
            len(c["failed"]),
            c["error"] or (c["progress"] and progress_line(c["progress"])),
        ]
        for c in cluster["corpora"]
    ]
    return print_table(["corpus", "state", "documents", "failed", "progress"], rows)


def cancel(broker: options.BrokerUrl, corpus: options.Corpus) -> None:
    """Stop work on a corpus. Nothing is deleted, and `retry` or `enqueue` resumes it."""
    _request(broker, corpus, cancel=True)


def retry(broker: options.BrokerUrl, corpus: options.Corpus) -> None:
    """Try a corpus's isolated documents again, and resume it if it was cancelled."""
    _request(broker, corpus, retry=True)


def _request(url: str, corpus: str, cancel: bool = False, retry: bool = False) -> None:
    from lexkin.cli.output import note
    from lexkin.cluster.client import Client, Watcher, corpus_status
    from lexkin_shared.payloads.submission import Request
    from lexkin_shared.queues.broker import Broker

    broker = Broker(url)
    corpus_status(broker, corpus)
    answer = Client(broker, corpus, Watcher()).submit([], Request(cancel=cancel, retry=retry))
    note(f"{corpus}: {answer['state']}")
