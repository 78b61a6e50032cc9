import os
import subprocess
import sys

import pytest

from lexkin_shared.settings import machine


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({}, 64),
        ({"cpu.max": "max 100000"}, 64),
        ({"cpu.max": "150000 100000"}, 2),
        ({"pod/cpu.max": "400000 100000", "pod/box/cpu.max": "max 100000"}, 4),
        ({"cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000"}, 1),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 64),
    ],
)
def test_a_containers_quota_limits_the_cores(tmp_path, monkeypatch, files, expected):
    for name, content in {**files, "membership": "0::/pod/box"}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content + "\n")
    monkeypatch.setattr(machine, "CGROUPS", tmp_path)
    monkeypatch.setattr(machine, "MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    assert machine.cores() == expected


def test_a_kernel_compiles_where_no_cache_can_be_written(tmp_path):
    """Files stand where the folders would be, since permissions do not stop root."""
    (tmp_path / "__pycache__").touch()
    (tmp_path / "own.py").write_text(
        "from lexkin_shared.arrays.kernels import kernel\nprint(kernel(lambda x: x + 1)(1))\n"
    )
    nowhere = dict.fromkeys(("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"), f"{tmp_path}/own.py/x")
    command = [sys.executable, tmp_path / "own.py"]
    assert subprocess.check_output(command, env={**os.environ, **nowhere}) == b"2\n"
