"""A concept's id as the id of a TBX entry, and back. No two ids give the same."""

import re

_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_.-]*")
_UNSAFE = re.compile(r"%(?!5F|2E|7E)[0-9A-F]{2}|[^A-Za-z0-9-]")
_ESCAPE = re.compile(r"\.|_[0-9A-F]{2}|_x[0-9A-F]{1,5}_")
_SHORT = {":": ".", "_": "_5F", ".": "_2E", "~": "_7E"}
_LONG = {escape: sign for sign, escape in _SHORT.items()}


def xml_id(id_: str) -> str:
    def escaped(found: re.Match[str]) -> str:
        sign = found[0]
        return _SHORT.get(sign) or (f"_{sign[1:]}" if sign[1:] else f"_x{ord(sign):X}_")

    if _NAME.fullmatch(id_) and concept_id(id_) == id_:
        return id_
    return "c-" + _UNSAFE.sub(escaped, id_)


def concept_id(written: str) -> str:
    """An id that `xml_id` cannot have escaped is taken as it is."""

    def sign(found: re.Match[str]) -> str:
        escape = found[0]
        if escape.startswith("_x"):
            return chr(int(escape[2:-1], 16))
        return _LONG.get(escape) or f"%{escape[1:]}"

    if not written.startswith("c-") or written == "c-":
        return written
    id_ = _ESCAPE.sub(sign, written[2:])
    return id_ if xml_id(id_) == written else written
