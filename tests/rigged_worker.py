"""`lexkin`, with small batches, and with faults that files in the folder $RIG switch on.

slow    every job takes a little longer, so that a test can catch it running
stall   the parser renames this file to `stalled`, and takes two seconds over its job
double  every message is sent twice
clock   the clock is a year behind
large   a corpus counts as large, so that a change is subtracted and patched
poison  a document with RAISE, CRASH or HANG in it does that to the tokenizer
"""

import os
import signal
import sys
import time
from dataclasses import replace
from pathlib import Path

from lexkin.cli import main
from lexkin_shared.payloads import batching
from lexkin_shared.queues.broker import Broker
from lexkin_shared.queues.stage import Worker

RIG = Path(os.environ["RIG"])
batching.BATCH_CHARACTERS = 8_000
send, start = Broker.send, Worker.__init__


def send_twice(self, *message):
    for _ in range(1 + (RIG / "double").exists()):
        send(self, *message)


def start_rigged(self, broker, stage, time_limit):
    def handle(job, payload):
        if stage.name == "semantics":
            from lexkin_semantics.rounds import updates

            updates.LARGE, updates.MAX_PATCHED = (0, 0.1) if (RIG / "large").exists() else (1e9, 0)
        if (RIG / "slow").exists():
            time.sleep(0.6 if job.kind in ("build", "sum", "seal") else 0.12)
        if stage.name == "parser" and (RIG / "stall").exists():
            (RIG / "stall").rename(RIG / "stalled")
            time.sleep(2)
        if stage.name == "tokenizer" and (RIG / "poison").exists():
            if b"RAISE" in payload:
                raise ValueError("poisoned")
            if b"CRASH" in payload:
                os.kill(os.getpid(), signal.SIGKILL)
            if b"HANG" in payload:
                time.sleep(600)
        return stage.handle(job, payload)

    limit = 3 if stage.name == "tokenizer" and (RIG / "poison").exists() else time_limit
    start(self, broker, replace(stage, handle=handle), limit)


if __name__ == "__main__":
    if (RIG / "clock").exists():
        nanoseconds = time.time_ns
        time.time_ns = lambda: nanoseconds() - 365 * 86_400 * 10**9
        time.time = lambda: time.time_ns() / 1e9
    Broker.send, Worker.__init__ = send_twice, start_rigged
    sys.exit(main())
