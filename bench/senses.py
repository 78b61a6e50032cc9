"""Each method of `lexkin disambiguate`: python bench/senses.py [WORKSPACE] [--dev]

F1 is the share of instances with a right key, since every one is answered. Speed is for the whole
process, over all the sets' instances.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from setting import DATA, LEXKIN, table, timed

SETS = ("semeval2007",) if "--dev" in sys.argv else ("semeval2007", "senseval2", "senseval3")


def keys(path: Path) -> dict[str, list[str]]:
    return {instance: senses for instance, *senses in map(str.split, path.read_text().splitlines())}


def rows(out: Path, workspace: list[str]) -> Iterator[list[object]]:
    measures = ["lesk", "vectors"] if workspace else ["lesk"]
    methods = [f"{search}-{measure}" for search in ("shotgun", "ants") for measure in measures]
    options = [[m, *flag] for m in methods for flag in ([], ["--no-frequencies"])]
    for method in (["first-sense"], *options):
        scores, seconds, instances = [], 0.0, 0
        corpus = ["--workspace", *workspace] if "vectors" in method[0] else []
        for name in SETS:
            source, gold = (
                DATA / "wsd" / f"{name}.data.xml",
                keys(DATA / "wsd" / f"{name}.gold.key.txt"),
            )
            command = [*LEXKIN, "disambiguate", source, *corpus, "--method", *method]
            seconds, instances = (
                seconds + timed(command, source, out).seconds,
                instances + len(gold),
            )
            right = sum(key in gold[instance] for instance, (key,) in keys(out).items())
            scores.append(f"{100 * right / len(gold):.1f}")
        yield [" ".join(method), *scores, f"{instances / seconds:.0f}"]


if __name__ == "__main__":
    given = [argument for argument in sys.argv[1:] if not argument.startswith("--")]
    with tempfile.TemporaryDirectory() as folder:
        table(["", *SETS, "instances a second"], rows(Path(folder, "keys"), given))
