"""Reads the sales and the stock-outs, and joins them to the SKUs."""

from dataclasses import dataclass

import numpy as np

from workbook.loading.sources import Sources
from workbook.side_tables import SALES, STOCK_OUTS
from xlsolver.basics.arrays import Floats, Ints, as_texts, blanks
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notices
from xlsolver.basics.words import listed, quoted
from xlsolver.business.events import Events, StockOuts
from xlsolver.business.keys import Keys, match
from xlsolver.business.sales import Sales
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.sales.columns import NAMES, sales_kind
from xlsolver.tables.sales.history import History
from xlsolver.tables.sales.periodic import by_period
from xlsolver.tables.sales.reading import GIVEN_NAMES, read_history
from xlsolver.tables.side.stock import read_stock_outs


def read_sales(sources: Sources, notices: Notices, more: tuple[str, ...] = ()) -> History | None:
    """`more` names what else may be set for this job."""
    with sources.reading(SALES):
        options = sources.options(SALES, NAMES, (*GIVEN_NAMES, *more))
        found = sources.find(SALES, sales_kind(options))
        if found is None:
            return None
        grid, name = found
        history = read_history(grid, options, name if SALES in sources.files else "")
    history.delivery = sources.answers[SALES].get("delivery")
    notices += history.notices.of(Level.READING, Level.CHECK).about(SALES)
    if SALES in sources.books:
        notices += sources.books[SALES].notices.about(SALES)
    notices += history.notices.of(Level.ERROR).about(SALES)
    return history


@dataclass(frozen=True)
class SalesRows:
    """A table's SKUs, followed by the series that it lacks; and each series' place among them."""

    keys: Keys
    of_series: Ints


def rows_for(history: History, table: SkuTable | None, notices: Notices) -> SalesRows:
    """Matches the series to the table, and says what did not match."""
    if table is None:
        return SalesRows(history.keys, np.arange(len(history.keys)))
    found = table.match(history.keys)
    has_lines = history.has_lines
    in_table, in_sales = table.keys.names(), history.keys.names()
    if found.unknown[has_lines].all():
        raise UserError(
            f"No SKU is in both files. The sales have {_some_of(in_sales[has_lines])};"
            f" the table has {_some_of(in_table) or 'none'}."
        )
    contested = zip(in_table[found.contested], table.rows[found.contested], strict=True)
    notices.remark_on(
        "Left alone, as the sales do not say which of its rows is meant",
        as_texts([f"{name} on row {row}" for name, row in contested]),
    )
    is_unsold = ~found.contested & ~np.isin(np.arange(len(table)), found.rows[has_lines])
    notices.remark_on("In the table but not in the sales", in_table[is_unsold])
    notices.remark_on("In the sales but not in the table", in_sales[found.unknown & has_lines])

    others = np.flatnonzero(found.rows < 0)
    row_of_series = found.rows.copy()
    row_of_series[others] = len(table) + np.arange(len(others))
    return SalesRows(Keys(np.concatenate([in_table, in_sales[others]])), row_of_series)


def _some_of(names: np.ndarray) -> str:
    return listed([quoted(name) for name in names], 3)


def sales_of(history: History, table: SkuTable | None, time_unit: str, notices: Notices) -> Sales:
    by_series = by_period(history, time_unit)
    rows = rows_for(history, table, notices)
    pattern = blanks(len(rows.keys))
    # Totals of a period say nothing of when in it things sell.
    if history.step.unit in ("", "day") and time_unit == by_series.period:
        pattern = _pattern(history.regrouped(rows.keys, rows.of_series), time_unit)
    return Sales(
        keys=history.keys,
        by_series=by_series,
        row_of_series=rows.of_series,
        has_lines=history.has_lines,
        row_keys=rows.keys,
        pattern=pattern,
    )


def _pattern(history: History, time_unit: str) -> Floats:
    pattern = blanks(len(history.keys))
    try:
        fitted = history.fitted(time_unit)
    except ValueError:
        # The history is too short for a pattern, but may still do for a forecast.
        return pattern
    is_measured = ~np.isnan(fitted.pattern_low)
    pattern[fitted.sku[is_measured].astype(np.int64)] = fitted.pattern[is_measured]
    return pattern


def events_of(history: History, sources: Sources, notices: Notices) -> Events:
    entries = sources.entries(STOCK_OUTS)
    if entries is None:
        return Events()
    with sources.reading(STOCK_OUTS):
        first, last = read_stock_outs(entries)
    notices += sources.notices_of(STOCK_OUTS, entries)
    if not history.dated:
        raise UserError("The sales' periods name no year, so stock-outs cannot be placed.")
    series = match(history.keys, entries.keys).rows
    unplaced = entries.keys.names()[series < 0]
    notices.remark_on("Stock-outs that fit no one SKU of the sales", unplaced)
    is_usable = (series >= 0) & (first <= last)
    return Events(StockOuts(series[is_usable], first[is_usable], last[is_usable]))
