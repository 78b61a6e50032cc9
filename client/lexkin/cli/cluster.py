"""Commands for operators: worker, status, cancel, retry."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from lexkin.cli import options
from lexkin.cli.options import setting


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
    memory_limit: options.MemoryLimit = options.DEFAULT_MEMORY,
    threads: Annotated[int, setting("threads", "For building a thesaurus.", "N", min=1)] = 1,
    time_limit: options.TimeLimit = options.DEFAULT_TIME,
    only: Annotated[str | None, typer.Option(hidden=True)] = None,
    lifeline: Annotated[bool, typer.Option(hidden=True)] = False,
) -> None:
    """Run one worker of a cluster, until SIGTERM."""
    if lifeline:
        from lexkin.local.lifeline import die_with_launcher

        die_with_launcher()
    from lexkin.workers import WorkerSettings, run_worker
    from lexkin_shared.model import Model
    from lexkin_shared.queues.broker import Broker

    memory = options.size_in_bytes(memory_limit)
    settings = WorkerSettings(time_limit, metrics_host, metrics_port, data, only, memory, threads)
    run_worker(stage.value, Broker(broker), Model.open(model), settings)
