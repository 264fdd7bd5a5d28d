"""A sales history once read: one entry for each line, or for each cell of a table of periods."""

from dataclasses import dataclass, field, replace

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.basics.notices import Notices
from xlsolver.basics.units import DEFAULT_TIME_UNIT, Span
from xlsolver.business.keys import Keys
from xlsolver.fitting import Fit, fit


@dataclass
class History:
    keys: Keys
    # Each entry's place among the keys, its moment since 1970, and whether that has a time.
    series: Ints
    seconds: Ints
    timed: Flags
    # NaN where it was out of stock.
    quantity: Floats
    # Where each entry is a period's total: that period.
    step: Span = field(default_factory=Span)
    # False where the periods name no year.
    dated: bool = True
    decimal_mark: str = ""
    # When a period starts, if the user has said.
    delivery: str | None = None
    notices: Notices = field(default_factory=Notices)

    @property
    def time_unit(self) -> str:
        """The one to use if none is asked for."""
        return "month" if self.step.unit in ("month", "quarter", "year") else DEFAULT_TIME_UNIT

    def onto(self, keys: Keys, rows: Ints) -> tuple["History", Ints]:
        """With each series added to its row of `keys`, or to a later one; and those rows."""
        spare = np.flatnonzero(rows < 0)
        rows = rows.copy()
        rows[spare] = len(keys) + np.arange(len(spare))
        names = np.concatenate([keys.names(), self.keys.take(spare).names()])
        return replace(self, keys=Keys(names), series=rows[self.series]), rows

    def fitted(self, delivery: str | None, time_unit: str) -> Fit:
        """`sku` holds each series' place among the keys. Totals are fitted by their own period."""
        own = (
            self.time_unit if self.step.unit in ("week", "month", "quarter", "year") else time_unit
        )
        date, series, timed = self.seconds.astype("datetime64[s]"), self.series, self.timed
        quantity = np.nan_to_num(self.quantity)
        if self.step.unit not in ("", "day") and (parts := round(self.step.length_in(own))) > 1:
            unit = "datetime64[M]" if own == "month" else "datetime64[D]"
            later = np.arange(parts) * (1 if own == "month" else 7)
            date = (date.astype(unit)[:, np.newaxis] + later).ravel().astype("datetime64[s]")
            series, timed = series.repeat(parts), timed.repeat(parts)
            quantity = (quantity / parts).repeat(parts)
        elif self.step.unit == "month":
            date = date.astype("datetime64[M]").astype("datetime64[s]")
        found = fit(
            date=date, sku=series, quantity=quantity, has_time=timed, time_unit=own,
            delivery=delivery if own == time_unit else None,
        )  # fmt: skip
        basis = found.basis if self.dated else f"{found.periods[0]} {own}s that name no year"
        return replace(found, demand=found.demand / Span(own).length_in(time_unit), basis=basis)
