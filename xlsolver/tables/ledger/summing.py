"""Adds the ledger's days up to periods. One that lacks a day of sales stays unknown."""

from dataclasses import replace

import numpy as np

from xlsolver.basics.arrays import Floats
from xlsolver.basics.units import Span, length_in
from xlsolver.business.calendar import Calendar
from xlsolver.tables.ledger.blocks import Block, FilePart, Ledger, no_series
from xlsolver.tables.ledger.selling_days import RECENT_DAYS, SellingDays
from xlsolver.tables.ledger.timeline import Timeline
from xlsolver.tables.sales.periodic import NoWholePeriod, by_period


def missed_days(ledger: Ledger, timeline: Timeline, days: range, calendar: Calendar) -> list[int]:
    """Of these days, those with sales that the ledger has neither by the day nor in a total."""
    selling = SellingDays.of(ledger.days, days[-1], calendar)
    in_totals = {
        day
        for first_day in timeline.between(days[0], days[-1])
        if first_day in ledger.periods and not ledger.periods[first_day].is_from_days
        for day in timeline.days_of(first_day)
    }
    uncovered = (day for day in days if day not in ledger.days and day not in in_totals)
    return selling.missed(uncovered, round(length_in(timeline.period, "day")))


def whole_periods(
    ledger: Ledger, timeline: Timeline, days: range, today: int | None, calendar: Calendar
) -> dict[int, Block]:
    """The periods among and beside these days that the ledger's days make whole."""
    periods = timeline.between(timeline.period_of(days[0], -1), timeline.period_of(days[-1], 1))
    span = range(periods[0], timeline.period_of(periods[-1], 1))
    missed = set(missed_days(replace(ledger, periods={}), timeline, span, calendar))
    totals = _totals(ledger, timeline, span, today)
    whole = {}
    for first_day in periods:
        own_days = timeline.days_of(first_day)
        blocks = [ledger.days[day] for day in own_days if day in ledger.days]
        if first_day not in totals or not missed.isdisjoint(own_days):
            continue
        source = next((part.source for block in reversed(blocks) for part in block.parts), "")
        whole[first_day] = Block(
            parts=(FilePart.of_totals(source, totals[first_day]),),
            unknown=np.unique(np.concatenate([no_series(), *(one.unknown for one in blocks)])),
            lacks_file=any(block.lacks_file for block in blocks),
            is_from_days=True,
        )
    return whole


def _totals(
    ledger: Ledger, timeline: Timeline, span: range, today: int | None
) -> dict[int, Floats]:
    """As those of one export would be. The days around them show where a period is cut short."""
    around = range(span.start - RECENT_DAYS, span.stop + RECENT_DAYS)
    lines = ledger.lines(day for day in ledger.days if day in around)
    if lines is None:
        return {}
    lines = replace(lines, delivery=timeline.delivery(ledger.delivery), today=today)
    if timeline.weekday:
        # Totals of days are added up from Monday on, and lines from the day of the delivery.
        lines = replace(lines, step=Span())
    try:
        sales = by_period(lines, timeline.period)
    except NoWholePeriod:
        return {}
    first_days = sales.starts[:-1].astype(np.int64).tolist()
    return dict(zip(first_days, sales.units.T, strict=True))
