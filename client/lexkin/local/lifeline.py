"""Tie a child's life to its launcher's: the child's standard input closes when the launcher dies.

Run as a program, this guards a server that knows nothing of lifelines: `lifeline FOLDER COMMAND...`
runs the command, and at the end kills it and removes the folder.
"""

import os
import shutil
import signal
import subprocess
import sys
import threading


def wait_for_launcher_to_end() -> None:
    while os.read(0, 1):
        pass


def die_with_launcher() -> None:
    def watch() -> None:
        wait_for_launcher_to_end()
        os._exit(0)  # every file is written whole or not at all, so nothing needs finishing

    threading.Thread(target=watch, daemon=True).start()


def _guard(folder: str, command: list[str]) -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    with subprocess.Popen(command, stdin=subprocess.DEVNULL) as server:
        try:
            wait_for_launcher_to_end()
        finally:
            server.kill()
            shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    _guard(sys.argv[1], sys.argv[2:])
