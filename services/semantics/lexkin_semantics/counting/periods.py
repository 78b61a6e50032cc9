"""Divide a numeric or date field into periods of one round length."""

import math
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from lexkin_semantics.store.metadata import Field
from lexkin_semantics.store.values import Kind
from lexkin_shared.arrays.columns import Floats, Ints
from lexkin_shared.errors import InputError

MOST = 30
DAYS_A_YEAR = 365.2425


@dataclass(frozen=True)
class Bin:
    name: str
    start: float
    where: list[str]


def periods(field: Field, rows: Ints) -> tuple[list[Bin], Ints]:
    """The periods that these rows of the field fall in, and each row's."""
    if field.spelling.kind == Kind.TEXT:
        raise InputError(f"{field.name} holds text; a trend needs a field of numbers or dates")
    numbers = field.numbers[field.value[rows]]
    if not len(numbers):
        return [], rows
    return (_of_dates if field.spelling.kind == Kind.DATE else _of_numbers)(field.name, numbers)


def _width(numbers: Floats, least: float = 0) -> float:
    """1, 2 or 5 times a power of ten: the least of which MOST cover the numbers."""
    wanted = max(float(np.ptp(numbers)) / MOST, least)
    power = 10.0 ** math.floor(math.log10(wanted))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= wanted)


def _of_numbers(name: str, numbers: Floats) -> tuple[list[Bin], Ints]:
    starts, bin_of = np.unique(numbers, return_inverse=True)
    if len(starts) <= MOST:
        return [Bin(f"{at:.12g}", at, [f"{name}={at:.12g}"]) for at in starts.tolist()], bin_of
    is_whole = bool((starts % 1 == 0).all())
    width = _width(numbers, is_whole)
    steps, bin_of = np.unique(np.floor(np.round(numbers / width, 9)), return_inverse=True)
    found = []
    for low, high in ((at * width, (at + 1) * width) for at in steps.tolist()):
        last = high - 1 if is_whole else high
        shown = f"{low:.12g}–{last:.12g}" if last > low else f"{low:.12g}"
        found.append(Bin(shown, low, [f"{name}>={low:.12g}", f"{name}<{high:.12g}"]))
    return found, bin_of


def _of_dates(name: str, days: Floats) -> tuple[list[Bin], Ints]:
    """By years, by months or by days, as the dates' range suggests."""
    dates = np.datetime64("0001-01-01") + (days.astype(np.int64) - 1)
    unit = "Y" if np.ptp(days) > 6 * DAYS_A_YEAR else "M" if np.ptp(days) > 180 else "D"
    origin: Any = np.datetime64("0000").astype(f"datetime64[{unit}]")
    units = (dates.astype(origin.dtype) - origin).astype(np.int64)
    width = int(_width(units.astype(np.float64), 1))
    steps, bin_of = np.unique(units // width, return_inverse=True)
    found = []
    for step in steps.tolist():
        first, last = origin + max(step * width, unit == "Y"), origin + (step + 1) * width - 1
        day: date = first.astype("datetime64[D]").item()
        start = day.year + (day.timetuple().tm_yday - 1) / DAYS_A_YEAR
        shown = f"{first}–{last}" if width > 1 else f"{first}"
        found.append(Bin(shown, round(start, 4), [f"{name}>={first}", f"{name}<={last}"]))
    return found, bin_of
