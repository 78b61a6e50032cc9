"""Payloads as bytes: dataclasses of columns, in msgpack with a format version. Never pickle."""

import dataclasses
import zlib
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, get_type_hints

import msgpack
import numpy as np

from lexkin_shared.errors import PayloadError

FORMAT = 1
# The msgpack extension codes of a NumPy array. Integers compress better with their bytes in
# planes, the lowest of each first; and rising ones as the steps between them.
_ARRAY, _PLANES, _STEPS = 1, 2, 3

# Format 1 stored these under other names, and an unfinished run may still hold such files.
_FORMER_NAMES = {"Ballot": "StoredEStep", "votes": "posteriors"}

_Payload = TypeVar("_Payload")


def encode(payload: object, to_store: bool = False) -> bytes:
    """Serialise a dataclass whose fields are arrays, plain values or such dataclasses."""
    pack = _pack_small if to_store else _pack
    return bytes(msgpack.packb([FORMAT, type(payload).__name__, payload], default=pack))


def decode(data: bytes, kind: type[_Payload]) -> _Payload:
    """Read back what `encode` wrote, or raise `PayloadError`."""
    try:
        version, name, fields = msgpack.unpackb(data, ext_hook=_unpack_array)
        if version != FORMAT:
            raise PayloadError(f"payload format {version!r} is unknown; this is format {FORMAT}")
        if _FORMER_NAMES.get(name, name) != kind.__name__:
            raise PayloadError(f"expected a {kind.__name__} payload, got {name!r}")
        return _build(kind, fields)
    except (ValueError, TypeError, AttributeError, msgpack.UnpackException) as error:
        raise PayloadError(f"malformed {kind.__name__} payload: {error}") from error


def compress(payload: object) -> bytes:
    """Serialise a payload and compress it, as forests and E-steps are stored."""
    import pyarrow

    data = encode(payload, to_store=True)
    return len(data).to_bytes(8, "little") + bytes(pyarrow.Codec("zstd", 3).compress(data))


def decompress(data: bytes, kind: type[_Payload]) -> _Payload:
    import pyarrow

    try:
        size = int.from_bytes(data[:8], "little")
        return decode(pyarrow.decompress(data[8:], size, "zstd", asbytes=True), kind)
    except (OSError, OverflowError, MemoryError, pyarrow.ArrowException) as error:
        raise PayloadError(f"malformed {kind.__name__} payload: {error}") from error


def save(payload: object, path: Path) -> None:
    """Write a part of a model, compressed."""
    path.write_bytes(zlib.compress(encode(payload), 9))


def load(path: Path, kind: type[_Payload]) -> _Payload:
    return decode(zlib.decompress(path.read_bytes()), kind)


def _pack(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        layout = [value.dtype.str, value.shape, value.tobytes()]
        return msgpack.ExtType(_ARRAY, msgpack.packb(layout))
    if isinstance(value, np.generic):
        return value.item()
    return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}


def _pack_small(value: Any) -> Any:
    if not (isinstance(value, np.ndarray) and value.dtype.kind == "i" and value.ndim == 1):
        return _pack(value)
    steps = np.diff(value, prepend=value.dtype.type(0))
    code, numbers = (_STEPS, steps) if 100 * (steps < 0).sum() < len(steps) else (_PLANES, value)
    planes = np.ascontiguousarray(numbers).view(np.uint8).reshape(-1, value.itemsize).T
    return msgpack.ExtType(code, msgpack.packb([value.dtype.str, value.shape, planes.tobytes()]))


def _unpack_array(code: int, data: bytes) -> Any:
    dtype, shape, content = msgpack.unpackb(data)
    if code not in (_ARRAY, _PLANES, _STEPS) or np.dtype(dtype).kind not in "biuf":
        raise ValueError("not a numeric array")
    if code != _ARRAY:
        planes = np.frombuffer(content, np.uint8).reshape(np.dtype(dtype).itemsize, *shape)
        numbers = np.stack(planes, axis=-1).view(dtype).reshape(shape)  # type: ignore[call-overload]
        return numbers.cumsum(dtype=dtype) if code == _STEPS else numbers
    # Writable, because numba compiles a kernel a second time for read-only arrays.
    return np.frombuffer(content, dtype).reshape(shape).copy()


@cache
def _nested(kind: type) -> dict[str, Any]:
    hints = get_type_hints(kind)
    return {name: hint for name, hint in hints.items() if dataclasses.is_dataclass(hint)}


def _build(kind: type[_Payload], fields: dict[str, Any]) -> _Payload:
    plain: type = kind
    fields = {_FORMER_NAMES.get(name, name): value for name, value in fields.items()}
    nested = {name: _build(hint, fields.get(name, {})) for name, hint in _nested(plain).items()}
    return kind(**{**fields, **nested})
