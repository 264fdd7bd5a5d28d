"""The workbook's own sheets: how each is found, and where its table and its dates stand."""

import re

import numpy as np

from workbook.files.book import Book, XlsxBook
from workbook.files.xlsx.package import children
from workbook.loading.settings import SKU_SHEET
from workbook.side_tables import SIDE_TABLES
from xlsolver.cells.dates import read_moments
from xlsolver.cells.grid import Area, Grid

START, ORDER_TODAY, CHART_DATA = "start", "order today", "chart data"
STOCK_TODAY, FILES, MEMORY = "stock today", "files", "memory"
SIDE_SHEETS = tuple(kind for kind, table in SIDE_TABLES.items() if table.has_sheet)
_KINDS = (START, *SIDE_SHEETS, ORDER_TODAY, STOCK_TODAY, FILES, CHART_DATA, MEMORY)
TITLES = {kind: kind.capitalize() for kind in _KINDS}
"""By kind. A defined name marks each sheet, so that a planner may rename it."""
TOP_ROW = 5
"""Their tables start here, below a title, a status line and a hint."""
STATUS_ROW, HINT_ROW = 2, 3

SALES_END = "Sales up to"
STOCK_COUNTED = "Stock counted"
FORECAST_MADE = "Forecast made"
DATES = (SALES_END, STOCK_COUNTED, FORECAST_MADE)
"""The labels of the dates on the Start sheet."""
_ROWS_WITH_DATES = 40
RESULTS_LINE_NAME = "xlsolver_status"
"""The defined name of the line above the SKUs' results."""


def anchor_of(kind: str) -> str:
    """The defined name that marks a sheet."""
    return f"xlsolver_{kind.replace(' ', '_')}"


def sheet_names(book: Book) -> dict[str, str]:
    """By kind, for those that the workbook has."""
    if not isinstance(book, XlsxBook):
        return {}
    references = _references(book)
    found = {}
    for kind, title in TITLES.items():
        if anchor_of(kind) not in references:
            continue
        name = _sheet_in(references[anchor_of(kind)])
        # Deleting a sheet's first row or column breaks its name, and its usual title must do.
        name = name if name in book.sheets else title
        if name in book.sheets:
            found[kind] = name
    return found


def results_line_cell(book: XlsxBook) -> tuple[str, Area] | None:
    """The sheet and the cell of the line above the SKUs' results, unless it has been deleted."""
    reference = _references(book).get(RESULTS_LINE_NAME, "")
    sheet = _sheet_in(reference)
    if sheet not in book.sheets:
        return None
    return sheet, Area.parse(reference.rpartition("!")[2])


def sku_sheet_name(book: XlsxBook) -> str | None:
    """Renamed, the sheet is known by the line above its results."""
    if SKU_SHEET in book.sheets:
        return SKU_SHEET
    cell = results_line_cell(book)
    return cell[0] if cell else None


def _references(book: XlsxBook) -> dict[str, str]:
    defined = children(book.package.workbook, "definedName")
    return {name.get("name", ""): name.text or "" for name in defined}


def _sheet_in(reference: str) -> str:
    quoted_name = reference.partition("!$")[0]
    return re.sub("^'|'$", "", quoted_name).replace("''", "'")


def date_cell(start: Grid, label: str) -> tuple[int, int] | None:
    """The row and column of one of the Start sheet's dates."""
    for row, texts in start.first_rows(_ROWS_WITH_DATES).items():
        first_place = min(texts)
        if texts[first_place] == label:
            return row, first_place + 1
    return None


def date_in(start: Grid, row: int, place: int) -> np.datetime64:
    """NaT where the cell holds none."""
    cell = start.pick(place, np.array([row]))
    return read_moments(cell, "ymd", start.days_since_1904, str).day.astype("datetime64[D]")[0]


def has_title(grid: Grid, kind: str) -> bool:
    """False where the planner has pasted over the top of the sheet."""
    return grid.pick(1, np.array([1])).labels()[0] == TITLES[kind]


def top_row(grid: Grid, kind: str) -> int:
    return TOP_ROW if has_title(grid, kind) else 1


def has_lines(grid: Grid, kind: str) -> bool:
    """Whether anything stands below a header."""
    below = HINT_ROW if has_title(grid, kind) else 0
    return len(grid.filled_rows(grid.columns, below)) > 1
