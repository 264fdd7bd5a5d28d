"""Reads the file of --stock-outs: a list of times out of stock, or a grid of in-stock flags."""

import numpy as np

from workbook.loading.exports import Export
from workbook.loading.sources import Sources, entries_of
from workbook.side_tables import SIDE_TABLES, STOCK_OUTS
from xlsolver.basics.arrays import Ints
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices
from xlsolver.business.events import StockOuts
from xlsolver.business.keys import match
from xlsolver.business.sales import Sales
from xlsolver.tables.layout.lines import Lines
from xlsolver.tables.side.entries import Entries, kind_of
from xlsolver.tables.side.in_stock import FLAG_LAYOUT, period_runs, read_stock_flags
from xlsolver.tables.side.stock import read_stock_outs


def stock_outs_of(sales: Sales, sources: Sources, notices: Notices) -> StockOuts:
    exports = sources.exports_of(STOCK_OUTS)
    if not exports:
        return StockOuts()
    if not sales.by_series.dated:
        raise UserError("The sales' periods name no year, so stock-outs cannot be placed.")
    with sources.reading(STOCK_OUTS):
        entries = _entries_in(exports[0])
        series = match(sales.keys, entries.keys).rows
        if entries.layout is FLAG_LAYOUT:
            stock_outs = _flagged(entries, series, sales)
        else:
            stock_outs = _listed(entries, series)
    notices += sources.notices_of(STOCK_OUTS, entries)
    unplaced = entries.keys.names()[series < 0]
    notices.remark_on("Stock-outs that fit no one SKU of the sales", unplaced)
    return stock_outs


def _entries_in(export: Export) -> Entries:
    layout = SIDE_TABLES[STOCK_OUTS].layout
    options = export.whole_reading.for_lines(layout.names)
    as_list = kind_of(layout, options)
    lines = Lines.of(export.grid, as_list.names_in, options.ignored)
    names = as_list.names_in(lines.headers)
    if period_runs(lines) and not as_list.is_complete(names):
        return Entries(export.grid, FLAG_LAYOUT, options, export.name)
    try:
        return entries_of(export)
    except UserError as error:
        if names & {"from", "to"}:
            raise
        hint = "\nIf these are in-stock flags, head them with successive dates, like 2027-01-04."
        raise UserError(error.words, hint) from None


def _listed(entries: Entries, series: Ints) -> StockOuts:
    first, last = read_stock_outs(entries)
    is_usable = (series >= 0) & (first <= last)
    return StockOuts(series[is_usable], first[is_usable], last[is_usable])


def _flagged(entries: Entries, series: Ints, sales: Sales) -> StockOuts:
    flags = read_stock_flags(entries)
    differs = flags.differing(series) & (series >= 0)
    entries.blame(differs, "sku", "whose sales have other flags in a row above. Neither is used")
    is_used = flags.is_usable & (series >= 0) & ~np.isin(series, series[differs])
    line, period = np.nonzero(flags.is_out & is_used[:, np.newaxis])
    stock_outs = StockOuts(series[line], flags.first_day[period], flags.last_day[period])

    sold = sales.by_series
    is_covered = (sold.starts[1:] > flags.first_day[0]) & (sold.starts[:-1] <= flags.last_day[-1])
    cells = np.ix_(series[is_used], is_covered)
    units, is_hidden = sold.units[cells], np.isnan(sold.without(stock_outs).units[cells])
    if np.nansum(units[is_hidden]) > np.nansum(units[~is_hidden]):
        entries.notices.check(
            f"Are the flags of {entries.name} the wrong way round? Most units were sold where they"
            " say out of stock, and those are not counted. TRUE, 1 and yes must mean in stock."
        )
    return stock_outs
