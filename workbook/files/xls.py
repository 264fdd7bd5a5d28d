"""Excel 97-2003 workbooks, through xlrd, which tells an error cell from a blank."""

import io
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

import xlrd

from workbook.files.book import Book
from workbook.files.xlsx.package import encrypted
from xlsolver.basics.errors import UserError
from xlsolver.cells.grid import Grid


class XlsBook(Book):
    def __init__(self, data: bytes, name: str) -> None:
        try:
            self._book = xlrd.open_workbook(
                file_contents=data, ragged_rows=True, logfile=io.StringIO()
            )
        except Exception as error:  # xlrd raises whatever a damaged record happens to cause.
            if "encrypted" in str(error):
                raise encrypted(name) from None
            raise UserError(
                f"{name} is damaged or cut short. Open it in Excel and save it as .xlsx."
            ) from None
        sheets = self._book.sheets()
        super().__init__((s.name for s in sheets), (s.name for s in sheets if s.visibility))

    def grid(self, sheet: str, start_only: bool = False) -> Grid:
        grid = Grid.of_sparse(_cells(self._book.sheet_by_name(sheet)), sheet)
        grid.days_since_1904 = bool(self._book.datemode)
        return grid


def _cells(sheet: Any) -> Iterator[tuple[int, int, Any]]:
    for row in range(sheet.nrows):
        cells = zip(sheet.row_types(row), sheet.row_values(row), strict=True)
        for place, (kind, value) in enumerate(cells, 1):
            if kind == xlrd.XL_CELL_ERROR:
                value = xlrd.error_text_from_code.get(value, "#UNKNOWN!")
            elif kind == xlrd.XL_CELL_BOOLEAN:
                value = bool(value)
            elif kind == xlrd.XL_CELL_DATE and abs(value) < 3e6:
                value = timedelta(days=value)
            if value != "":
                yield row + 1, place, value
