"""Order today: the advice, on the sheet where the planner edits it."""

from datetime import date

from workbook.jobs.catching_up import catch_up
from workbook.jobs.forecast import put_end_of_sales
from workbook.jobs.outcome import JobOutcome, Way
from workbook.loading.advice import advice_record
from workbook.loading.interval import interval_words
from workbook.loading.loader import Loaded, load
from workbook.loading.purposes import TO_IMPORT, TO_ORDER
from workbook.loading.settings import Settings
from workbook.loading.sheets import ORDER_TODAY, STOCK_TODAY
from workbook.loading.skus import read_skus
from workbook.loading.sources import Sources
from workbook.orders.order_sheet import OrderSheet, shown_record
from workbook.orders.todays_order import TodaysOrder, todays_order
from workbook.results.order_levels import results_of_order
from workbook.results.solved_table import TODAYS_LEVELS, changes_for, status_line
from workbook.results.stock_sum import stock_columns
from xlsolver.basics.arrays import all_blank
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices, Topic

_WARNINGS_SHOWN = 3


def order_today(sources: Sources, today: date) -> JobOutcome:
    return advice_on_the_sheet(sources, today)[0]


def advice_on_the_sheet(sources: Sources, today: date) -> tuple[JobOutcome, TodaysOrder]:
    sheet = OrderSheet.of(sources.needed_sheet(ORDER_TODAY))
    outcome = JobOutcome()
    sources = catch_up(outcome, sources, today)
    notices = Notices()
    loaded = load(sources, TO_ORDER, sources.calendar(today), notices)
    order = todays_order(loaded, sources.budget, notices)

    if sheet.has_unsaved_edits(sources.memory):
        outcome.question = (
            "You have changed the last order, and not saved it. Replace your changes?"
        )
    values, formulas = sheet.cells_of(order)
    outcome.clear(ORDER_TODAY, sheet.grid, sheet.header_row + 1, sheet.places.values())
    outcome.write(ORDER_TODAY, values)
    outcome.write(ORDER_TODAY, formulas, Way.FORMULAS)
    if sheet_of_stock := sources.sheet(STOCK_TODAY):
        outcome.replace_table(STOCK_TODAY, sheet_of_stock, stock_columns(loaded.business))
    _show_levels(outcome, sources, loaded, order)
    outcome.records |= advice_record(sources, loaded.business)
    outcome.records |= shown_record(order.lines)
    put_end_of_sales(outcome, sources, loaded.business)
    for warning in order.budget_warnings:
        outcome.notices.remark(warning)
    # What is assumed stays so from week to week, and must not bring up a box each time.
    for_the_box = notices.without(Topic.ASSUMED).without(Topic.ORDER_INTERVAL)
    outcome.notices += _with_few_warnings(for_the_box)
    summary = f"{order.headline}. {_interval_sentence(sources, loaded)}"
    if notices.on(Topic.ASSUMED):
        summary += " Some costs are assumed: see Holding rate and Usual cycle on Settings."
    outcome.sum_up(sources, today, summary, ORDER_TODAY)
    return outcome, order


def _show_levels(outcome: JobOutcome, sources: Sources, loaded: Loaded, order: TodaysOrder) -> None:
    """All results are renewed with them, or the min and max might be struck out as stale."""
    on_sheet = read_skus(sources, TO_IMPORT, None, Notices())
    fields = results_of_order(loaded, order.advice, on_sheet)
    try:
        outcome.change_skus(changes_for(on_sheet, fields, sources.settings))
    except UserError as error:
        outcome.notices.check("The min and max on SKUs are not those of this order. ", error.words)
        return
    outcome.results_line = status_line(str(order.day), fields, TODAYS_LEVELS)


def _with_few_warnings(notices: Notices) -> Notices:
    """A box holds little, and each SKU's note has its own."""
    warnings = notices.on(Topic.ORDER_WARNING)
    shown = Notices([*notices.without(Topic.ORDER_WARNING), *warnings[:_WARNINGS_SHOWN]])
    if len(warnings) > _WARNINGS_SHOWN:
        shown.check("More SKUs have such a warning: see Opt note on SKUs.")
    return shown


def _interval_sentence(sources: Sources, loaded: Loaded) -> str:
    where = f'"{(sources.settings or Settings()).period_label}" on Settings'
    if not all_blank(loaded.table.figure("period")):
        where += " and Period on SKUs"
    return f"It assumes that you order again in {interval_words(loaded.business)}: see {where}."
