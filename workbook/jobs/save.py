"""Update forecast, Order today and Save purchase orders."""

from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from workbook.excel import answer as plans
from workbook.excel.answer import Plan
from workbook.excel.live_book import LiveBook
from workbook.files.edits import Changes, Edit, split_cells
from workbook.files.saving import replacing
from workbook.loading import sources as sheets
from workbook.loading.account import Account
from workbook.loading.answers import OPEN_ORDERS
from workbook.loading.loader import ORDER, SOLVE, Job, Week
from workbook.loading.sales import FORECAST_READS
from workbook.orders.order_sheet import FORMULA_COLUMNS, OrderSheet
from workbook.orders.todays_order import OrderLines
from workbook.results import listings
from workbook.results.estimates import check_time_unit, estimate_changes
from workbook.results.solved_table import changes_for, status_line
from workbook.wording import as_answer
from xlsolver.basics.arrays import Flags, no_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notice, Topic, Words
from xlsolver.basics.words import counted
from xlsolver.cells.grid import Column, Grid, serial_of, serials_of
from xlsolver.results import ERROR
from xlsolver.tables.items.sku_table import solve_table
from xlsolver.tables.side.open_orders import OPEN_ORDER_NAMES, OpenLines, read_open_orders

FORECAST = Job(FORECAST_READS, required=(), uses_forecast=False)
_SAVE = replace(ORDER, required=(), reads_sales=False)
_SHOWN = 5


def finish(plan: Plan, live: LiveBook, line: str, account: Account, shown: str = "") -> Plan:
    """Say what was done on Start and on the job's own sheet, and in a box what needs a look."""
    line = f"{live.day}: {line}"
    for kind in {sheets.START, shown} - {""}:
        if sheets.has_title(live.sheet(kind), kind):
            plan.put(kind, 2, 1, line, plans.TEXT)
    errors = account.notices.of(Level.ERROR).worded(as_answer)
    if len(errors) > _SHOWN:
        errors = [*errors[:_SHOWN], "..."]
    doubts = account.notices.of(Level.CHECK).worded(as_answer)
    remarks = account.notices.of(Level.REMARK).worded(as_answer)
    told = [*errors, *(f"Check: {doubt}" for doubt in doubts), *remarks]
    plan.message = "\n\n".join([line, *told]) if told else ""
    plan.sheet_to_show = shown
    return plan


def put_date(plan: Plan, live: LiveBook, label: str, day: date) -> None:
    if where := sheets.date_cell(live.sheet(sheets.START), label):
        plan.put(sheets.START, *where, serial_of(day), plans.DATES)


def update_forecast(live: LiveBook) -> Plan:
    week, plan = live.week(FORECAST), Plan()
    table, sales = week.table, week.sales
    if not sales:
        raise UserError("There are no sales yet. Click Import, or paste them on the sheet Sales.")
    check_time_unit(table, "The workbook", in_excel=True)
    ahead, notes = sales.forecast_for(table)
    estimates = {name: ahead[name] for name in ("demand", "demand_sd", "pattern")}
    changes, remarks = estimate_changes(table, estimates, sales.found[: len(table)], notes)
    week.account.notices += remarks.without(Topic.CELLS_WRITTEN)
    plan.change_skus(changes)
    _apply(live.grid, changes)

    solved = live.week(SOLVE).table
    fields = solve_table(solved)
    plan.change_skus(changes_for(solved, fields, live.settings))
    plan.line = status_line(str(live.day), fields["status"])
    for note in fields["note"][fields["status"] == ERROR].tolist():
        week.account.notices.error(note)
    week.account.notices += solved.notices.of(Level.CHECK)
    if grid := live.sources.sheet(sheets.CHART_DATA):
        plan.replace(
            sheets.CHART_DATA, grid, listings.chart_columns(table.labels, sales, ahead["demand"])
        )
    put_date(plan, live, sheets.FORECAST_MADE, live.day)
    _put_sales_date(plan, live, week)
    count = counted((ahead["demand"] >= 0).sum(), "SKU")
    return finish(plan, live, f"forecast {count} from {sales.periodic}.", week.account)


def _put_sales_date(plan: Plan, live: LiveBook, week: Week) -> None:
    if week.sales and week.sales.periodic.dated:
        put_date(plan, live, sheets.SALES_END, (week.sales.periodic.starts[-1] - 1).item())


def _apply(grid: Grid, changes: Changes) -> None:
    """Make the cells as they will be, so that the results can follow in the same click."""
    rows = next(iter(grid.columns.values())).rows
    for edit in changes.all_edits():
        column = grid.pick(edit.place, rows)
        numbers, texts = split_cells(edit.values)
        new = Column(rows, column.numbers.copy(), no_texts(len(rows)), None, column.formulas)
        assert new.texts is not None
        new.texts[:] = "" if column.texts is None else column.texts
        at = np.searchsorted(rows, edit.rows)
        new.numbers[at], new.texts[at], new.formats = (
            numbers,
            "" if texts is None else texts,
            column.formats,
        )
        grid.columns[edit.place] = new


def order_today(live: LiveBook) -> Plan:
    sheet, plan = OrderSheet.of(live.sheet(sheets.ORDER_TODAY)), Plan()
    week = live.week(ORDER)
    order = week.order_today()
    if sheet.has_unsaved_edits:
        plan.question = "You have changed the last order, and not saved it. Replace your changes?"
    plan.clear(sheets.ORDER_TODAY, sheet.grid, sheet.header_row + 1, sheet.places.values())
    formulas = {sheet.places[header]: plans.FORMULAS for header in FORMULA_COLUMNS}
    plan.write(sheets.ORDER_TODAY, sheet.edits_for(order), formulas)
    _put_sales_date(plan, live, week)
    week.account.notices += week.table.notices.of(Level.CHECK)
    week.account.notices[:0] = [Notice(Level.REMARK, Words(text)) for text in order.budget_warnings]
    return finish(plan, live, f"{order.headline}.", week.account, sheets.ORDER_TODAY)


def save_orders(live: LiveBook, book: str) -> Plan:
    from workbook.report.order_book import write_purchase_orders

    sheet, plan, account = OrderSheet.of(live.sheet(sheets.ORDER_TODAY)), Plan(), Account()
    with live.sources.reading(OPEN_ORDERS):
        options = live.sources.options(OPEN_ORDERS, sum(OPEN_ORDER_NAMES, ()))
        known = read_open_orders(live.sheet(OPEN_ORDERS), options)
    table = live.week(_SAVE).table
    lines = sheet.edited(table, live.day, set(known.entries.texts("reference").tolist()))
    changed = lines.quantity != np.nan_to_num(sheet.numbers("Saved"))
    if not changed.any():
        words = "these orders are saved already." if lines.quantity.any() else "nothing to save."
        return finish(plan, live, words, account, sheets.ORDER_TODAY)

    _enter(plan, lines, changed, known, sheet.numbers("Saved"))
    for header, values in (
        ("Saved", lines.quantity),
        ("Reference", lines.reference),
        ("Lines", np.full(len(sheet.rows), float(len(sheet.rows)))),
    ):
        plan.write(sheets.ORDER_TODAY, [Edit(sheet.places[header], sheet.rows, values)])
    touched = np.isin(lines.reference, lines.reference[changed])
    sent = replace(lines, quantity=lines.quantity * touched)
    for doubt in _against_terms(sent):
        account.notices.check(doubt)
    words = "the struck lines are taken off Open orders."
    if sent.quantity.any():
        path: Path = live.beside(book, "purchase orders")
        with replacing(path) as file:
            write_purchase_orders(file, sent, live.day)
        orders = counted(len(set(sent.reference[sent.quantity > 0])), "purchase order")
        words = f"saved {orders} worth {sent.value.sum():,.2f} in {path.name}, and on Open orders."
        plan.file_to_open = str(path)
    return finish(plan, live, words, account, sheets.ORDER_TODAY)


def _enter(
    plan: Plan, lines: OrderLines, changed: Flags, known: OpenLines, saved: np.ndarray
) -> None:
    """A line that is on Open orders already is corrected there, and any other is added."""
    entries, table, grid = known.entries, lines.table, known.entries.lines.grid
    pairs = zip(
        entries.texts("reference").tolist(), table.match(entries.keys).rows.tolist(), strict=True
    )
    present = dict(zip(pairs, entries.lines.rows.tolist(), strict=True))
    totals: dict[tuple[str, int], list[int]] = {}
    for index, key in enumerate(zip(lines.reference.tolist(), lines.row.tolist(), strict=True)):
        totals.setdefault(key, []).append(index)
    added, units = [], []
    for key, own in ((key, own) for key, own in totals.items() if changed[own].any()):
        quantity = float(lines.quantity[own].sum())
        if key in present:
            plan.put(OPEN_ORDERS, present[key], entries.places["quantity"], quantity, plans.VALUES)
        elif (more := quantity - np.nansum(saved[own])) > 0:
            added.append(own[int(lines.quantity[own].argmax())])
            units.append(more)
    cells = {
        "sku": (table.labels[lines.row], listings.TEXT),
        "location": (table.texts.get("location", no_texts(len(table)))[lines.row], listings.TEXT),
        "supplier": (lines.supplier, listings.TEXT),
        "reference": (lines.reference, listings.TEXT),
        "due_date": (serials_of(lines.arrival_date), listings.DAY),
    }
    rows = np.arange(len(added)) + int(grid.filled_rows(grid.columns, 0)[-1]) + 1
    edits = [Edit(entries.places["quantity"], rows, np.array(units))]
    for name, (values, code) in cells.items():
        if name in entries.places:
            edits.append(Edit(entries.places[name], rows, values[added], number_format=code))
    plan.write(OPEN_ORDERS, edits)


def _against_terms(lines: OrderLines) -> list[str]:
    columns, names, doubts = lines.table.columns, lines.table.keys.names()[lines.row], []
    packs = lines.quantity / columns.get("pack_size", np.ones(len(lines.table)))[lines.row]
    doubts += [
        f"{name} is not in whole packs." for name in names[np.abs(packs - packs.round()) > 1e-6]
    ]
    least = columns.get("min_order_value", np.zeros(len(lines.table)))[lines.row]
    for reference in dict.fromkeys(lines.reference[lines.quantity > 0].tolist()):
        own = lines.reference == reference
        if (gap := np.fmax.reduce(least[own]) - lines.value[own].sum()) > 0.005:
            doubts.append(f"The order to {lines.supplier[own][0]} is {gap:,.2f} below its minimum.")
    return doubts
