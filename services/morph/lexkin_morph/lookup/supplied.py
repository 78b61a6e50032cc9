"""A linguist's own analyser, and the table that turns its tags into the treebank's."""

import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

from lexkin_morph.lookup.symbols import fold
from lexkin_morph.lookup.transducer import open_transducer
from lexkin_shared.errors import InputError
from lexkin_shared.linguistics.tags import UPOS, features_of
from lexkin_shared.linguistics.xfst import read_source
from lexkin_shared.settings.model import Model

TRANSDUCER, TABLE = "supplied.hfstol", "supplied.tsv"
COST = 0.5  # of its best analysis: a little more than that of a word seen once in the treebank
MAX_LETTERS, MAX_RESULTS = 60, 40

_FLAG = re.compile(r"@[PNRDCU]\.[^@]*@")  # a flag diacritic
_TAG_STARTS = "+<["
_OPEN_IT = "import sys, lexkin_morph.lookup.transducer as t; t.open_transducer(sys.argv[1])('a')"

Table = dict[str, tuple[str, set[str]]]  # its tag → a UPOS or "", and features


class Supplied:
    def __init__(self, transducer: Path, table: Table, tags: list[str]) -> None:
        self._lookup, self._table, self._tags = open_transducer(transducer), table, tags
        names = "|".join(map(re.escape, sorted(table, key=len, reverse=True)))
        # `+N` must not match the start of `+Neg`, which the table may lack.
        self._pattern = re.compile(rf"(?:{names})(?:(?<!\w)|(?!\w))")
        self._nearest = cache(self._find_nearest)

    @classmethod
    def of(cls, model: Model, tags: list[str]) -> "Supplied | None":
        if TRANSDUCER not in model.checksums:
            return None
        return cls(model.file(TRANSDUCER), read_table(model.file(TABLE)), tags)

    def analyses(self, form: str) -> list[tuple[float, str, str]]:
        """Each one's cost, lemma and tag. A form that it lacks is tried in lower case."""
        if len(form) > MAX_LETTERS or "\0" in form:
            return []
        results = list(self._lookup(form)) or list(self._lookup(fold(form)))
        results = sorted(results, key=lambda result: result[::-1])[:MAX_RESULTS]
        found = []
        for result, weight in results:
            text = _FLAG.sub("", result)
            matches = list(self._pattern.finditer(text, 1))
            mapped = [self._table[match[0]] for match in matches]
            if upos := next((upos for upos, _ in reversed(mapped) if upos), None):
                lemma = re.split(f"(?<=.)[{re.escape(_TAG_STARTS)}]", text[: matches[0].start()])[0]
                features = frozenset(
                    feature for _, tag_features in mapped for feature in tag_features
                )
                cost = COST + round(min(weight - results[0][1], 10), 2)
                found += [(cost, lemma, tag) for tag in self._nearest(upos, features)]
        return found

    def _find_nearest(self, upos: str, features: frozenset[str]) -> list[str]:
        """For each XPOS, the model's tag with most of these features and no other."""
        fitting = [
            t for t in self._tags if t.startswith(f"{upos}\t") and features_of(t) <= features
        ]
        fitting.sort(key=lambda tag: len(features_of(tag)))
        best = {tag.split("\t")[1]: tag for tag in fitting}
        most = len(features_of(fitting[-1])) if fitting else 0
        return [tag for tag in best.values() if len(features_of(tag)) == most]


def read_table(path: Path) -> Table:
    """Rows of a tag and then, after tabs, its UPOS or its features or both."""
    table: Table = {}
    for number, line in enumerate(read_source(path).splitlines(), 1):
        if line.strip() and not line.startswith("# "):
            name, *cells = (cell.strip() for cell in line.split("\t"))
            values = [value for cell in cells for value in cell.split("|") if value.strip("_")]
            parts = [value for value in values if "=" not in value]
            if not (name and cells) or len(parts) > 1 or not set(parts) <= set(UPOS):
                raise InputError(
                    f"{path}, line {number}: expected a tag, a tab, and a UPOS or Feature=Value"
                )
            table[name] = "".join(parts), set(values) - set(parts)
    if not any(upos for upos, _ in table.values()):
        raise InputError(f"{path} gives no tag a part of speech")
    return table


def check(transducer: Path, table: Path) -> None:
    read_table(table)
    if not transducer.is_file():
        raise InputError(f"cannot read {transducer}: it is not a file")
    # In another process, since hfst aborts on a damaged file.
    command = [sys.executable, "-c", _OPEN_IT, str(transducer)]
    with transducer.open("rb") as file:
        is_optimised = b"HFST_OL" in file.read(200)
    if not is_optimised or subprocess.run(command, capture_output=True).returncode:
        raise InputError(f"{transducer} is not a whole transducer in optimised-lookup format")


def install(files: tuple[Path, Path] | None, out: Path) -> None:
    """Put the transducer and its table into a model's folder, or take them out."""
    for given, name in zip(files or (None, None), (TRANSDUCER, TABLE), strict=True):
        if given is None:
            (out / name).unlink(missing_ok=True)
        elif given.resolve() != (out / name).resolve():
            shutil.copyfile(given, out / name)
