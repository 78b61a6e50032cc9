"""The part of a large table of relations that decides a few entries' places."""

from typing import Any

import numpy as np
import pyarrow
from pyarrow import compute

from lexkin_semantics.store.ids import EntryRow
from lexkin_shared.settings.choices import SAME_MEANING, RelationType


def links_above(table: Any, starts: list[EntryRow]) -> Any:
    """The rows that touch what is reached from `starts`, through other names and broader terms."""
    entry, other = (table[name].to_numpy() for name in ("entry", "other"))
    upward = pyarrow.array(map(str, (*SAME_MEANING, RelationType.BROADER)))
    leads_on = compute.is_in(table["relation"], upward).to_numpy()
    is_reached = np.zeros(max(entry.max(initial=0), other.max(initial=0), *starts) + 1, np.bool_)
    found = np.array(starts)
    while len(found):
        is_reached[found] = True
        found = other[leads_on & is_reached[entry] & ~is_reached[other]]
    return table.filter(is_reached[entry] | is_reached[other])
