"""Cuts clock time into periods that start at the delivery time.

A moment is a count of seconds from the start of 1 January 1970.
"""

import re
from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Floats, Ints

_MINUTE = 60
_HOUR = 60 * _MINUTE
DAY = 24 * _HOUR
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
DAYS_IN_WEEK = len(WEEKDAYS)
_MONDAY = 0
# 1 January 1970 was a Thursday.
_FIRST_MONDAY = 4 * DAY
# Months differ in length, so they follow the calendar.
_SECONDS_IN = {"day": DAY, "week": 7 * DAY}

_DELIVERY = re.compile(
    r"""
    (?P<weekday>[a-z]{2,9})?         # "mo" to "monday"
    [\s,]*
    (?:
        (?P<hour>\d{1,2})
        (?:[:.](?P<minute>\d\d))?
        \s*
        (?P<am_or_pm>[ap]m)?
    )?
    """,
    re.VERBOSE,
)


def weekday_of(days: Ints) -> Ints:
    """For days since 1970: from 0 for Monday."""
    return (days - _FIRST_MONDAY // DAY) % DAYS_IN_WEEK


@dataclass(frozen=True)
class Periods:
    """Days, weeks or months, numbered in order, that each start at the same time of day.

    Attributes:
        time_unit: day, week or month.
        weekday: the day on which a week starts, from 0 for Monday. Otherwise 0.
        second: the time of day at which a period starts, in seconds after midnight.
    """

    time_unit: str
    weekday: int
    second: int

    @classmethod
    def starting_at(cls, delivery: str | None, time_unit: str) -> "Periods":
        """The periods that start at a delivery time, as a planner types it.

        Args:
            delivery: such as "06:00", "6pm" or "Mon 06:00". By default, Monday at midnight.
            time_unit: day, week or month. Only with weeks may `delivery` name a weekday.

        Raises:
            ValueError: if either is not like that.
        """
        if time_unit not in ("day", "week", "month"):
            raise ValueError(f"A pattern is fitted by the day, week or month, not the {time_unit}.")
        unreadable = f'The delivery time "{delivery}" is not like "06:00" or "Mon 06:00".'
        match = _DELIVERY.fullmatch((delivery or "").strip().lower())
        if not match:
            raise ValueError(unreadable)
        weekday = _weekday_in(match)
        second = _time_of_day_in(match)
        if weekday is None or second is None:
            raise ValueError(unreadable)
        if match["weekday"] and time_unit != "week":
            raise ValueError(
                f'The delivery time "{delivery}" names a weekday, but the time unit is the'
                f' {time_unit}. Give the time alone, such as "06:00".'
            )
        return cls(time_unit=time_unit, weekday=weekday, second=second)

    def __str__(self) -> str:
        hour = self.second // _HOUR
        minute = self.second % _HOUR // _MINUTE
        clock = f"{hour:02}:{minute:02}"
        if self.time_unit == "week":
            return f"weeks that start on {WEEKDAYS[self.weekday].title()} at {clock}"
        if self.time_unit == "month":
            return f"months that start on the 1st at {clock}"
        return f"days that start at {clock}"

    def locate(self, seconds: Ints) -> tuple[Ints, Floats]:
        """The number of each moment's period, and the share of that period that has passed.

        Args:
            seconds: the moments.
        """
        if self.time_unit == "month":
            return self._locate_in_months(seconds)
        length = _SECONDS_IN[self.time_unit]
        period, seconds_into_period = np.divmod(seconds - self._start_of_period_zero, length)
        return period, seconds_into_period / length

    def start_of(self, period: Ints) -> Ints:
        """The moment at which each period starts, in seconds.

        Args:
            period: the periods' numbers, as `locate` gives them.
        """
        if self.time_unit == "month":
            month = period.astype("datetime64[M]")
            midnight_on_the_first = month.astype("datetime64[s]").astype(np.int64)
            return midnight_on_the_first + self.second
        return period * _SECONDS_IN[self.time_unit] + self._start_of_period_zero

    def _locate_in_months(self, seconds: Ints) -> tuple[Ints, Floats]:
        # Until the delivery time, the 1st still belongs to the month before.
        shifted = (seconds - self.second).astype("datetime64[s]")
        period = shifted.astype("datetime64[M]").astype(np.int64)
        start = self.start_of(period)
        length = self.start_of(period + 1) - start
        return period, (seconds - start) / length

    @property
    def _start_of_period_zero(self) -> int:
        """For days and weeks."""
        return _FIRST_MONDAY + self.weekday * DAY + self.second


def _weekday_in(delivery: re.Match[str]) -> int | None:
    """From 0 for Monday, which is the default. None if the word is no weekday."""
    if not delivery["weekday"]:
        return _MONDAY
    for weekday, name in enumerate(WEEKDAYS):
        if name.startswith(delivery["weekday"]):
            return weekday
    return None


def _time_of_day_in(delivery: re.Match[str]) -> int | None:
    """In seconds after midnight, which is the default. None if no clock shows that time."""
    hour = int(delivery["hour"] or 0)
    minute = int(delivery["minute"] or 0)
    am_or_pm = delivery["am_or_pm"]
    latest_hour = 12 if am_or_pm else 23
    if hour > latest_hour or minute > 59:
        return None
    if am_or_pm == "am":
        hour = hour % 12
    elif am_or_pm == "pm":
        hour = hour % 12 + 12
    return hour * _HOUR + minute * _MINUTE
