"""Today's order as a workbook: a summary, every line with its reason, and the purchase orders."""

from dataclasses import replace
from typing import BinaryIO

from openpyxl import Workbook

from workbook.files.edits import Edit
from workbook.orders.todays_order import NO_SUPPLIER, TodaysOrder
from workbook.purchase_order.pages import add_purchase_orders
from workbook.sheets import styling
from workbook.sheets.page import Page, shortened
from workbook.sheets.tables import add_listing, titled
from xlsolver.basics.notices import Level, Notices, Wording
from xlsolver.basics.words import as_sentence, counted
from xlsolver.today import SupplierOrder

_MOST_URGENT = 200


def write_order_book(
    file: BinaryIO, order: TodaysOrder, notices: Notices, wording: Wording
) -> None:
    workbook = styling.new_workbook()
    edits = add_order_sheets(workbook, order, notices, wording, "Summary")
    edits |= add_purchase_orders(workbook, order.lines, order.day)
    package, parts = styling.assemble(workbook, edits)
    package.save(file, parts)


def add_order_sheets(
    workbook: Workbook, order: TodaysOrder, notices: Notices, wording: Wording, name: str
) -> dict[str, list[Edit]]:
    """The summary, under this name, and the lines."""
    page = Page(workbook, name, f"What to order on {order.day}", (26, 8, 14, 11, 52))
    page.text(as_sentence(order.headline), {"font": styling.font(size=12, bold=True)})
    for words in order.budget_words:
        page.text(words)
    page.skip()
    _add_suppliers(page, order)
    urgent = []
    for supplier, sku, why in order.urgent:
        from_whom = f" ({supplier})" if supplier else ""
        urgent.append(f"{shortened(sku)}{from_whom}. {why}")
    page.paragraphs("Urgent", urgent, _MOST_URGENT)
    page.paragraphs("Left out, until these are mended", notices.of(Level.ERROR).worded(wording))
    to_check = Notices([*notices.of(Level.CHECK), *notices.of(Level.REMARK)])
    page.paragraphs("To check", to_check.worded(wording))

    sheet = styling.new_sheet(workbook, "Order lines", (), landscape=True)
    columns = [replace(column, header=titled(column.header)) for column in order.lines.columns()]
    return {sheet.title: add_listing(sheet, columns)}


def _add_suppliers(page: Page, order: TodaysOrder) -> None:
    suppliers = order.suppliers
    page.heading("Supplier", "Lines", "Value", "Fee", "Note")
    page.sheet.cell(page.row - 1, 5).alignment = styling.NOTE["alignment"]
    formats = (styling.WHOLE, styling.MONEY, styling.MONEY)
    for one in suppliers:
        page.line((one.name or NO_SUPPLIER, one.lines, one.value, one.fee), formats)
        page.note(5, f"{one.note} {_rhythm(one, order.business.time_unit)}".strip())
    lines = sum(one.lines for one in suppliers)
    value = sum(one.value for one in suppliers)
    fees = sum(one.fee for one in suppliers)
    page.line(("Total", lines, value, fees), formats, styling.BOLD)


def _rhythm(supplier: SupplierOrder, time_unit: str) -> str:
    if not supplier.rhythm > 0:
        return ""
    interval = time_unit if supplier.rhythm == 1 else counted(supplier.rhythm, time_unit)
    return f"Best ordered about every {interval}."
