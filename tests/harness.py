"""Real processes for the tests and the soak: the command, a Redis server, and a cluster."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from pathlib import Path

import pytest
import redis

from lexkin.local.embedded import server_program
from lexkin_shared.queues.board import Board
from lexkin_shared.queues.broker import Broker
from lexkin_shared.queues.jobs import STAGES, queue_of

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "tests" / "fixtures"
LEXKIN = [sys.executable, "-m", "lexkin"]
RIGGED = [sys.executable, str(ROOT / "tests" / "rigged_worker.py")]


def lexkin(*arguments, stdin=None, code=0, **options):
    """Run the command, and check its exit code."""
    done = subprocess.run(
        [*LEXKIN, *map(str, arguments)],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        timeout=280,
        **options,
    )
    assert done.returncode == code, done.stderr
    assert "Traceback" not in done.stderr
    return done


def answer(*arguments):
    return json.loads(lexkin(*arguments, "--json").stdout)


def write_jsonl(path, documents):
    path.write_text("".join(json.dumps({"id": i, "text": text}) + "\n" for i, text in documents))
    return path


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"still not so after {seconds} s"
        time.sleep(0.02)
    return result


def need(*programs):
    if missing := [program for program in programs if not shutil.which(program)]:
        pytest.skip(f"not installed: {', '.join(missing)}")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def outcome(workspace):
    """What must not depend on faults or on the number of workers."""
    return [
        lexkin("export", workspace, "--format", kind, "--out", "-").stdout
        for kind in ("conllu", "counts", "relations")
    ]


class Server:
    def __init__(self, folder, *options, program=None, config=()):
        self.port, self.folder = free_port(), folder
        self.url = f"redis://127.0.0.1:{self.port}"
        self._command = [
            program or server_program(),
            *config,
            "--port",
            str(self.port),
            "--bind",
            "127.0.0.1",
            "--save",
            "",
            *options,
        ]
        self.start()

    def start(self):
        self.process = subprocess.Popen(self._command, cwd=self.folder, stdout=subprocess.DEVNULL)

        def listens():
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", self.port)) == 0

        eventually(listens, 20)
        self.redis = redis.Redis(port=self.port, host="127.0.0.1")

    def stop(self):
        self.process.kill()
        self.process.wait()


class Cluster:
    """Workers that cut small batches, so that a small corpus has many. See `rigged_worker`."""

    def __init__(self, folder, data=None, server=None):
        self.folder, self.data = folder, data or folder / "data"
        self.server = server or Server(folder)
        self.url, self.log = self.server.url, folder / "workers.log"
        self.board = Board(Broker(self.url))
        self.workers = []  # (stage, process)

    def __enter__(self):
        for stage in STAGES:
            self.add(stage)
        try:
            eventually(lambda: all(self.board.workers()[queue_of(stage)] for stage in STAGES))
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        for _, process in self.workers:
            process.kill()
            process.wait()
        self.server.stop()

    def add(self, stage, *options):
        command = [*RIGGED, "worker", stage, "--broker", self.url, "--data", self.data, *options]
        with self.log.open("ab") as log:
            process = subprocess.Popen(
                command, stderr=log, env={**os.environ, "RIG": str(self.folder)}
            )
        self.workers.append((stage, process))
        return process

    def of(self, stage):
        return [
            process for name, process in self.workers if name == stage and process.poll() is None
        ]

    def replace(self, stage, how=signal.SIGKILL):
        process = self.of(stage)[0]
        process.send_signal(how)
        process.wait(60)
        self.add(stage)
        return process.returncode

    def revive(self):
        for stage in STAGES:
            if not self.of(stage):
                self.add(stage)

    def rig(self, name, on=True):
        (self.folder / name).touch() if on else (self.folder / name).unlink(missing_ok=True)

    def enqueue(self, path, corpus, *options):
        return lexkin(
            "enqueue",
            path,
            "--broker",
            self.url,
            "--corpus",
            corpus,
            "--rounds",
            2,
            "--tolerance",
            0,
            *options,
        )

    def status(self, corpus):
        try:
            return self.board.status(corpus) or {}
        except redis.RedisError:
            return {}

    def in_phase(self, corpus, phase, done=1):
        def reached():
            status = self.status(corpus)
            assert status.get("state") != "done", f"it finished before {phase} was seen"
            progress = status.get("progress") or {}
            return (
                progress.get("phase", "").startswith(phase)
                and progress["done"] >= done
                and progress
            )

        return eventually(reached, 120)

    def finish(self, corpus, seconds=200):
        def done():
            self.revive()
            return (status := self.status(corpus)).get("state") == "done" and status

        return eventually(done, seconds)


def get(url, **request):
    try:
        with urllib.request.urlopen(urllib.request.Request(url, **request)) as response:
            return response.status, response.read().decode()
    except urllib.error.HTTPError as error:
        return error.code, error.read().decode()


def served(workspace, *options):
    with subprocess.Popen(
        [*LEXKIN, "serve", workspace, "--port", "0", *options], stderr=subprocess.PIPE, text=True
    ) as server:
        yield server.stderr.readline().split()[-1].rstrip("/")
        server.kill()
