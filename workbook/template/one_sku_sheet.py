"""The One SKU sheet: live INV_ formulas for a SKU chosen from a list, beside a policy to try."""

from typing import Any

import numpy as np
from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation

from udfs.formulas import FORMULAS
from workbook.files.edits import Edit
from workbook.sheets import styling
from workbook.template import cells
from workbook.template.content import ONE_SKU, SKU_HEADER, TABLE_NAME, TemplateContent
from workbook.template.live_sku import CHOICE, LiveSku, once_chosen
from xlsolver.cells.grid import Area
from xlsolver.inputs.declared import INPUTS, MODEL_ARGUMENTS, POLICY_INPUTS

_FIRST_INPUT, _POSITION_ROW = 14, 25
_POSITION = f"$B${_POSITION_ROW}"
_ARGUMENTS = ",".join(f"B{row}" for row in range(_FIRST_INPUT, _FIRST_INPUT + len(MODEL_ARGUMENTS)))
_RUN = {formula.name: formula.run for formula in FORMULAS}
_BEST = (
    (6, "Periods out of stock (m)", "INV_OPT_M", "m", "0"),
    (7, "Periods between orders (n)", "INV_OPT_N", "n", "0"),
    (8, "Order quantity", "INV_OPT_Q", "quantity", styling.MONEY),
    (9, "Profit per {unit}", "INV_PROFIT", "profit", styling.MONEY),
)


def add_one_sku_sheet(workbook: Workbook, content: TemplateContent) -> list[Edit]:
    widths = (34, 16, 16, 12, 34, 16, 44) if content.with_macros else (34, 16, 16, 62)
    sheet = styling.new_sheet(workbook, content.names[ONE_SKU], widths, landscape=True, pages=1)
    styling.put(sheet, 1, 1, "One SKU: the best policy, and one of your own", styling.TITLE)
    sheet.row_dimensions[1].height = 30
    table = content.table
    sound = [index for index in range(min(len(table), 1000)) if index not in table.faults]
    # The first of several rows with one label is the one that the lookup finds.
    index = table.labels.tolist().index(table.labels[sound[0]]) if sound else 0
    inputs: list[Any] = [None] * len(MODEL_ARGUMENTS)
    if len(table):
        inputs = [float(column[index]) for column in cells.formula_inputs(table).values()]
        inputs = [None if np.isnan(value) else value for value in inputs]

    styling.put(sheet, 3, 1, "Choose a SKU", styling.BOLD)
    styling.put(
        sheet, 3, 2, table.labels[index] if len(table) else "", styling.INPUT, styling.number("@")
    )
    sheet.merge_cells("B3:C3")
    skus = f"{TABLE_NAME}[{SKU_HEADER}]"
    workbook.defined_names["xlsolver_skus"] = DefinedName("xlsolver_skus", attr_text=skus)
    choices = DataValidation("list", formula1="xlsolver_skus", showErrorMessage=True)
    choices.error = "Choose a SKU that is on the SKUs sheet."
    choices.add("B3")
    sheet.add_data_validation(choices)

    edits: list[Edit] = []

    def formula(row: int, place: int, text: str, value: Any, *styles: styling.Style) -> None:
        styling.put(sheet, row, place, None, *styles)
        if content.with_macros:
            text, value = once_chosen(content, text, value)
        edits.append(Edit.cell(row, place, value, formula=text, is_dynamic=not content.with_macros))

    def label(row: int, text: str, place: int = 1, *styles: styling.Style) -> None:
        edits.extend(cells.live_text(sheet, content, row, place, text, *styles))

    for place, text in enumerate(("If demand is known", "Best", "Your try"), 1):
        styling.put(
            sheet, 5, place, text, styling.header(styling.GREEN, "right" if place > 1 else "left")
        )
    live = LiveSku(sheet, content, index, _POSITION, edits) if content.with_macros else None
    best = {}
    for row, text, name, field, code in _BEST:
        label(row, text)
        words, best[name] = (
            live.result(field) if live else (f"{name}({_ARGUMENTS})", _RUN[name](*inputs))
        )
        formula(row, 2, words, best[name], styling.RESULT, styling.RIGHT, styling.number(code))

    tried = 0.0, best["INV_OPT_N"] + 2 if isinstance(best["INV_OPT_N"], float) else 4.0
    for row, value, declared in zip((6, 7), tried, POLICY_INPUTS.values(), strict=True):
        styling.put(sheet, row, 3, value, styling.INPUT)
        cells.validate(sheet, f"C{row}", declared)
    label(
        4,
        "Type any m and n in the yellow cells. Your try knows no limits or price breaks.",
        1,
        styling.QUIET,
    )
    money = styling.RESULT, styling.RIGHT, styling.number(styling.MONEY)
    period, demand = inputs[:2]
    quantity = "" if demand is None else tried[1] * demand * period
    formula(8, 3, 'IFERROR((C7-(1-N(B21))*C6)*B15*B14,"")', quantity, *money)
    profit = _RUN["INV_PROFIT"](*inputs, *tried)
    formula(9, 3, f"INV_PROFIT({_ARGUMENTS},C6,C7)", profit, *money)
    hint = "Profit needs a price, and a policy with a stock-out needs the backorder inputs."
    has_profit = isinstance(profit, float) and isinstance(best["INV_PROFIT"], float)
    quiet = styling.QUIET, styling.INDENTED
    formula(12, 1, f'IF(COUNT(B9:C9)=2,"","{hint}")', "" if has_profit else hint, *quiet)
    label(10, "Your try gives up, per {unit}")
    formula(10, 3, 'IFERROR(B9-C9,"")', best["INV_PROFIT"] - profit if has_profit else "", *money)
    label(11, "Status")
    formula(
        11,
        2,
        *(live.status() if live else (f"INV_CHECK({_ARGUMENTS})", _RUN["INV_CHECK"](*inputs))),
    )

    def cell_of(name: str) -> str:
        return f"INDEX({TABLE_NAME}[{INPUTS[name].header}],{_POSITION})"

    for place, text in enumerate(("Its inputs, from the SKUs sheet", "", ""), 1):
        styling.put(sheet, _FIRST_INPUT - 1, place, text, styling.header())
    for row, (name, value) in enumerate(zip(MODEL_ARGUMENTS, inputs, strict=True), _FIRST_INPUT):
        declared = INPUTS[name]
        label(row, declared.header)
        text = live.input(name) if live else cells.effective(content, name, cell_of)
        look = (
            styling.number("#,##0.00##")
            if declared.scales_as == "rate"
            else cells.input_format(declared)
        )
        formula(row, 2, text, value, styling.BOXED, styling.RIGHT, look)
        label(row, declared.unit, 3, *quiet)
    label(_POSITION_ROW, "Its row in the table", 1, styling.QUIET)
    # MATCH alone would take * and ? in a label for wildcards.
    position = f'SUMPRODUCT(MATCH(TRUE,EXACT({skus}&"",{CHOICE}&""),0))'
    row_in_table = float(table.rows[index] - content.rows[0] + 1) if len(table) else 1.0
    formula(_POSITION_ROW, 2, position, row_in_table, styling.QUIET)
    if live:
        live.add_levels(5, 5)
        live.add_chart(CHOICE, Area(_FIRST_INPUT - 1, 5, _POSITION_ROW + 4, 7))
    return edits
