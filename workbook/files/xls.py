"""Excel 97-2003 workbooks, through xlrd, which tells an error cell from a blank."""

import io
import struct
from bisect import bisect_left
from collections.abc import Iterator
from typing import Any
from unittest.mock import patch

import numpy as np
import xlrd

from workbook.files.book import Book
from workbook.files.xlsx.package import encrypted
from xlsolver.basics.errors import UserError
from xlsolver.cells.formats import kind_of_format
from xlsolver.cells.grid import Area, Formatted, Grid

_unpack_strings = xlrd.book.unpack_SST_table


def _all_strings(records: list[bytes], stated: int) -> Any:
    """Some programs state a wrong count of strings, so the most that can be read is found."""

    def fails(count: int) -> bool:
        try:
            _unpack_strings(records, count)
        except (IndexError, AssertionError, struct.error):
            return True
        return False

    if fails(stated) or not fails(stated + 1):
        stated = bisect_left(range(sum(map(len, records))), True, key=fails) - 1
    return _unpack_strings(records, stated)


class XlsBook(Book):
    def __init__(self, data: bytes, name: str) -> None:
        try:
            with patch.object(xlrd.book, "unpack_SST_table", _all_strings):
                self._book = xlrd.open_workbook(
                    file_contents=data,
                    ragged_rows=True,
                    formatting_info=True,
                    logfile=io.StringIO(),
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
        book, found = self._book, self._book.sheet_by_name(sheet)
        codes = {key: one.format_str for key, one in book.format_map.items()}
        kinds = [kind_of_format(codes.get(xf.format_key), xf.format_key) for xf in book.xf_list]
        grid = Grid.of_sparse(_cells(found, kinds), sheet)
        grid.merged = [Area(a + 1, c + 1, b, d) for a, b, c, d in found.merged_cells]
        hidden = [row + 1 for row, about in found.rowinfo_map.items() if about.hidden]
        grid.hidden_rows = np.array(sorted(hidden), dtype=np.int64)
        grid.days_since_1904 = bool(self._book.datemode)
        return grid


def _cells(sheet: Any, kinds: list[int]) -> Iterator[tuple[int, int, Any]]:
    for row in range(sheet.nrows):
        cells = zip(sheet.row_types(row), sheet.row_values(row), strict=True)
        for place, (kind, value) in enumerate(cells, 1):
            if kind == xlrd.XL_CELL_ERROR:
                value = xlrd.error_text_from_code.get(value, "#UNKNOWN!")
            elif kind == xlrd.XL_CELL_BOOLEAN:
                value = bool(value)
            elif kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                style = sheet.cell_xf_index(row, place - 1)
                if style < len(kinds) and kinds[style]:
                    value = Formatted(value, kinds[style])
            if value != "":
                yield row + 1, place, value
