"""The SKUs sheet: one Table, inputs on the left and results on the right."""

from datetime import date

import numpy as np
from openpyxl import Workbook
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment, Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.filters import AutoFilter
from openpyxl.worksheet.table import Table, TableColumn, TableFormula, TableStyleInfo
from openpyxl.worksheet.worksheet import Worksheet

from udfs.lambdas import FIELDS
from workbook.files.edits import Edit, number_texts
from workbook.loading.counts import COUNTED_ON
from workbook.loading.settings import SKU_SHEET
from workbook.loading.sheets import RESULTS_LINE_NAME
from workbook.results import stamp
from workbook.results.columns import Listed
from workbook.results.estimates import NOTE_HEADER
from workbook.results.solved_table import status_line
from workbook.sheets import styling
from workbook.sheets.tables import width_for
from workbook.template import cells
from workbook.template.content import (
    ANSWERS,
    BAND_ROW,
    DESCRIPTION_HEADER,
    FIRST_ROW,
    HEADER_ROW,
    PACKED_HEADER,
    SKU_HEADER,
    TABLE_NAME,
    UNIT_ROW,
    TemplateContent,
)
from workbook.template.settings_sheet import STAMP_NAME
from xlsolver.basics.arrays import as_texts, blanks, no_texts
from xlsolver.basics.words import listed
from xlsolver.cells.grid import MAX_ROWS, Area, letters_of, serials_of
from xlsolver.cycle.policies import Fields
from xlsolver.inputs.declared import INPUTS, MODEL_ARGUMENTS, header_of
from xlsolver.results import TEXT_FIELDS

_LIVE = (
    "The paper's model, for known demand. The green columns follow as you type. For a new SKU,"
    " type in the row below the table."
)
_STALE_HINT = "Results (struck out once the row's inputs change: click Recompute)"
_USUAL_WIDTH, _WIDTHS = 11, {"status": 14, "note": 60}
_USUAL_TEXT_WIDTH = 14
_TEXT_WIDTHS = {NOTE_HEADER: 60, DESCRIPTION_HEADER: 24}
# Far enough right to take in the columns that a planner adds.
_LAST_WATCHED = "ZZ"
# In a workbook without SKUs, so many rows look ready for them.
_READY_ROWS = 1000
_DATE_WIDTH = 12
_UNIT: styling.Style = {
    "font": styling.font(size=9, color=styling.GREY),
    "alignment": Alignment("center", "bottom", wrap_text=True),
}


def add_sku_sheet(workbook: Workbook, content: TemplateContent) -> list[Edit]:
    sheet = styling.new_sheet(workbook, SKU_SHEET, (), landscape=True)
    styling.put(sheet, 1, 1, "SKUs", styling.TITLE)
    for row, height in (
        (1, 36),
        (2, 52 if content.with_macros else 20),
        (UNIT_ROW, 38),
        (HEADER_ROW, 47),
    ):
        sheet.row_dimensions[row].height = height
    sheet.freeze_panes, sheet.print_title_rows = f"B{FIRST_ROW}", f"{BAND_ROW}:{HEADER_ROW}"
    # On one page, so many columns would be too small to read.
    sheet.page_setup.fitToWidth, sheet.print_title_cols = 2, "A:A"
    edits = _input_columns(sheet, content)
    if content.with_macros:
        fields = content.fields
        edits += _result_columns(sheet, content, fields)
        edits.append(_stamps(sheet, content))
        if not len(content.table):
            edits += _ready_rows(content, edits)
        line = status_line(f"{date.today()} by xlsolver template", fields)
        workbook.defined_names[RESULTS_LINE_NAME] = DefinedName(
            RESULTS_LINE_NAME, attr_text=f"{SKU_SHEET}!$A$2"
        )
    else:
        fields = cells.formula_results(content.table).fields
        edits += _as_formulas(sheet, content, fields, _result_columns(sheet, content, fields))
        line = _LIVE
        if content.dropped_limits:
            line = (
                f"These results ignore the source's limits ({listed(content.dropped_limits)})."
                " To honour them, run xlsolver solve on the source."
            )
    ink = styling.RED if content.dropped_limits else styling.GREY
    # Column A is printed on every page, so its text must not run on into B.
    place, fitted = (1, styling.WRAPPED) if content.with_macros else (2, {})
    styling.put(sheet, 2, place, line, {"font": styling.font(size=9, color=ink)}, fitted)
    status = letters_of(content.places["Opt status"])
    styling.colour_statuses(sheet, f"{status}{FIRST_ROW}:{status}{MAX_ROWS}")
    _add_table(sheet, content, edits)
    return edits


def _column(
    sheet: Worksheet,
    content: TemplateContent,
    header: str,
    unit: str,
    values: np.ndarray,
    colour: str,
    *styles: styling.Style,
) -> list[Edit]:
    place = content.places[header]
    styling.put(sheet, HEADER_ROW, place, header, styling.header(colour, "center"))
    styling.put(sheet, BAND_ROW, place, "", {"fill": styling.fill(_pale(colour))})
    dimension = sheet.column_dimensions[letters_of(place)]
    dimension.width = _USUAL_WIDTH
    if values.dtype != object:
        dimension.width = max(_USUAL_WIDTH, width_for(Listed("", values)) - 1)
    # A row typed below the Table then starts with the right format: 0010 stays text.
    dimension.number_format = styles[-1]["number_format"]
    edits = cells.live_text(sheet, content, UNIT_ROW, place, unit, _UNIT)
    return [*edits, Edit(place, content.rows, values, styling.style_number(sheet, *styles))]


def _ready_rows(content: TemplateContent, edits: list[Edit]) -> list[Edit]:
    """Blank cells below the Table, in the styles of its columns."""
    rows = np.arange(content.rows[-1] + 1, FIRST_ROW + _READY_ROWS)
    columns = [edit for edit in edits if edit.rows is content.rows]
    return [Edit(column.place, rows, no_texts(len(rows)), column.style) for column in columns]


def _pale(colour: str) -> str:
    return styling.PALE_BLUE if colour == styling.BLUE else styling.PALE_GREEN


def _input_columns(sheet: Worksheet, content: TemplateContent) -> list[Edit]:
    text = styling.number("@")
    edits = _column(
        sheet, content, SKU_HEADER, "", content.labels, styling.BLUE, styling.INPUT, text
    )
    sheet.column_dimensions["A"].width = max(26, width_for(Listed("", content.labels)))
    for header in (
        one for one in (DESCRIPTION_HEADER, "Supplier", "Location") if one in content.places
    ):
        edits += _text_column(sheet, content, header, styling.BLUE, styling.INPUT)
    if content.with_macros:
        days = (
            blanks(len(content.rows))
            if content.counted_on is None
            else serials_of(content.counted_on)
        )
        look = styling.INPUT, styling.number(styling.DAY)
        edits += _column(
            sheet, content, COUNTED_ON, "at the day's start", days, styling.BLUE, *look
        )
        sheet.column_dimensions[letters_of(content.places[COUNTED_ON])].width = _DATE_WIDTH
    for title, names in content.groups.items():
        for name in names:
            declared, values = INPUTS[name], content.cells_of(name)
            styles = styling.INPUT, cells.input_format(declared)
            if content.with_macros and name in ("demand", "demand_sd"):
                styles = styling.INPUT, styling.number(styling.MONEY)
            edits += _column(
                sheet, content, declared.header, declared.unit, values, styling.BLUE, *styles
            )
            letters = letters_of(content.places[declared.header])
            cells.validate(sheet, f"{letters}{FIRST_ROW}:{letters}{MAX_ROWS}", declared)
            is_optional = title.endswith("(optional)")
            if is_optional or (content.with_macros and content.is_folded(name)):
                _fold(sheet, content.places[declared.header], content.is_folded(name))
        styling.put(
            sheet, BAND_ROW, content.places[INPUTS[names[0]].header], title, styling.SECTION
        )
    for header in map(header_of, content.more_texts):
        edits += _text_column(sheet, content, header, styling.BLUE, styling.INPUT)
        _fold(sheet, content.places[header], header not in content.texts)
    return edits


def _fold(sheet: Worksheet, place: int, is_folded: bool) -> None:
    own, following = (sheet.column_dimensions[letters_of(place + step)] for step in (0, 1))
    own.outlineLevel, own.hidden, own.collapsed, following.collapsed = (
        1,
        is_folded,
        False,
        is_folded,
    )


def _text_column(
    sheet: Worksheet, content: TemplateContent, header: str, colour: str, look: styling.Style
) -> list[Edit]:
    texts = content.texts.get(header, no_texts(len(content.rows)))
    edits = _column(
        sheet, content, header, "", texts, colour, look, styling.INDENTED, styling.number("@")
    )
    width = max(width_for(Listed("", texts), 85), _TEXT_WIDTHS.get(header, _USUAL_TEXT_WIDTH))
    sheet.column_dimensions[letters_of(content.places[header])].width = width
    return edits


def _result_columns(sheet: Worksheet, content: TemplateContent, fields: Fields) -> list[Edit]:
    edits = []
    for result in content.results:
        values = content.along_rows(fields[result.field])
        aligned = [styling.INDENTED] * (result.field in _WIDTHS)
        styles = styling.RESULT, *aligned, styling.number(result.number_format)
        edits += _column(sheet, content, result.header, result.unit, values, styling.GREEN, *styles)
        if result.field in _WIDTHS:
            sheet.column_dimensions[letters_of(edits[-1].place)].width = _WIDTHS[result.field]
        elif content.with_macros and result.field not in ANSWERS:
            _fold(sheet, edits[-1].place, True)
    if content.with_macros:
        edits += _text_column(sheet, content, NOTE_HEADER, styling.GREEN, styling.RESULT)
    title = _STALE_HINT if content.with_macros else "Results"
    ink = {"font": styling.font(size=12, bold=True, color=styling.GREEN)}
    styling.put(sheet, BAND_ROW, content.places[content.results[0].header], title, ink)
    return edits


def _hidden_column(
    sheet: Worksheet, content: TemplateContent, header: str, values: np.ndarray
) -> Edit:
    (edit,) = _column(sheet, content, header, "", values, styling.GREEN, styling.number("General"))
    sheet.column_dimensions[letters_of(edit.place)].hidden = True
    return edit


def _stamps(sheet: Worksheet, content: TemplateContent) -> Edit:
    values = content.along_rows(stamp.stamps(content.table, content.settings))
    edit = _hidden_column(sheet, content, stamp.HEADER, values)
    is_stale = stamp.stale_formula(
        f"$A${HEADER_ROW}:${_LAST_WATCHED}${HEADER_ROW}",
        f"$A{FIRST_ROW}:${_LAST_WATCHED}{FIRST_ROW}",
        f"${letters_of(edit.place)}{FIRST_ROW}",
        STAMP_NAME,
    )
    status, first = content.places["Opt status"], content.places[content.results[0].header]
    says_stale = DifferentialStyle(
        font=Font(color="FFFFFFFF", bold=True),
        fill=styling.fill(styling.ORANGE),
        numFmt=NumberFormat(250, ";".join(['"stale"'] * 4)),
    )
    struck_out = DifferentialStyle(
        font=Font(color="FF8C8C8C", strike=True), fill=styling.fill("FCE4D6")
    )
    for left, right, style in (
        (status, status, says_stale),
        (first, status - 1, struck_out),
        (status + 1, status + 1, struck_out),
    ):
        rule = Rule("expression", formula=[is_stale], dxf=style, stopIfTrue=True)
        sheet.conditional_formatting.add(Area(FIRST_ROW, left, MAX_ROWS, right).reference, rule)
    return edit


def _this_row(header: str) -> str:
    return f"{TABLE_NAME}[[#This Row],[{header}]]"


def _as_formulas(
    sheet: Worksheet, content: TemplateContent, fields: Fields, edits: list[Edit]
) -> list[Edit]:
    """Make the result columns live. One hidden column solves the row; the others read from it."""
    parts = [
        fields[field] if field in TEXT_FIELDS else number_texts(fields[field])
        for field in FIELDS
        if field != "limit_cost"
    ]
    rows = ["".join(f"{p.replace('|', '/')}|" for p in row) for row in zip(*parts, strict=True)]
    packed = _hidden_column(sheet, content, PACKED_HEADER, content.along_rows(as_texts(rows)))
    arguments = (
        cells.effective(content, name, lambda way: _this_row(INPUTS[way].header))
        for name in MODEL_ARGUMENTS
    )
    packed.formula, packed.is_dynamic = f"XLS_PACK({','.join(arguments)})", True
    numbers = {content.places[result.header]: FIELDS[result.field] for result in content.results}
    for edit in edits:
        if edit.rows is content.rows:
            edit.formula = f"XLS_PART({_this_row(PACKED_HEADER)},{numbers[edit.place]})"
            edit.is_dynamic = True
    return [*edits, packed]


def _add_table(sheet: Worksheet, content: TemplateContent, edits: list[Edit]) -> None:
    area = Area(HEADER_ROW, 1, int(content.rows[-1]), len(content.places)).reference
    table = Table(displayName=TABLE_NAME, ref=area, autoFilter=AutoFilter(area))
    table.tableStyleInfo = TableStyleInfo("TableStyleLight1", showRowStripes=False)
    formulas = {edit.place: edit.formula for edit in edits if edit.is_dynamic}
    for header, place in content.places.items():
        column = TableColumn(place, name=header)
        if place in formulas:
            # This is what Excel fills a new row with.
            column.calculatedColumnFormula = TableFormula(array=True, attr_text=formulas[place])
        table.tableColumns.append(column)
    sheet.add_table(table)
