"""The Python side of the buttons: one call in, one block of cells out (see `answer`).

Saved workbooks call these functions, so their arguments and answers must stay compatible.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import wraps
from pathlib import Path, PureWindowsPath
from typing import Any

from udfs.safe_xlwings import xlwings as xw
from workbook.excel import live_book
from workbook.excel.answer import HEAD_WIDTH, LONGEST_MESSAGE, Answer, answer_of
from workbook.excel.live_sheet import live_grid
from workbook.files.saving import check_name, check_target, free_name, replacing, way_back_of
from workbook.jobs import forecast, order, receive, save
from workbook.jobs import recompute as recomputing
from workbook.jobs.importing import files, format_2
from workbook.jobs.importing.reading import Picked
from workbook.jobs.outcome import JobOutcome
from workbook.loading import settings
from workbook.loading.loader import load
from workbook.loading.replies import read_replies
from workbook.loading.sources import Sources
from workbook.wording import as_answer
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices
from xlsolver.tables.items.columns import SkuOptions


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


def _on_the_book(job: Callable[[Sources, str], JobOutcome | Answer]) -> Any:
    """The arguments that every job on a table has. Format 1 sends seven, and format 2 ten."""

    def call(
        cells: Any,
        top: int,
        left: int,
        sheet: str,
        totals_row: int,
        settings_cells: Any,
        extra: str,
        facts: str = "",
        settings_facts: str = "",
        sheets: Any = (),
        replies: str | None = None,
        book: str = "",
    ) -> Answer:
        skus = live_grid(cells, top, left, sheet, facts)
        skus.totals_rows.add(int(totals_row))
        settings_sheet = live_grid(settings_cells, 1, 1, settings.SHEET, settings_facts)
        sources = live_book.live_sources(skus, settings_sheet, sheets)
        if book:
            sources = replace(sources, replies=read_replies(replies or ""))
        result = job(sources, extra or "")
        return _carried_out(result, book) if isinstance(result, JobOutcome) else result

    call.__name__ = job.__name__
    return _for_vba(call)


def _carried_out(outcome: JobOutcome, book: str) -> Answer:
    """Write its files. VBA does the rest."""
    if outcome.fork is None:
        for path, data in outcome.documents.items():
            with replacing(path) as file:
                file.write(data)
    keeps_way_back = outcome.keeps_way_back and bool(book)
    return answer_of(outcome, way_back_of(live_book.local_path(book)) if keeps_way_back else None)


@_on_the_book
def recompute(sources: Sources, which: str) -> JobOutcome:
    """`which` is "all", or spans of rows such as "6:8 12:12"."""
    return recomputing.recompute(sources, datetime.now(), None if which == "all" else _spans(which))


def _spans(selection: str) -> list[tuple[int, int]]:
    ends = (span.split(":") for span in selection.split())
    return [(int(first), int(last)) for first, last in ends]


@_on_the_book
def build_report(sources: Sources, book: str) -> Answer:
    from workbook.report.build import ReportRequest, order_to_report, to_report, write_report

    notices = Notices()
    calendar = sources.calendar(live_book.today())
    loaded = load(sources, to_report(sources, sources.has_sheets), calendar, notices)
    today = order_to_report(loaded, sources.budget, notices) if sources.has_sheets else None
    request = ReportRequest(PureWindowsPath(book).name, as_answer, today=today)
    path = live_book.beside(book, "report")
    with replacing(path) as file:
        write_report(file, loaded, request, notices)
    return [["", str(path)]]


@_on_the_book
def import_file(sources: Sources, name: str) -> JobOutcome:
    """Without a name, the count that is pasted on its sheet."""
    if not name:
        return format_2.import_pasted_count(sources, live_book.today())
    return format_2.import_file(sources, live_book.today(), Path(name))


@_on_the_book
def import_files(sources: Sources, names: str) -> JobOutcome:
    """`names` has a path on each line. Without any, the files that wait for answers are read."""
    picked = Picked([Path(name) for name in names.split("\n") if name])
    return files.import_files(sources, sources.calendar(live_book.today()), picked)


@_on_the_book
def update_forecast(sources: Sources, _: str) -> JobOutcome:
    return forecast.update_forecast(sources, live_book.today())


@_on_the_book
def order_today(sources: Sources, _: str) -> JobOutcome:
    return order.order_today(sources, live_book.today())


@_on_the_book
def save_orders(sources: Sources, book: str) -> JobOutcome:
    target = live_book.beside(book, "purchase orders")
    return save.save_orders(sources, live_book.today(), target)


@_on_the_book
def receive_lines(sources: Sources, selection: str) -> JobOutcome:
    return receive.receive_selected(sources, live_book.today(), _spans(selection), cancels=False)


@_on_the_book
def cancel_lines(sources: Sources, selection: str) -> JobOutcome:
    return receive.receive_selected(sources, live_book.today(), _spans(selection), cancels=True)


@_for_vba
def new_template(name: str, empty: bool = False) -> Answer:
    """Released add-ins send the name alone, and get the example."""
    from workbook.template.build import template_bytes
    from workbook.template.content import TemplateContent
    from workbook.template.filling import example_content

    path = Path(name)
    check_name(path)
    if path.exists():
        raise UserError(f"{path.name} already exists, and was not replaced. Choose another name.")
    check_target(path, (".xlsm",), force=False)
    options = SkuOptions()
    content = (
        TemplateContent.empty(options) if empty else example_content(options, live_book.today())
    )
    with replacing(path) as file:
        file.write(template_bytes(content))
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
