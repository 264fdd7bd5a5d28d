"""A button's answer: one rectangle of cells, which xlsolver_tables.bas carries out.

Its first row is the head. Then come blocks: a row of top, left, height, width, kind and the
defined name that marks the sheet ("" for the SKUs'), and then the block's values.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from workbook.files.edits import Changes, Edit
from workbook.loading.sources import TOP_ROW, anchor_of
from workbook.results.columns import Listed
from xlsolver.basics.arrays import Flags, Ints, as_texts
from xlsolver.cells.grid import Area, Grid

# Over values but no formulas; only into empty cells; as text; as formulas; as dates; to empty.
VALUES, NEW, TEXT, FORMULAS, DATES, CLEAR = range(6)
HEAD_WIDTH, LONGEST_MESSAGE = 8, 1000
_KINDS = {"@": TEXT, "yyyy-mm-dd": DATES}

Answer = list[list[Any]]


@dataclass
class Plan:
    # For the status line of the SKUs, and for a message box.
    line: str = ""
    message: str = ""
    new_places: Sequence[int] = ()
    # To be answered with yes before anything is written.
    question: str = ""
    file_to_open: str = ""
    sheet_to_show: str = ""
    blocks: Answer = field(default_factory=list)

    def answer(self) -> Answer:
        shown, new = self.sheet_to_show and anchor_of(self.sheet_to_show), self.new_places
        message = self.message
        message = (
            message if len(message) <= LONGEST_MESSAGE else f"{message[: LONGEST_MESSAGE - 3]}..."
        )
        head = ["", self.line, message, min(new, default=0), len(new)]
        return [[*head, self.question, self.file_to_open, shown], *self.blocks]

    def _block(self, top: int, left: int, rows: Answer, kind: int, sheet: str) -> None:
        self.blocks.append([top, left, len(rows), len(rows[0]), kind, sheet and anchor_of(sheet)])
        self.blocks += rows

    def change_skus(self, changes: Changes, which: str = "all") -> None:
        new = changes.new_headers
        self.new_places = [*self.new_places, *new]
        if new:
            self._block(changes.header_row, min(new), [list(new.values())], NEW, "")
        self.write("", changes.edits, dict.fromkeys(new, NEW), which)

    def write(
        self,
        sheet: str,
        edits: Iterable[Edit],
        kinds: dict[int, int] | None = None,
        which: str = "all",
    ) -> None:
        """Neighbouring columns of one kind go into one rectangle for each run of rows."""
        groups: list[tuple[int, list[Edit]]] = []
        for edit in sorted(edits, key=lambda edit: edit.place):
            kind = (kinds or {}).get(edit.place, _KINDS.get(edit.number_format, VALUES))
            last = groups[-1][1][-1] if groups and groups[-1][0] == kind else None
            if not (last and last.place + 1 == edit.place and np.array_equal(last.rows, edit.rows)):
                groups.append((kind, []))
            groups[-1][1].append(edit)
        for kind, group in groups:
            rows = group[0].rows
            chosen = chosen_among(rows, which).nonzero()[0]
            values = np.column_stack([_for_excel(edit.values, kind) for edit in group])
            for run in np.split(chosen, (np.diff(rows[chosen]) > 1).nonzero()[0] + 1):
                if len(run):
                    self._block(
                        int(rows[run[0]]), group[0].place, values[run].tolist(), kind, sheet
                    )

    def clear(self, sheet: str, grid: Grid, top: int, places: Iterable[int] = ()) -> None:
        """From this row down, in these columns or else in all."""
        last = max(
            [0, *(int(column.rows[-1]) for column in grid.columns.values() if len(column.rows))]
        )
        areas = [Area(top, place, last, place) for place in places]
        for area in areas or [Area(top, 1, last, max(grid.columns, default=1))]:
            if last >= top:
                size = last - top + 1, area.right - area.left + 1
                self.blocks.append([top, area.left, *size, CLEAR, anchor_of(sheet)])

    def replace(
        self, sheet: str, grid: Grid, columns: Sequence[Listed], top: int = TOP_ROW
    ) -> None:
        self.clear(sheet, grid, top)
        self._block(top, 1, [[column.header for column in columns]], TEXT, sheet)
        rows = np.arange(len(columns[0].values)) + top + 1
        self.write(
            sheet,
            (
                Edit(p, rows, c.values, number_format=c.number_format)
                for p, c in enumerate(columns, 1)
            ),
        )

    def put(self, sheet: str, row: int, place: int, value: Any, kind: int) -> None:
        self._block(row, place, [_for_excel(as_texts([value]), kind).tolist()], kind, sheet)


def chosen_among(rows: Ints, which: str) -> Flags:
    """`which` is "all", or spans such as "6:8 12:12"."""
    chosen = np.full(len(rows), which == "all")
    for span in which.removeprefix("all").split():
        first, last = map(int, span.split(":"))
        chosen[slice(*np.searchsorted(rows, (first, last + 1)))] = True
    return chosen


def _for_excel(values: Any, kind: int) -> Any:
    cells = values.astype(object)
    cells[values != values] = ""
    if values.dtype == object and kind != FORMULAS:
        # Excel takes a leading apostrophe for a prefix, and drops it.
        cells[:] = [
            f"'{cell}"
            if isinstance(cell, str) and cell[:1] in ("'", "=")
            else ""
            if cell is None
            else cell
            for cell in cells.tolist()
        ]
    return cells
