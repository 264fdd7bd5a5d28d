"""The Python side of the buttons: one call in, one block of cells out.

The layout of the answers is described in xlsolver_tables.bas, which carries them out.
Saved workbooks call these functions, so their arguments and answers must stay compatible.
"""

import tempfile
from collections.abc import Callable
from datetime import datetime
from functools import wraps
from itertools import count
from pathlib import Path, PureWindowsPath
from typing import Any

import numpy as np

from udfs.safe_xlwings import xlwings as xw
from workbook.excel.live_sheet import live_grid
from workbook.files.edits import Changes, Edit
from workbook.files.saving import check_name, check_target, replacing
from workbook.loading import settings as settings_sheet
from workbook.loading.settings import Settings, read_settings
from workbook.results.placement import sorting_doubts
from workbook.results.solved_table import changes_for, reading_notes, status_line
from xlsolver.basics.arrays import Flags, Ints
from xlsolver.basics.errors import UserError
from xlsolver.basics.words import counted
from xlsolver.inputs.declared import SOLVER_INPUTS
from xlsolver.tables.hints import for_sheet
from xlsolver.tables.sku_columns import Options
from xlsolver.tables.sku_table import SkuTable, solve_table
from xlsolver.tables.skus import read_table

_HEAD_WIDTH = 5
_LONGEST_MESSAGE = 1000

Answer = list[list[Any]]


def _for_vba(function: Callable[..., Answer]) -> Any:
    """Declare a function to xlwings, and turn a refusal into its answer."""

    @wraps(function, assigned=("__name__", "__doc__"))
    def call(*arguments: Any) -> Answer:
        try:
            rows = function(*arguments)
        except UserError as error:
            rows = [[for_sheet(str(error))[:_LONGEST_MESSAGE]]]
        # A rectangle of two rows or more: anything else would not reach VBA as a 2-D array.
        rows.append([0] * _HEAD_WIDTH)
        width = max(map(len, rows))
        return [row if len(row) == width else row + [""] * (width - len(row)) for row in rows]

    call.__annotations__ = {}
    declared = call
    # xlwings' cell-by-cell conversions would take longer than everything else together.
    for name in function.__code__.co_varnames[: function.__code__.co_argcount]:
        declared = xw.arg(name, "raw")(declared)
    return xw.ret("raw")(declared)


def _read(
    cells: Any, top: int, left: int, sheet: str, totals_row: int, settings_cells: Any,
    facts: str, settings_facts: str, used: tuple[str, ...],
) -> tuple[SkuTable, Settings | None]:  # fmt: skip
    grid = live_grid(cells, top, left, sheet, facts)
    grid.totals_rows.add(int(totals_row))
    settings = read_settings(live_grid(settings_cells, 1, 1, settings_sheet.SHEET, settings_facts))
    options = Options(used=used, in_excel=True)
    return read_table(grid, settings.under(options) if settings else options), settings


@_for_vba
def recompute(
    cells: Any, top: int, left: int, sheet: str, totals_row: int, settings_cells: Any, which: str,
    facts: str = "", settings_facts: str = "",
) -> Answer:  # fmt: skip
    table, settings = _read(
        cells, top, left, sheet, totals_row, settings_cells, facts, settings_facts, SOLVER_INPUTS
    )
    fields = solve_table(table)
    changes = changes_for(table, fields, settings)
    chosen = _chosen(table.rows, which)
    when = f"{datetime.now():%Y-%m-%d %H:%M}"
    if which != "all":
        if not chosen.any():
            raise UserError("Select one or more SKU rows first, then click the button again.")
        when += f" ({counted(chosen.sum(), 'selected row')})"
    line = status_line(when, fields["status"][chosen])
    # On a planner's own sheet there is no status line, and the reading should be checked.
    doubts = [f"Check: {doubt}" for doubt in table.doubts + sorting_doubts(table, changes)]
    told = doubts if settings else [line, *doubts, *reading_notes(table)]
    message = for_sheet("\n".join(told))[:_LONGEST_MESSAGE]
    new = changes.new_headers
    return [["", line, message, min(new, default=0), len(new)], *_blocks(changes, which)]


def _chosen(rows: Ints, which: str) -> Flags:
    chosen = np.full(len(rows), which == "all")
    for span in which.removeprefix("all").split():
        first, last = map(int, span.split(":"))
        chosen[slice(*np.searchsorted(rows, (first, last + 1)))] = True
    return chosen


def _blocks(changes: Changes, which: str) -> Answer:
    """The changes as rectangles, each to be written in one assignment."""
    new = changes.new_headers
    answer: Answer = []
    if new:
        answer += [[changes.header_row, min(new), 1, len(new), 1], list(new.values())]
    groups: list[list[Edit]] = []
    for edit in sorted(changes.edits, key=lambda edit: edit.place):
        last = groups[-1][-1].place if groups else -1
        if edit.place != last + 1 or (edit.place in new) != (last in new):
            groups.append([])
        groups[-1].append(edit)
    rows = changes.edits[0].rows
    chosen = _chosen(rows, which).nonzero()[0]
    runs = np.split(chosen, (np.diff(rows[chosen]) > 1).nonzero()[0] + 1) if len(chosen) else []
    for group in groups:
        values = np.column_stack([_for_excel(edit.values) for edit in group])
        place = group[0].place
        for run in runs:
            answer.append([int(rows[run[0]]), place, len(run), len(group), int(place in new)])
            answer += values[run].tolist()
    return answer


def _for_excel(values: Any) -> Any:
    cells = values.astype(object)
    if values.dtype != object:
        cells[np.isnan(values)] = ""
    else:
        # Excel takes a leading apostrophe for a prefix, and drops it.
        cells[:] = [f"'{text}" if text[:1] in ("'", "=") else text for text in cells.tolist()]
    return cells


@_for_vba
def build_report(
    cells: Any, top: int, left: int, sheet: str, totals_row: int, settings_cells: Any, book: str,
    facts: str = "", settings_facts: str = "",
) -> Answer:  # fmt: skip
    from workbook.report.build import REPORT_INPUTS, write_report

    table, _ = _read(
        cells, top, left, sheet, totals_row, settings_cells, facts, settings_facts, REPORT_INPUTS
    )
    name = PureWindowsPath(book)
    # A workbook that is unsaved, or on OneDrive or SharePoint, has no folder here.
    local = Path(book).is_absolute() and Path(book).parent.is_dir()
    folder = Path(book).parent if local else Path(tempfile.gettempdir())
    stem = f"{name.stem} report {datetime.now():%Y-%m-%d}"
    paths = (folder / f"{stem}{f' ({n})' if n > 1 else ''}.xlsx" for n in count(1))
    path = next(path for path in paths if not path.exists())
    with replacing(path) as file:
        write_report(file, table, name.name)
    return [["", str(path)]]


@_for_vba
def new_template(name: str) -> Answer:
    from workbook.template.build import template_bytes
    from workbook.template.content import Content

    path = Path(name)
    check_name(path)
    if path.exists():
        raise UserError(f"{path.name} already exists, and was not replaced. Choose another name.")
    check_target(path, (".xlsm",), force=False)
    with replacing(path) as file:
        file.write(template_bytes(Content.of_examples(True, Options())))
    return [["", str(path)]]
