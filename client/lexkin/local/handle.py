"""The launcher's end of a nursery. It imports little, so that one can be started at once."""

import atexit
import json
import os
import select
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, suppress


class Nursery:
    """A process that loads the workers' libraries, and then forks each worker that is ordered."""

    def __init__(self) -> None:
        self._closing = ExitStack()
        self._errors = self._closing.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "lexkin.cli.nursery"],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            env={k: v for k, v in os.environ.items() if not k.startswith("LEXKIN_")},
            start_new_session=True,  # so that Ctrl-C reaches only the launcher
        )

    @property
    def return_code(self) -> int | None:
        return self._process.poll()

    def order(self, **order: object) -> None:
        """It goes through a pipe, since anyone can read a command line and its password."""
        assert self._process.stdin
        with suppress(BrokenPipeError):  # `return_code` will tell
            self._process.stdin.write(f"{json.dumps(order, default=str)}\n".encode())

    def ended(self) -> Iterator[tuple[int, int]]:
        """The number and the return code of each worker that has ended since the last call."""
        answers = self._process.stdout
        assert answers
        while select.select([answers], [], [], 0)[0] and (answer := answers.readline()):
            number, code = map(int, answer.split())
            yield number, code

    def close(self) -> bytes:
        """End it and its workers, and return what it had to say."""
        with self._closing:
            self._process.terminate()
            self._process.communicate()
            self._errors.seek(0)
            return self._errors.read()


_early: list[Nursery] = []


def start_early() -> None:
    """Let a nursery load while this process does, for the next call of `new_nursery`."""
    _early.append(Nursery())
    atexit.register(lambda: [unused.close() for unused in _early])


def new_nursery() -> Nursery:
    return _early.pop() if _early else Nursery()
