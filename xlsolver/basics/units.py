"""Time units, and the conversions between them."""

from datetime import date
from typing import NamedTuple, cast

import numpy as np

from xlsolver.basics.arrays import Floats

TIME_UNITS = ("day", "week", "month", "year")
DEFAULT_TIME_UNIT = "week"
PER_YEAR = {"day": 365, "week": 52, "month": 12, "quarter": 4, "year": 1}
DAYS_PER_WORKING_DAY = 7 / 5


def check_time_unit(time_unit: str) -> None:
    if time_unit not in TIME_UNITS:
        raise ValueError(f"time_unit is {time_unit!r}, but must be day, week, month or year.")


def length_in(unit: str, other: str) -> float:
    """How many `other` make one `unit`. A week is 7 days, although 52 make a year."""
    if {unit, other} == {"day", "week"}:
        return 7 if unit == "week" else 1 / 7
    return PER_YEAR[other] / PER_YEAR[unit]


class Span(NamedTuple):
    """A length of time, such as 30 days. Without a unit it is not known."""

    unit: str = ""
    times: float = 1

    def __str__(self) -> str:
        if self == ("day", DAYS_PER_WORKING_DAY):
            return "working day"
        return self.unit if self.times == 1 else f"{self.times:g} {self.unit}s"

    def length_in(self, unit: str) -> float:
        return self.times * length_in(self.unit, unit)


def days_after(start: np.datetime64, time: Floats, time_unit: str) -> Floats:
    """Days from `start` to a moment `time` units later. Months follow the calendar."""
    if time_unit in ("day", "week"):
        return time * length_in(time_unit, "day")
    months = time * length_in(time_unit, "month")
    whole = np.floor(months)
    before, after = _days_to_month(start, whole), _days_to_month(start, whole + 1)
    return before + (months - whole) * (after - before)


def _days_to_month(start: np.datetime64, months: Floats) -> Floats:
    first = start.astype("datetime64[M]")
    month = first + months.astype(np.int64)
    same_day = month.astype("datetime64[D]") + (start - first.astype("datetime64[D]"))
    last_day = (month + 1).astype("datetime64[D]") - 1
    return (np.minimum(same_day, last_day) - start).astype(np.float64)


def as_date(day: np.datetime64) -> date:
    return cast(date, day.astype("datetime64[D]").item())
