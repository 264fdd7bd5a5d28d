"""A plain table of columns, as a worksheet."""

from collections.abc import Mapping, Sequence
from math import ceil
from textwrap import wrap
from typing import BinaryIO

import numpy as np
from openpyxl.styles import Alignment
from openpyxl.worksheet.table import Table
from openpyxl.worksheet.worksheet import Worksheet

from workbook.files.edits import Edit, split_cells
from workbook.results.columns import Listed
from workbook.sheets import styling
from xlsolver.basics.errors import UserError
from xlsolver.cells.grid import MAX_ROWS, Area, letters_of, serials_of

_MOST_FROZEN_ROWS = 5
# In characters. More would print below 8 points.
_WIDEST_PAGE = 190


def titled(name: str) -> str:
    return "SKU" if name == "sku" else name.replace("_", " ").capitalize()


def width_for(column: Listed, widest_text: int = 40) -> float:
    """Wide enough that no number shows as ####."""
    if column.width:
        return column.width
    longest = 12
    if column.values.dtype.kind != "M":
        numbers, texts = split_cells(column.values)
        largest = np.abs(numbers[np.isfinite(numbers)]).max(initial=0)
        longest = len(f"-{largest:,.2f}")
        if texts is not None:
            longest = max(longest, min(max(map(len, texts.tolist()), default=0), widest_text))
    return max(longest + 3, max(map(len, column.header.split()), default=0) + 5)


def add_listing(sheet: Worksheet, columns: Sequence[Listed], top: int = 1) -> list[Edit]:
    """Write the headers with their filter, and return the cells to fill in."""
    count = len(columns[0].values)
    if top + count > MAX_ROWS:
        raise UserError(f"{count:,} rows do not fit on an Excel sheet. Write a .csv file instead.")
    rows, edits, lines = np.arange(top + 1, top + 1 + count), [], 1
    for place, column in enumerate(columns, 1):
        values, code = column.values, column.number_format
        if values.dtype.kind == "M":
            values = serials_of(values)
            code = styling.DAY if code == "General" else code
        is_text = column.values.dtype.kind not in "fi" and code != styling.MONEY
        horizontal = "left" if is_text else "right"
        indent = int(place > 1 or not is_text)
        sheet.column_dimensions[letters_of(place)].width = width = width_for(column)
        heading = {"alignment": Alignment(horizontal, "top", wrap_text=True, indent=indent)}
        styling.put(sheet, top, place, column.header, styling.header(), heading)
        aligned = {"alignment": Alignment(horizontal, "top", wrap_text=column.wraps, indent=indent)}
        style = styling.style_number(sheet, styling.RULED, aligned, styling.number(code))
        edits.append(Edit(place, rows, values, style))
        lines = max(lines, len(wrap(column.header, max(int(width) - 3, 1))))
    _fit_rows(sheet, columns, top)
    # The last line of the header row is left to the filter buttons.
    sheet.row_dimensions[top].height = 15 * (lines + 1) + 2
    sheet.print_title_rows = f"{top}:{top}"
    if (pages := ceil(sum(map(width_for, columns)) / _WIDEST_PAGE)) > 1 and top == 1:
        sheet.page_setup.fitToWidth, sheet.print_title_cols = pages + (pages > 2), "A:A"
    area = Area(top, 1, top + max(count, 1), len(columns)).reference
    if top <= _MOST_FROZEN_ROWS:
        sheet.auto_filter.ref, sheet.freeze_panes = area, f"B{top + 1}"
    else:
        # Below a chart nothing can be frozen, but a Table's headers stay in view all the same.
        sheet.add_table(Table(displayName=sheet.title.replace(" ", "_"), ref=area))
    return edits


def _fit_rows(sheet: Worksheet, columns: Sequence[Listed], top: int) -> None:
    """Previews do not fit a row to its wrapped text."""
    lines = np.ones(len(columns[0].values))
    for column in (column for column in columns if column.wraps):
        lengths = np.fromiter(map(len, column.values.tolist()), np.float64, len(lines))
        lines = np.maximum(lines, np.ceil(lengths / (width_for(column) - 1)))
    for index in (lines > 1).nonzero()[0].tolist():
        sheet.row_dimensions[top + 1 + index].height = min(15 * lines[index], 409)


def write_xlsx(file: BinaryIO, sheets: Mapping[str, Sequence[Listed]]) -> None:
    workbook = styling.new_workbook()
    edits = {
        name: add_listing(styling.new_sheet(workbook, name, (), landscape=True), columns)
        for name, columns in sheets.items()
    }
    package, parts = styling.assemble(workbook, edits)
    package.save(file, parts)
