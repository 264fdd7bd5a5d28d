"""A sheet for each purchase order."""

from collections.abc import Collection
from datetime import date
from io import BytesIO

import numpy as np
from openpyxl import Workbook

from workbook.files.edits import Edit
from workbook.orders.lines import OrderLines
from workbook.purchase_order.columns import columns_of
from workbook.results.columns import TEXT, Listed
from workbook.sheets import styling
from workbook.sheets.page import Page, sheet_name
from xlsolver.basics.arrays import Ints, factorise
from xlsolver.cells.grid import letters_of

_HEADER_ROW = 7


def purchase_orders(lines: OrderLines, day: date, amended: Collection[str] = ()) -> bytes:
    """An .xlsx file of them."""
    workbook = styling.new_workbook()
    package, parts = styling.assemble(workbook, add_purchase_orders(workbook, lines, day, amended))
    file = BytesIO()
    package.save(file, parts)
    return file.getvalue()


def add_purchase_orders(
    workbook: Workbook, lines: OrderLines, day: date, amended: Collection[str] = ()
) -> dict[str, list[Edit]]:
    """Returns the cells that are still to be written, by sheet.

    `amended` has the numbers of orders that were sent before.
    """
    columns = columns_of(lines)
    suppliers = lines.supplier
    ordered = np.flatnonzero(lines.quantity > 0)
    references, order_of_line = factorise(lines.reference[ordered].tolist())
    edits = {}
    for order, reference in enumerate(references):
        own_lines = ordered[order_of_line == order]
        supplier = suppliers[own_lines[0]]
        name = sheet_name(f"PO {supplier}", workbook.sheetnames)
        title = "Amended purchase order" if reference in amended else "Purchase order"
        page = Page(workbook, name, title, (one.width or 0 for one in columns))
        sent_on = lines.order_date[own_lines].min()
        page.skip()
        page.text(f"To: {supplier}", {"font": styling.font(size=13, bold=True)})
        replaces = f". It replaces the earlier one, as of {day}." if reference in amended else ""
        page.text(f"Order number: {reference}{replaces}")
        page.text(f"Date: {day if np.isnat(sent_on) else sent_on}")
        if currency := lines.text("currency")[own_lines[0]]:
            page.text(f"Currency: {currency}")
        edits[name] = _add_table(page, columns, own_lines)
        _set_up_printing(page, reference)
    return edits


def _add_table(page: Page, columns: list[Listed], chosen: Ints) -> list[Edit]:
    sheet = page.sheet
    page.row = _HEADER_ROW
    text_columns = sum(column.number_format == TEXT for column in columns)
    page.heading(*(column.header for column in columns), texts=text_columns)
    rows = _HEADER_ROW + 1 + np.arange(len(chosen))
    edits = []
    for place, column in enumerate(columns, 1):
        look = styling.WRAPPED if column.number_format == TEXT else styling.TOP
        code = styling.number(column.number_format)
        style = styling.style_number(sheet, styling.RULED, look, code)
        edits.append(Edit(place, rows, column.values[chosen], style))

    total_row, last = int(rows[-1]) + 1, len(columns)
    styling.put(sheet, total_row, last - 1, "Total", styling.BOLD, styling.RIGHT)
    styling.put(sheet, total_row, last, None, styling.BOLD, styling.number(styling.MONEY))
    formula = f"SUM({letters_of(last)}{rows[0]}:{letters_of(last)}{rows[-1]})"
    total = float(columns[-1].values[chosen].sum())
    return [*edits, Edit.cell(total_row, last, total, formula=formula)]


def _set_up_printing(page: Page, reference: str) -> None:
    sheet = page.sheet
    sheet.page_setup.firstPageNumber = 1
    sheet.page_setup.useFirstPageNumber = True
    sheet.print_title_rows = f"{_HEADER_ROW}:{_HEADER_ROW}"
    assert sheet.oddFooter is not None
    sheet.oddFooter.center.text = f"{reference.replace('&', '&&')}, page &P"
