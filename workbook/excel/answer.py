"""A job's outcome as one rectangle of cells, which xlsolver_plans.bas carries out.

Its first row is the head, which may only grow at its end: saved macros count its cells. Then
come blocks: a row of top, left, height, width, kind and the defined name that marks the sheet
("" for the SKUs'), and then the block's values.
"""

from collections.abc import Iterator, Sequence
from enum import IntEnum
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from workbook.files.edits import Edit
from workbook.jobs.outcome import Clearing, Fork, JobOutcome, Way, Writing
from workbook.loading.sheets import anchor_of
from workbook.results.columns import DAY, TEXT
from workbook.side_tables import SKUS
from workbook.wording import as_answer
from xlsolver.basics.notices import Level

HEAD_WIDTH = 12
LONGEST_MESSAGE = 1000
"""A message box shows no more."""
_ERRORS_SHOWN = 5

Answer = list[list[Any]]


class BlockKind(IntEnum):
    """Saved macros know these numbers."""

    VALUES = 0
    ONLY_IF_EMPTY = 1
    AS_TEXT = 2
    AS_FORMULAS = 3
    AS_DATES = 4
    TO_CLEAR = 5


def answer_of(outcome: JobOutcome, way_back: Path | None = None) -> Answer:
    """VBA saves a copy of the workbook as `way_back` before it changes a cell."""
    # A refusal in the head's first cell would stop VBA before the steps.
    stop = ""
    head = [
        stop,
        outcome.results_line,
        _message(outcome),
        min(outcome.new_places, default=0),
        len(outcome.new_places),
        outcome.question,
        str(next(iter(outcome.documents), "")),
        _mark(outcome.sheet_to_show),
        outcome.last_sku_row,
        *_fork_cells(outcome.fork),
        str(way_back or ""),
    ]
    rows = [head]
    for step in outcome.steps:
        rows += [_clearing_block(step)] if isinstance(step, Clearing) else _writing_blocks(step)
    return rows


def _fork_cells(fork: Fork | None) -> tuple[str, str]:
    if fork is None:
        return "", ""
    ways = f"Yes: {fork.if_yes}.\nNo: {fork.if_no}.\nCancel: change nothing."
    return fork.topic.value, f"{fork.question}\n\n{ways}"


def _message(outcome: JobOutcome) -> str:
    """For a box, which is shown only where something needs a look."""
    if outcome.refusal is not None:
        return _shortened(outcome.refusal.worded(as_answer))
    notices = outcome.notices
    paragraphs = notices.of(Level.ERROR).worded(as_answer)
    if len(paragraphs) > _ERRORS_SHOWN:
        paragraphs = [*paragraphs[:_ERRORS_SHOWN], "..."]
    paragraphs += [f"Check: {doubt}" for doubt in notices.of(Level.CHECK).worded(as_answer)]
    paragraphs += notices.of(Level.REMARK).worded(as_answer)
    if outcome.shows_reading:
        paragraphs.append("\n".join(notices.of(Level.READING).worded(as_answer)))
    if not paragraphs:
        return ""
    return _shortened("\n\n".join(filter(None, [outcome.summary, *paragraphs])))


def _shortened(message: str) -> str:
    return message if len(message) <= LONGEST_MESSAGE else f"{message[: LONGEST_MESSAGE - 3]}..."


def _mark(sheet: str) -> str:
    return "" if sheet in ("", SKUS) else anchor_of(sheet)


def _clearing_block(step: Clearing) -> list[Any]:
    area = step.area
    height = area.bottom - area.top + 1
    width = area.right - area.left + 1
    return [area.top, area.left, height, width, int(BlockKind.TO_CLEAR), _mark(step.sheet)]


def _writing_blocks(step: Writing) -> Answer:
    """Each write is a call to Excel, so there is one block for each run of rows."""
    rows: Answer = []
    for kind, edits in _side_by_side(step):
        sheet_rows = edits[0].rows
        cells = np.column_stack([_for_excel(edit.values, kind) for edit in edits])
        gaps = np.flatnonzero(np.diff(sheet_rows) > 1) + 1
        for run in np.split(np.arange(len(sheet_rows)), gaps):
            top = int(sheet_rows[run[0]])
            rows.append([top, edits[0].place, len(run), len(edits), int(kind), _mark(step.sheet)])
            rows += cells[run].tolist()
    if step.way is Way.INTO_EMPTY_CELLS:
        # A block is of one kind, and that for empty cells sets no format. So these go twice.
        formatted = [edit for edit in step.edits if edit.number_format in (TEXT, DAY)]
        rows += _writing_blocks(Writing(step.sheet, formatted))
    return rows


def _side_by_side(step: Writing) -> Iterator[tuple[BlockKind, Sequence[Edit]]]:
    """Groups of neighbouring columns that are of one kind and on the same rows."""
    edits = [edit for edit in step.edits if len(edit.rows)]
    group: list[Edit] = []
    for edit in sorted(edits, key=lambda edit: (edit.rows[0], edit.place)):
        if group and not _continues(group[-1], edit, step.way):
            yield _kind_of(group[0], step.way), group
            group = []
        group.append(edit)
    if group:
        yield _kind_of(group[0], step.way), group


def _continues(left: Edit, right: Edit, way: Way) -> bool:
    is_beside = left.place + 1 == right.place and np.array_equal(left.rows, right.rows)
    return is_beside and _kind_of(left, way) == _kind_of(right, way)


def _kind_of(edit: Edit, way: Way) -> BlockKind:
    if way is Way.INTO_EMPTY_CELLS:
        return BlockKind.ONLY_IF_EMPTY
    if way is Way.FORMULAS:
        return BlockKind.AS_FORMULAS
    by_format = {TEXT: BlockKind.AS_TEXT, DAY: BlockKind.AS_DATES}
    return by_format.get(edit.number_format, BlockKind.VALUES)


def _for_excel(values: NDArray[Any], kind: BlockKind) -> NDArray[np.object_]:
    cells = values.astype(object)
    # NaN alone differs from itself.
    cells[values != values] = ""
    if values.dtype == object and kind is not BlockKind.AS_FORMULAS:
        cells[:] = [_as_typed(cell) for cell in cells.tolist()]
    return cells


def _as_typed(cell: object) -> object:
    """Excel takes a leading apostrophe for a prefix, and drops it. Text stays text behind one."""
    if isinstance(cell, str) and cell.startswith(("'", "=")):
        return f"'{cell}"
    return "" if cell is None else cell
