"""The Start sheet: three steps, and every column in plain words."""

from datetime import date

from openpyxl import Workbook
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font
from openpyxl.worksheet.worksheet import Worksheet

from workbook.files.edits import Edit
from workbook.loading.sheets import DATES, START, STOCK_COUNTED, TITLES
from workbook.sheets import styling
from workbook.template.cells import live_text
from workbook.template.content import TemplateContent
from xlsolver.cells.grid import serial_of
from xlsolver.inputs.declared import INPUTS, ITEM_TEXTS, Input, header_of
from xlsolver.results import INFEASIBLE, STATUSES

_WIDTHS = (23, 62, 28, 10, 35)
_ALL = (1, len(_WIDTHS))
_TIME_UNIT = "On the Settings sheet, choose the time unit that your figures use."
_WEEK = (
    "1. Bring in the sales and the stock. Click Import and pick the exports, or paste them on the"
    " sheets Sales and Stock count. On Open orders, receive what has arrived.",
    "2. Click Update forecast. The SKUs sheet then shows each SKU's demand, min and max.",
    "3. Click Order today. Change any quantity, then click Save purchase orders.",
)
_FIRST_TIME = (
    "The first time, click Import and pick all your exports: the SKUs and suppliers are made from"
    " them. The sheet Files shows how each was read. Then check the lead times on Suppliers."
    " Limits, price breaks and more results are folded away on SKUs: click a + above the columns."
)
_MADE_UP = (
    "The figures in this workbook are made up. For your own, start from an empty workbook: click"
    " Data > New template."
)
_NEEDS = (
    "The buttons need Excel for Windows, with macros enabled, after xlsolver's Install.cmd. If the"
    " stock was counted on another day than it says above, change that date."
)
_WITHOUT_MACROS = (
    f"1. {_TIME_UNIT}",
    "2. On the SKUs sheet, type or paste one SKU a row in the yellow columns. Five are needed:"
    " SKU, demand, order cost, unit cost, and holding cost or rate.",
    "3. Read the green columns, which follow as you type: order Opt quantity every Opt n periods,"
    " and be out of stock for the last Opt m.",
)
_PAPER_ALONE = (
    "This workbook is the paper's model alone: it takes demand as known, keeps no safety stock and"
    " applies no limits. It needs Excel 365 or 2024 and nothing else. For forecasts, min and max,"
    " limits and today's order, use the .xlsm template."
)
BUTTON_ROW, _OLD_DAYS = 3, 8
_AGE = '[=0]"today";[=1]"1 day old";0 "days old"'
_LARGE: styling.Style = {"font": styling.font(size=12)}
_IF_BLANK = {
    "price": "no profit shown; needed for lost sales",
    "holding_cost": "needed, or holding rate",
    "holding_rate": "needed, or holding cost",
    "annual_demand": "needed",
    "backorder_share": "no stock-outs are planned",
    "backorder_cost": "needed if customers wait",
    "pack_size": "whole units",
    "on_hand": "needed for today's order",
    "demand_sd": "no min and max",
    "demand_override": "demand is used",
    "current_n": "the textbook EOQ",
    "usual_cycle": "4 weeks",
    "exchange_rate": "its supplier's",
}
_ASSUMED_IF_BLANK = {
    "order_cost": "assumed for today's order",
    "holding_rate": "25% for today's order",
    "holding_cost": "the holding rate is used",
}


def if_blank(declared: Input) -> str | float:
    if declared.default is not None:
        return declared.default
    by_group = {"limit": "no limit", "break": "no break", "supplier": "none"}
    usual = "needed" if declared.required else by_group.get(declared.group, 0)
    return _IF_BLANK.get(declared.name, usual)


def add_start_sheet(workbook: Workbook, content: TemplateContent) -> list[Edit]:
    sheet = styling.new_sheet(workbook, content.names[START], _WIDTHS, pages=1)
    sheet.row_dimensions[1].height = 30
    edits: list[Edit] = []
    if content.with_macros:
        row = _week(sheet, content, edits)
    else:
        title = "How often to order, how much, and when a stock-out pays"
        styling.put(sheet, 1, 1, title, styling.TITLE)
        for row, step in enumerate(_WITHOUT_MACROS, 3):
            styling.paragraph(sheet, row, _ALL, step, _LARGE)
        styling.paragraph(sheet, 7, _ALL, _PAPER_ALONE, styling.QUIET)
        row = 9
    for title, names in content.groups.items():
        row = _heading(sheet, row, styling.BLUE, title, "What it is", "Unit", "Example", "If blank")
        for declared in (INPUTS[name] for name in names):
            blank = if_blank(declared)
            if content.with_macros:
                blank = _ASSUMED_IF_BLANK.get(declared.name, blank)
            words = (declared.help, declared.unit, declared.example, blank)
            edits += _line(sheet, content, row, declared.header, *words)
            sheet.cell(row, 4).number_format = styling.SHARE if declared.is_share else "General"
            row += 1
        row += 1
    if content.with_macros:
        row = _heading(sheet, row, styling.BLUE, "Words (optional)", "What it is", "", "", "")
        for name in ("description", *content.more_texts):
            _line(sheet, content, row, header_of(name), ITEM_TEXTS[name], "", "", "")
            row += 1
        row += 1
    row = _heading(sheet, row, styling.GREEN, "Results", "What it is", "Unit", "", "")
    for result in content.results:
        edits += _line(sheet, content, row, result.header, result.help, result.unit, "", "")
        row += 1
    first = row = _heading(sheet, row + 1, styling.GREEN, "Status", "What it means", "", "", "")
    for status, meaning in STATUSES.items():
        if content.with_macros or status != INFEASIBLE:
            _line(sheet, content, row, status, meaning, "", "", "")
            row += 1
    styling.colour_statuses(sheet, f"A{first}:A{row}")
    return edits


def _week(sheet: Worksheet, content: TemplateContent, edits: list[Edit]) -> int:
    """The top of the sheet. Returns the first free row."""
    styling.put(sheet, 1, 1, TITLES[START], styling.TITLE)
    styling.paragraph(sheet, 2, _ALL, "Here each button says what it did.", styling.STATUS)
    sheet.row_dimensions[2].height, sheet.row_dimensions[BUTTON_ROW].height = 32, 36
    for row, step in enumerate(_WEEK, 5):
        styling.paragraph(sheet, row, _ALL, step, _LARGE)
    first = _heading(sheet, 9, styling.BLUE, "How fresh it is", "Date", "Age")
    for row, label in enumerate(DATES, first):
        day, code = content.dates.get(label), styling.number(styling.DAY)
        styling.put(sheet, row, 1, label, styling.BOLD, styling.RULED)
        look = styling.INPUT if label == STOCK_COUNTED else styling.RULED
        styling.put(sheet, row, 2, day and serial_of(day), look, styling.LEFT, code)
        styling.put(sheet, row, 3, None, styling.RULED, styling.LEFT, styling.number(_AGE))
        age = float((date.today() - day).days) if day else "not yet"
        edits.append(Edit.cell(row, 3, age, formula=f'IF(B{row}="","not yet",TODAY()-B{row})'))
    is_old = CellIsRule("greaterThan", [str(_OLD_DAYS)], font=Font(bold=True, color=styling.RED))  # type: ignore[no-untyped-call]
    sheet.conditional_formatting.add(f"C{first}:C{row}", is_old)
    notes = (*[_MADE_UP] * content.is_made_up, _FIRST_TIME, _NEEDS)
    for at, words in enumerate(notes, row + 2):
        styling.paragraph(sheet, at, _ALL, words, styling.QUIET)
    return row + len(notes) + 3


def _heading(sheet: Worksheet, row: int, colour: str, *headers: str) -> int:
    for place, text in enumerate(headers, 1):
        styling.put(sheet, row, place, text, styling.header(colour))
    return row + 1


def _line(
    sheet: Worksheet, content: TemplateContent, row: int, name: str, *cells: str | float
) -> list[Edit]:
    styling.put(sheet, row, 1, name, styling.BOLD, styling.RULED)
    edits = []
    for place, cell in enumerate(cells, 2):
        if isinstance(cell, str):
            edits += live_text(sheet, content, row, place, cell, styling.RULED)
        else:
            styling.put(sheet, row, place, cell, styling.RULED, styling.LEFT)
    return edits
