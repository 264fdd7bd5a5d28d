"""The hidden sheet Memory: what one job must know of the jobs before it.

A record is a JSON header and its arrays, compressed and cut into rows of text under its name.
Nothing that a planner should see or change is kept here.
"""

import base64
import json
import zlib
from collections import defaultdict
from collections.abc import Mapping
from itertools import count
from typing import Any

import numpy as np

from workbook.files.edits import Edit
from workbook.loading.sheets import TOP_ROW
from xlsolver.basics.arrays import as_texts
from xlsolver.basics.errors import UserError
from xlsolver.cells.grid import Grid

Record = dict[str, Any]
"""Its values are arrays of numbers, or anything that JSON can hold."""
Records = Mapping[str, Record | None]
"""By name. None takes a record away."""

_NAME, _TEXT = 1, 2
# VBA cannot write an array that holds a text of more than 8,203 letters.
_LETTERS_IN_A_CELL = 8000
# Behind a letter, Excel takes no text for a number or a formula.
_PREFIX = "z"
_ARRAYS = "arrays"
_AS_TEXT = "@"


class Memory:
    def __init__(self, grid: Grid | None) -> None:
        """Without a grid it is empty, and keeps nothing."""
        self.grid = grid
        self._rows: dict[str, list[int]] = defaultdict(list)
        if grid:
            rows = grid.filled_rows([_NAME], TOP_ROW)
            for row, name in zip(rows.tolist(), grid.pick(_NAME, rows).labels(), strict=True):
                self._rows[name].append(row)

    @property
    def is_kept(self) -> bool:
        return self.grid is not None

    def names(self) -> list[str]:
        return list(self._rows)

    def get(self, name: str) -> Record | None:
        if self.grid is None or name not in self._rows:
            return None
        cells = self.grid.pick(_TEXT, np.array(self._rows[name])).labels()
        try:
            return _decoded("".join(cell.removeprefix(_PREFIX) for cell in cells))
        except (ValueError, zlib.error):
            raise UserError(
                f"The hidden sheet {self.grid.sheet} has been changed, at row"
                f" {self._rows[name][0]}. Go back to a saved copy, or unhide the sheet and clear"
                f" all below row {TOP_ROW}."
            ) from None

    def edits(self, records: Records) -> list[Edit]:
        """Other records stay where they are, so that a week's import writes only its own."""
        if self.grid is None or not records:
            return []
        taken = {row for name, rows in self._rows.items() if name not in records for row in rows}
        free = (row for row in count(TOP_ROW + 1) if row not in taken)
        cells = {row: ("", "") for name in records for row in self._rows.get(name, ())}
        cells |= {row: line for line, row in zip(_lines_of(records), free, strict=False)}
        return _edits_of(cells)


def first_edits(records: Records) -> list[Edit]:
    """For a sheet that is still empty."""
    return _edits_of(dict(enumerate(_lines_of(records), TOP_ROW + 1)))


def _edits_of(cells: Mapping[int, tuple[str, str]]) -> list[Edit]:
    rows = sorted(cells)
    row_numbers = np.array(rows, np.int64)
    names = as_texts([cells[row][0] for row in rows])
    texts = as_texts([cells[row][1] for row in rows])
    return [
        Edit(_NAME, row_numbers, names, number_format=_AS_TEXT),
        Edit(_TEXT, row_numbers, texts, number_format=_AS_TEXT),
    ]


def _lines_of(records: Records) -> list[tuple[str, str]]:
    """The two cells of each row."""
    lines = []
    for name, record in records.items():
        text = "" if record is None else _encoded(record)
        starts = range(0, len(text), _LETTERS_IN_A_CELL)
        lines += [(name, _PREFIX + text[start : start + _LETTERS_IN_A_CELL]) for start in starts]
    return lines


def _encoded(record: Record) -> str:
    arrays = {name: value for name, value in record.items() if isinstance(value, np.ndarray)}
    header = {name: value for name, value in record.items() if name not in arrays}
    header[_ARRAYS] = [(name, array.dtype.str, len(array)) for name, array in arrays.items()]
    data = b"".join(
        [json.dumps(header).encode(), b"\n", *(one.tobytes() for one in arrays.values())]
    )
    return base64.b64encode(zlib.compress(data)).decode()


def _decoded(text: str) -> Record:
    header, _, data = zlib.decompress(base64.b64decode(text)).partition(b"\n")
    record: Record = json.loads(header)
    offset = 0
    for name, kind, length in record.pop(_ARRAYS):
        record[name] = np.frombuffer(data, kind, length, offset)
        offset += record[name].nbytes
    return record
