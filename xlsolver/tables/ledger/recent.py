"""What sold on each of the latest days, for the stock; and the lines behind a sheet's totals."""

from dataclasses import dataclass, replace

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.basics.periods import DAY
from xlsolver.business.calendar import Calendar
from xlsolver.business.keys import NO_ROW
from xlsolver.business.sales import PeriodSales
from xlsolver.tables.ledger import splitting
from xlsolver.tables.ledger.blocks import Block, Ledger, pairs_of, units_in
from xlsolver.tables.ledger.joining import timeline_of
from xlsolver.tables.ledger.selling_days import RECENT_DAYS, SellingDays
from xlsolver.tables.sales.history import History


def lines_behind(history: History) -> History | None:
    """The history itself if it is by the day. Else the imported days, on the history's keys."""
    ledger = history.ledger
    if ledger is None or not ledger.days:
        return history if history.step.unit in ("", "day") else None
    timeline = timeline_of(ledger)
    # Some days of a period that came as a total would pass for all that sold in it.
    partial = {
        day
        for first_day, block in ledger.periods.items()
        if not block.is_from_days or block.lacks_file
        for day in timeline.days_of(first_day)
    }
    lines = ledger.lines(ledger.days.keys() - partial)
    if lines is None:
        return None
    series = _series_in(history, ledger)[lines.series]
    delivery = history.delivery or ledger.delivery
    lines = replace(lines, keys=history.keys, series=series, delivery=delivery)
    return lines.only(series != NO_ROW) if (series != NO_ROW).any() else None


def _series_in(history: History, ledger: Ledger) -> Ints:
    """For each of the ledger's series, the history's, or NO_ROW."""
    series_of = {pair: series for series, pair in enumerate(pairs_of(history.keys))}
    return np.array([series_of.get(pair, NO_ROW) for pair in ledger.keys], dtype=np.int64)


@dataclass(frozen=True)
class SoldByDay:
    """A row for each of a history's series, and a column for each day up to today."""

    days: range
    units: Floats
    # Where no export says what sold.
    is_unknown: Flags

    @classmethod
    def of(
        cls, history: History, totals: PeriodSales, since: int, calendar: Calendar
    ) -> "SoldByDay":
        """`totals` are the history's, by period. They speak for the days that are not known."""
        today = int(calendar.today.astype(np.int64))
        starts = totals.starts.astype(np.int64)
        # A period's total can only be shared out over all of its days.
        first = int(starts[starts <= since].max(initial=min(since, starts[0])))
        days = range(first, max(today + 1, int(starts[-1])))
        shape = (len(history.keys), len(days))
        sold = cls(days, np.zeros(shape), np.ones(shape, dtype=bool))
        blocks, series = _days_of(history, min(first, today - RECENT_DAYS))
        sold._take_days(blocks, series)
        sold._share_out(totals)

        uncovered = [day for day in days if day not in blocks]
        missed = SellingDays.of(blocks, today, calendar).missed(uncovered)
        closed = np.array(sorted(set(uncovered) - set(missed)), dtype=np.int64)
        sold.is_unknown[:, closed - first] = False
        # Today is not over.
        sold.is_unknown[:, today - first :] = False
        sold.units[:, today + 1 - first :] = 0
        return sold

    def _take_days(self, blocks: dict[int, Block], series: Ints) -> None:
        is_shown = series != NO_ROW
        for day in blocks.keys() & set(self.days):
            block, column = blocks[day], day - self.days[0]
            units = np.nan_to_num(units_in(block.parts, len(series)))
            self.units[series[is_shown], column] = units[is_shown]
            self.is_unknown[:, column] = block.lacks_file
            self.is_unknown[series[block.unknown[is_shown[block.unknown]]], column] = True

    def _share_out(self, totals: PeriodSales) -> None:
        edges = totals.starts.astype(np.int64) - self.days[0]
        for period in np.flatnonzero(edges[:-1] >= 0).tolist():
            own = slice(edges[period], edges[period + 1])
            rest = totals.units[:, period] - self.units[:, own].sum(axis=1)
            takes_share = self.is_unknown[:, own] & ~np.isnan(rest)[:, np.newaxis]
            share = np.nan_to_num(rest) / np.maximum(takes_share.sum(axis=1), 1)
            self.units[:, own] += takes_share * share[:, np.newaxis]
            self.is_unknown[:, own] &= ~takes_share

    def since(self, first_days: Ints) -> tuple[Floats, Ints]:
        """For each series, from its own day on: the units, and how many days are unknown."""
        is_later = np.array(self.days) >= first_days[:, np.newaxis]
        return (self.units * is_later).sum(axis=1), (self.is_unknown & is_later).sum(axis=1)


def _days_of(history: History, since: int) -> tuple[dict[int, Block], Ints]:
    """The days that are known one by one; and for each of their series, the history's."""
    if history.ledger:
        return dict(history.ledger.days), _series_in(history, history.ledger)
    series = np.arange(len(history.keys))
    is_recent = history.seconds >= since * DAY
    if history.step.unit not in ("", "day") or not is_recent.any():
        return {}, series
    parts = splitting.by_day(history.only(is_recent), series, "", has_earlier_sales=False)
    return {day: Block(tuple(of_day)) for day, of_day in parts.items()}, series
