"""A sales history as a table of one SKU a row and one period a column."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from xlsolver.basics.arrays import Dates, Flags, Floats, Ints
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices, Topic
from xlsolver.basics.periods import DAY, Periods
from xlsolver.basics.units import length_in
from xlsolver.basics.words import counted
from xlsolver.tables.sales.history import History

# A part-period counts as whole where its missing days bring less than this share of the sales.
_NEGLIGIBLE = 0.03
_MOST_CELLS = 60_000_000


@dataclass
class Periodic:
    # NaN where unknown.
    sales: Floats
    unit: str
    # The first day of each period, and the day after the last.
    starts: Dates
    dated: bool

    def without(self, rows: Ints, first: Dates, last: Dates) -> None:
        """Take out stock-outs. A period that had stock for half its days or more is scaled up."""
        edges = self.starts.astype(np.int64)
        out: dict[int, Flags] = {}
        for row, start, end in zip(
            rows, first.astype(np.int64), last.astype(np.int64), strict=True
        ):
            days = out.setdefault(row, np.zeros(edges[-1] - edges[0], dtype=bool))
            days[max(start - edges[0], 0) : max(end + 1 - edges[0], 0)] = True
        for row, days in out.items():
            stocked = 1 - np.add.reduceat(days * 1.0, edges[:-1] - edges[0]) / np.diff(edges)
            self.sales[row] /= np.where(stocked >= 0.5, stocked, np.nan)

    def __str__(self) -> str:
        span = f"{self.starts[0]} to {self.starts[-1] - 1}" if self.dated else "no year is named"
        return f"{counted(self.sales.shape[1], self.unit)} ({span})"

    def doubts(self, today: date) -> Notices:
        found = Notices()
        age = (today - self.starts[-1].item()).days
        if self.dated and age > max(21, 2 * length_in(self.unit, "day")):
            found.check(
                f"The sales end on {self.starts[-1] - 1}, {counted(age + 1, 'day')} before today."
                " The forecast is for the time right after that. Export them again.",
                topic=Topic.OLD_SALES,
            )
        selling = (self.sales > 0).sum(axis=0)
        silent = np.flatnonzero((selling == 0) & ~np.isnan(self.sales).all(axis=0))
        if self.unit != "day" and len(silent) > 1 and np.median(selling) >= 10:
            found.check(
                f"Nothing at all sold in {counted(len(silent), self.unit)}, first in that of"
                f" {self.starts[silent[0]]}. If the export lacks them, the forecast is too low."
            )
        return found


def by_period(history: History, time_unit: str, delivery: str | None = None) -> Periodic:
    """Totals keep their own period. Lines are added up by the time unit."""
    step, days = history.step, history.seconds // DAY
    if step.unit in ("quarter", "year") or step.times != 1:
        raise UserError(
            f"The sales are totals of each {step}. A forecast needs them by the day, week or month."
        )
    unit = step.unit if step.unit in ("week", "month") else time_unit.replace("year", "month")
    periods = Periods.starting_at(None if step.unit else delivery, unit)
    if step.unit == "week":
        periods = Periods(unit, int(days.min() - 4) % 7, 0)
    period, position = periods.locate(
        np.where(history.timed, history.seconds, days * DAY + DAY // 2)
    )
    first, end = int(period.min()), int(period.max()) + 1
    if step.unit != unit and unit != "day":
        units, day = np.fmax(history.quantity, 0), 0.6 / length_in(unit, "day")
        slight = _NEGLIGIBLE * units.sum()
        early, late = position[period == first].min(), position[period == end - 1].max()
        first += units[position < early - day].sum() > slight or (end - first < 3 and early > 0.5)
        end -= units[position > late + day].sum() > slight or (end - first < 3 and late < 0.5)
    count, size = int(end - first), len(history.keys)
    if count < 1:
        raise UserError(f"The sales cover no whole {unit}. Export a longer history.")
    if count * size > _MOST_CELLS:
        raise UserError(f"{size:,} SKUs over {count:,} {unit}s are too many. Export fewer.")
    inside = (period >= first) & (period < end)
    cells = history.series[inside] * count + period[inside] - first
    quantity, shape = history.quantity[inside], (size, count)
    sales = np.bincount(cells, np.nan_to_num(quantity), size * count).astype(float).reshape(shape)
    starts = (periods.start_of(np.arange(first, end + 1)) // DAY).astype("datetime64[D]")
    if np.isnan(quantity).any():
        out = np.bincount(cells, np.isnan(quantity), size * count).reshape(shape)
        stocked = 1 - out / (np.diff(starts).astype(float) if step.unit == "day" else 1)
        sales /= np.where(stocked >= 0.5, stocked, np.nan)
    if step.unit == unit and (size >= 20 or (quantity == 0).any()):
        # A file that lists zeros, or many SKUs, would list this period too if it knew it.
        sales[:, np.bincount(period[inside] - first, minlength=count) == 0] = np.nan
    return Periodic(sales, unit, starts, history.dated)
