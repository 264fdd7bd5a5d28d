"""Save purchase orders: the lines on Order today become papers to send, and open orders."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from workbook.files.edits import Edit
from workbook.jobs.outcome import JobOutcome
from workbook.loading.loader import load
from workbook.loading.purposes import TO_SAVE
from workbook.loading.sheets import ORDER_TODAY
from workbook.loading.sources import Sources
from workbook.orders.lines import OrderLines
from workbook.orders.order_sheet import OrderSheet
from workbook.results.columns import DAY, TEXT
from workbook.side_tables import OPEN_ORDERS
from xlsolver.basics.arrays import Flags, Floats, Ints
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import counted
from xlsolver.cells.grid import serials_of
from xlsolver.tables.side.entries import Entries

_HALF_A_CENT = 0.005


def save_orders(sources: Sources, today: date, target: Path) -> JobOutcome:
    """`target` is a free name for the file of purchase orders."""
    # Only this job needs openpyxl, which is slow to load.
    from workbook.purchase_order.pages import purchase_orders

    sheet = OrderSheet.of(sources.needed_sheet(ORDER_TODAY))
    open_orders = sources.sheet_entries(OPEN_ORDERS)
    loaded = load(sources, TO_SAVE, sources.calendar(today), Notices())
    lines = sheet.edited_lines(loaded, today, set(open_orders.texts("reference").tolist()))
    saved = np.nan_to_num(sheet.numbers("Saved"))
    is_changed = lines.quantity != saved
    outcome = JobOutcome()
    if not is_changed.any():
        summary = "these orders are saved already." if lines.quantity.any() else "nothing to save."
        outcome.sum_up(sources, today, summary, ORDER_TODAY)
        return outcome

    items_on_order = loaded.table.match(open_orders.keys).rows
    _enter(outcome, lines, saved, open_orders, items_on_order)
    _mark_as_saved(outcome, sheet, lines)
    to_send = _changed_orders(lines, is_changed)
    outcome.notices += _against_terms(to_send)
    summary = "the struck lines are taken off Open orders."
    if to_send.quantity.any():
        outcome.documents[target] = purchase_orders(to_send, today)
        orders = counted(len(set(to_send.reference[to_send.quantity > 0])), "purchase order")
        value = to_send.value.sum()
        summary = f"saved {orders} worth {value:,.2f} in {target.name}, and on Open orders."
    outcome.sum_up(sources, today, summary, ORDER_TODAY)
    return outcome


def _changed_orders(lines: OrderLines, is_changed: Flags) -> OrderLines:
    """An order with one changed line is sent again whole."""
    is_sent = np.isin(lines.reference, lines.reference[is_changed])
    return replace(lines, quantity=np.where(is_sent, lines.quantity, 0.0))


def _mark_as_saved(outcome: JobOutcome, sheet: OrderSheet, lines: OrderLines) -> None:
    columns = {
        "Saved": lines.quantity,
        "Reference": lines.reference,
        "Lines": np.full(len(lines), float(len(lines))),
    }
    edits = [Edit(sheet.places[header], sheet.rows, cells) for header, cells in columns.items()]
    outcome.write(ORDER_TODAY, edits)


def _enter(
    outcome: JobOutcome,
    lines: OrderLines,
    saved: Floats,
    open_orders: Entries,
    items_on_order: Ints,
) -> None:
    """A line that is on Open orders already is corrected there, and any other is added."""
    on_sheet = zip(open_orders.texts("reference").tolist(), items_on_order.tolist(), strict=True)
    row_of = dict(zip(on_sheet, open_orders.lines.rows.tolist(), strict=True))
    # The planner may have typed a SKU twice in one order.
    lines_of: dict[tuple[str, int], list[int]] = defaultdict(list)
    for line in range(len(lines)):
        lines_of[lines.reference[line], int(lines.item[line])].append(line)

    added: dict[int, float] = {}
    for key, same in lines_of.items():
        if (lines.quantity[same] == saved[same]).all():
            continue
        quantity = float(lines.quantity[same].sum())
        if key in row_of:
            outcome.put(OPEN_ORDERS, row_of[key], open_orders.places["quantity"], quantity)
        elif quantity > saved[same].sum():
            largest = same[int(lines.quantity[same].argmax())]
            added[largest] = quantity - saved[same].sum()
    outcome.write(OPEN_ORDERS, _new_rows(lines, added, open_orders))


def _new_rows(lines: OrderLines, quantities: dict[int, float], open_orders: Entries) -> list[Edit]:
    """`quantities` is by line."""
    grid, places = open_orders.lines.grid, open_orders.places
    last_row = int(grid.filled_rows(grid.columns, 0)[-1])
    rows = last_row + 1 + np.arange(len(quantities))
    columns = {
        "sku": (lines.sku, TEXT),
        "location": (lines.text("location"), TEXT),
        "supplier": (lines.supplier, TEXT),
        "reference": (lines.reference, TEXT),
        "due_date": (serials_of(lines.arrival_date), DAY),
    }
    edits = [Edit(places["quantity"], rows, np.array(list(quantities.values())))]
    for name, (values, code) in columns.items():
        if name in places:
            edits.append(Edit(places[name], rows, values[list(quantities)], number_format=code))
    return edits


def _against_terms(lines: OrderLines) -> Notices:
    doubts = Notices()
    packs = lines.quantity / lines.figure("pack_size")
    names = lines.items.keys.names()[lines.item]
    for name in names[np.abs(packs - packs.round()) > 1e-6]:
        doubts.check(f"{name} is not in whole packs.")
    minimums = lines.figure("min_order_value")
    for reference in dict.fromkeys(lines.reference[lines.quantity > 0].tolist()):
        is_in_order = lines.reference == reference
        gap = np.fmax.reduce(minimums[is_in_order]) - lines.value[is_in_order].sum()
        if gap > _HALF_A_CENT:
            supplier = lines.supplier[is_in_order][0]
            doubts.check(f"The order to {supplier} is {gap:,.2f} below its minimum.")
    return doubts
