"""Build a corpus, on this machine or on a cluster. The CLI and the Python API both come here."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

from lexkin.cluster.client import Client, Status, Watcher, corpus_status, require_text
from lexkin.inprocess.user_words import with_user_words
from lexkin.inputs.lists.metadata_tables import read_metadata_table
from lexkin.inputs.reader import Reader
from lexkin.inputs.records import GivenText, ReadOptions
from lexkin.local.launcher import Machine, run_locally
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.errors import InputError
from lexkin_shared.payloads.submission import Piece, Request
from lexkin_shared.queues.broker import Broker
from lexkin_shared.settings.model import Model


@dataclass(frozen=True, kw_only=True)
class Submission:
    """The documents that a user sends to a corpus, and the settings that go with them."""

    files: Iterable[str | Path] = ()
    texts: Iterable[GivenText] = ()
    read_options: ReadOptions = field(default_factory=ReadOptions)
    request: Request = field(default_factory=Request)
    model: Path | None = None
    lexicon: Path | None = None
    only_lemmas: Path | None = None
    metadata: Path | None = None

    def opened(self) -> tuple[Iterator[Piece], Request, Model]:
        """The documents, the whole request and the model. What is missing raises at once."""
        if min(self.request.rounds or 0, self.request.tolerance or 0) < 0:
            raise InputError("rounds and tolerance cannot be negative")
        model, reader = Model.open(self.model).for_dependencies(), Reader(self.read_options)
        rows = read_metadata_table(self.metadata, self.read_options) if self.metadata else []
        pieces = chain(reader.read(self.files), reader.read_texts(self.texts), rows)
        return pieces, with_user_words(self.request, model, self.lexicon, self.only_lemmas), model


def run(submission: Submission, out: Path, machine: Machine, watcher: Watcher) -> Status:
    """Do the main job on this machine, and return the finished corpus's status."""
    pieces, request, model = submission.opened()
    return run_locally(pieces, request, out, model, machine, watcher)


def enqueue(
    submission: Submission, broker: str, corpus: str, watcher: Watcher, *, wait: bool
) -> Status | None:
    """Send the documents to a cluster. With `wait`, return the finished corpus's status."""
    pieces, request, _ = submission.opened()
    client = Client(Broker(broker), corpus, watcher)
    require_text(client.submit(pieces, request))
    return client.wait() if wait else None


def upgrade(folder: Path, model: Path | None, machine: Machine, watcher: Watcher) -> Status:
    """Build what a finished workspace lacks, from its stored trees."""
    Workspace(folder).finished()
    return run(Submission(model=model), folder, machine, watcher)


def remove(
    folder: Path, ids: list[str], model: Path | None, machine: Machine, watcher: Watcher
) -> Status:
    """Take documents out of a workspace, and finish it without them."""
    Workspace(folder).read()
    return run(Submission(request=_removal(ids), model=model), folder, machine, watcher)


def remove_from_cluster(broker: str, corpus: str, ids: list[str], watcher: Watcher) -> Status:
    corpus_status(connected := Broker(broker), corpus)
    client = Client(connected, corpus, watcher)
    client.submit([], _removal(ids))
    return client.wait()


def _removal(ids: list[str]) -> Request:
    if not ids:
        raise InputError("give the id of a document to remove")
    return Request(remove=list(dict.fromkeys(ids)))
