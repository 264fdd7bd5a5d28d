"""A sheet as VBA sends it: its values, and the facts that xlsolver_sheets.bas lists."""

from typing import Any

import numpy as np

from udfs.arguments import rows_of
from xlsolver.cells.formats import kind_of_format
from xlsolver.cells.grid import Area, Grid


def live_grid(cells: Any, top: int, left: int, sheet: str, facts: str | None) -> Grid:
    """Workbooks saved with format 1 send no facts."""
    top, rows = int(top), rows_of(cells)
    grid = Grid.of(rows, sheet, top, int(left))
    visible = np.zeros(len(rows), dtype=bool)
    for line in dict.fromkeys(filter(None, (facts or "").split("\n"))):
        kind, *numbers, words = line.split(" ", 5)
        row, place, height, width = map(int, numbers)
        area = Area(row, place, row + height - 1, place + width - 1)
        part = slice(row - top, row - top + height)
        if kind == "format":
            column = grid.columns[place]
            if column.formats is None:
                column.formats = np.zeros(len(rows), dtype=np.uint8)
            column.formats[part] = kind_of_format(words)
        elif kind == "formulas":
            column = grid.columns[place]
            if column.formulas is None:
                column.formulas = np.zeros(len(rows), dtype=bool)
            column.formulas[part] = True
        elif kind == "merged":
            grid.merged.append(area)
            grid.reserved.append(area)
        elif kind == "table":
            grid.tables[area.reference] = area
            if words == "totals":
                grid.totals_rows.add(area.bottom)
        elif kind == "visible":
            visible[part] = True
        elif kind == "1904":
            grid.days_since_1904 = True
    if visible.any():
        grid.hidden_rows = (~visible).nonzero()[0] + top
    return grid
