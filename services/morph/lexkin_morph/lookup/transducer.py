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
    return lambda string: [
        ("".join(symbols).replace(hfst.EPSILON, ""), cost)
        for cost, symbols in transducer.lookup(string, output="raw")
    ]


def _with_pyhfst(path: Path) -> Lookup:
    import pyhfst

    transducer = pyhfst.HfstInputStream(str(path)).read()
    return lambda string: [(result, cost) for result, cost in transducer.lookup(string)]
