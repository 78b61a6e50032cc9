"""Run the main job on this machine."""

import hashlib
import re
import socket
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from lexkin.cluster.client import Client, Watcher
from lexkin.local.crew import Crew, Options, worker_counts
from lexkin.local.embedded import embedded_broker
from lexkin_semantics.store.status import Status
from lexkin_semantics.store.storage import try_lock, write_json
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.errors import WorkspaceError
from lexkin_shared.payloads.submission import Piece, Request
from lexkin_shared.queues.broker import Broker
from lexkin_shared.queues.jobs import PARSER, SEMANTICS, SEMANTICS_QUEUE
from lexkin_shared.settings.languages import AUTO, BUNDLED, ENGLISH, primary
from lexkin_shared.settings.machine import cores
from lexkin_shared.settings.models import Models, stored_language

FEW_CHARACTERS = 20_000


@dataclass(frozen=True, kw_only=True)
class Machine:
    """How to run, as opposed to what: none of these settings changes the trees or the counts."""

    workers: int | str | None = None
    broker: str | None = None
    memory_limit: str | None = None
    time_limit: float | None = None
    metrics_port: int | None = None


def run_locally(
    pieces: Iterable[Piece],
    request: Request,
    folder: Path,
    models: Models,
    machine: Machine,
    watcher: Watcher,
) -> Status:
    counts = worker_counts(machine.workers)
    if models.given:
        models.given.verify()
    if machine.broker:
        Broker(machine.broker).check()
    folder = folder.resolve()
    with ExitStack() as stack:
        _claim(Workspace(folder), models, request, stack)
        url = machine.broker or stack.enter_context(embedded_broker())
        corpus = _corpus_name(folder)
        pieces = iter(pieces)
        first, is_all = _first_pieces(pieces)
        if is_all and not (machine.workers or machine.metrics_port or Workspace(folder).exists()):
            counts = worker_counts(f"{PARSER}=1,{SEMANTICS}={min(counts[SEMANTICS], 2)}")
        language = _likely_language(Workspace(folder), request, first)
        workers = _workers(counts, folder, corpus, models, machine, language)
        if machine.metrics_port:
            targets = [f"127.0.0.1:{machine.metrics_port + n}" for n in range(len(workers))]
            write_json(folder / "targets.json", [{"targets": targets}])  # for Prometheus's file_sd
        crew = stack.enter_context(Crew(workers, url, folder / "workers.log"))
        client = Client(Broker(url), corpus, watcher, f"{SEMANTICS_QUEUE}.{corpus}", crew.tend)
        client.submit(chain(first, pieces), request)
        return client.wait(stop_if_held_up=True)


def _claim(workspace: Workspace, models: Models, request: Request, stack: ExitStack) -> None:
    folder = workspace.folder
    is_ours = workspace.exists() or workspace.inbox.is_dir()
    if folder.exists() and not is_ours and (folder.is_file() or any(folder.iterdir())):
        raise WorkspaceError(f"{folder} is neither a workspace nor an empty folder")
    workspace.create()
    if (lock := try_lock(folder / "run.lock")) is None:
        raise WorkspaceError(f"another run is using {folder}")
    stack.enter_context(lock)
    if (driver := try_lock(folder / "driver.lock", patience=2)) is None:
        raise WorkspaceError(f"a cluster's semantics worker is using {folder}; use enqueue")
    driver.close()
    if not request.reparse:
        _check_model(workspace, models, request.language)


def _check_model(workspace: Workspace, models: Models, language: str) -> None:
    """The documents must go to a part that these models can parse, or to a new one."""
    parts = [part for part in workspace.read().parts if part.model]
    if language not in ("", AUTO):
        parts = [p for p in parts if (p.language or stored_language(p.model)) == language]
    model = models.chosen(language)
    if models.given and language != AUTO:
        is_served = any(model.serves(part.model) for part in parts)
    else:
        is_served = all(models.serving(part.model) for part in parts[:1])
    if parts and not is_served:
        raise WorkspaceError(
            f"{workspace.folder} was made with the model {parts[0].model}, not "
            f"{model.fingerprint}; give that one with --model, or pass --reparse to parse "
            "everything again"
        )


def _first_pieces(pieces: Iterator[Piece]) -> tuple[list[Piece], bool]:
    """Some pieces, and whether they are all. Those make one batch, which one parser takes."""
    first, size = [], 0
    for piece in pieces:
        first.append(piece)
        if (size := size + len(piece.text) + 1) > FEW_CHARACTERS:
            return first, False
    return first, True


def _likely_language(workspace: Workspace, request: Request, first: list[Piece]) -> str | None:
    """That of the model which the workers are likely to need first, if it is a bundled one."""
    named = (*(piece.language for piece in first), request.language, workspace.read().language)
    language = next((primary(tag) for tag in named if tag not in ("", AUTO)), ENGLISH)
    return language if language in BUNDLED and (first or request.remove) else None


def _corpus_name(folder: Path) -> str:
    """The corpus's name on the broker.

    Unique to the folder, since other runs may share the broker.
    """
    place = hashlib.sha256(socket.gethostname().encode() + bytes(folder)).hexdigest()[:8]
    return f"{re.sub(r'[^A-Za-z0-9]+', '-', folder.name).strip('-')[:40] or 'corpus'}-{place}"


def _workers(
    counts: dict[str, int],
    folder: Path,
    corpus: str,
    models: Models,
    machine: Machine,
    language: str | None,
) -> list[tuple[str, Options]]:
    workers = []
    for number, stage in enumerate(stage for stage, count in counts.items() for _ in range(count)):
        options: Options = {
            "model": models.given and models.given.folder.resolve(),
            "expects": None if models.given else language,
            "time_limit": machine.time_limit,
            "metrics_port": machine.metrics_port and machine.metrics_port + number,
        }
        if stage == SEMANTICS:
            # The other stages are idle while the thesaurus is built.
            threads = max(1, min(cores(), max(counts.values())) // counts[SEMANTICS])
            options |= {"data": folder, "only": corpus, "threads": threads}
            options["memory_limit"] = machine.memory_limit
        workers.append((stage, {k: v for k, v in options.items() if v is not None}))
    return workers
