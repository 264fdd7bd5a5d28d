"""Lays the lines of a file over a sheet's table, leaving all its other cells as they are."""

from collections.abc import Iterable, Mapping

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


def by_place(columns: Iterable[tuple[str, Listed]], places: Mapping[str, int]) -> dict[int, Listed]:
    """From columns by name, those that the sheet has."""
    return {places[name]: column for name, column in columns if name in places}


def added_below(kind: str, sheet: Entries, cells: listings.SideCells) -> list[Edit]:
    """New lines for a side table's sheet, from their `cells` by column name."""
    names = [column.name for column in SIDE_TABLES[kind].sheet_columns]
    columns = listings.side_columns(kind, cells)
    table = sheet.lines
    are_new = np.full(len(columns[0].values), NO_ROW)
    rows = rows_for(are_new, table.rows, table.grid, table.header_row)
    by_name = zip(names, columns, strict=True)
    return edits_on(rows, by_place(by_name, listings.sheet_places(kind, sheet)), table.grid)
