"""The sheets of the week, each a list below a title and a hint."""

import numpy as np
from openpyxl import Workbook
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from workbook.files.edits import Edit
from workbook.loading.sheets import CHART_DATA, ORDER_TODAY, STOCK_TODAY, TITLES, TOP_ROW
from workbook.orders.sheet_columns import HALF_A_CENT, ORDER_COLUMNS
from workbook.results import listings
from workbook.results.columns import TEXT, Listed
from workbook.results.stock_sum import stock_columns
from workbook.sheets import styling
from workbook.side_tables import EVENTS, OPEN_ORDERS, SALES, SIDE_TABLES, STOCK_COUNT
from workbook.template.cells import live_text
from workbook.template.content import TemplateContent
from xlsolver.basics.arrays import no_texts
from xlsolver.basics.errors import UserError
from xlsolver.cells.grid import MAX_ROWS, letters_of
from xlsolver.tables.side.events import EVENT_KINDS

_FIRST = TOP_ROW + 1
_DATE_WIDTH = 12
_ONE_LINE, _THREE_LINES = 16, 42
_STRUCK = Font(color="FF8C8C8C", strike=True)
_HINTS = {
    **{kind: table.hint for kind, table in SIDE_TABLES.items()},
    ORDER_TODAY: "Change any quantity, unit cost, supplier or date, or type 0 to strike a line."
    " Then click Save purchase orders.",
    STOCK_TODAY: "Order today writes this sheet: the count, plus what came since, less what sold"
    " since. To correct it, type a new On hand on SKUs.",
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
    rows = np.arange(_FIRST, _FIRST + count)
    cell_look = [styling.INPUT] if kind in SIDE_TABLES and SIDE_TABLES[kind].is_typed else []
    of_words = {header for header, column in ORDER_COLUMNS.items() if column.is_words}
    for place, column in enumerate(columns, 1):
        is_text = column.number_format == TEXT or column.header in of_words
        side = "center" if column.header == "Arrived" else "left" if is_text else "right"
        indent, wraps = int(is_text and place > 1), column.header == "Reason"
        aligned = Alignment(side, "top", wrap_text=wraps, indent=indent)
        above = {"alignment": Alignment(side, "top", wrap_text=True, indent=indent)}
        styling.put(sheet, TOP_ROW, place, column.header, styling.header(), above)
        own = {"alignment": aligned}, styling.number(column.number_format)
        style = styling.style_number(sheet, *cell_look, *own)
        edits.append(Edit(place, rows, column.values, style))
        if kind not in (SALES, STOCK_COUNT):
            # A row that is typed or written later starts with the right look.
            dimension = sheet.column_dimensions[letters_of(place)]
            dimension.number_format, dimension.alignment = column.number_format, aligned
            dimension.hidden = column.width == 0
    sheet.freeze_panes, sheet.print_title_rows = f"A{_FIRST}", f"{TOP_ROW}:{TOP_ROW}"
    if kind == SALES:
        # Import adds columns, each headed by a date.
        sheet.sheet_format.defaultColWidth = _DATE_WIDTH
        sheet.sheet_properties.pageSetUpPr.fitToPage = False  # type: ignore[union-attr]
    elif kind == CHART_DATA:
        sheet.sheet_state = "hidden"
    elif kind == OPEN_ORDERS:
        _dress_open_orders(sheet)
    elif kind == EVENTS:
        _offer_choices(sheet, _letter_of(EVENTS, "event"), EVENT_KINDS)
    elif kind == ORDER_TODAY:
        _dress_order(sheet)
    sheet.sheet_view.showGridLines = kind != ORDER_TODAY
    return edits


def _empty(kind: str) -> list[Listed]:
    if kind == ORDER_TODAY:
        columns = ORDER_COLUMNS.values()
        return [Listed(one.header, no_texts(0), one.number_format, one.width) for one in columns]
    if kind == STOCK_TODAY:
        return stock_columns()
    return listings.side_columns(kind, {}) if kind in SIDE_TABLES else []


def _mark(sheet: Worksheet, columns: str, formula: str, **look: object) -> None:
    """`columns` are like B:C. The formula is that of the first line."""
    left, right = columns.split(":")
    rule = Rule("expression", formula=[formula])
    rule.dxf = DifferentialStyle(**look)  # type: ignore[arg-type]
    sheet.conditional_formatting.add(f"{left}{_FIRST}:{right}{MAX_ROWS}", rule)


def _letter_of(kind: str, name: str) -> str:
    return next(letters_of(one.place) for one in SIDE_TABLES[kind].columns if one.name == name)


def _offer_choices(sheet: Worksheet, letter: str, choices: tuple[str, ...]) -> None:
    """A drop-down list, beside which anything else may be typed."""
    listed = f'"{",".join(choices)}"'
    rule = DataValidation("list", formula1=listed, allow_blank=True, showErrorMessage=False)
    rule.add(f"{letter}{_FIRST}:{letter}{MAX_ROWS}")
    sheet.add_data_validation(rule)


def _dress_open_orders(sheet: Worksheet) -> None:
    columns = SIDE_TABLES[OPEN_ORDERS].sheet_columns
    arrived = _letter_of(OPEN_ORDERS, "received")
    _offer_choices(sheet, arrived, ("x",))
    _mark(sheet, f"A:{letters_of(len(columns))}", f'${arrived}{_FIRST}="x"', font=_STRUCK)


def _dress_order(sheet: Worksheet) -> None:
    sheet.row_dimensions[TOP_ROW].height = 32
    # LibreOffice does not fit the rows to the reasons that a command has written.
    sheet.sheet_format.defaultRowHeight = _THREE_LINES
    for row in range(2, TOP_ROW):
        sheet.row_dimensions[row].height = _ONE_LINE
    letter = {header: letters_of(place) for place, header in enumerate(ORDER_COLUMNS, 1)}
    cell = {header: f"${letters}{_FIRST}" for header, letters in letter.items()}
    has_line = f'{cell["SKU"]}<>""'
    first_of_supplier = f"AND({has_line},{cell['Reference']}<>${letter['Reference']}{TOP_ROW})"
    is_struck = f"AND(N({cell['Advised']})>0,N({cell['Quantity']})=0)"
    total = f"N({cell['Supplier total']})"
    is_short = f"AND({total}>0,{total}<N({cell['Minimum']})-{HALF_A_CENT})"
    alarm = Font(color=f"FF{styling.RED}", bold=True)
    line = Border(top=Side("thin", color="FF595959"))
    marks = (
        (["Quantity"], has_line, {"fill": styling.fill("FFF2CC")}),
        (["SKU", "Action"], is_struck, {"font": _STRUCK}),
        (["SKU", "Action"], f'{cell["Action"]}="expedite"', {"font": alarm}),
        (["Against its terms"], is_short, {"font": alarm}),
    )
    # LibreOffice applies one rule to a cell, so each look also comes with the line above it.
    for headers, formula, look in marks:
        for header in headers:
            column = f"{letter[header]}:{letter[header]}"
            _mark(sheet, column, f"AND({formula},{first_of_supplier})", border=line, **look)
            _mark(sheet, column, formula, **look)
    for header, declared in ORDER_COLUMNS.items():
        if declared.width:
            _mark(sheet, f"{letter[header]}:{letter[header]}", first_of_supplier, border=line)
