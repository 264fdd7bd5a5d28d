"""The sheet Files, with its drop-down lists."""

import numpy as np
from openpyxl import Workbook
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from workbook.files.edits import Edit
from workbook.jobs.files_sheet import files_listing
from workbook.loading.files_choices import ASKED, DROP_DOWNS
from workbook.loading.files_sheet import FILES_COLUMNS, PLACES
from workbook.loading.sheets import FILES, HINT_ROW, STATUS_ROW, TOP_ROW
from workbook.results.columns import TEXT
from workbook.sheets import styling
from workbook.template.content import TemplateContent
from xlsolver.cells.grid import MAX_ROWS, letters_of

LIST_NAMES = tuple(DROP_DOWNS)
"""The defined names that an upgrade must carry over."""

_HINT = (
    "How Import read your files. Answer each red ? and correct any yellow cell from its list."
    " Then click Import. Your choices also hold for later exports."
)
_FIRST = TOP_ROW + 1
_TITLE_HEIGHT = 36
# The lists lie end to end in hidden cells of the title's row. There, no sorting or deleting of
# the table's rows can reach them.
_LISTS_ROW = 1
_FIRST_LIST_PLACE = len(FILES_COLUMNS) + 2
_YELLOW = "FFF2CC"
_PALE_RED = "FFC7CE"


def add_files_sheet(workbook: Workbook, content: TemplateContent) -> list[Edit]:
    """Its rows are those of `content.listings`, if that has any."""
    widths = [column.width for column in FILES_COLUMNS if column.width]
    sheet = styling.new_sheet(workbook, content.names[FILES], widths, landscape=True)
    styling.put(sheet, 1, 1, FILES.capitalize(), styling.TITLE)
    styling.put(sheet, STATUS_ROW, 1, "", styling.STATUS)
    styling.put(sheet, HINT_ROW, 1, _HINT, styling.QUIET)
    sheet.row_dimensions[1].height = _TITLE_HEIGHT
    sheet.freeze_panes = f"A{_FIRST}"
    sheet.print_title_rows = f"{TOP_ROW}:{TOP_ROW}"

    edits = []
    # A long text shrinks, as the cell beside it would cut it off.
    aligned = Alignment("left", "top", shrink_to_fit=True)
    style = styling.style_number(sheet, {"alignment": aligned}, styling.number(TEXT))
    for place, column in enumerate(content.listings.get(FILES) or files_listing([]), 1):
        styling.put(sheet, TOP_ROW, place, column.header, styling.header())
        # A row that is written later starts with the right look.
        dimension = sheet.column_dimensions[letters_of(place)]
        dimension.number_format = TEXT
        dimension.alignment = aligned
        dimension.hidden = not column.width
        edits.append(Edit(place, _FIRST + np.arange(len(column.values)), column.values, style))
    _add_lists(workbook, sheet)
    _add_validation(sheet)
    _add_marks(sheet)
    return edits


def _cell(field: str) -> str:
    return f"${letters_of(PLACES[field])}{_FIRST}"


def _cells(first_field: str, last_field: str) -> str:
    """These columns, on all rows of the table."""
    return f"{letters_of(PLACES[first_field])}{_FIRST}:{letters_of(PLACES[last_field])}{MAX_ROWS}"


def _add_lists(workbook: Workbook, sheet: Worksheet) -> None:
    place = _FIRST_LIST_PLACE
    for name, drop_down in DROP_DOWNS.items():
        start = f"${letters_of(place)}${_LISTS_ROW}"
        for words in drop_down.meanings:
            styling.put(sheet, _LISTS_ROW, place, words)
            sheet.column_dimensions[letters_of(place)].hidden = True
            place += 1
        end = f"${letters_of(place - 1)}${_LISTS_ROW}"
        where = f"{quote_sheetname(sheet.title)}!{start}:{end}"
        workbook.defined_names[name] = DefinedName(name, attr_text=where)


def _add_validation(sheet: Worksheet) -> None:
    rule = DataValidation(
        "list",
        formula1=f"INDIRECT({_cell('drop_down')})",
        allow_blank=True,
        showErrorMessage=True,
        errorTitle="Taken for",
        error="Pick one from the list.",
    )
    rule.add(_cells("taken_for", "taken_for"))
    sheet.add_data_validation(rule)


def _add_marks(sheet: Worksheet) -> None:
    layout = _cell("layout")
    has_row = f'{layout}<>""'
    # By OFFSET, as deleting the row above would break a plain reference to it.
    starts_file = f"AND({has_row},{layout}<>OFFSET({layout},-1,0))"
    line = Border(top=Side("thin", color=f"FF{styling.GREY}"))
    alarm = Font(color=f"FF{styling.RED}", bold=True)
    taken_for = _cells("taken_for", "taken_for")
    marks = (
        (f'{_cell("taken_for")}="{ASKED}"', alarm, styling.fill(_PALE_RED)),
        (has_row, None, styling.fill(_YELLOW)),
    )
    # LibreOffice applies one rule to a cell, so each look also comes with the line above it.
    for formula, font, fill in marks:
        with_line = DifferentialStyle(font=font, fill=fill, border=line)
        _mark(sheet, taken_for, f"AND({formula},{starts_file})", with_line)
        _mark(sheet, taken_for, formula, DifferentialStyle(font=font, fill=fill))
    first_row = DifferentialStyle(font=Font(bold=True), border=line)
    _mark(sheet, _cells("file", "examples"), starts_file, first_row)


def _mark(sheet: Worksheet, cells: str, formula: str, look: DifferentialStyle) -> None:
    sheet.conditional_formatting.add(cells, Rule("expression", formula=[formula], dxf=look))
