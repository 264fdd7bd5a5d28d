"""Shows on the sheet Files how each export was read, and keeps the planner's corrections."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from workbook.files.edits import Edit
from workbook.jobs.files_rows import rows_for
from workbook.jobs.outcome import JobOutcome
from workbook.loading.exports import Understood
from workbook.loading.files_choices import ASKED
from workbook.loading.files_sheet import (
    A_COLUMN,
    A_FILE,
    A_VALUE,
    FILES_COLUMNS,
    PLACES,
    SEPARATOR,
    FilesRow,
    corrections_in_force,
    layout_of,
    rows_on,
)
from workbook.loading.sheets import FILES, TOP_ROW
from workbook.results.columns import TEXT, Listed
from xlsolver.basics.arrays import as_texts
from xlsolver.cells.grid import Grid


def show_files(outcome: JobOutcome, sheet_grid: Grid, understood: Sequence[Understood]) -> None:
    """Rewrite the rows of these files' layouts, those with questions first, above all others.

    An import is done whole or not at all. So while one file has questions, all of them wait.
    """
    old_rows = rows_on(sheet_grid)
    must_wait = any(one.questions for one in understood)
    files_by_layout: dict[str, list[Understood]] = {}
    for one in sorted(understood, key=lambda one: not one.questions):
        files_by_layout.setdefault(layout_of(one.export.grid), []).append(one)

    rows = []
    for layout, files in files_by_layout.items():
        old_block = [row for row in old_rows if row.layout == layout]
        block = _with_corrections(_merged_rows(files), old_block, files[0])
        rows += _signed(block, layout, files, must_wait)
    rows += [row for row in old_rows if row.layout not in files_by_layout]

    # The table has moved up if the planner has deleted rows above it.
    header_row = max(1, min([TOP_ROW, *(row.number - 1 for row in old_rows)]))
    _write(outcome, sheet_grid, header_row, rows)


def files_listing(rows: Sequence[FilesRow]) -> list[Listed]:
    """The sheet's columns, holding these rows."""
    return [
        Listed(one.header, as_texts([getattr(row, one.field) for row in rows]), TEXT, one.width)
        for one in FILES_COLUMNS
    ]


def _merged_rows(files: Sequence[Understood]) -> list[FilesRow]:
    """One block for the files of one layout, with all that is asked about any of them."""
    rows: dict[tuple[str, str], FilesRow] = {}
    for one in files:
        for row in rows_for(one):
            if row.identity not in rows or row.taken_for == ASKED:
                rows[row.identity] = row
    return list(rows.values())


def _with_corrections(
    new_rows: Sequence[FilesRow], old_rows: Sequence[FilesRow], file: Understood
) -> list[FilesRow]:
    """The new rows, with each earlier correction that the export's options have not replaced."""
    rows = {row.identity: row for row in new_rows}
    roles_said = {row.taken_for for row in new_rows if row.about == A_COLUMN and row.is_corrected}
    for old in corrections_in_force(old_rows, file.export.kind):
        new = rows.get(old.identity)
        if new and new.about == A_FILE and file.export.kind:
            continue
        if new and new.is_corrected:
            # The reader was told, so only the old row knows what we would have made of it.
            if new.taken_for != old.our_reading:
                rows[old.identity] = replace(new, our_reading=old.our_reading)
        elif old.about == A_COLUMN and old.meaning and old.taken_for in roles_said:
            continue
        elif new:
            rows[old.identity] = replace(new, taken_for=old.taken_for, our_reading=old.our_reading)
        else:
            # A status that this week's file lacks may be back next week.
            rows[old.identity] = replace(old, examples="") if old.about == A_VALUE else old
    return list(rows.values())


def _signed(
    block: Sequence[FilesRow], layout: str, files: Sequence[Understood], must_wait: bool
) -> list[FilesRow]:
    """The rows, each with the cells that tie it to its file."""
    paths = [one.export.path for one in files]
    waiting = SEPARATOR.join(str(path.absolute()) for path in paths) if must_wait else ""
    return [
        replace(
            row,
            file=", ".join(path.name for path in paths),
            layout=layout,
            kind=files[0].export.kind or row.kind,
            written=row.taken_for,
            path=waiting if row.about == A_FILE else "",
        )
        for row in block
    ]


def _write(
    outcome: JobOutcome, sheet_grid: Grid, header_row: int, rows: Sequence[FilesRow]
) -> None:
    outcome.clear(FILES, sheet_grid, header_row, PLACES.values())
    numbers = header_row + 1 + np.arange(len(rows))
    headers = []
    cells = []
    for place, column in enumerate(files_listing(rows), 1):
        headers.append(Edit.cell(header_row, place, column.header, number_format=TEXT))
        cells.append(Edit(place, numbers, column.values, number_format=TEXT))
    outcome.write(FILES, headers)
    if rows:
        outcome.write(FILES, cells)
