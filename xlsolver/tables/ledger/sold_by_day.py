"""What sold on each of the latest days, to be taken off a count of the stock."""

from dataclasses import dataclass

import numpy as np

from xlsolver.basics.arrays import Dates, Flags, Floats, Ints
from xlsolver.basics.periods import DAY
from xlsolver.business.calendar import Calendar
from xlsolver.business.keys import NO_ROW
from xlsolver.business.sales import PeriodSales
from xlsolver.tables.ledger import splitting
from xlsolver.tables.ledger.blocks import Block, units_in
from xlsolver.tables.ledger.lines_behind import series_in
from xlsolver.tables.ledger.selling_days import RECENT_DAYS, SellingDays
from xlsolver.tables.sales.history import History


@dataclass(frozen=True)
class SoldSince:
    """An entry for each of a history's series. Today's own sales are not in it."""

    units: Floats
    # How many days of business no export has covered.
    unknown_days: Ints
    # Where the first day lies within a period of which only the total is known.
    is_estimated: Flags


def sold_since(
    history: History, totals: PeriodSales, first_days: Dates, calendar: Calendar
) -> SoldSince:
    """`totals` are the history's. A series whose first day is NaT gets nothing."""
    today = int(calendar.today.astype(np.int64))
    firsts = np.fmin(first_days, calendar.today).astype(np.int64)
    since = int(firsts.min(initial=today))
    starts = totals.starts.astype(np.int64)
    # A period's total can only be shared out over all of its days.
    first = max(starts[starts <= since].tolist(), default=since)
    by_day = _ByDay.unknown(len(history.keys), np.arange(first, max(today, starts[-1])))
    blocks, series = _known_days(history, min(first, today - RECENT_DAYS))
    by_day.take_days(blocks, series)
    by_day.share_out(totals)

    uncovered = [day for day in by_day.days.tolist() if day not in blocks]
    missed = SellingDays.of(blocks, today, calendar).missed(uncovered)
    is_business_day = ~np.isin(by_day.days, uncovered) | np.isin(by_day.days, missed)
    counts = (by_day.days >= firsts[:, np.newaxis]) & (by_day.days < today)
    is_first_day = by_day.days == firsts[:, np.newaxis]
    is_in_part = by_day.is_shared & is_first_day & ~np.isin(by_day.days, starts)
    return SoldSince(
        units=(by_day.units * counts).sum(axis=1),
        unknown_days=(by_day.is_unknown & counts & is_business_day).sum(axis=1),
        is_estimated=(is_in_part & counts & (by_day.units != 0)).any(axis=1),
    )


@dataclass(frozen=True)
class _ByDay:
    """A row for each series, and a column for each day."""

    days: Ints
    units: Floats
    is_unknown: Flags
    # Where the units are a share of a period's total.
    is_shared: Flags

    @classmethod
    def unknown(cls, size: int, days: Ints) -> "_ByDay":
        shape = (size, len(days))
        return cls(days, np.zeros(shape), np.ones(shape, dtype=bool), np.zeros(shape, dtype=bool))

    def take_days(self, blocks: dict[int, Block], series: Ints) -> None:
        """`series` has ours for each of the blocks', or NO_ROW."""
        is_ours = series != NO_ROW
        for column, day in enumerate(self.days.tolist()):
            if (block := blocks.get(day)) is None:
                continue
            units = np.nan_to_num(units_in(block.parts, len(series)))
            self.units[series[is_ours], column] = units[is_ours]
            self.is_unknown[:, column] = block.lacks_file
            self.is_unknown[series[block.unknown[is_ours[block.unknown]]], column] = True

    def share_out(self, totals: PeriodSales) -> None:
        """What a period sold beyond its known days goes evenly to its other days."""
        if not len(self.days):
            return
        edges = totals.starts.astype(np.int64) - self.days[0]
        for period in np.flatnonzero(edges[:-1] >= 0).tolist():
            own = slice(edges[period], edges[period + 1])
            rest = totals.units[:, period] - self.units[:, own].sum(axis=1)
            takes_share = self.is_unknown[:, own] & ~np.isnan(rest)[:, np.newaxis]
            share = np.nan_to_num(rest) / np.maximum(takes_share.sum(axis=1), 1)
            self.units[:, own] += takes_share * share[:, np.newaxis]
            self.is_unknown[:, own] &= ~takes_share
            self.is_shared[:, own] = takes_share


def _known_days(history: History, since: int) -> tuple[dict[int, Block], Ints]:
    """The days that are known one by one; and for each of their series, the history's."""
    if history.ledger:
        return dict(history.ledger.days), series_in(history, history.ledger)
    series = np.arange(len(history.keys))
    is_recent = history.seconds >= since * DAY
    if history.step.unit not in ("", "day") or not is_recent.any():
        return {}, series
    parts = splitting.by_day(history.only(is_recent), series, "", has_earlier_sales=False)
    return {day: Block(tuple(of_day)) for day, of_day in parts.items()}, series
