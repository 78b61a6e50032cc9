"""Compile source in the xfst notation with HFST. Only training needs this."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from lexkin_shared.errors import InputError, LexkinError

Transducer = Any  # hfst has no type information

_COMMENT = re.compile(r"^\s*!.*$", re.MULTILINE)
_STATEMENT = re.compile(r"^(?:define\s+(\w+)|regex)\s(.*?);[ \t]*$", re.MULTILINE | re.DOTALL)


def load_hfst() -> Any:
    try:
        import hfst
    except ImportError as error:
        raise LexkinError("training needs hfst, which exists for Python 3.11 and 3.12") from error
    return hfst


def read_source(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def read_rows(path: Path) -> list[list[str]]:
    """The rows of a tab-separated source file, without comments. A missing file has none."""
    lines = read_source(path).splitlines() if path.exists() else []
    return [line.split("\t") for line in lines if line.strip() and not line.startswith("#")]


def compile_xfst(path: Path, predefined: Mapping[str, Transducer]) -> Transducer:
    """The file's `regex …;`, which may use its own `define NAME …;` and the predefined names."""
    compiler = load_hfst().XreCompiler()
    for name, transducer in predefined.items():
        compiler.define_transducer(name, transducer)
    source = _COMMENT.sub("", read_source(path))
    for statement in _STATEMENT.finditer(source):
        name, expression = statement.groups()
        transducer = compiler.compile(expression + ";")
        if transducer is None:
            raise InputError(f"{path}: the expression for {name or 'regex'} does not compile")
        if name is None:
            return transducer
        compiler.define_transducer(name, transducer)
    raise InputError(f"{path}: no `regex …;` statement")


def path_union(paths: list[tuple[tuple[tuple[str, str], ...], float]]) -> Transducer:
    """The minimal transducer of weighted paths of (upper, lower) symbols. No escaping needed."""
    hfst = load_hfst()
    trie = hfst.HfstBasicTransducer()
    for pairs, weight in paths:
        trie.disjunct(pairs, weight)
    transducer = hfst.HfstTransducer(trie)
    transducer.minimize()
    return transducer


def any_of(symbols: Iterable[str]) -> Transducer:
    return path_union([(((symbol, symbol),), 0.0) for symbol in symbols])


def joined(first: Transducer, *rest: Transducer) -> Transducer:
    """The concatenation, as a new transducer."""
    whole = first.copy()
    for part in rest:
        whole.concatenate(part)
    return whole
