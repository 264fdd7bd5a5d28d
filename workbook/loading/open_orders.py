"""Reads the open orders, and joins them to a business."""

from collections import Counter
from dataclasses import replace

import numpy as np

from workbook.loading.sizes import odd_cover
from workbook.loading.sources import Sources
from workbook.side_tables import OPEN_ORDERS
from xlsolver.basics.arrays import Floats, Texts, blanks
from xlsolver.basics.notices import Hint, Notices, Words
from xlsolver.basics.words import listed, quoted, rounded
from xlsolver.business.business import Business
from xlsolver.business.open_orders import Deliveries
from xlsolver.inputs.checks import Cause, Fault, Faults
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.side.open_orders import OpenLines, read_open_orders

_MEND_IT = "Mend that, and it will be ordered."
_CONTESTED = Fault("", Cause.TEXT, f"an open order could be for this row or another. {_MEND_IT}")
_UNREADABLE = Fault("", Cause.TEXT, f"an open order of it cannot be read. {_MEND_IT}")
_LONG_ORDER_YEARS = 1


def read_open_lines(sources: Sources, notices: Notices) -> OpenLines | None:
    entries = sources.entries(OPEN_ORDERS)
    if entries is None:
        return None
    with sources.reading(OPEN_ORDERS):
        lines = read_open_orders(entries)
    notices += sources.notices_of(OPEN_ORDERS, entries)
    return lines


def pack_sizes_of(lines: OpenLines, table: SkuTable) -> Floats:
    """For each line, its SKU's pack_size. NaN where it has none, or is not among the SKUs."""
    item = table.match(lines.entries.keys).rows
    sizes = blanks(len(item))
    if "pack_size" in table.columns:
        sizes[item >= 0] = table.columns["pack_size"][item[item >= 0]]
    return sizes


def in_own_units(lines: OpenLines, table: SkuTable) -> OpenLines:
    """The lines in these SKUs' units. Those whose SKU has no pack_size stay `in_packs`."""
    return lines.in_units(pack_sizes_of(lines, table))


def with_open_orders(
    business: Business, table: SkuTable, lines: OpenLines, notices: Notices
) -> Business:
    """A SKU whose open orders are in doubt gets a fault, lest they be ordered again.

    `lines` are in the table's units.
    """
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
    for line in np.flatnonzero(is_coming & lines.in_packs).tolist():
        faults.setdefault(int(item[line]), []).append(_no_pack_size(lines, line))

    is_coming &= ~lines.in_packs
    open_orders = Deliveries(
        item=item[is_coming],
        quantity=lines.quantity[is_coming],
        due_date=lines.due_date[is_coming],
        reference=lines.entries.texts("reference")[is_coming],
    )
    states_more = business.stock.on_order > open_orders.by_item(len(table))
    names = table.keys.names()
    notices.remark_on("Counted by on_order, which is above the open orders", names[states_more])

    _check_size(business, open_orders, lines, notices)
    if lines.entries.is_own_sheet:
        _check_doubles(open_orders, names, notices)

    items = business.items.with_faults(faults)
    return replace(business, items=items, open_orders=open_orders)


def _no_pack_size(lines: OpenLines, line: int) -> Fault:
    entries = lines.entries
    cell = entries.located(entries.lines.address(line, entries.places["quantity"]))
    words = (
        f"an open order of it ({cell}) is in cases or boxes, but it has no pack_size."
        " Give it one, which is 1 if you count it in those."
    )
    return Fault("", Cause.TEXT, words)


def _check_doubles(orders: Deliveries, names: Texts, notices: Notices) -> None:
    """A shorter list that is pasted over a longer one leaves its last lines twice."""
    times = Counter(
        zip(orders.item, orders.quantity, orders.due_date.tolist(), orders.reference, strict=True)
    )
    doubles = [
        f"{rounded(line[1])} of {quoted(names[line[0]])}" for line in times if times[line] > 1
    ]
    if doubles:
        notices.check(
            f"These open orders stand twice, and are counted twice: {listed(doubles, 5)}. If a list"
            " was pasted over another, clear the sheet and import the list."
        )


def _check_size(
    business: Business, open_orders: Deliveries, lines: OpenLines, notices: Notices
) -> None:
    finding = odd_cover(business, open_orders.by_item(len(business.items)), _LONG_ORDER_YEARS)
    if not finding:
        return
    table, place = lines.entries.lines, lines.entries.places["quantity"]
    words = Words(
        f"The open orders are out of all size with demand: a typical SKU's would {finding}."
        f" Is {table.title(place)} ({table.samples(place)}) in {lines.entries.name} a number of"
        " units? If another column is, ",
        Hint.any_header("quantity"),
        ".",
    )
    notices.check(words.about(OPEN_ORDERS))
