"""Loops that numba compiles when they first run, and keeps on disk.

The first answer waits for that. So a kernel on the way to a parse takes its arrays from its caller
where it can, and calls few of NumPy's functions: each of those is compiled too, for each type.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls, and keep its signature for the type checker."""
    compiled = partial(numba.njit, function, **_OPTIONS)
    try:
        return cast(_Function, compiled(cache=True))
    except RuntimeError:  # no folder can be written, so each process compiles for itself
        return cast(_Function, compiled(cache=False))


def inner(function: _Function) -> _Function:
    """Compile a function that only kernels call: once, and not again for each constant."""
    return cast(_Function, register_jitable(error_model="numpy")(function))


@inner
def fill(row: Any, value: float) -> None:
    """After `np.empty`, this compiles in a third of the time of `np.full`."""
    for at in range(len(row)):
        row[at] = value


def start_numba() -> None:
    """Do now what the first call of any kernel would, so that forked processes need not."""
    _nothing()


@kernel
def _nothing() -> None:
    pass
