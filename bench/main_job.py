"""The main job's time and memory: python bench/main_job.py WORKSPACE INPUT... [options of run]"""

import json
import statistics
import subprocess
import sys
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path

import psutil
from setting import LEXKIN, table

import lexkin
from lexkin_shared.queues.jobs import STAGES

WORDS = ("price", "government", "increase", "large", "make", "time")


def role(process: psutil.Process) -> str:
    command = process.cmdline()
    return (
        command[command.index("worker") + 1]
        if "worker" in command
        else "broker"
        if "valkey" in command[0]
        else "client"
    )


def watch(command: list[str]) -> tuple[float, Counter[str]]:
    """Its seconds, and the peak megabytes of each role's largest process and of all together."""
    started, run, peaks = time.monotonic(), psutil.Popen(command), Counter[str]()
    while run.poll() is None:
        total = 0
        with suppress(psutil.Error, IndexError):
            for process in [run, *run.children(recursive=True)]:
                resident = process.memory_info().rss >> 20
                peaks[role(process)], total = max(peaks[role(process)], resident), total + resident
        peaks["all at once"] = max(peaks["all at once"], total)
        time.sleep(0.25)
    if run.returncode:
        sys.exit(run.returncode)
    return time.monotonic() - started, peaks


def question_times(workspace: str) -> list[list[object]]:
    rows: list[list[object]] = []
    for name, *more in (["similar"], ["compare", "value"], ["sketch"], ["examples"]):
        times = []
        for word in WORDS:
            started = time.monotonic()
            subprocess.run([*LEXKIN, name, workspace, word, *more], check=True, capture_output=True)
            times.append(time.monotonic() - started)
        rows.append(
            [
                f"`lexkin {name}`",
                f"{1000 * statistics.median(times):.0f}",
                f"{1000 * max(times):.0f}",
            ]
        )
    thesaurus, times = lexkin.Thesaurus(workspace), []
    for word in WORDS * 2:
        started = time.monotonic()
        thesaurus.similar(word)
        times.append(time.monotonic() - started)
    warm = times[len(WORDS) :]
    return [
        *rows,
        ["`Thesaurus.similar`", f"{1000 * statistics.median(warm):.1f}", f"{1000 * max(warm):.1f}"],
    ]


if __name__ == "__main__":
    out, *arguments = sys.argv[1:]
    seconds, megabytes = watch([*LEXKIN, "run", *arguments, "--out", out])
    rounds = json.loads(Path(out, "manifest.json").read_bytes())["rounds"]
    words, busy = rounds[0]["words"], rounds[0]["processor_seconds"]
    stored = sum(path.stat().st_size for path in Path(out).rglob("*") if path.is_file()) >> 20
    print(f"{words:,} words in {seconds:.0f} s; the workspace takes {stored:,} MB")
    table(
        ["round", "seconds", "words/s"],
        ([r["round"], r["seconds"], f"{words / r['seconds']:,.0f}"] for r in rounds),
    )
    rates = {stage: f"{words / busy[stage]:,.0f}" for stage in STAGES}
    table(
        ["", "words/s on one core, round 0", "peak MB"],
        (
            [name, rates.get(name, ""), megabytes[name]]
            for name in (*STAGES, "broker", "client", "all at once")
        ),
    )
    table(["", "median ms", "slowest ms"], question_times(out))
