"""Look-up in a compiled transducer: with hfst where it exists, and with pyhfst elsewhere."""

from collections.abc import Callable, Iterable
from importlib.util import find_spec
from pathlib import Path

Lookup = Callable[[str], Iterable[tuple[str, float]]]  # a string → (result, cost)


def open_transducer(path: Path) -> Lookup:
    return _with_hfst(path) if find_spec("hfst") else _with_pyhfst(path)


def _with_hfst(path: Path) -> Lookup:
    import hfst

    stream = hfst.HfstInputStream(str(path))
    transducer = stream.read()
    stream.close()
    # The public `lookup` builds each result symbol by symbol, which takes most of its time.
    search, to_text = transducer._lookup_fd_string, hfst.libhfst.one_level_paths_to_string

    def lookup(string: str) -> Iterable[tuple[str, float]]:
        text = to_text(search(string, -1, 0.0)).replace(hfst.EPSILON, "")
        rows = (line.rpartition("\t") for line in text.split("\n")[:-1])
        return [(result, float(cost)) for result, _, cost in rows]

    return lookup


def _with_pyhfst(path: Path) -> Lookup:
    import pyhfst

    transducer = pyhfst.HfstInputStream(str(path)).read()
    return lambda string: [(result, cost) for result, cost in transducer.lookup(string)]
