"""The wait for a first answer, beside a warm parse of one sentence: python bench/first_answer.py"""

import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from setting import LEXKIN, table

COLD, WARM = 3, 9  # pairs of runs


def seconds(cache: Path, *arguments: str | Path) -> float:
    """`cache` is where the compiled loops are kept."""
    environment, started = {**os.environ, "NUMBA_CACHE_DIR": str(cache)}, time.monotonic()
    subprocess.run([*LEXKIN, *arguments], check=True, capture_output=True, env=environment)
    return time.monotonic() - started


def row(name: str, pairs: list[tuple[float, float]]) -> list[str]:
    ratios = [slow / warm for slow, warm in pairs]
    medians = (f"{statistics.median(column):.1f}" for column in (*zip(*pairs, strict=True), ratios))
    return [name, *medians, f"{min(ratios):.1f} to {max(ratios):.1f}"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (text := folder / "one.txt").write_text("Dogs chase balls.\n")
        caches = [folder / f"cache-{number}" for number in range(COLD)]
        first = [(seconds(cache, "parse", text), seconds(cache, "parse", text)) for cache in caches]
        runs = [
            (
                seconds(caches[0], "run", text, "--out", folder / f"run-{number}"),
                seconds(caches[0], "parse", text),
            )
            for number in range(1 + WARM)
        ]
    table(
        ["", "seconds", "a warm parse", "ratio", "range"],
        [row("First parse", first), row("First run", runs[:1]), row("A later run", runs[1:])],
    )
