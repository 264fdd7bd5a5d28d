"""Joins the suppliers and the open orders to a table of SKUs."""

from datetime import date

import numpy as np

from workbook.loading.account import Account
from workbook.loading.answers import OPEN_ORDERS, SUPPLIERS
from workbook.loading.sources import START, STOCK_COUNTED, Sources, date_cell
from xlsolver.basics.arrays import Texts, blanks, no_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Hint
from xlsolver.cells.dates import read_moments
from xlsolver.inputs.checks import Cause, Fault
from xlsolver.ordering.open_orders import OpenOrders
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.side.entries import kind_of
from xlsolver.tables.side.open_orders import OPEN_ORDER_NAMES, OpenLines, read_open_orders
from xlsolver.tables.side.suppliers import SUPPLIER_NAMES, SupplierTable

LEAD_TIME = ("lead_time",)


def join_suppliers(
    table: SkuTable, sources: Sources, account: Account, names: tuple[str, ...] = LEAD_TIME
) -> Texts:
    """Fills the table's blanks of these inputs. Returns each SKU's order days."""
    found = read_suppliers(sources, table.time_unit)
    if found is None:
        return no_texts(len(table))
    suppliers, name = found
    if "supplier" not in table.texts and sources.files.get(SUPPLIERS):
        raise UserError("No column names each SKU's supplier. ", Hint.any_header("supplier"), ".")
    account.of_entries(suppliers.entries, name, SUPPLIERS, sources.is_own_sheet(SUPPLIERS))
    return suppliers.fill(table, names, name)


def read_suppliers(sources: Sources, time_unit: str) -> tuple[SupplierTable, str] | None:
    with sources.reading(SUPPLIERS):
        options = sources.options(SUPPLIERS, sum(SUPPLIER_NAMES, ()))
        found = sources.find(SUPPLIERS, kind_of("suppliers", *SUPPLIER_NAMES, options))
        return found and (SupplierTable(found[0], options, time_unit), found[1])


def read_lines(sources: Sources, account: Account) -> OpenLines | None:
    with sources.reading(OPEN_ORDERS):
        options = sources.options(OPEN_ORDERS, sum(OPEN_ORDER_NAMES, ()))
        found = sources.find(OPEN_ORDERS, kind_of("open_orders", *OPEN_ORDER_NAMES, options))
        if found is None:
            return None
        lines = read_open_orders(found[0], options)
    account.of_entries(lines.entries, found[1], OPEN_ORDERS, sources.is_own_sheet(OPEN_ORDERS))
    return lines


def join_open_orders(
    table: SkuTable, lines: OpenLines | None, sources: Sources, account: Account, today: date
) -> OpenOrders | None:
    """A SKU whose open orders are in doubt gets a fault, lest they be ordered again."""
    if lines is None:
        return None
    is_open = lines.quantity != 0
    keys, rows = lines.entries.keys, table.match(lines.entries.keys).rows
    found = table.match(keys.take(is_open))
    account.notices.remark_on(
        "On order, but not among the SKUs", keys.take(is_open).names()[found.unknown]
    )
    for wrong, words in (
        (np.flatnonzero(found.contested), "an open order could be for this row or another."),
        (rows[(rows >= 0) & np.isnan(lines.quantity)], "an open order of it cannot be read."),
    ):
        for row in np.unique(wrong).tolist():
            table.fail(row, Fault("", Cause.TEXT, f"{words} Mend that, and it will be ordered."))
    used = (rows >= 0) & (lines.quantity > 0)
    references = lines.entries.texts("reference")
    orders = OpenOrders(rows[used], lines.quantity[used], lines.due_date[used], references[used])
    stated = table.columns.get("on_order", blanks(len(table)))
    more = stated > orders.on_order(np.zeros(len(table)))
    account.notices.remark_on(
        "Counted by on_order, which is above the open orders", table.keys.names()[more]
    )
    if not sources.files.get(OPEN_ORDERS):
        _add_arrivals(table, lines, rows, sources, account, today)
    return orders


def _add_arrivals(
    table: SkuTable, lines: OpenLines, rows: np.ndarray, sources: Sources, account: Account,
    today: date,
) -> None:  # fmt: skip
    """What was ticked off since the last count is in neither the stock nor the open orders."""
    start = sources.sheet(START)
    where = start and date_cell(start, STOCK_COUNTED)
    if not (start and where and "on_hand" in table.columns):
        return
    cell = start.pick(where[1], np.array(where[:1]))
    counted_on = read_moments(cell, "ymd", start.days_since_1904, str).day.astype("datetime64[D]")[
        0
    ]
    since = np.fmin(lines.due_date, np.datetime64(today)) > counted_on
    since &= (rows >= 0) & (lines.arrived > 0)
    added = np.bincount(rows[since], lines.arrived[since], len(table))
    table.columns["on_hand"] = table.columns["on_hand"] + added
    if np.isnat(counted_on) and lines.arrived.any():
        account.notices.check(
            "Orders that have arrived are taken to be in on_hand already, as the Start sheet does"
            " not say when the stock was counted."
        )
    what = f"Added to the stock, as arrived since the count of {counted_on}"
    account.notices.remark_on(what, table.keys.names()[added > 0])
