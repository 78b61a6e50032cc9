"""What this process may use of the machine."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

CGROUPS, MEMBERSHIP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")


def cores() -> int:
    """The cores that it may run on, or fewer if a container's quota pays for fewer."""
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([allowed or 1, *_quotas()])


def _quotas() -> Iterator[int]:
    """Of its control group and of those above it, in either version's files."""
    groups = [Path()]
    with suppress(OSError):
        groups += [
            Path(line.split(":", 2)[-1].lstrip("/")) for line in MEMBERSHIP.read_text().splitlines()
        ]
    for group in {above for member in groups for above in (member, *member.parents)}:
        first = [CGROUPS / "cpu" / group / f"cpu.cfs_{name}_us" for name in ("quota", "period")]
        for files in ([CGROUPS / group / "cpu.max"], first):
            with suppress(OSError, ValueError):  # no such file, or `max`
                quota, period = map(int, " ".join(file.read_text() for file in files).split())
                if min(quota, period) > 0:
                    yield math.ceil(quota / period)
