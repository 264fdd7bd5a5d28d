"""Today's date, working days, a supplier's order days, and the day on which an order arrives."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from xlsolver.basics.arrays import Dates, Floats, Texts, factorise
from xlsolver.basics.periods import WEEKDAYS
from xlsolver.basics.units import as_date

USUAL_WORKING_DAYS = "Mon-Fri"
EVERY_DAY = (True,) * 7
_RANGE_MARK = re.compile(r"\s*(?:-|–|\bto\b)\s*")
_SEPARATOR = re.compile(r"(?:[\s,;/&+]|\band\b)+")


def weekdays_in(text: str, name: str) -> tuple[bool, ...]:
    """From "Mon, Thu" or "Sun-Thu", a flag for each day from Monday on.

    `name` is what an error calls the text.
    """
    chosen = [False] * 7
    plain = _RANGE_MARK.sub("-", text.lower().replace(".", ""))
    for part in _SEPARATOR.split(plain.strip(" ,;")):
        ends = [_weekday(word) for word in part.split("-")]
        if -1 in ends or len(ends) > 2:
            raise ValueError(f'{name} is "{text}". Type weekdays, such as "Mon, Thu" or "Mon-Fri".')
        days_in_range = (ends[-1] - ends[0]) % 7 + 1
        for later in range(days_in_range):
            chosen[(ends[0] + later) % 7] = True
    return tuple(chosen)


def _weekday(word: str) -> int:
    """0 for "mo", "mon" or "mondays", and −1 for a word that is no weekday."""
    if len(word) > 3:
        word = word.removesuffix("s")
    for number, weekday in enumerate(WEEKDAYS):
        if len(word) > 1 and weekday.startswith(word):
            return number
    return -1


@dataclass(frozen=True)
class Calendar:
    today: np.datetime64
    # From Monday on: whether goods can arrive.
    working_days: tuple[bool, ...] = EVERY_DAY
    holidays: Dates = field(default_factory=lambda: np.zeros(0, dtype="datetime64[D]"))
    # Whether the user gave today's date. The computer's may be earlier than a whole export.
    is_stated: bool = False

    @classmethod
    def of(cls, today: date | str, working_days: str, holidays: Iterable[date | str]) -> "Calendar":
        return cls(
            today=np.datetime64(today, "D"),
            working_days=weekdays_in(working_days, "working_days"),
            holidays=np.array(list(holidays), dtype="datetime64[D]"),
        )

    @property
    def day(self) -> date:
        return as_date(self.today)

    def next_order_days(self, order_days: Texts) -> tuple[Floats, Floats]:
        """For each SKU: the days until it can be ordered, and from then to the chance after.

        Both are 0 for a SKU that can be ordered on any day.
        """
        texts, text_of_sku = factorise(order_days.tolist())
        waits = np.zeros(len(texts))
        gaps = np.zeros(len(texts))
        for index, text in enumerate(texts):
            if not text:
                continue
            weekdays = weekdays_in(text, "order_days")
            first, second = np.busday_offset(self.today, [0, 1], "forward", weekdays, self.holidays)
            waits[index] = (first - self.today).astype(np.float64)
            gaps[index] = (second - first).astype(np.float64)
        return waits[text_of_sku], gaps[text_of_sku]

    def working_day_from(self, days: Dates) -> Dates:
        """Each of these days or, if goods cannot arrive on it, the next on which they can."""
        return np.busday_offset(days, 0, "forward", self.working_days, self.holidays)
