"""Reads the open orders, and joins them to a business: what is coming, and what has come."""

from dataclasses import replace

import numpy as np

from workbook.loading.sheets import START, STOCK_COUNTED, date_cell, date_in
from workbook.loading.sources import Sources
from workbook.side_tables import OPEN_ORDERS
from xlsolver.basics.arrays import Ints
from xlsolver.basics.notices import Notices
from xlsolver.business.business import Business
from xlsolver.business.open_orders import Deliveries
from xlsolver.business.stock import Receipts, Stock
from xlsolver.inputs.checks import Cause, Fault, Faults
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.side.open_orders import OpenLines, read_open_orders

_MEND_IT = "Mend that, and it will be ordered."
_CONTESTED = Fault("", Cause.TEXT, f"an open order could be for this row or another. {_MEND_IT}")
_UNREADABLE = Fault("", Cause.TEXT, f"an open order of it cannot be read. {_MEND_IT}")


def read_open_lines(sources: Sources, notices: Notices) -> OpenLines | None:
    entries = sources.entries(OPEN_ORDERS)
    if entries is None:
        return None
    with sources.reading(OPEN_ORDERS):
        lines = read_open_orders(entries)
    notices += sources.notices_of(OPEN_ORDERS, entries)
    return lines


def with_open_orders(
    business: Business, table: SkuTable, lines: OpenLines, sources: Sources, notices: Notices
) -> Business:
    """A SKU whose open orders are in doubt gets a fault, lest they be ordered again."""
    keys = lines.entries.keys
    item = table.match(keys).rows
    still_open = keys.take(lines.quantity != 0)
    of_open_lines = table.match(still_open)
    unknown = still_open.names()[of_open_lines.unknown]
    notices.remark_on("On order, but not among the SKUs", unknown)

    faults: Faults = {row: [_CONTESTED] for row in np.flatnonzero(of_open_lines.contested).tolist()}
    for row in np.unique(item[(item >= 0) & np.isnan(lines.quantity)]).tolist():
        faults.setdefault(row, []).append(_UNREADABLE)

    is_coming = (item >= 0) & (lines.quantity > 0)
    open_orders = Deliveries(
        item=item[is_coming],
        quantity=lines.quantity[is_coming],
        due_date=lines.due_date[is_coming],
        reference=lines.entries.texts("reference")[is_coming],
    )
    states_more = business.stock.on_order > open_orders.by_item(len(table))
    names = table.keys.names()
    notices.remark_on("Counted by on_order, which is above the open orders", names[states_more])

    stock = business.stock
    if OPEN_ORDERS not in sources.files and "on_hand" in table.columns:
        stock = _with_receipts(business, lines, item, sources, notices)
    items = business.items.with_faults(faults)
    return replace(business, items=items, open_orders=open_orders, stock=stock)


def _with_receipts(
    business: Business, lines: OpenLines, item: Ints, sources: Sources, notices: Notices
) -> Stock:
    """What was ticked off since the last count is in neither that count nor the open orders."""
    start = sources.sheet(START)
    cell = start and date_cell(start, STOCK_COUNTED)
    if not (start and cell):
        return business.stock
    counted_on = date_in(start, *cell)
    has_come = (item >= 0) & (lines.arrived > 0)
    # A tick has no date, so goods are taken to have come when they were due.
    days = np.fmin(lines.due_date, business.calendar.today)
    stock = replace(
        business.stock,
        counted_on=np.full(len(business.items), counted_on),
        receipts=Receipts(item[has_come], lines.arrived[has_come], days[has_come]),
    )
    if np.isnat(counted_on) and lines.arrived.any():
        notices.check(
            "Orders that have arrived are taken to be in on_hand already, as the Start sheet does"
            " not say when the stock was counted."
        )
    added = business.items.keys.names()[stock.received_since_count > 0]
    notices.remark_on(f"Added to the stock, as arrived since the count of {counted_on}", added)
    return stock
