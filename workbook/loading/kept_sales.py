"""The sales that a workbook keeps: its ledger, brought into line with the sheet Sales.

The sheet has the last word on totals, as a planner may type there, delete, or paste over it.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from workbook.loading.sales_sheet import SalesSheet
from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.basics.periods import DAY
from xlsolver.basics.units import Span
from xlsolver.tables.layout.amounts import UNKNOWN
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.ledger.blocks import Block, FilePart, Ledger, no_series
from xlsolver.tables.ledger.joining import timeline_of
from xlsolver.tables.ledger.timeline import Timeline
from xlsolver.tables.sales.history import History

_THE_SHEET = "the sheet Sales"
# A column that differs from the ledger in more cells than this was pasted, not corrected.
_SHARE_TYPED = 0.5
_FEW_CELLS = 3
# A history with fewer periods, in place of one over twice as long, was pasted by mistake.
_FEW_PERIODS = 8


@dataclass(frozen=True)
class Shown:
    """One period's column. Each array has an entry for each of the sheet's rows."""

    # NaN where it says OOS or ?.
    units: Floats
    is_unknown: Flags
    # Typed, a formula, or out of stock. No import replaces such a cell.
    is_own: Flags


@dataclass(frozen=True)
class KeptSales:
    ledger: Ledger
    # The rest is about a sheet that is laid out by Import, if there is one.
    sheet: SalesSheet | None = None
    rows: Ints = field(default_factory=no_series)
    series: Ints = field(default_factory=no_series)
    # By first day.
    columns: dict[int, Shown] = field(default_factory=dict)
    # Whether the ledger has a history that the sheet has lost, and is to get back.
    is_restored: bool = False
    # Whether the ledger has taken in an export that was pasted on the sheet.
    has_paste: bool = False

    @classmethod
    def of(cls, stored: Ledger, sheet: SalesSheet, history: History) -> "KeptSales":
        """`history` is what the sheet holds."""
        lines = history.table
        assert isinstance(lines, Lines)
        rows = lines.rows[lines.sound]
        timeline = Timeline.through(sheet.period, min(sheet.places))
        is_alike = bool(stored.period) and timeline_of(stored) == timeline
        ledger, series = (stored if is_alike else Ledger(sheet.period)).with_keys(history.keys)
        units = history.quantity.reshape(len(rows), -1)
        series = series[history.series[:: units.shape[1]]]
        is_restored = is_alike and is_cut_short(stored, len(sheet.places))
        if not is_restored:
            ledger = _without_deleted(ledger, timeline, set(sheet.places))

        columns = {}
        for (day, place), shown in zip(sheet.places.items(), units.T, strict=False):
            cells = sheet.grid.pick(place, rows)
            is_unknown = np.isnan(shown)
            is_unknown[is_unknown] = cells.take(np.flatnonzero(is_unknown)).labels() == UNKNOWN
            is_typed = _is_typed(ledger, day, series, shown)
            if is_typed is None:
                ledger = _adopted(ledger, timeline, day, series, shown, is_unknown)
                is_typed = np.zeros(len(rows), dtype=bool)
            is_own = (is_typed | np.isnan(shown)) & ~is_unknown
            if cells.formulas is not None:
                is_own |= cells.formulas
            columns[day] = Shown(shown, is_unknown, is_own)
        return cls(ledger, sheet, rows, series, columns, is_restored)

    def periods_to_show(self, ledger: Ledger) -> list[int]:
        """Those of a later ledger, with any that lie unknown between it and the sheet."""
        known = [day for day, block in ledger.periods.items() if not block.lacks_file]
        shown = list(self.sheet.places) if self.sheet else []
        if not known:
            return shown
        between = timeline_of(ledger).between(min(known), max(known))
        outside = [day for day in between if not shown or not shown[0] < day < shown[-1]]
        return sorted({*known, *shown, *outside})

    def series_to_show(self, ledger: Ledger, is_listed: Flags) -> Ints:
        """Those of the sheet's rows, and then those that an export lists and the sheet lacks."""
        is_new = is_listed.copy()
        if self.sheet is None or self.is_restored:
            blocks = [*ledger.periods.values(), *ledger.days.values()]
            for part in (part for block in blocks for part in block.parts):
                is_new[part.series] = True
        is_new[self.series] = False
        return np.append(self.series, np.flatnonzero(is_new))

    def history_with(self, ledger: Ledger, is_listed: Flags) -> History:
        """What the sheet would hold with a later ledger."""
        periods, series = self.periods_to_show(ledger), self.series_to_show(ledger, is_listed)
        units = np.array([ledger.totals(day)[series] for day in periods])
        for day, of_period in zip(periods, units, strict=True):
            if column := self.columns.get(day):
                of_period[np.flatnonzero(column.is_own)] = column.units[column.is_own]
        return History(
            keys=ledger.series_keys.take(series),
            series=np.tile(np.arange(len(series)), len(periods)),
            seconds=np.repeat(periods, len(series)) * DAY,
            timed=np.zeros(units.size, dtype=bool),
            quantity=units.ravel(),
            step=Span(ledger.period),
            ledger=ledger,
        )


def is_cut_short(ledger: Ledger, periods_shown: int) -> bool:
    """Whether so few periods cannot be meant to take the place of the ledger's."""
    return periods_shown < _FEW_PERIODS and 2 * periods_shown < len(ledger.periods)


def _without_deleted(ledger: Ledger, timeline: Timeline, shown: set[int]) -> Ledger:
    periods = ledger.periods.items()
    deleted = {day for day, block in periods if day not in shown and not block.lacks_file}
    their_days = {day for first_day in deleted for day in timeline.days_of(first_day)}
    return replace(
        ledger,
        days={day: block for day, block in ledger.days.items() if day not in their_days},
        periods={day: block for day, block in periods if day not in deleted},
    )


def _is_typed(ledger: Ledger, day: int, series: Ints, shown: Floats) -> Flags | None:
    """The cells that are not as Import wrote them. None if it did not write this column."""
    if day not in ledger.periods:
        return None
    imported = ledger.totals(day)[series]
    is_typed: Flags = ~np.isclose(shown, imported, equal_nan=True)
    is_other_number = is_typed & ~np.isnan(shown) & ~np.isnan(imported)
    with_sales = ((shown > 0) | (imported > 0)).sum()
    return None if is_other_number.sum() > max(_FEW_CELLS, _SHARE_TYPED * with_sales) else is_typed


def _adopted(
    ledger: Ledger, timeline: Timeline, day: int, series: Ints, shown: Floats, is_unknown: Flags
) -> Ledger:
    """With a column that came from elsewhere as its period's totals."""
    if is_unknown.all():
        return ledger
    units = np.bincount(series, np.where(is_unknown, 0, shown), len(ledger.keys))
    block = Block((FilePart.of_totals(_THE_SHEET, units.astype(np.float64)),), series[is_unknown])
    days = ledger.days
    if day in ledger.periods:
        days = {one: days[one] for one in days.keys() - set(timeline.days_of(day))}
    return replace(ledger, days=days, periods={**ledger.periods, day: block})
