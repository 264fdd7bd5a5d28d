"""The sheets Sales, Stock count, Open orders, Suppliers and Order today."""

import numpy as np
from openpyxl import Workbook
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from workbook.files.edits import Edit
from workbook.loading.answers import OPEN_ORDERS, SALES, STOCK_COUNT, SUPPLIERS
from workbook.loading.sources import CHART_DATA, ORDER_TODAY, TITLES, TOP_ROW
from workbook.orders import order_sheet
from workbook.results import listings
from workbook.results.columns import Listed
from workbook.sheets import styling
from workbook.template.cells import live_text
from workbook.template.content import TemplateContent
from xlsolver.basics.arrays import no_texts
from xlsolver.basics.errors import UserError
from xlsolver.cells.grid import MAX_ROWS, letters_of

_FIRST = TOP_ROW + 1
_HINTS = {
    SALES: "Click Import and pick the export, or clear this table and paste it at A5 as it comes."
    " OOS in a cell means out of stock.",
    STOCK_COUNT: "Paste the count at A5, with its headers, and click Import count. It goes into"
    " On hand. Lines that match no SKU stay here.",
    OPEN_ORDERS: "When goods come, type x under Arrived, or the units if only part has come. Save"
    " purchase orders adds new orders here.",
    SUPPLIERS: "Lead time is in {unit}s. Order days are like Mon, Thu. A SKU's own lead time wins"
    " over its supplier's.",
    ORDER_TODAY: "Change any yellow quantity, or type 0 to strike a line. Then click Save purchase"
    " orders.",
    CHART_DATA: "Update forecast writes this sheet, for the chart on One SKU.",
}


def add_week_sheet(workbook: Workbook, content: TemplateContent, kind: str) -> list[Edit]:
    columns = content.listings.get(kind) or _empty(kind)
    widths = [column.width or 12 for column in columns] or [30]
    sheet = styling.new_sheet(workbook, content.names[kind], widths, landscape=True)
    styling.put(sheet, 1, 1, TITLES[kind], styling.TITLE)
    styling.put(sheet, 2, 1, "", styling.STATUS)
    sheet.row_dimensions[1].height = 36
    edits = live_text(sheet, content, 3, 1, _HINTS[kind], styling.QUIET)
    count = len(columns[0].values) if columns else 0
    if _FIRST + count > MAX_ROWS:
        raise UserError(f"{count:,} rows do not fit on the sheet {TITLES[kind]}.")
    rows, is_typed = np.arange(_FIRST, _FIRST + count), kind in (OPEN_ORDERS, SUPPLIERS)
    for place, column in enumerate(columns, 1):
        is_text = column.number_format == listings.TEXT or column.header == "Against its terms"
        side = "center" if column.header == "Arrived" else "left" if is_text else "right"
        indent, wraps = int(is_text and place > 1), column.header == "Reason"
        aligned = Alignment(side, "top", wrap_text=wraps, indent=indent)
        above = {"alignment": Alignment(side, "top", wrap_text=True, indent=indent)}
        styling.put(sheet, TOP_ROW, place, column.header, styling.header(), above)
        own = {"alignment": aligned}, styling.number(column.number_format)
        style = styling.style_number(sheet, *[styling.INPUT] * is_typed, *own)
        edits.append(Edit(place, rows, column.values, style))
        if kind not in (SALES, STOCK_COUNT):
            # A row that is typed or written later starts with the right look.
            dimension = sheet.column_dimensions[letters_of(place)]
            dimension.number_format, dimension.alignment = column.number_format, aligned
            dimension.hidden = column.width == 0
    sheet.freeze_panes, sheet.print_title_rows = f"A{_FIRST}", f"{TOP_ROW}:{TOP_ROW}"
    if kind == SALES:
        sheet.sheet_properties.pageSetUpPr.fitToPage = False  # type: ignore[union-attr]
    elif kind == CHART_DATA:
        sheet.sheet_state = "hidden"
    elif kind == OPEN_ORDERS:
        _dress_open_orders(sheet)
    elif kind == ORDER_TODAY:
        _dress_order(sheet)
    sheet.sheet_view.showGridLines = kind != ORDER_TODAY
    return edits


def _empty(kind: str) -> list[Listed]:
    if kind == ORDER_TODAY:
        return [Listed(h, no_texts(0), *look) for h, look in order_sheet.COLUMNS.items()]
    if kind == OPEN_ORDERS:
        return listings.open_order_columns(None)
    return listings.supplier_columns(None, no_texts(0)) if kind == SUPPLIERS else []


def _mark(sheet: Worksheet, columns: str, formula: str, **look: object) -> None:
    left, right = columns.split(":")
    rule = Rule("expression", formula=[formula.replace("#", str(_FIRST))])
    rule.dxf = DifferentialStyle(**look)  # type: ignore[arg-type]
    sheet.conditional_formatting.add(f"{left}{_FIRST}:{right}{MAX_ROWS}", rule)


def _dress_open_orders(sheet: Worksheet) -> None:
    tick = DataValidation("list", formula1='"x"', allow_blank=True, showErrorMessage=False)
    tick.add(f"D{_FIRST}:D{MAX_ROWS}")
    sheet.add_data_validation(tick)
    _mark(sheet, "A:G", '$D#="x"', font=Font(color="FF8C8C8C", strike=True))


def _dress_order(sheet: Worksheet) -> None:
    sheet.row_dimensions[TOP_ROW].height = 32
    alarm, struck = Font(color=f"FF{styling.RED}", bold=True), Font(color="FF8C8C8C", strike=True)
    first_of_supplier = f'AND($B#<>"",$K#<>$K{TOP_ROW})'
    line = Border(top=Side("thin", color="FF595959"))
    # LibreOffice applies one rule to a cell, so each look also comes with the line above it.
    for columns, formula, look in (
        ("D:D", '$B#<>""', {"fill": styling.fill("FFF2CC")}),
        ("B:C", "AND(N($N#)>0,N($D#)=0)", {"font": struck}),
        ("B:C", '$C#="expedite"', {"font": alarm}),
        ("H:H", "AND(N($G#)>0,N($G#)<N($P#)-0.005)", {"font": alarm}),
    ):
        _mark(sheet, columns, f"AND({formula},{first_of_supplier})", border=line, **look)
        _mark(sheet, columns, formula, **look)
    for columns in ("A:A", "B:C", "E:G", "H:H", "I:L"):
        _mark(sheet, columns, first_of_supplier, border=line)
