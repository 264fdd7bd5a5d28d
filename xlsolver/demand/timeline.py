"""Lays dated events out on the periods of the sales, and on those that follow them."""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Dates, Floats, Ints
from xlsolver.basics.units import PER_YEAR, days_after
from xlsolver.business.sales import PeriodSales


@dataclass(frozen=True)
class EventTimeline:
    """The periods from the first of the sales until a year after today. Days count from 1970.

    Attributes:
        begins, ends: each period's first day, and the day after its last. The period that holds
            today begins today, as the days before are over.
        past: how many periods the sales have.
        today: the period that holds today, or else the first after the sales.
        share_left: how much of that period is still to come.
    """

    begins: Ints
    ends: Ints
    past: int
    today: int
    share_left: float

    @classmethod
    def of(cls, history: PeriodSales, today: np.datetime64) -> "EventTimeline":
        whole_periods, fraction = divmod(history.periods_until(today), 1)
        # No event fits a period without a date, so such periods are given no days.
        starts = history.starts if history.dated else np.full(history.count + 1, today)
        later = np.arange(1, whole_periods + PER_YEAR[history.period] + 2)
        days_later = np.rint(days_after(starts[-1], later, history.period)).astype(np.int64)
        edges = day_numbers(np.concatenate([starts, starts[-1] + days_later]))
        begins = edges[:-1].copy()
        todays_period = history.count + int(whole_periods)
        begins[todays_period] = max(begins[todays_period], day_numbers(np.array([today]))[0])
        return cls(begins, edges[1:], history.count, todays_period, 1 - fraction)

    @property
    def days(self) -> Ints:
        return self.ends - self.begins

    def totals(self, size: int, row: Ints, begin: Ints, end: Ints, a_day: Floats) -> Floats:
        """By row and period, the sum of spans that each bring so much `a_day`.

        Args:
            size: how many rows there are.
            row, begin, end: for each span. Its `end` is the day after its last.
        """
        first_period = np.searchsorted(self.ends, begin, side="right")
        period_count = np.maximum(np.searchsorted(self.begins, end) - first_period, 0)
        # An entry for each period of each span.
        span = np.repeat(np.arange(len(row)), period_count)
        entries_before = np.cumsum(period_count) - period_count
        period = first_period[span] + np.arange(len(span)) - entries_before[span]
        days = np.minimum(end[span], self.ends[period]) - np.maximum(
            begin[span], self.begins[period]
        )

        totals = np.zeros((size, len(self.ends)))
        np.add.at(totals, (row[span], period), np.maximum(days, 0) * a_day[span])
        return totals


def day_numbers(days: Dates) -> Ints:
    return days.astype("datetime64[D]").astype(np.int64)
