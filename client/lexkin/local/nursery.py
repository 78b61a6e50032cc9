"""The process from which a local run's workers are forked, so that their libraries load once.

Its launcher writes a line of JSON for each worker that it wants: a number, the stage, the options
of `lexkin worker`, the broker and the log. When a worker ends, the answer is a line with its number
and its return code.
"""

import gc
import json
import os
import select
import signal
import sys
from collections.abc import Callable
from typing import Any, NoReturn

from setproctitle import setproctitle

Work = Callable[[str, dict[str, Any]], None]  # takes a stage and its options

_POLL_SECONDS = 0.1


def serve(work: Work) -> None:
    """Fork workers until the launcher ends. They end with this process, however that ends."""
    lifeline, held = os.pipe()
    workers: dict[int, int] = {}  # their numbers, by process
    setproctitle("lexkin nursery")
    gc.freeze()  # or each worker's collector would copy the pages that they share
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    try:
        with os.fdopen(0, "rb", buffering=0, closefd=False) as orders:
            while True:
                if select.select([orders], [], [], _POLL_SECONDS)[0]:
                    if not (line := orders.readline()):
                        return
                    number = (order := json.loads(line)).pop("number")
                    if not (process := os.fork()):
                        os.close(held)
                        _become_worker(work, lifeline, **order)
                    workers[process] = number
                while workers and (ended := os.waitpid(-1, os.WNOHANG))[0]:
                    print(workers.pop(ended[0]), os.waitstatus_to_exitcode(ended[1]), flush=True)
    finally:
        for process in workers:
            os.kill(process, signal.SIGKILL)
        for process in workers:
            os.waitpid(process, 0)


def _become_worker(
    work: Work, lifeline: int, stage: str, options: dict[str, Any], broker: str, log: str
) -> NoReturn:
    code = 1
    try:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        os.dup2(lifeline, 0)
        for stream in (1, 2):
            os.dup2(os.open(log, os.O_WRONLY | os.O_APPEND), stream)
        os.environ["LEXKIN_BROKER"] = broker
        flags = (f"--{name.replace('_', '-')}={value}" for name, value in options.items())
        command = ["lexkin", "worker", stage, "--lifeline", *flags]
        setproctitle(" ".join(command))
        sys.orig_argv = [sys.executable, "-P", "-m", *command]  # what one that hangs restarts as
        work(stage, options)
        code = 0
    except SystemExit as end:
        if isinstance(end.code, str):
            print(end.code, file=sys.stderr)
        else:
            code = end.code or 0
    finally:
        sys.stderr.flush()
        os._exit(code)  # the rest of the stack is the nursery's
