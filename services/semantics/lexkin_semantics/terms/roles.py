"""How each occurrence of a candidate is used. The ranking and the categories read the sums."""

import numpy as np

from lexkin_semantics.terms.units import Units
from lexkin_shared.arrays.columns import Flags, Ints

ROLES = (
    *("subject", "listed", "complemented", "determined", "plural", "flat", "quoted"),
    *("numbered", "heading", "in_code", "repeated", "pointed"),
)
NEAR = 150  # units, within which a term counts as repeated
MAX_HEADING = 8  # units
_CODE = "_=<>{}[]\\|*$@#`"
_QUOTES = "\"'“”‘’«»„"


def roles(units: Units, spans: Ints, is_whole: Flags, key: Ints) -> dict[str, Flags]:
    """By role and span. `key` has a number for each span's candidate."""
    first, last, head = spans.T
    columns, size = units.columns, len(units.upos)
    sentence, firsts = columns["sentence"][first], np.array(units.firsts)

    def serves_as(*relations: str) -> Flags:
        return np.asarray(units.starts_with("relation", relations)[head] & is_whole)

    def governs(dependents: Flags) -> Flags:
        found = np.zeros(size + 1, np.bool_)  # the last is the root's
        found[columns["parent"][dependents]] = True
        return np.asarray(found[head] & is_whole)

    def character(at: Ints, among: str) -> Flags:
        is_wanted = np.zeros(max(map(ord, among)) + 2, np.bool_)
        is_wanted[[*map(ord, among)]] = True
        return is_wanted.take(units.characters[at], mode="clip")

    start, end = columns["start"][first], columns["bare_end"][last]
    is_determiner = units.starts_with("relation", ("det", "nmod:poss", "nummod"))
    is_flat = units.starts_with("relation", ("flat",))
    is_closed = units.is_among("upos", ["PUNCT"])[firsts[sentence + 1] - 1]
    is_short = np.diff(firsts)[sentence] <= MAX_HEADING
    opens_path = character(start - 1, "/") & character(start - 2, f" (\n{_QUOTES}")
    return {
        "subject": serves_as("nsubj"),
        "listed": serves_as("conj") | governs(units.starts_with("relation", ("conj",))),
        "complemented": governs(units.is_among("relation", ("nmod", "acl"))),
        "determined": governs(is_determiner),
        "plural": units.has("Number=Plur")[head],
        "flat": is_flat[last] | np.append(is_flat, False)[last + 1],
        "quoted": character(start - 1, _QUOTES) & character(end, f"{_QUOTES},."),
        "numbered": character(end, " \xa0") & character(end + 1, "0123456789"),
        "heading": is_short & ~is_closed & is_whole,
        "in_code": character(start - 1, _CODE) | character(end, f"{_CODE}(") | opens_path,
        "pointed": (units.has("PronType=Dem") & is_determiner)[first - 1],
        "repeated": _is_repeated(first, key),
    }


def _is_repeated(first: Ints, key: Ints) -> Flags:
    """By span: its candidate occurred shortly before."""
    order = np.argsort(key.astype(np.int64) << 32 | first)
    repeated = np.zeros(len(order), np.bool_)
    repeated[order[1:]] = (np.diff(key[order]) == 0) & (np.diff(first[order]) <= NEAR)
    return repeated
