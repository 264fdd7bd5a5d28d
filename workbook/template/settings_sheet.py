"""The Settings sheet: the time unit, the defaults for blank cells, and the format version."""

from typing import Any

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from workbook.files.edits import Edit
from workbook.loading import settings
from workbook.results import stamp
from workbook.sheets import styling
from workbook.template import cells
from workbook.template.content import TemplateContent
from xlsolver.basics.units import PER_YEAR, TIME_UNITS
from xlsolver.inputs.declared import INPUTS

_ANSWER_ROWS = 8
STAMP_NAME = "xlsolver_settings_stamp"


def add_settings_sheet(workbook: Workbook, content: TemplateContent) -> list[Edit]:
    sheet = styling.new_sheet(workbook, settings.SHEET, (24, 12, 88), pages=1)
    styling.put(sheet, 1, 1, settings.TITLE, styling.TITLE)
    sheet.row_dimensions[1].height = 30
    time_unit, row = content.settings.time_unit, cells.TIME_UNIT_ROW

    def line(row: int, label: str, value: object, *styles: styling.Style) -> None:
        styling.put(sheet, row, 1, label, styling.BOLD)
        styling.put(sheet, row, 2, value, styling.RIGHT, *styles)

    def remark(row: int, text: str) -> list[Edit]:
        return cells.live_text(sheet, content, row, 3, text, styling.QUIET, styling.INDENTED)

    line(row, settings.TIME_UNIT_LABEL, time_unit, styling.INPUT)
    edits = remark(
        row, "Every rate and duration is in this unit. Changing it does not convert your figures."
    )
    choices = DataValidation("list", formula1=f'"{",".join(TIME_UNITS)}"', showErrorMessage=True)
    choices.error = "Choose day, week, month or year."
    choices.add(f"B{row}")
    sheet.add_data_validation(choices)
    line(row + 1, "Time units in a year", None)
    per_year = "NA()"
    for unit in reversed(TIME_UNITS):
        per_year = f'IF(B{row}="{unit}",{PER_YEAR[unit]},{per_year})'
    edits.append(Edit.cell(row + 1, 2, PER_YEAR[time_unit], formula=per_year))

    rows = cells.default_rows(content)
    for place, text in enumerate(("Defaults for blank cells", "Value", ""), 1):
        styling.put(sheet, cells.FIRST_DEFAULT_ROW - 1, place, text, styling.header())
    for name, row in rows.items():
        declared = INPUTS[name]
        default = content.settings.defaults.get(name)
        line(row, declared.header, default, styling.INPUT, cells.input_format(declared))
        edits += remark(row, declared.describe("{unit}"))
        cells.validate(sheet, f"B{row}", declared)

    line(row + 2, settings.VERSION_LABEL, content.settings.version)
    remark(row + 2, "Tells xlsolver how this workbook is laid out. Leave it as it is.")
    if content.with_macros:
        labels, values = (f"{letter}{cells.FIRST_DEFAULT_ROW}:{letter}{row}" for letter in "AB")
        formula = stamp.settings_formula(labels, values, f"B{cells.TIME_UNIT_ROW + 1}")
        line(row + 3, "Settings stamp", None)
        sheet.row_dimensions[row + 3].hidden = True
        edits.append(
            Edit.cell(row + 3, 2, stamp.stamp_of_settings(content.settings), formula=formula)
        )
        names = stamp.DEFINED_NAMES | {STAMP_NAME: f"{settings.SHEET}!$B${row + 3}"}
        for name, text in names.items():
            workbook.defined_names[name] = DefinedName(name, attr_text=text)
        edits += week_settings(sheet, row + 5, content.settings)
    return edits


def week_settings(sheet: Worksheet, top: int, given: settings.Settings) -> list[Edit]:
    """The rows that format 2 adds, with their styles registered in this sheet's workbook."""
    holidays = ", ".join(map(str, given.holidays))
    lines = (
        (settings.BUDGET, given.budget, "The most to spend on one day's orders, with their fees."),
        (settings.WORKING_DAYS, given.working_days, "The days on which goods can arrive."),
        (settings.HOLIDAYS, holidays, "Days on which they cannot, as 2027-12-24, 2027-12-27."),
    )
    label, note = (styling.BOLD,), (styling.QUIET, styling.INDENTED)
    rows: list[list[tuple[Any, tuple[styling.Style, ...]]]] = [
        [(text, (styling.header(),)) for text in ("For Order today", "Value", "")]
    ]
    for name, value, words in lines:
        code = styling.number("General" if name == settings.BUDGET else "@")
        rows.append([(name, label), (value, (styling.INPUT, styling.FITTED, code)), (words, note)])
    hint = "Where a message asks you to settle a doubt, type its line in a yellow cell below."
    rows += [[], [(text, (styling.header(),)) for text in (settings.ANSWERS, "", hint)]]
    yellow = ({"fill": styling.fill(styling.PALE_YELLOW)}, styling.RULED, styling.number("@"))
    rows += [[("", yellow)] * 3] * _ANSWER_ROWS
    return [
        Edit.cell(row, place, value, style=styling.style_number(sheet, *styles))
        for row, line in enumerate(rows, top)
        for place, (value, styles) in enumerate(line, 1)
    ]
