"""The flags of separators, and the sentence boundaries that follow from them."""

from enum import IntEnum, IntFlag

import numpy as np

from lexkin_shared.arrays.columns import Flags, Floats, Ints
from lexkin_shared.arrays.kernels import kernel
from lexkin_shared.payloads.chart import CHART_SPAN, Gap
from lexkin_tokenizer.automata.alphabet import Kind

MAX_SPAN = 1024  # atoms


class Flag(IntFlag):
    KEEP = 1
    END = 2
    STOP = 4
    CLOSE = 8
    OPEN = 16
    PAUSE = 32
    LINE = 64
    PARAGRAPH = 128


class Doubt(IntEnum):
    """The kinds of place after an atom, by how likely a sentence end is. Each has a weight."""

    NEVER = 0
    LOWER = 1  # no end mark, and a small letter follows, in text that began with a capital
    SPACE = 2
    PAUSE = 3
    CAPITAL = 4  # no end mark, but a capital follows
    ABBREVIATED = 5  # the end mark is a listed abbreviation's, and no capital follows
    COVERED = 6  # the end mark may belong to a token: `p.m.`
    MARK = 7  # an end mark, but no capital
    MARK_CAPITAL = 8
    SURE = 9


_END, _STOP, _CLOSE, _OPEN, _PAUSE = (
    int(flag) for flag in (Flag.END, Flag.STOP, Flag.CLOSE, Flag.OPEN, Flag.PAUSE)
)


def flags_of(markers: list[str]) -> Ints:
    """The flags that each marker of the separator automaton names."""
    named = [marker.upper().split(":") for marker in markers]
    return np.array([sum(f for f in Flag if f.name in names) for names in named], np.int32)


def doubts(flags: Ints, kind: Ints, gap: Ints, covered: Flags, abbreviated: Flags) -> Ints:
    """The `Doubt` after each atom. All arrays are by atom; `kind` is of its first character."""
    doubt = np.zeros(len(flags), np.uint8)
    _set_doubts(doubt, flags, kind, gap, covered, abbreviated)
    return doubt


@kernel
def _set_doubts(
    doubt: Ints, flags: Ints, kind: Ints, gap: Ints, covered: Flags, abbreviated: Flags
) -> None:
    count = len(flags)
    mark = -1  # the last end mark, while only closing marks have followed it
    first = 0  # the first letter since the last sure end
    for atom in range(count):
        if atom and (doubt[atom - 1] == Doubt.SURE or kind[first] > Kind.Lower):
            first = atom
        if flags[atom] & _END:
            mark = atom
        elif not flags[atom] & _CLOSE or (gap[atom - 1] != Gap.NONE and flags[atom] & _OPEN):
            mark = -1
        if gap[atom] >= Gap.SENTENCE:
            doubt[atom], mark = Doubt.SURE, -1
            continue
        word = atom + 1
        while word < min(atom + 4, count - 1) and flags[word] & _OPEN and gap[word] == Gap.NONE:
            word += 1
        capital = kind[word] in (Kind.Upper, Kind.Caseless, Kind.Unspaced)
        if gap[atom] == Gap.NONE and (mark < 0 or not capital or flags[atom + 1] & _CLOSE):
            doubt[atom] = Doubt.NEVER
        elif mark < 0:
            doubt[atom] = Doubt.CAPITAL if capital else Doubt.SPACE
            if flags[atom] & _PAUSE:
                doubt[atom] = Doubt.PAUSE
            elif kind[word] == Kind.Lower and kind[first] == Kind.Upper:
                doubt[atom] = Doubt.LOWER
        elif abbreviated[mark] and not capital:
            doubt[atom] = Doubt.ABBREVIATED
        elif covered[mark] or (gap[atom] == Gap.NONE and kind[word] != Kind.Unspaced):
            doubt[atom] = Doubt.COVERED
        elif not capital:
            doubt[atom] = Doubt.MARK
        elif flags[mark] & _STOP and mark > 0 and not flags[mark - 1] & _END:
            doubt[atom] = Doubt.SURE
        else:
            doubt[atom] = Doubt.MARK_CAPITAL


def split_overlong(boundary: Floats, gap: Ints, doubt: Ints, inside: Flags) -> None:
    """Close each long span at its best boundaries, in place.

    Past CHART_SPAN atoms, an end mark that the tokenizer had left open will do. Past MAX_SPAN any
    place will, and the split is marked as forced. `inside`: an edge spans the place after the atom.
    """
    ends = np.flatnonzero(boundary == np.inf)
    starts = np.append(0, ends[:-1] + 1)[: len(ends)]
    overlong = ends - starts >= CHART_SPAN
    if not overlong.any():
        return
    # A capital is a poor place, since it is often inside a name.
    merit = np.where(doubt == Doubt.CAPITAL, Doubt.NEVER, doubt) - len(Doubt) * inside
    is_mark = (doubt >= Doubt.MARK) & (boundary > -np.inf)
    merit[ends], is_mark[ends] = len(Doubt), True
    for start, end in zip(starts[overlong].tolist(), ends[overlong].tolist(), strict=True):
        while end - start >= CHART_SPAN:
            for size in (CHART_SPAN, MAX_SPAN):
                last = min(start + size - 1, end)
                cut = last - int(merit[last : start + size // 8 : -1].argmax())
                if is_mark[cut]:
                    break
            if not is_mark[cut]:
                gap[cut] |= Gap.FORCED
            boundary[cut] = np.inf
            start = cut + 1
