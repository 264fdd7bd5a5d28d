"""The Settings sheet: the time unit, the defaults for blank cells, and the format version."""

from dataclasses import dataclass

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from workbook.files.edits import Edit
from workbook.loading import settings
from workbook.results import stamp
from workbook.results.columns import GENERAL, TEXT
from workbook.sheets import styling
from workbook.template import cells
from workbook.template.content import TemplateContent
from xlsolver.basics.units import PER_YEAR, TIME_UNITS
from xlsolver.cells.grid import Cell
from xlsolver.inputs.declared import INPUTS

ANSWER_ROWS = 8
STAMP_NAME = "xlsolver_settings_stamp"
_IF_BLANK = {"usual_cycle": "Blank is 4 weeks.", "holding_rate": "Blank is 25% for today's order."}
_ORDER_EVERY_REMARK = (
    "The time until you next order, which today's order must bridge. Type a number of {unit}s, or"
    " add a unit: 1 week."
)

_Row = list[tuple[Cell, tuple[styling.Style, ...]]]


@dataclass(frozen=True)
class SettingLine:
    label: str
    value: Cell
    number_format: str
    remark: str


def add_settings_sheet(workbook: Workbook, content: TemplateContent) -> list[Edit]:
    sheet = styling.new_sheet(workbook, settings.SHEET, (24, 12, 100), pages=1)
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
        if name == "period" and content.with_macros:
            interval = content.settings.period_text or content.settings.defaults[name]
            line(row, settings.ORDER_EVERY, interval, styling.INPUT)
            edits += remark(row, _ORDER_EVERY_REMARK)
            continue
        declared = INPUTS[name]
        default = content.settings.defaults.get(name)
        line(row, declared.header, default, styling.INPUT, cells.input_format(declared))
        edits += remark(row, _remark_on(name))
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
        edits += week_settings(sheet, row + 5, week_lines(content.settings))
    return edits


def _remark_on(name: str) -> str:
    words = INPUTS[name].describe("{unit}")
    return f"{words}. {_IF_BLANK[name]}" if name in _IF_BLANK else words


def week_lines(given: settings.Settings) -> list[SettingLine]:
    holidays = ", ".join(map(str, given.holidays))
    most = "The most to spend on one day's orders, with their fees."
    return [
        SettingLine(settings.BUDGET, given.budget, GENERAL, most),
        SettingLine(
            settings.WORKING_DAYS, given.working_days, TEXT, "The days on which goods can arrive."
        ),
        SettingLine(
            settings.HOLIDAYS,
            holidays,
            TEXT,
            "Days on which they cannot, as 2027-12-24, 2027-12-27.",
        ),
    ]


def default_line(name: str, time_unit: str) -> SettingLine:
    """The line for a default that is blank."""
    declared = INPUTS[name]
    code = cells.input_format(declared)["number_format"]
    return SettingLine(declared.header, None, code, _remark_on(name).replace("{unit}", time_unit))


def week_settings(
    sheet: Worksheet, top: int, lines: list[SettingLine], with_answers: bool = True
) -> list[Edit]:
    """Rows from `top` down, with their styles registered in this sheet's workbook."""
    rows: list[_Row] = []
    if lines:
        rows.append(_heading(settings.WEEK_HEADING, "Value", ""))
        rows += map(_row_of, lines)
        rows.append([])
    if with_answers:
        hint = "Where a message asks you to settle a doubt, type its line in a yellow cell below."
        rows.append(_heading(settings.ANSWERS, "", hint))
        yellow = ({"fill": styling.fill(styling.PALE_YELLOW)}, styling.RULED, styling.number(TEXT))
        rows += [[("", yellow)] * 3] * ANSWER_ROWS
    return [
        Edit.cell(row, place, value, style=styling.style_number(sheet, *styles))
        for row, line in enumerate(rows, top)
        for place, (value, styles) in enumerate(line, 1)
    ]


def _heading(*texts: str) -> _Row:
    return [(text, (styling.header(),)) for text in texts]


def _row_of(line: SettingLine) -> _Row:
    return [
        (line.label, (styling.BOLD,)),
        (line.value, (styling.INPUT, styling.FITTED, styling.number(line.number_format))),
        (line.remark, (styling.QUIET, styling.INDENTED)),
    ]
