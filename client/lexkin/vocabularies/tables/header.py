"""Which row of a sheet has the headings, if any has."""

from collections.abc import Callable

from lexkin.inputs.grids import MAX_TITLE_ROWS
from lexkin.inputs.lists.quoted_cells import NumberedRow
from lexkin.vocabularies.tables.cells import folded
from lexkin.vocabularies.tables.roles import Meaning, Role, meaning_of

_LIST_TITLES = 3  # rows above the heading of a single column
_SENTENCE = 8  # words


def header_index(rows: list[NumberedRow], is_given: Callable[[str], bool]) -> int | None:
    """`is_given` tells the headings that the user named.

    A list's own terms may look like headings, so one known heading among rows of its width is none.
    """
    top = [[cell for cell in cells if cell.strip()] for _, cells in rows[:MAX_TITLE_ROWS]]
    merits = {}
    for at, cells in enumerate(top):
        known = [cell for cell in cells if is_given(cell) or meaning_of(cell)]
        rest = [cell for cell in cells if cell not in known]
        if any(map(is_given, cells)):
            merits[at] = len(cells) + len(known)
        elif len(cells) == 1:
            if _heads_list(cells[0], at) and all(len(below) == 1 for below in top[at + 1 :]):
                merits[at] = 0
        elif len(known) > 1 or (
            known
            and all(len(above) < len(cells) for above in top[:at])
            and not any(map(_is_sentence, rest))
        ):
            merits[at] = len(known)
    return max(merits, key=merits.__getitem__, default=None)


def _heads_list(cell: str, at: int) -> bool:
    meaning = meaning_of(cell)
    if at == 0:
        return meaning is not None and meaning.role in (Role.TERM, Role.DEPRECATED, None)
    is_plain = meaning == Meaning(Role.TERM) and "term" in folded(cell)
    return at <= _LIST_TITLES and is_plain and not cell.islower()


def _is_sentence(cell: str) -> bool:
    words = cell.split()
    return len(words) >= _SENTENCE or (len(words) > 2 and cell.rstrip().endswith("."))
