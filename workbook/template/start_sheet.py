"""The Start sheet: three steps, and every column in plain words."""

from openpyxl import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from workbook.files.edits import Edit
from workbook.sheets import styling
from workbook.template.cells import live_text
from workbook.template.content import Content
from xlsolver.inputs.declared import INPUTS, Input
from xlsolver.results import INFEASIBLE, STATUSES

NAME = "Start"
_WIDTHS = (21, 58, 28, 10, 35)
_ALL = (1, len(_WIDTHS))
_STEPS = (
    "1. On the Settings sheet, choose the time unit that your figures use.",
    "2. On the SKUs sheet, type or paste one SKU a row in the yellow columns. Five are needed:"
    " SKU, demand, order cost, unit cost, and holding cost or rate.",
)
_WITH_MACROS = (
    "3. Click Recompute all, and read the green columns: order Opt quantity every Opt n periods,"
    " and be out of stock for the last Opt m.",
    "Limits, lead times and packs are folded away on the SKUs sheet: click the + above the columns."
    " The buttons need Excel for Windows with macros enabled, and a one-time xlsolver setup.",
)
_WITHOUT_MACROS = (
    "3. Read the green columns, which follow as you type: order Opt quantity every Opt n periods,"
    " and be out of stock for the last Opt m.",
    "This workbook needs Excel 365 or 2024 and nothing else. Its formulas apply no limits, such as"
    " a minimum order or a shelf life: for those, use the command xlsolver solve.",
)
_IF_BLANK = {
    "price": "no profit shown; needed for lost sales",
    "holding_cost": "needed, or holding rate",
    "holding_rate": "needed, or holding cost",
    "annual_demand": "needed",
    "backorder_share": "no stock-outs are planned",
    "backorder_cost": "needed if customers wait",
    "pack_size": "whole units",
    "current_n": "the textbook EOQ",
}


def if_blank(declared: Input) -> str | float:
    if declared.default is not None:
        return declared.default
    usual = "needed" if declared.required else "no limit" if declared.group == "limit" else 0
    return _IF_BLANK.get(declared.name, usual)


def add_start_sheet(workbook: Workbook, content: Content) -> list[Edit]:
    sheet = styling.new_sheet(workbook, NAME, _WIDTHS, pages=1)
    styling.put(
        sheet, 1, 1, "How often to order, how much, and when a stock-out pays", styling.TITLE
    )
    sheet.row_dimensions[1].height = 30
    last_step, remark = _WITH_MACROS if content.with_macros else _WITHOUT_MACROS
    for row, step in enumerate((*_STEPS, last_step), 3):
        styling.paragraph(sheet, row, _ALL, step, {"font": styling.font(size=12)})
    styling.paragraph(sheet, 7, _ALL, remark, styling.QUIET)

    edits: list[Edit] = []
    row = 9
    for title, names in content.groups.items():
        row = _heading(sheet, row, styling.BLUE, title, "What it is", "Unit", "Example", "If blank")
        for declared in (INPUTS[name] for name in names):
            words = (declared.help, declared.unit, declared.example, if_blank(declared))
            edits += _line(sheet, content, row, declared.header, *words)
            sheet.cell(row, 4).number_format = styling.SHARE if declared.is_share else "General"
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


def _heading(sheet: Worksheet, row: int, colour: str, *headers: str) -> int:
    for place, text in enumerate(headers, 1):
        styling.put(sheet, row, place, text, styling.header(colour))
    return row + 1


def _line(
    sheet: Worksheet, content: Content, row: int, name: str, *cells: str | float
) -> list[Edit]:
    styling.put(sheet, row, 1, name, styling.BOLD, styling.RULED)
    edits = []
    for place, cell in enumerate(cells, 2):
        if isinstance(cell, str):
            edits += live_text(sheet, content, row, place, cell, styling.RULED)
        else:
            styling.put(sheet, row, place, cell, styling.RULED, styling.LEFT)
    return edits
