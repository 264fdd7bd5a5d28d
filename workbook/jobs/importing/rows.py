"""Lays the lines of a file over a sheet's table, leaving all its other cells as they are."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from workbook.files.edits import Edit
from workbook.results import listings
from workbook.results.columns import Listed
from workbook.side_tables import SIDE_TABLES
from xlsolver.basics.arrays import Flags, Ints
from xlsolver.business.keys import NO_ROW
from xlsolver.cells.grid import Grid
from xlsolver.tables.side.entries import Entries


def rows_for(found: Ints, sheet_rows: Ints, grid: Grid, header_row: int) -> Ints:
    """Each line's sheet row. `found` has its index in `sheet_rows`, or NO_ROW to go below all."""
    filled = grid.filled_rows(grid.columns, header_row)
    first_free = int(filled[-1] if len(filled) else header_row) + 1
    is_new = found == NO_ROW
    rows = np.zeros(len(found), dtype=np.int64)
    rows[~is_new] = sheet_rows[found[~is_new]]
    rows[is_new] = first_free + np.arange(is_new.sum())
    return rows


def is_blank(values: NDArray[np.generic]) -> Flags:
    # NaN alone differs from itself.
    return (values != values) | (values.astype(object) == "")


def edits_on(rows: Ints, columns: Mapping[int, Listed], grid: Grid) -> list[Edit]:
    """`columns` is by place. A blank erases nothing, and a formula is never replaced."""
    order = np.argsort(rows, kind="stable")
    rows = rows[order]
    edits = []
    for place, column in columns.items():
        values = column.values[order]
        formulas = grid.pick(place, rows).formulas
        is_written = ~is_blank(values)
        if formulas is not None:
            is_written &= ~formulas
        code = column.number_format
        edits.append(Edit(place, rows[is_written], values[is_written], number_format=code))
    return edits


def laid_over(kind: str, sheet: Entries, cells: listings.SideCells, found: Ints) -> list[Edit]:
    """Lines for a side table's sheet, from their `cells` by column name. `found` is by line."""
    table = sheet.lines
    rows = rows_for(found, table.rows, table.grid, table.header_row)
    places = listings.sheet_places(kind, sheet)
    pairs = zip(SIDE_TABLES[kind].sheet_columns, listings.side_columns(kind, cells), strict=True)
    columns = {places[one.name]: column for one, column in pairs if one.name in places}
    return edits_on(rows, columns, table.grid)


def added_below(kind: str, sheet: Entries, cells: listings.SideCells) -> list[Edit]:
    """`laid_over`, for lines that are all new."""
    return laid_over(kind, sheet, cells, np.full(len(cells["sku"]), NO_ROW))
