"""The `lexkin` command. A command imports what it needs when it runs, so that `--help` is quick."""

import gc
import io
import os
import sys
from collections.abc import Callable
from functools import partial

from lexkin_shared.errors import LexkinError, UsageError, cause
from lexkin_shared.queues.logs import redacted

_WITH_WORKERS = ("run", "demo", "remove", "upgrade")
_THREAD_LIMITS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


def main() -> None:
    prepare_process()
    if sys.argv[1:2] and sys.argv[1] in _WITH_WORKERS and os.name == "posix":
        from lexkin.local.handle import start_early

        start_early()
    from lexkin.cli.app import app

    run_command(partial(app, prog_name="lexkin"))


def prepare_process() -> None:
    # Before NumPy is loaded: with a thread pool each, the workers would fight for the cores.
    os.environ.update(dict.fromkeys(_THREAD_LIMITS, "1"))
    gc.set_threshold(50_000)  # imports and batches make many small objects, and next to no cycles
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="replace", newline="\n")


def run_command(command: Callable[[], object]) -> None:
    """Run it with its notices as warnings, and with an error as one line."""
    from lexkin.cli.output import warn
    from lexkin_semantics.notices import noticed

    try:
        try:
            with noticed(warn):
                command()
        finally:
            gc.freeze()  # or the interpreter would search them all as it exits
            sys.stdout.flush()
    except BrokenPipeError:  # the reader has all that it wants, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except Exception as error:
        if os.environ.get("LEXKIN_DEBUG"):
            raise
        expected = isinstance(error, LexkinError | OSError)
        hint = "" if expected else " (set LEXKIN_DEBUG=1 for the traceback)"
        message = f"lexkin: {redacted(cause(error))}{hint}"
        if isinstance(error, UsageError):
            print(message, file=sys.stderr)
            sys.exit(2)
        sys.exit(message)
