"""Cuts clock time into periods that start at the delivery time."""

import re
from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Floats, Ints

DAY = 86_400
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DELIVERY = re.compile(
    r"(?P<day>[a-z]{2,9})?[\s,]*(?:(?P<hour>\d{1,2})(?:[:.](?P<minute>\d\d))?\s*(?P<half>[ap]m)?)?"
)
# Seconds count from 1 January 1970, a Thursday.
_FIRST_MONDAY = 4 * DAY


@dataclass(frozen=True)
class Periods:
    time_unit: str
    weekday: int
    second: int

    @classmethod
    def starting_at(cls, delivery: str | None, time_unit: str) -> "Periods":
        if time_unit not in ("day", "week", "month"):
            raise ValueError(f"A pattern is fitted by the day, week or month, not the {time_unit}.")
        wrong = ValueError(f'The delivery time "{delivery}" is not like "06:00" or "Mon 06:00".')
        match = _DELIVERY.fullmatch((delivery or "").strip().lower())
        if not match:
            raise wrong
        days = [n for n, name in enumerate(WEEKDAYS) if name.startswith(match["day"] or "mon")]
        hour, minute = int(match["hour"] or 0), int(match["minute"] or 0)
        if not days or minute > 59 or hour > (12 if match["half"] else 23):
            raise wrong
        if match["day"] and time_unit != "week":
            raise ValueError(
                f'The delivery time "{delivery}" names a weekday, but the time unit is the'
                f' {time_unit}. Give the time alone, such as "06:00".'
            )
        if match["half"]:
            hour = hour % 12 + 12 * (match["half"] == "pm")
        return cls(time_unit, days[0], 3600 * hour + 60 * minute)

    def __str__(self) -> str:
        day = {"day": "", "week": f"on {WEEKDAYS[self.weekday].title()} ", "month": "on the 1st "}
        clock = f"{self.second // 3600:02}:{self.second // 60 % 60:02}"
        return f"{self.time_unit}s that start {day[self.time_unit]}at {clock}"

    def locate(self, seconds: Ints) -> tuple[Ints, Floats]:
        """Each moment's period, and how far through that period it is."""
        if self.time_unit != "month":
            length = DAY if self.time_unit == "day" else 7 * DAY
            period, into = np.divmod(seconds - self._origin, length)
            return period, into / length
        period = (
            (seconds - self.second).astype("datetime64[s]").astype("datetime64[M]").astype(np.int64)
        )
        start = self.start_of(period)
        return period, (seconds - start) / (self.start_of(period + 1) - start)

    def start_of(self, period: Ints) -> Ints:
        if self.time_unit == "month":
            return (
                period.astype("datetime64[M]").astype("datetime64[s]").astype(np.int64)
                + self.second
            )
        return period * (DAY if self.time_unit == "day" else 7 * DAY) + self._origin

    @property
    def _origin(self) -> int:
        return _FIRST_MONDAY + self.weekday * DAY + self.second
