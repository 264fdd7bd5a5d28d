"""Changes to a sheet, in a form that every writer takes."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlsolver.basics.arrays import Ints, Texts, as_texts, blanks, no_texts
from xlsolver.cells.grid import DATE, DAYS_FROM_1900_TO_1904, Area, Cell, Column, Grid

DAY = "yyyy-mm-dd"
"""The number format of a date, whose value counts from 1900."""
LIKE_LEFT = -1
"""As a style: that of the nearest cell to the left."""


@dataclass
class Edit:
    """New cells for one column, on ascending rows. NaN, None and "" clear a cell."""

    place: int
    rows: Ints
    values: NDArray[Any]
    # None keeps the style of the cell that is there, and falls back on `number_format`.
    style: int | None = None
    number_format: str = "General"
    # With a formula, the values are its stored results.
    formula: str = ""
    is_dynamic: bool = False
    # In place of `formula`, where each row has its own.
    row_formulas: Texts | None = None

    @classmethod
    def cell(cls, row: int, place: int, value: Cell, **options: Any) -> "Edit":
        return cls(place, np.array([row]), as_texts([value]), **options)


@dataclass
class Changes:
    edits: list[Edit]
    # Headers of columns that are added, by place. A Table or filter beside them grows.
    new_headers: dict[int, str] = field(default_factory=dict)
    header_row: int = 1
    widths: dict[int, float] = field(default_factory=dict)
    # A column of the inputs. No other Table than theirs may grow.
    anchor: int = 1
    # Other inputs may be formulas that read these cells.
    are_inputs: bool = False

    def grown(self, area: Area, is_table: bool = True) -> Area:
        """The area with the new columns. A Table takes in only those right beside it."""
        places = self.new_headers
        own = places and area.top == self.header_row and area.left <= self.anchor <= area.right
        if not own or (is_table and area.right + 1 != min(places)):
            return area
        return area._replace(right=max(area.right, *places))

    def all_edits(self) -> list[Edit]:
        headers = [
            Edit.cell(self.header_row, place, header, style=LIKE_LEFT)
            for place, header in self.new_headers.items()
        ]
        return headers + self.edits


def number_texts(values: NDArray[np.float64]) -> NDArray[np.object_]:
    """The shortest text that reads back as each number; "" for NaN."""
    texts = no_texts(len(values))
    with np.errstate(invalid="ignore"):
        whole = (np.abs(values) < 1e15) & (values == np.floor(values))
    other = ~whole & ~np.isnan(values)
    texts[whole] = list(map(str, values[whole].astype(np.int64).tolist()))
    texts[other] = list(map(repr, values[other].tolist()))
    return texts


def split_cells(values: NDArray[Any]) -> tuple[NDArray[np.float64], NDArray[np.object_] | None]:
    """Mixed cells as numbers (NaN elsewhere) and texts ("" elsewhere)."""
    if values.dtype != object:
        return values.astype(np.float64, copy=False), None
    cells = values.tolist()
    if set(map(type, cells)) <= {str}:
        return blanks(len(cells)), values
    numbers = np.array([None if isinstance(c, str) else c for c in cells], dtype=np.float64)
    return numbers, as_texts([cell if isinstance(cell, str) else "" for cell in cells])


def edited(grid: Grid, edits: Iterable[Edit]) -> Grid:
    """The cells as they will be after these edits."""
    columns = dict(grid.columns)
    for edit in edits:
        before = columns.get(edit.place, Column(edit.rows, blanks(len(edit.rows))))
        rows = np.union1d(before.rows, edit.rows)
        column = before.pick(rows)
        numbers = column.numbers.copy()
        texts = no_texts(len(rows)) if column.texts is None else column.texts.copy()
        new_numbers, new_texts = split_cells(edit.values)
        indices = np.searchsorted(rows, edit.rows)
        formats = np.zeros(len(rows), np.uint8) if column.formats is None else column.formats.copy()
        if edit.number_format == DAY:
            formats[indices] = DATE
            new_numbers = new_numbers - DAYS_FROM_1900_TO_1904 * grid.days_since_1904
        numbers[indices] = new_numbers
        texts[indices] = "" if new_texts is None else new_texts
        columns[edit.place] = replace(column, numbers=numbers, texts=texts, formats=formats)
    return replace(grid, columns=columns)
