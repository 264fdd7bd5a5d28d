"""The look that the template and the report share, and safe ways to fill openpyxl cells."""

import re
from collections.abc import Iterable, Mapping
from io import BytesIO
from math import ceil, inf
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from workbook.files.edits import Edit
from workbook.files.xlsx.editor import filled_sheet
from workbook.files.xlsx.package import Package
from workbook.files.xlsx.styles import with_fonts_in_order
from xlsolver import results
from xlsolver.cells.grid import letters_of

BLUE, GREEN, ORANGE, GREY, RED = "1F4E79", "375623", "C55A11", "595959", "C00000"
PALE_BLUE, PALE_GREEN, PALE_YELLOW = "DDEBF7", "EEF5E9", "FFFBE6"
MONEY, WHOLE, SHARE, DAY = "#,##0.00", "#,##0", "0%", "yyyy-mm-dd"
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_STYLES = "xl/styles.xml"
_STATUS_COLOURS = {
    results.OK: ("C6EFCE", "006100"),
    results.UNPROFITABLE: ("FFEB9C", "7F6000"),
    results.DO_NOT_STOCK: ("FCE4D6", "833C0B"),
    results.NO_DEMAND: ("E7E6E6", GREY),
    results.INFEASIBLE: ("FFC7CE", "9C0006"),
    results.ERROR: ("FFC7CE", "9C0006"),
}

Style = dict[str, Any]
"""Attributes of an openpyxl cell."""


def font(**options: Any) -> Font:
    options.setdefault("size", 11)
    return Font("Calibri", **options)


def fill(colour: str) -> PatternFill:
    return PatternFill("solid", start_color=f"FF{colour}", end_color=f"FF{colour}")


def header(colour: str = BLUE, horizontal: str = "left") -> Style:
    return {
        "font": font(bold=True, color="FFFFFF"),
        "fill": fill(colour),
        "alignment": Alignment(horizontal, "top", wrap_text=True),
    }


_LINE = Side("thin", color="D9D9D9")
TITLE: Style = {
    "font": font(size=16, bold=True, color=BLUE),
    "alignment": Alignment(vertical="center"),
}
SECTION: Style = {"font": font(size=12, bold=True, color=BLUE)}
BOLD: Style = {"font": font(bold=True)}
QUIET: Style = {"font": font(size=10, color=GREY)}
STATUS: Style = {"font": font(color=GREEN, bold=True)}
WRAPPED: Style = {"alignment": Alignment(vertical="top", wrap_text=True)}
TOP: Style = {"alignment": Alignment(vertical="top")}
NOTE: Style = {"alignment": Alignment("left", "top", wrap_text=True, indent=1)}
# Shrinking is what keeps a huge number from showing as ####.
FITTED: Style = {"alignment": Alignment("right", "top", shrink_to_fit=True)}
LEFT: Style = {"alignment": Alignment(horizontal="left")}
RIGHT: Style = {"alignment": Alignment(horizontal="right")}
INDENTED: Style = {"alignment": Alignment(horizontal="left", indent=1)}
RULED: Style = {"border": Border(bottom=_LINE)}
BOXED: Style = {"border": Border(_LINE, _LINE, _LINE, _LINE)}
INPUT: Style = BOXED | {"fill": fill(PALE_YELLOW)}
RESULT: Style = BOXED | {"fill": fill(PALE_GREEN)}


def new_workbook() -> Workbook:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    workbook.properties.creator = "xlsolver"
    # Every formula is stored with its result, which should stay on view where it cannot run.
    workbook.calculation.fullCalcOnLoad, workbook.calculation.calcId = False, 191029
    return workbook


def new_sheet(
    workbook: Workbook, name: str, widths: Iterable[float], landscape: bool = False, pages: int = 0
) -> Worksheet:
    """A sheet without gridlines that prints one page wide, and `pages` tall if that is given."""
    sheet: Worksheet = workbook.create_sheet(name)
    sheet.sheet_view.showGridLines = False
    for place, width in enumerate(widths, 1):
        sheet.column_dimensions[letters_of(place)].width = width
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToHeight, sheet.page_setup.paperSize = pages, 9
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_margins.left = sheet.page_margins.right = sheet.page_margins.top = 0.5
    sheet.page_margins.bottom, sheet.page_margins.footer = 0.7, 0.3
    sheet.oddFooter.center.text = "&A, page &P"  # type: ignore[union-attr]
    return sheet


def printable(text: str) -> str:
    return _NOT_XML.sub(" ", text).encode("utf-8", "replace").decode()


def put(sheet: Worksheet, row: int, place: int, value: Any, *styles: Style) -> None:
    """Write a value. Text stays text, even if it starts with =; NaN leaves the cell empty."""
    cell: Any = sheet.cell(row, place)
    if isinstance(value, str):
        cell.value = printable(value) or None
        cell.data_type = "s" if value else "n"
    elif value == value and value not in (inf, -inf):
        cell.value = value
    _apply(cell, styles)


def paragraph(
    sheet: Worksheet, row: int, places: tuple[int, int], text: str, *styles: Style
) -> None:
    """Text across several columns. Excel does not fit a merged row's height, so this does."""
    first, last = places
    put(sheet, row, first, text, WRAPPED, *styles)
    sheet.merge_cells(start_row=row, end_row=row, start_column=first, end_column=last)
    width = sum(sheet.column_dimensions[letters_of(p)].width for p in range(first, last + 1))
    size = sheet.cell(row, first).font.size or 11
    height = min(ceil(len(text) * size / 11 / width) * (size + 4), 409)
    sheet.row_dimensions[row].height = max(height, sheet.row_dimensions[row].height or 15)


def number(code: str) -> Style:
    return {"number_format": code}


def style_number(sheet: Worksheet, *styles: Style) -> int:
    """The number under which the workbook will save this style, for cells written in bulk."""
    cell = Cell(sheet, row=1, column=1)
    _apply(cell, styles)
    return cell.style_id


def _apply(cell: Any, styles: Iterable[Style]) -> None:
    for style in styles:
        for name, value in style.items():
            setattr(cell, name, value)


def colour_statuses(sheet: Worksheet, cells: str) -> None:
    for status, (background, ink) in _STATUS_COLOURS.items():
        style = DifferentialStyle(font=Font(color=f"FF{ink}"), fill=fill(background))
        rule = Rule("cellIs", operator="equal", formula=[f'"{status}"'], dxf=style)
        sheet.conditional_formatting.add(cells, rule)


def assemble(workbook: Workbook, edits: Mapping[str, list[Edit]]) -> tuple[Package, dict[str, Any]]:
    """The workbook as openpyxl saves it, and its sheets with the bulk cells filled in.

    openpyxl is too slow for long tables, and cannot store a formula's result.
    """
    buffer = BytesIO()
    workbook.save(buffer)
    package = Package(buffer.getvalue())
    parts = {package.sheets[name].part: filled_sheet(package, name, e) for name, e in edits.items()}
    return package, {**parts, _STYLES: with_fonts_in_order(package.read(_STYLES))}
