"""A sales history once read: one entry for each line, or for each cell of a table of periods."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from xlsolver.basics.arrays import Flags, Floats, Ints, Texts, blanks, no_texts
from xlsolver.basics.notices import Notices
from xlsolver.basics.units import DEFAULT_TIME_UNIT, Span
from xlsolver.business.keys import Keys
from xlsolver.fitting import Fit, fit
from xlsolver.tables.layout.table import Table

if TYPE_CHECKING:
    from xlsolver.tables.ledger.blocks import Ledger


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
    # "dmy" or "mdy", where its dates are written in one of these orders.
    date_order: str = ""
    # When a period starts, if the user has said.
    delivery: str | None = None
    notices: Notices = field(default_factory=Notices)
    # By series, where the sales give them: "unit_cost" and "price". NaN is unknown.
    figures: dict[str, Floats] = field(default_factory=dict)
    # Likewise "description" and "supplier". "" is unknown.
    texts: dict[str, Texts] = field(default_factory=dict)
    # Whether a week's total is dated on its last day, as under "Week ending".
    weeks_end_on_date: bool = False
    # Today, in days since 1970, once later entries have been left out.
    today: int | None = None
    # The user's word on days that another file has too: "same", "separate" or nothing.
    overlap: str = ""
    # The table that it was read from, with its roles and kinds. None for several files.
    table: Table | None = None
    # For several files: their names, and each entry's place among those.
    files: tuple[str, ...] = ()
    file_of_entry: Ints | None = None
    # For the totals on a workbook's sheet: the days that were imported.
    ledger: "Ledger | None" = None

    @property
    def time_unit(self) -> str:
        """The one to use if none is asked for."""
        return "month" if self.step.unit in ("month", "quarter", "year") else DEFAULT_TIME_UNIT

    @property
    def has_lines(self) -> Flags:
        """For each series, whether any of its lines was kept."""
        return np.bincount(self.series, minlength=len(self.keys)) > 0

    def regrouped(self, keys: Keys, row_of_series: Ints) -> "History":
        """With each series added to its row of these keys."""
        figures = {name: blanks(len(keys)) for name in self.figures}
        for name, values in self.figures.items():
            is_known = ~np.isnan(values)
            figures[name][row_of_series[is_known]] = values[is_known]
        texts = {name: no_texts(len(keys)) for name in self.texts}
        for name, labels in self.texts.items():
            is_known = labels != ""
            texts[name][row_of_series[is_known]] = labels[is_known]
        series = row_of_series[self.series]
        return replace(self, keys=keys, series=series, figures=figures, texts=texts)

    def only(self, wanted: Flags) -> "History":
        """With the `wanted` entries alone. Every key stays."""
        return replace(
            self,
            series=self.series[wanted],
            seconds=self.seconds[wanted],
            timed=self.timed[wanted],
            quantity=self.quantity[wanted],
            file_of_entry=None if self.file_of_entry is None else self.file_of_entry[wanted],
        )

    def entries_by_file(self, name: str) -> list[tuple[str, Ints]]:
        """Each file's name and its entries, unless it has none. An only file has this `name`."""
        if self.file_of_entry is None:
            return [(name, np.arange(len(self.series)))]
        entries = [np.flatnonzero(self.file_of_entry == file) for file in range(len(self.files))]
        return [(file, own) for file, own in zip(self.files, entries, strict=True) if len(own)]

    def fitted(self, time_unit: str) -> Fit:
        """`sku` holds each series' place among the keys. Totals are fitted by their own period."""
        is_of_totals = self.step.unit not in ("", "day")
        fitted_unit = self.time_unit if is_of_totals else time_unit
        history = self._split_into(fitted_unit) if is_of_totals else self
        found = fit(
            date=history.seconds.astype("datetime64[s]"),
            sku=history.series,
            quantity=np.nan_to_num(history.quantity),
            has_time=history.timed,
            time_unit=fitted_unit,
            delivery=self.delivery if fitted_unit == time_unit else None,
        )
        basis = found.basis
        if not self.dated:
            basis = f"{found.periods[0]} {fitted_unit}s that name no year"
        demand = found.demand / Span(fitted_unit).length_in(time_unit)
        return replace(found, demand=demand, basis=basis)

    def _split_into(self, unit: str) -> "History":
        """Each total of several weeks or months as equal parts, dated on their first days."""
        parts = round(self.step.length_in(unit))
        if parts == 1 and unit == "week":
            return self
        moments = self.seconds.astype("datetime64[s]")
        if unit == "month":
            starts = moments.astype("datetime64[M]")[:, np.newaxis] + np.arange(parts)
        else:
            starts = moments.astype("datetime64[D]")[:, np.newaxis] + 7 * np.arange(parts)
        return replace(
            self,
            seconds=starts.ravel().astype("datetime64[s]").astype(np.int64),
            series=self.series.repeat(parts),
            timed=self.timed.repeat(parts),
            quantity=(self.quantity / parts).repeat(parts),
        )
