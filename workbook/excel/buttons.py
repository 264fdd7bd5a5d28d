"""The Python side of the buttons: one call in, one block of cells out (see `plans`).

Saved workbooks call these functions, so their arguments and answers must stay compatible.
"""

from collections.abc import Callable
from datetime import datetime
from functools import wraps
from pathlib import Path, PureWindowsPath
from typing import Any

from udfs.safe_xlwings import xlwings as xw
from workbook.excel import live_book
from workbook.excel.answer import HEAD_WIDTH, LONGEST_MESSAGE, Answer, Plan, chosen_among
from workbook.excel.live_book import LiveBook
from workbook.files.saving import check_name, check_target, free_name, replacing
from workbook.jobs import importing
from workbook.jobs import save as week_jobs
from workbook.loading.loader import SOLVE
from workbook.loading.sources import START
from workbook.results.placement import sorting_doubts
from workbook.results.solved_table import changes_for, reading_notes, status_line
from workbook.wording import as_answer
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level
from xlsolver.basics.words import counted
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.sku_table import solve_table


def _for_vba(function: Callable[..., Answer]) -> Any:
    """Declare a function to xlwings, and turn a refusal into its answer."""

    @wraps(function, assigned=("__name__", "__doc__"))
    def call(*arguments: Any) -> Answer:
        try:
            rows = function(*arguments)
        except UserError as error:
            rows = [[error.words.worded(as_answer)[:LONGEST_MESSAGE]]]
        # A rectangle of two rows or more: anything else would not reach VBA as a 2-D array.
        rows.append([0] * HEAD_WIDTH)
        width = max(map(len, rows))
        return [row if len(row) == width else row + [""] * (width - len(row)) for row in rows]

    call.__annotations__ = {}
    declared = call
    # xlwings' cell-by-cell conversions would take longer than everything else together.
    for name in function.__code__.co_varnames[: function.__code__.co_argcount]:
        declared = xw.arg(name, "raw")(declared)
    return xw.ret("raw")(declared)


def _on_the_book(job: Callable[[LiveBook, str], Answer]) -> Any:
    """The arguments that every job on a table has. Format 1 sends the first seven."""

    def call(
        cells: Any, top: int, left: int, sheet: str, totals_row: int, settings_cells: Any,
        extra: str, facts: str = "", settings_facts: str = "", sheets: Any = (),
    ) -> Answer:  # fmt: skip
        table = cells, top, left, sheet, totals_row
        return job(LiveBook(*table, settings_cells, facts, settings_facts, sheets), extra or "")

    call.__name__ = job.__name__
    return _for_vba(call)


@_on_the_book
def recompute(live: LiveBook, which: str) -> Answer:
    table = live.week(SOLVE).table
    fields = solve_table(table)
    changes, chosen = changes_for(table, fields, live.settings), chosen_among(table.rows, which)
    when = f"{datetime.now():%Y-%m-%d %H:%M}"
    if which != "all":
        if not chosen.any():
            raise UserError("Select one or more SKU rows first, then click the button again.")
        when += f" ({counted(chosen.sum(), 'selected row')})"
    line = status_line(when, fields["status"][chosen])
    to_check = table.notices.of(Level.CHECK).worded(as_answer) + sorting_doubts(table, changes)
    doubts = [f"Check: {doubt}" for doubt in to_check]
    # On a planner's own sheet there is no status line, and the reading should be checked.
    told = doubts if live.settings else [line, *doubts, *reading_notes(table, as_answer)]
    plan = Plan(line, "\n".join(told))
    plan.change_skus(changes, which)
    return plan.answer()


@_on_the_book
def build_report(live: LiveBook, book: str) -> Answer:
    from workbook.report.build import report_job, write_report

    has_sheets, path = live.sources.sheet(START) is not None, live.beside(book, "report")
    week = live.week(report_job(has_sheets))
    with replacing(path) as file:
        write_report(file, week, PureWindowsPath(book).name, with_today=has_sheets)
    return [["", str(path)]]


@_on_the_book
def import_file(live: LiveBook, name: str) -> Answer:
    return importing.import_file(live, name).answer()


@_on_the_book
def update_forecast(live: LiveBook, _: str) -> Answer:
    return week_jobs.update_forecast(live).answer()


@_on_the_book
def order_today(live: LiveBook, _: str) -> Answer:
    return week_jobs.order_today(live).answer()


@_on_the_book
def save_orders(live: LiveBook, book: str) -> Answer:
    return week_jobs.save_orders(live, book).answer()


@_for_vba
def new_template(name: str) -> Answer:
    from workbook.template.build import template_bytes
    from workbook.template.filling import example_content

    path = Path(name)
    check_name(path)
    if path.exists():
        raise UserError(f"{path.name} already exists, and was not replaced. Choose another name.")
    check_target(path, (".xlsm",), force=False)
    with replacing(path) as file:
        file.write(template_bytes(example_content(SkuOptions(), live_book.today())))
    return [["", str(path)]]


@_for_vba
def upgraded_copy(book: str) -> Answer:
    """An open workbook cannot be replaced, so here it is the copy that is upgraded."""
    from workbook.template.upgrade import upgraded

    path = Path(book)
    check_name(path)
    copy = free_name(path.with_stem(f"{path.stem} upgraded"))
    with replacing(copy, copy_of=path) as file:
        file.write(upgraded(path)[0])
    return [["", str(copy)]]
