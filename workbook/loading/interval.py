"""The time until the planner next orders: the input `period`, which may be typed with a unit."""

import numpy as np

from xlsolver.basics.arrays import fill_blanks
from xlsolver.basics.units import TIME_UNITS, Span, length_in
from xlsolver.basics.words import counted
from xlsolver.business.business import Business
from xlsolver.tables.side.durations import duration_in


def interval_in(text: str) -> Span | None:
    """From "2 weeks" or "month". None for a text that names no unit, or no time above 0."""
    duration = duration_in(f"1 {text}" if text.isalpha() else text)
    if duration is None or duration.span.unit not in TIME_UNITS or not duration.length:
        return None
    return Span(duration.span.unit, duration.length * duration.span.times)


def interval_words(business: Business) -> str:
    """Such as "1 week", or "1 week to 4 weeks" where the SKUs differ."""
    periods = fill_blanks(business.items.figure("period"), 1.0)
    usable = periods[(periods > 0) & (periods < np.inf)]
    ends = (usable.min(), usable.max()) if len(usable) else (1.0,)
    words = [_in_whole_units(float(end), business.time_unit) for end in ends]
    return " to ".join(dict.fromkeys(words))


def _in_whole_units(length: float, time_unit: str) -> str:
    """A part of a month is likely to have been typed in weeks or days."""
    for unit in (time_unit, "month", "week", "day"):
        count = length * length_in(time_unit, unit)
        whole = round(count)
        if whole and np.isclose(count, whole):
            return counted(whole, unit)
    return counted(length, time_unit)
