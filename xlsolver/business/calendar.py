"""Working days, a supplier's order days, and the day on which an order arrives."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from xlsolver.basics.arrays import Dates, Floats, Texts, factorise
from xlsolver.basics.periods import WEEKDAYS
from xlsolver.basics.units import PER_YEAR, days_after

USUAL_WORKING_DAYS = "Mon-Fri"


def weekdays_in(text: str, name: str) -> list[bool]:
    """From "Mon, Thu" or "Sun-Thu", a flag for each day from Monday on."""
    chosen = [False] * 7
    joined = re.sub(r"\s*(?:-|–|\bto\b)\s*", "-", text.lower().replace(".", ""))
    for part in re.split(r"(?:[\s,;/&+]|\band\b)+", joined.strip(" ,;")):
        words = [word.removesuffix("s") if len(word) > 3 else word for word in part.split("-")]
        ends = [n for w in words for n, day in enumerate(WEEKDAYS) if w[1:] and day.startswith(w)]
        if len(ends) != len(words) or len(ends) > 2:
            raise ValueError(f'{name} is "{text}". Type weekdays, such as "Mon, Thu" or "Mon-Fri".')
        for day in range((ends[-1] - ends[0]) % 7 + 1):
            chosen[(ends[0] + day) % 7] = True
    return chosen


class Week(NamedTuple):
    today: np.datetime64
    working_days: list[bool]
    holidays: Dates

    @classmethod
    def of(cls, today: Any, working_days: str, holidays: Iterable[Any]) -> "Week":
        days = np.array(list(holidays), dtype="datetime64[D]")
        return cls(np.datetime64(today, "D"), weekdays_in(working_days, "working_days"), days)

    def chances(self, order_days: Texts) -> tuple[Floats, Floats]:
        """For each SKU: the days until it can be ordered, and from then to the chance after."""
        texts, codes = factorise(order_days.tolist())
        waits, gaps = np.zeros((2, len(texts)))
        for code, text in enumerate(texts):
            if text:
                mask = weekdays_in(text, "order_days")
                days = np.busday_offset(self.today, [0, 1], "forward", mask, self.holidays)
                waits[code], gaps[code] = np.diff(days, prepend=self.today).astype(np.float64)
        return waits[codes], gaps[codes]

    def arrival(self, wait: Floats, lead_time: Floats, lead_days: Floats, unit: str) -> Dates:
        lead = days_after(self.today, np.minimum(lead_time, 100 * PER_YEAR[unit]), unit)
        days = np.ceil(wait + lead + np.minimum(lead_days, 36_500) - 1e-7).astype(np.int64)
        return np.busday_offset(self.today + days, 0, "forward", self.working_days, self.holidays)
