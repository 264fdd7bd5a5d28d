"""Today's order as a workbook: a summary, every line with its reason, and the purchase orders."""

from dataclasses import replace
from datetime import date
from typing import BinaryIO

import numpy as np
from openpyxl import Workbook

from workbook.files.edits import Edit
from workbook.loading.answers import SKUS
from workbook.orders.todays_order import NO_SUPPLIER, OrderLines, TodaysOrder, quantity_format
from workbook.sheets import styling
from workbook.sheets.page import Page, sheet_name, shortened
from workbook.sheets.tables import add_listing, titled
from workbook.wording import as_flag
from xlsolver.basics.arrays import blanks, factorise
from xlsolver.basics.notices import Level, Notices, Wording
from xlsolver.basics.words import counted
from xlsolver.cells.grid import letters_of, serials_of

_PRICE = "#,##0.00##"
_LINES_TOP = 8


def write_order_book(file: BinaryIO, order: TodaysOrder, notices: Notices) -> None:
    workbook = styling.new_workbook()
    edits = add_order_sheets(workbook, order, notices, as_flag(SKUS), "Summary")
    edits |= _add_purchase_orders(workbook, order.lines, order.day)
    package, parts = styling.assemble(workbook, edits)
    package.save(file, parts)


def write_purchase_orders(file: BinaryIO, lines: OrderLines, day: date) -> None:
    workbook = styling.new_workbook()
    package, parts = styling.assemble(workbook, _add_purchase_orders(workbook, lines, day))
    package.save(file, parts)


def add_order_sheets(
    workbook: Workbook, order: TodaysOrder, notices: Notices, wording: Wording, name: str
) -> dict[str, list[Edit]]:
    page = Page(workbook, name, f"What to order on {order.day}", (26, 8, 14, 11, 52))
    page.text(
        f"{order.headline[0].upper()}{order.headline[1:]}.",
        {"font": styling.font(size=12, bold=True)},
    )
    for words in order.budget_words:
        page.text(words)
    page.skip()
    page.heading("Supplier", "Lines", "Value", "Fee", "Note")
    page.sheet.cell(page.row - 1, 5).alignment = styling.NOTE["alignment"]
    codes, unit = (styling.WHOLE, styling.MONEY, styling.MONEY), order.lines.table.time_unit
    for one in order.suppliers:
        every = unit if one.rhythm == 1 else counted(one.rhythm, unit)
        rhythm = f"Best ordered about every {every}." if one.rhythm > 0 else ""
        page.line((one.name or NO_SUPPLIER, one.lines, one.value, one.fee), codes)
        page.note(5, f"{one.note} {rhythm}".strip())
    totals = (sum(getattr(one, n) for one in order.suppliers) for n in ("lines", "value", "fee"))
    page.line(("Total", *totals), codes, styling.BOLD)
    urgent = [f"{shortened(sku)}{f' ({who})' * bool(who)}. {why}" for who, sku, why in order.urgent]
    page.paragraphs("Urgent", urgent, 200)
    errors = notices.of(Level.ERROR).worded(as_flag(SKUS))
    page.paragraphs("Left out, until these are mended", errors)
    to_check = order.lines.table.notices.of(Level.CHECK).worded(as_flag(SKUS))
    to_check += notices.of(Level.CHECK).worded(wording)
    to_check += notices.of(Level.REMARK).worded(wording)
    page.paragraphs("To check", to_check)
    sheet = styling.new_sheet(workbook, "Order lines", (), landscape=True)
    columns = [replace(column, header=titled(column.header)) for column in order.lines.columns()]
    return {sheet.title: add_listing(sheet, columns)}


def _add_purchase_orders(workbook: Workbook, lines: OrderLines, day: date) -> dict[str, list[Edit]]:
    """These go to the supplier, so they show nothing of margins, stock or reasons."""
    table, ordered = lines.table, np.flatnonzero(lines.quantity > 0)
    packs = lines.quantity / table.columns.get("pack_size", blanks(len(table)))[lines.row]
    columns = [
        ("Item", table.labels[lines.row], "@", 36),
        ("Deliver to", table.texts.get("location", table.labels)[lines.row], "@", 16),
        ("Deliver by", serials_of(lines.arrival_date), styling.DAY, 13),
        ("Packs", packs, "General", 8),
        ("Quantity", lines.quantity, quantity_format(lines.quantity), 11),
        ("Unit price", lines.unit_cost, _PRICE, 12),
        ("Amount", lines.value, styling.MONEY, 15),
    ]
    columns = [one for one in columns if one[0] != "Deliver to" or "location" in table.texts]
    references, codes = factorise(lines.reference[ordered].tolist())
    suppliers = lines.supplier
    edits: dict[str, list[Edit]] = {}
    for code, reference in enumerate(references):
        own, last = ordered[codes == code], len(columns)
        supplier = suppliers[own[0]]
        name = sheet_name(f"PO {supplier}", workbook.sheetnames)
        page = Page(workbook, name, "Purchase order", (width for *_, width in columns))
        sent = lines.order_date[own].min()
        page.skip()
        page.text(f"To: {supplier}", {"font": styling.font(size=13, bold=True)})
        page.text(f"Order number: {reference}")
        page.text(f"Date: {day if np.isnat(sent) else sent}")
        page.row = _LINES_TOP - 1
        page.heading(*(header for header, *_ in columns), texts=last - 5)
        sheet, rows = page.sheet, np.arange(_LINES_TOP, _LINES_TOP + len(own))
        edits[name] = []
        for place, (_, values, code_of, _) in enumerate(columns, 1):
            look = styling.WRAPPED if code_of == "@" else styling.TOP
            style = styling.style_number(sheet, styling.RULED, look, styling.number(code_of))
            edits[name].append(Edit(place, rows, values[own], style))
        end, letters = int(rows[-1]) + 1, letters_of(last)
        styling.put(sheet, end, last - 1, "Total", styling.BOLD, styling.RIGHT)
        styling.put(sheet, end, last, None, styling.BOLD, styling.number(styling.MONEY))
        total = f"SUM({letters}{_LINES_TOP}:{letters}{end - 1})"
        edits[name].append(Edit.cell(end, last, float(columns[-1][1][own].sum()), formula=total))
        sheet.page_setup.firstPageNumber, sheet.page_setup.useFirstPageNumber = 1, True
        sheet.print_title_rows = f"{_LINES_TOP - 1}:{_LINES_TOP - 1}"
        sheet.oddFooter.center.text = f"{reference.replace('&', '&&')}, page &P"  # type: ignore[union-attr]
    return edits
