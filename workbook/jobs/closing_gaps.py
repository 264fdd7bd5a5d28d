"""Takes rows out of a sheet's list, by moving the cells below them up."""

import numpy as np

from workbook.files.edits import Edit
from workbook.results.columns import DAY, GENERAL, TEXT
from xlsolver.basics.arrays import Ints, blanks
from xlsolver.cells.grid import DATE, DAYS_FROM_1900_TO_1904, Column, Grid


def without_rows(grid: Grid, header_row: int, gone: Ints) -> list[Edit]:
    """Formulas cannot move. A column of them stays, and any other formula leaves the gaps open."""
    if not len(gone):
        return []
    of_list = places_of_list(grid, header_row)
    filled = grid.filled_rows(of_list, header_row)
    rows = np.arange(gone[0], filled[-1] + 1)
    places = [place for place in of_list if not _are_formulas(grid.pick(place, filled))]
    staying = rows[~np.isin(rows, gone)]
    if any(_has_formula(grid.pick(place, staying)) for place in places):
        return [Edit(place, gone, blanks(len(gone))) for place in places]

    edits = []
    for place in places:
        if grid.pick(place, rows).used().any():
            edits += _written(grid.pick(place, staying), place, rows[: len(staying)], grid)
            edits.append(Edit(place, rows[len(staying) :], blanks(len(gone))))
    return edits


def places_of_list(grid: Grid, header_row: int) -> list[int]:
    """The columns with a header, and any that adjoin them. Cells that stand apart are no part."""
    places: list[int] = []
    for place in sorted(grid.columns):
        has_header = grid.pick(place, np.array([header_row])).used().any()
        if has_header or (place - 1 in places and len(grid.filled_rows([place], header_row))):
            places.append(place)
    return places


def _has_formula(column: Column) -> bool:
    return column.formulas is not None and bool(column.formulas.any())


def _are_formulas(column: Column) -> bool:
    """Whether it is filled down with one, which a single cell cannot show."""
    return column.formulas is not None and bool(1 < column.formulas.sum() == column.used().sum())


def _written(column: Column, place: int, rows: Ints, grid: Grid) -> list[Edit]:
    """An edit for each kind of cell, as text must stay text and a date a date."""
    values = column.values()
    is_date = column.has_format(DATE)
    values[is_date] += DAYS_FROM_1900_TO_1904 * grid.days_since_1904
    is_text = column.filled() & np.isnan(column.numbers)
    kinds = {DAY: is_date, TEXT: is_text, GENERAL: ~is_date & ~is_text}
    return [
        Edit(place, rows[is_of_kind], values[is_of_kind], number_format=code)
        for code, is_of_kind in kinds.items()
    ]
