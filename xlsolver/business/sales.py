"""Units sold, by SKU and period."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from xlsolver.basics.arrays import NO_DATE, Dates, Flags, Floats, Ints, blanks, no_texts
from xlsolver.basics.units import as_date, days_after, length_in
from xlsolver.basics.words import counted
from xlsolver.business.events import StockOuts
from xlsolver.business.keys import Keys

LARGEST_SALE = 1e15
"""In units. Not far above this, a float no longer holds every whole number."""
LEAST_SHARE_IN_STOCK = 0.5
"""A period with stock for this share of its days is scaled up. One with less is unknown."""


@dataclass(frozen=True)
class PeriodSales:
    # A row for each series and a column for each period, oldest first. NaN is unknown.
    units: Floats
    # "day", "week" or "month".
    period: str
    # The first day of each period, and the day after the last.
    starts: Dates
    # False where the periods name no year, so that `starts` only tells their order.
    dated: bool

    def __str__(self) -> str:
        span = f"{self.starts[0]} to {self.last_day}" if self.dated else "no year is named"
        return f"{counted(self.count, self.period)} ({span})"

    @property
    def count(self) -> int:
        return int(self.units.shape[1])

    @property
    def last_day(self) -> date:
        return as_date(self.starts[-1] - 1)

    def periods_until(self, day: np.datetime64) -> float:
        """From the end of the sales to `day`. 0 if that is no later, or without dates."""
        end = self.starts[-1]
        if not (self.dated and day > end):
            return 0.0
        if self.period != "month":
            return float((day - end).astype(np.int64) / length_in(self.period, "day"))
        months = int((day.astype("datetime64[M]") - end.astype("datetime64[M]")).astype(np.int64))
        around = np.arange(months - 1.0, months + 2.0)
        days = (day - end).astype(np.int64)
        return float(np.interp(days, days_after(end, around, "month"), around))

    def first(self, count: int) -> "PeriodSales":
        """As they stood after this many periods."""
        return replace(self, units=self.units[:, :count], starts=self.starts[: count + 1])

    def without(self, stock_outs: StockOuts) -> "PeriodSales":
        """What would have sold had there been stock, as far as that can be told."""
        if not len(stock_outs.series):
            return self
        edges = (self.starts - self.starts[0]).astype(np.int64)
        firsts = (stock_outs.first_day - self.starts[0]).astype(np.int64)
        lasts = (stock_outs.last_day - self.starts[0]).astype(np.int64)
        days_out: dict[int, Floats] = {}
        for series, first, last in zip(stock_outs.series.tolist(), firsts, lasts, strict=True):
            days = days_out.setdefault(series, np.zeros(edges[-1]))
            days[max(first, 0) : max(last + 1, 0)] = 1
        units = self.units.copy()
        for series, days in days_out.items():
            in_stock = 1 - np.add.reduceat(days, edges[:-1]) / np.diff(edges)
            units[series] /= np.where(in_stock >= LEAST_SHARE_IN_STOCK, in_stock, np.nan)
        return replace(self, units=units)


@dataclass(frozen=True)
class Sales:
    """The series of an export, and how they add up to the items.

    SKUs learn from each other, so a series that belongs to no item is kept too. The *rows* of the
    sales are therefore the items, followed by those series.
    """

    # By series, as the export has them.
    keys: Keys
    by_series: PeriodSales
    row_of_series: Ints
    # False for a series whose lines were all left out.
    has_lines: Flags
    # By row.
    row_keys: Keys
    # When in a period it sells, where the lines' times show that. Else NaN.
    pattern: Floats

    @classmethod
    def of_table(cls, units: Floats, period: str, starts: Dates | None = None) -> "Sales":
        """From units with a row for each item. Without `starts`, they have no dates."""
        size, count = units.shape
        days = np.full(count + 1, NO_DATE) if starts is None else starts
        return cls(
            keys=Keys(no_texts(size)),
            by_series=PeriodSales(units, period, days, dated=starts is not None),
            row_of_series=np.arange(size),
            has_lines=np.ones(size, dtype=bool),
            row_keys=Keys(no_texts(size)),
            pattern=blanks(size),
        )

    @property
    def is_listed(self) -> Flags:
        """The rows that the export speaks of."""
        rows = self.row_of_series[self.has_lines]
        return np.bincount(rows, minlength=len(self.row_keys)) > 0

    def by_row(self, stock_outs: StockOuts) -> PeriodSales:
        """The evidence of each row's demand. A row that is not listed sold nothing."""
        series = self.by_series.without(stock_outs)
        is_one_to_one = np.array_equal(self.row_of_series, np.arange(len(self.row_keys)))
        if is_one_to_one and self.has_lines.all():
            return series
        units = np.zeros((len(self.row_keys), series.count))
        np.add.at(units, self.row_of_series[self.has_lines], series.units[self.has_lines])
        return replace(series, units=units)
