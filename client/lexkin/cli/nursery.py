"""The program that starts a local run's workers: it loads what they share, and forks them."""

import gc
import os
from functools import partial
from pathlib import Path
from typing import Any

from lexkin.cli import prepare_process, run_command


def _work(stage: str, options: dict[str, Any]) -> None:
    """`lexkin worker`, without the time that it takes to read a command line."""
    paths: dict[str, Any] = {
        name: Path(options[name]) for name in ("data", "model") if name in options
    }
    given: dict[str, Any] = {
        "broker": os.environ["LEXKIN_BROKER"],
        "lifeline": True,
        **options,
        **paths,
    }
    run_command(partial(worker, StageName(stage), **given))


if __name__ == "__main__":
    prepare_process()
    gc.disable()  # until all is loaded
    from lexkin.cli.cluster import StageName, worker
    from lexkin.cluster.workers import load_libraries
    from lexkin.local.nursery import serve

    load_libraries()
    gc.enable()
    serve(_work)
