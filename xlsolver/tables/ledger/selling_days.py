"""The days on which a business sells, by which a day without lines is told from one not exported.

An export shows only its first and its last sale. A weekend between two exports is no gap for a
wholesaler, and nor is a Tuesday for a shop that sells twice a week.
"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.basics.periods import DAYS_IN_WEEK, weekday_of
from xlsolver.business.calendar import Calendar
from xlsolver.tables.ledger.blocks import Block, sold_in

RECENT_DAYS = 91
"""So many days show the usual week."""
# Days that usually bring less than this share of a period's sales are not missed.
_NEGLIGIBLE = 0.05
# Where fewer lines than this are expected, there may well be none.
_LEAST_LINES = 3


@dataclass(frozen=True)
class SellingDays:
    # From Monday on: the usual units and lines of a day.
    units: Floats
    lines: Floats
    holidays: Collection[int]

    @classmethod
    def of(cls, days: Mapping[int, Block], until: int, calendar: Calendar) -> "SellingDays":
        """From the latest days up to `until`. A weekday that they lack goes by the calendar."""
        recent = sorted(day for day in days if day <= until)[-RECENT_DAYS:]
        weekdays = weekday_of(np.array(recent, dtype=np.int64))
        times_seen = np.bincount(weekdays, minlength=DAYS_IN_WEEK)

        def usual(values: list[float], without_any: float) -> Floats:
            means = np.bincount(weekdays, values, DAYS_IN_WEEK) / np.maximum(times_seen, 1)
            on_a_working_day = means[means > 0].mean() if (means > 0).any() else without_any
            return np.where(times_seen, means, on_a_working_day * np.array(calendar.working_days))

        units = [max(sold_in(days[day].parts), 0) for day in recent]
        lines = [float(sum(len(part.series) for part in days[day].parts)) for day in recent]
        holidays = set(calendar.holidays.astype(np.int64).tolist())
        return cls(usual(units, 1), usual(lines, _LEAST_LINES), holidays)

    def missed(self, uncovered: Iterable[int], period_days: int = DAYS_IN_WEEK) -> list[int]:
        """Of these ascending days, those whose sales are lacking rather than none."""
        days = np.fromiter(uncovered, np.int64)
        in_a_period = self.units.mean() * max(period_days, DAYS_IN_WEEK)
        missed = []
        for run in np.split(days, np.flatnonzero(np.diff(days) > 1) + 1):
            open_days = run[~np.isin(run, list(self.holidays))]
            weekdays = weekday_of(open_days)
            matters = self.units[weekdays].sum() > _NEGLIGIBLE * in_a_period
            if matters and self.lines[weekdays].sum() >= _LEAST_LINES:
                missed += open_days[self.units[weekdays] > 0].tolist()
        return missed
