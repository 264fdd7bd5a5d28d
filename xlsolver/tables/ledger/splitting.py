"""Cuts an export into the ledger's days or periods, with a part for each of its files."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from xlsolver.basics.arrays import Ints
from xlsolver.basics.periods import DAY, DAYS_IN_WEEK
from xlsolver.basics.units import Span
from xlsolver.tables.ledger.blocks import UNTIMED, FilePart, Ledger, sold_in
from xlsolver.tables.ledger.timeline import Timeline
from xlsolver.tables.sales.history import History

Parts = dict[int, list[FilePart]]
"""By day, or by a period's first day."""
# A day brings far less than this share of a week's or a month's sales.
_SHARE_OF_A_TOTAL = 0.5
_PERIODS_COMPARED = 4


def by_day(history: History, series: Ints, name: str, has_earlier_sales: bool) -> Parts:
    """Each file covers the days from its first line to its last, with or without sales.

    `series` has the ledger's series for each of the history's keys.
    """
    days = history.seconds // DAY
    second = np.where(history.timed, history.seconds % DAY, UNTIMED)
    parts: Parts = defaultdict(list)
    for source, entries in history.entries_by_file(name):
        entries = entries[np.argsort(days[entries], kind="stable")]
        own_days = days[entries]
        covered = _days_covered(np.unique(own_days), has_earlier_sales)
        starts = np.searchsorted(own_days, covered)
        ends = np.searchsorted(own_days, covered, side="right")
        for day, start, end in zip(covered.tolist(), starts, ends, strict=True):
            lines = entries[start:end]
            sold = history.quantity[lines]
            parts[day].append(FilePart(source, series[history.series[lines]], sold, second[lines]))
    return dict(parts)


def _days_covered(with_lines: Ints, has_earlier_sales: bool) -> Ints:
    """A credit note that is dated weeks back does not say that nothing sold since then."""
    all_days = np.arange(with_lines[0], with_lines[-1] + 1)
    pauses = np.diff(with_lines)
    if not has_earlier_sales or not len(pauses):
        return all_days
    next_line = np.searchsorted(with_lines, all_days)
    pause_around = np.append(0, pauses)[next_line]
    is_unusual = pause_around > max(DAYS_IN_WEEK, 4 * np.median(pauses))
    covered: Ints = all_days[~is_unusual | np.isin(all_days, with_lines)]
    return covered


def by_first_day(history: History, series: Ints, name: str, timeline: Timeline) -> Parts:
    """For a history of totals. A file covers the periods that it lists."""
    days = history.seconds // DAY
    first_days = {day: timeline.period_of(day) for day in np.unique(days).tolist()}
    parts: Parts = defaultdict(list)
    for source, entries in history.entries_by_file(name):
        for day in np.unique(days[entries]).tolist():
            lines = entries[days[entries] == day]
            untimed = np.full(len(lines), UNTIMED)
            part = FilePart(source, series[history.series[lines]], history.quantity[lines], untimed)
            parts[first_days[day]].append(part)
    return dict(parts)


def as_totals_if_it_is(history: History, ledger: Ledger, timeline: Timeline) -> History:
    """A file with one date shows no period. The ledger may show that it is one more total."""
    has_one_date = not history.timed.any() and not np.ptp(history.seconds)
    latest = [ledger.periods[day] for day in sorted(ledger.periods)[-_PERIODS_COMPARED:]]
    if history.step.unit or not has_one_date or ledger.period == "day":
        return history
    day = int(history.seconds[0] // DAY)
    days = timeline.days_of(timeline.period_of(day))
    if day not in (days[0], days[-1]) or any(block.is_from_days for block in latest):
        return history
    usual = np.mean([sold_in(block.parts) / len(block.parts) for block in latest])
    if np.nansum(history.quantity) < _SHARE_OF_A_TOTAL * usual:
        return history
    on_first_day = np.full(len(history.seconds), days[0] * DAY)
    return replace(history, step=Span(ledger.period), seconds=on_first_day, weeks_end_on_date=False)
