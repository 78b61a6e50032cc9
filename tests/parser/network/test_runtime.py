import os
import re
import shutil
import subprocess
import sys

import pytest
from harness import LEXKIN

WATCH_THE_IMPORT = """
import os, sys
def watch(event, arguments):
    if event == "import" and arguments[0] == "onnxruntime":
        print(os.environ.get("ORT_DISABLE_TELEMETRY"))
sys.addaudithook(watch)
import lexkin_parser.parser
"""
UNSET = {name: value for name, value in os.environ.items() if not name.startswith("ORT_")}


def test_telemetry_is_switched_off_before_the_runtime_is_imported():
    said = subprocess.check_output([sys.executable, "-c", WATCH_THE_IMPORT], env=UNSET, text=True)
    assert set(said.split()) == {"1"}


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("strace"), reason="strace is not installed")
@pytest.mark.parametrize("command", [["parse"], ["run", "--out", "w", "--workers", "1"]])
def test_no_connection_is_opened_except_to_the_broker(tmp_path, command):
    (tmp_path / "a.txt").write_text("Dogs chase cats.")
    traced = ["strace", "-f", "--seccomp-bpf", "-o", "calls", "-e", "trace=connect,sendto,execve"]
    subprocess.run([*traced, *LEXKIN, *command, "a.txt"], cwd=tmp_path, env=UNSET, check=True)
    calls = (tmp_path / "calls").read_text()
    assert "execve(" in calls
    assert set(re.findall(r"sa_family=(\w+)", calls)) <= {"AF_UNIX"}
    sockets = {path.rpartition("/")[2] for path in re.findall(r'sun_path="(.*?)"', calls)}
    assert sockets - {"socket"} == ({"broker"} if "run" in command else set())  # glibc's nscd
