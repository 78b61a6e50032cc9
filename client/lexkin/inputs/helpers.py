"""Read a file in another process, so that no crash, endless loop or bomb can stop a run."""

import os
import pickle
import signal
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import IO, Any, Self

from lexkin.inputs.formats.table import Format
from lexkin.inputs.records import MAX_DEPTH, NESTING_LIMIT, Problem, ReadOptions, Unreadable
from lexkin.inputs.sources import Source
from lexkin_shared.errors import cause

SECONDS, SECONDS_PER_MB = 30, 60  # of processor time, for one file
MAX_MEMORY = 4 << 30  # bytes, where the system can limit it
_MEMORY_LIMIT = f"reading it takes over {MAX_MEMORY >> 30} GB of memory"


@dataclass
class Outcome:
    found: list[Any] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    failure: Unreadable | None = None

    def result(self, options: ReadOptions) -> list[Any]:
        for warning in self.warnings:
            options.warn(warning)
        if self.failure:
            raise self.failure
        return self.found


class Helper:
    """A process that reads one file at a time. It starts when needed, and ends with its parent."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def read(self, kind: Format, reader: str, source: Source, data: bytes) -> Outcome:
        """What the format's function `reader` yields for a source with these bytes."""
        self._process = process = self._process or subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            start_new_session=True,  # so that Ctrl-C reaches only the parent
        )
        assert process.stdin and process.stdout
        seconds = round(SECONDS + SECONDS_PER_MB * len(data) / 2**20)
        options = replace(source.options, warn=print)  # it has to be one that can be sent
        try:
            job = kind, reader, source.name, source.extension, data, options, seconds
            _send(job, process.stdin)
            return Outcome(*pickle.load(process.stdout))
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            self._process = None
            with suppress(OSError, ValueError):
                process.communicate()
        if process.wait() == -getattr(signal, "SIGPROF", 0):
            return Outcome(
                failure=Unreadable(Problem.TOO_LARGE, f"reading it takes over {seconds} s")
            )
        why = f"its reader crashed: it is damaged, or {_MEMORY_LIMIT}"
        return Outcome(failure=Unreadable(Problem.MALFORMED, why))

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            with suppress(OSError, ValueError):
                process.communicate()


def _send(value: object, pipe: IO[bytes]) -> None:
    pickle.dump(value, pipe)
    pipe.flush()


def _read(
    kind: Format, reader: str, name: str, extension: str, data: bytes, options: ReadOptions
) -> Outcome:
    outcome = Outcome()
    try:
        collecting = replace(options, warn=outcome.warnings.append)
        outcome.found = list(kind.reader(reader)(Source.of(name, extension, data, collecting)))
    except Unreadable as error:
        outcome.failure = error
    except (MemoryError, RecursionError) as error:
        why = _MEMORY_LIMIT if isinstance(error, MemoryError) else NESTING_LIMIT
        outcome.failure = Unreadable(Problem.TOO_LARGE, why)
    except Exception as error:  # libraries raise nearly anything on a damaged file
        outcome.failure = Unreadable(Problem.MALFORMED, f"it cannot be read: {cause(error)}")
    return outcome


def _serve() -> None:
    results = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what a library prints must not get among the results
    sys.setrecursionlimit(3 * MAX_DEPTH)
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY, MAX_MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(EOFError):
        while True:
            *job, seconds = pickle.load(sys.stdin.buffer)
            if hasattr(signal, "setitimer"):
                signal.setitimer(signal.ITIMER_PROF, seconds)  # its signal ends the process
            outcome = _read(*job)
            _send((outcome.found, outcome.warnings, outcome.failure), results)


if __name__ == "__main__":
    _serve()
