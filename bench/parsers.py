"""How many parsers one corpus keeps busy: python bench/parsers.py WORKSPACE

The workspace's own forests go through a real broker and real semantics workers to stand-ins, which
wait as long as its parsers worked on a batch, and then send back what a real parser found in one.
"""

import json
import sys
import tempfile
import threading
import time
from base64 import b64decode
from contextlib import suppress
from dataclasses import replace
from itertools import cycle, islice
from pathlib import Path

import msgpack
from redis import RedisError
from setting import table

from lexkin.local.crew import Crew
from lexkin.local.embedded import embedded_broker
from lexkin_parser.e_step import expect
from lexkin_parser.feedback.rescoring import Rescorer
from lexkin_semantics.store.manifest import Manifest, State
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.arrays.codec import encode
from lexkin_shared.payloads.stored_forest import unpack
from lexkin_shared.payloads.weights import Weights
from lexkin_shared.queues.board import Board
from lexkin_shared.queues.broker import Broker
from lexkin_shared.queues.jobs import PARSER, SEMANTICS, Job, queue_of
from lexkin_shared.queues.stage import Done, Stage, Worker
from lexkin_shared.settings.models import Models

STAND_INS, SEMANTICS_WORKERS, BATCHES = 150, 2, 8000
WARMING, MEASURED = 5, 10  # seconds


def answers(source: Workspace) -> list[bytes]:
    """What a parser returns for a batch of the usual size: in round 0, and in a later round."""
    finished = source.finished()
    stored = source.forest(finished.forest_key, finished.batches[len(finished.batches) // 2].name)
    rescorer, forest = Rescorer(Models().of_corpus(finished.model)), unpack(stored.read_bytes())
    first = replace(expect(rescorer, forest), forest=stored.read_bytes())
    weights = Weights.open(source.run(finished.run).weights(len(finished.rounds)))
    return [encode(first), encode(expect(rescorer, forest, weights, first.posteriors))]


def lay_out(source: Workspace, copy: Workspace) -> str:
    """A corpus whose forests all wait to be scored. Return its model's fingerprint."""
    manifest = source.read()
    originals = list(islice(cycle(manifest.batches), BATCHES))
    batches = [replace(batch, name=f"b{number}") for number, batch in enumerate(originals)]
    copy.create()
    copy.forests(manifest.forest_key).mkdir()
    for old, new in zip(originals, batches, strict=True):
        forest = source.forest(manifest.forest_key, old.name)
        copy.forest(manifest.forest_key, new.name).symlink_to(forest)
    copy.write(Manifest(manifest.model, manifest.settings, State.RUNNING, "run", batches))
    return manifest.model


def stand_in(broker: Broker, stage: Stage, stopped: threading.Event) -> None:
    worker = Worker(broker, stage, 60)
    with suppress(RedisError):
        while not stopped.is_set():
            if found := broker.redis.brpop(stage.queue, 1):
                body = b64decode(json.loads(found[1])["body"], validate=True)
                worker.receive(*msgpack.unpackb(body)[0])


def kept_busy(source: Workspace, folder: Path, wait: float, answer: bytes) -> float:
    model, ended, stopped = lay_out(source, Workspace(folder / "corpus")), [], threading.Event()

    def handle(_job: Job, _payload: bytes) -> Done:
        time.sleep(wait)
        ended.append(time.monotonic())
        return Done(answer)

    workers = [(SEMANTICS, {"data": folder})] * SEMANTICS_WORKERS
    with embedded_broker() as url, Crew(workers, url, folder / "log"):
        stage, broker = Stage(PARSER, queue_of(PARSER), model, handle), Broker(url)
        broker.send("unread", b"", b"")  # Celery is set up before the threads share it
        board, work = Board(broker), (broker, stage, stopped)
        broker.redis.connection_pool.max_connections = 2 * STAND_INS
        threads = [threading.Thread(target=stand_in, args=work) for _ in range(STAND_INS)]
        for thread in threads:
            thread.start()
        while not ended or time.monotonic() < ended[0] + WARMING + MEASURED:
            for number in range(STAND_INS):
                board.announce(str(number), stage.queue)
            time.sleep(2)
        stopped.set()
        for thread in threads:
            thread.join()
    return sum(0 <= at - ended[0] - WARMING < MEASURED for at in ended) * wait / MEASURED


if __name__ == "__main__":
    rows, workspace = [], Workspace(Path(sys.argv[1]).resolve())
    finished = workspace.finished()
    for record, answer in zip(finished.rounds, answers(workspace), strict=False):
        seconds = record.processor_seconds[PARSER] / len(finished.batches)
        with tempfile.TemporaryDirectory() as scratch:
            busy = kept_busy(workspace, Path(scratch), seconds, answer)
            rows.append([record.round, f"{seconds:.2f}", f"{len(answer) / 1e6:.1f}", f"{busy:.0f}"])
    table(["round", "seconds a batch", "MB back", f"busy, of {STAND_INS}"], rows)
