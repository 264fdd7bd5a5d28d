"""Takes a sales export onto the sheet Sales, as totals of each period."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from workbook.jobs.outcome import JobOutcome
from workbook.loading import sheets
from workbook.loading.sales import read_sales
from workbook.loading.settings import Settings
from workbook.loading.sources import Sources
from workbook.results import listings
from workbook.side_tables import SALES
from xlsolver.basics.arrays import Dates, as_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import counted
from xlsolver.business.keys import Keys
from xlsolver.business.sales import PeriodSales
from xlsolver.cells.grid import MAX_COLUMNS, MAX_ROWS
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.periodic import by_period, doubts_about


@dataclass(frozen=True)
class _KeyedSales:
    keys: Keys
    sales: PeriodSales

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """Each row's SKU and location."""
        return list(zip(self.keys.skus, self.keys.places(), strict=True))


def take_sales(
    outcome: JobOutcome, sources: Sources, today: date, history: History, name: str
) -> str:
    """Totals fit on a sheet however many lines there were. Returns what was done, in words."""
    time_unit = (sources.settings or Settings()).time_unit
    grid = sources.needed_sheet(SALES)
    new = _KeyedSales(history.keys, by_period(history, time_unit))
    summary = f"{new.sales} of sales from {name}"

    old, old_are_totals = _on_the_sheet(sources, time_unit)
    result = new
    if old and _can_be_joined(old, new):
        result = _laid_over(old, new)
        summary += f", which makes {counted(result.sales.count, result.sales.period)} in all"
        if not old_are_totals:
            outcome.ask(f"What the sheet {grid.sheet} holds now will be added up by the period.")
    elif sheets.has_lines(grid, SALES):
        outcome.ask(f"What the sheet {grid.sheet} holds now will be replaced.")

    columns = listings.sales_columns(result.keys, result.sales)
    if len(columns) > MAX_COLUMNS or len(result.keys) + sheets.TOP_ROW > MAX_ROWS:
        raise UserError(f"{name} has too many SKUs or periods for a sheet. Export fewer.")
    outcome.replace_table(SALES, grid, columns)
    if result.sales.dated:
        outcome.put_date(sources, sheets.SALES_END, result.sales.last_day)
    outcome.notices += doubts_about(result.sales, today)
    return summary


def _on_the_sheet(sources: Sources, time_unit: str) -> tuple[_KeyedSales | None, bool]:
    """The sales that are there, if they can be read; and whether they are totals already."""
    try:
        history = read_sales(sources, Notices())
        if history is None:
            return None, False
        return _KeyedSales(history.keys, by_period(history, time_unit)), bool(history.step.unit)
    except UserError:
        return None, False


def _can_be_joined(old: _KeyedSales, new: _KeyedSales) -> bool:
    """Whether the two are of one business, with periods that start alike."""
    if not (old.sales.period == new.sales.period and old.sales.dated and new.sales.dated):
        return False
    days_apart = (new.sales.starts[0] - old.sales.starts[0]).astype(int)
    if old.sales.period == "week" and days_apart % 7:
        return False
    return bool(set(old.pairs) & set(new.pairs))


def _laid_over(old: _KeyedSales, new: _KeyedSales) -> _KeyedSales:
    pairs = dict.fromkeys([*old.pairs, *new.pairs])
    row_of = {pair: row for row, pair in enumerate(pairs)}
    starts = _all_starts(old.sales, new.sales)
    units = np.full((len(pairs), len(starts) - 1), np.nan)
    for part in (old, new):
        known = np.flatnonzero(~np.isnan(part.sales.units).all(axis=0))
        columns = np.searchsorted(starts, part.sales.starts[known])
        # A SKU that an export does not list sold nothing, unless it is known to have.
        units[:, columns[np.isnan(units[:, columns]).all(axis=0)]] = 0
        rows = np.array([row_of[pair] for pair in part.pairs])
        units[np.ix_(rows, columns)] = part.sales.units[:, known]
    skus = as_texts([sku for sku, _ in pairs])
    locations = as_texts([location for _, location in pairs])
    keys = Keys(skus, locations if any(locations) else None)
    return _KeyedSales(keys, replace(new.sales, units=units, starts=starts))


def _all_starts(old: PeriodSales, new: PeriodSales) -> Dates:
    """From the earlier one's first period to the day after the later one's last."""
    first = min(old.starts[0], new.starts[0])
    end = max(old.starts[-1], new.starts[-1])
    if old.period == "month":
        months = np.arange(first.astype("datetime64[M]"), end.astype("datetime64[M]") + 1)
        return months.astype("datetime64[D]")
    return np.arange(first, end + 1, 7 if old.period == "week" else 1)
