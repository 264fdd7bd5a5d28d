"""Today's stock: each SKU's count, plus what came since, less what sold since."""

from dataclasses import replace

import numpy as np

from workbook.loading.counts import Counts
from workbook.loading.receipts import receipts_of
from workbook.loading.sources import Sources
from xlsolver.basics.arrays import NO_DATE, Dates, Flags, Texts
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import counted, quoted_list
from xlsolver.business.business import Business
from xlsolver.business.stock import Stock
from xlsolver.cells.grid import serials_of
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.ledger.sold_by_day import sold_since
from xlsolver.tables.sales.history import History
from xlsolver.tables.side.open_orders import OpenLines

# Rounding, and the odd miscounted unit, are not worth a word.
_OVERSOLD_SHARE = 0.05
# Without any sales, a count is good for a week.
_DAYS_GOOD = 7


def with_todays_stock(
    business: Business,
    table: SkuTable,
    history: History | None,
    lines: OpenLines | None,
    sources: Sources,
    notices: Notices,
) -> Business:
    """`lines` are the open orders, in the table's units."""
    today, names = business.calendar.today, table.keys.names()
    counts = Counts.of(table, sources, today)
    if (is_ahead := counts.day > today).any():
        notices.check(
            f"The count of {quoted_list(names[is_ahead], 3)} is dated after today, and is taken as"
            " today's."
        )
    own_day = np.minimum(counts.day, today)
    counted_on = np.minimum(counts.any_day, today)
    receipts = receipts_of(table, lines, sources, today, notices)
    stock = replace(business.stock, counted_on=counted_on, received=receipts.since(counted_on))
    # A figure of what is on order is as old as the count that it came with.
    came = np.clip(receipts.since(own_day), 0, np.maximum(np.nan_to_num(stock.on_order), 0))
    stock = replace(stock, on_order=stock.on_order - came)
    if sources.has_sheets and np.isnat(counted_on[receipts.item]).any():
        notices.check(
            "Orders that have arrived are taken to be in On hand already, as the workbook does"
            " not say when the stock was counted."
        )

    is_planned = table.text("discontinued") == ""
    if history and history.dated and business.sales:
        stock = _less_sales(stock, own_day, business, table, history, notices)
        if (
            is_behind := counts.common_day <= np.datetime64(business.demand_history.last_day)
        ).any():
            notices.check(
                f"Sales since {counts.common_day[is_behind][0]} are not taken off the stock that"
                " was counted then. From the next Import on, they will be."
            )
    else:
        age = np.nan_to_num(serials_of(np.array([today])) - serials_of(own_day))
        stock = replace(stock, unknown_days=np.where(age > _DAYS_GOOD, age, 0))
    _tell(stock, names, is_planned, today, notices)
    return replace(business, stock=stock)


def _less_sales(
    stock: Stock,
    counted_on: Dates,
    business: Business,
    table: SkuTable,
    history: History,
    notices: Notices,
) -> Stock:
    calendar, size = business.calendar, len(table)
    if not (counted_on < calendar.today).any():
        return stock
    assert business.sales
    # A SKU takes over the history of one that it replaces, but what that sold was its own stock.
    item = table.match(history.keys).rows
    is_ours = item >= 0
    first_days = np.where(is_ours, counted_on[item], NO_DATE)
    found = sold_since(history, business.sales.by_series, first_days, calendar)
    item = item[is_ours]
    unknown_days = np.zeros(size)
    np.maximum.at(unknown_days, item, found.unknown_days[is_ours])
    is_estimated = np.bincount(item, found.is_estimated[is_ours], size) > 0
    if is_estimated.any():
        notices.remark(
            f"{quoted_list(table.keys.names()[is_estimated], 3)}: counted within a"
            f" {business.sales.by_series.period} of which only the total sales are known. Those"
            " are taken to be spread evenly over its days."
        )
    sold = np.bincount(item, found.units[is_ours], size).astype(np.float64)
    return replace(stock, sold=sold, unknown_days=unknown_days)


def _tell(
    stock: Stock, names: Texts, is_planned: Flags, today: np.datetime64, notices: Notices
) -> None:
    is_moved = (stock.received != 0) | (stock.sold != 0)
    if is_moved.any():
        oldest = stock.counted_on[is_moved].min()
        age = counted((today - oldest).astype(int), "day")
        notices.reading(
            f"The stock of {counted(is_moved.sum(), 'SKU')} is the count, plus what came since,"
            f" less what sold since. The oldest count is of {oldest}, {age} ago."
        )
    if (is_unsure := is_planned & (stock.unknown_days > 0)).any():
        days = counted(stock.unknown_days[is_unsure].max(), "day")
        notices.check(
            f"The stock of {quoted_list(names[is_unsure], 3)} may be too high: up to {days} of"
            f" sales since the count of {stock.counted_on[is_unsure].min()} are not known. Import"
            " them, or a new count."
        )
    if (is_oversold := is_planned & (stock.oversold > _OVERSOLD_SHARE * stock.sold.clip(0))).any():
        notices.check(
            f"{quoted_list(names[is_oversold], 3)} sold more than was counted and received, so the"
            " stock is taken as 0. If goods have come, receive them. Else count again."
        )
