"""Update forecast: each SKU's demand from its sales, and the results that follow from it."""

from dataclasses import replace
from datetime import date

from workbook.files.edits import Changes, edited
from workbook.jobs.catching_up import catch_up
from workbook.jobs.outcome import JobOutcome
from workbook.loading import sheets
from workbook.loading.loader import load
from workbook.loading.purposes import TO_FIND_LEVELS, TO_FORECAST
from workbook.loading.sources import Sources
from workbook.results import listings
from workbook.results.estimates import check_time_unit, forecast_changes
from workbook.results.solved_table import changes_for, status_line
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notices, Topic
from xlsolver.basics.words import counted
from xlsolver.business.business import Business
from xlsolver.cells.grid import Grid
from xlsolver.results import ERROR
from xlsolver.tables.items.sku_table import solve_table


def update_forecast(sources: Sources, today: date) -> JobOutcome:
    outcome = JobOutcome()
    sources = catch_up(outcome, sources, today)
    loaded = load(sources, TO_FORECAST, sources.calendar(today), outcome.notices)
    business, table, outlook = loaded.business, loaded.table, loaded.outlook
    if outlook is None:
        raise UserError("There are no sales yet. Click Import, or paste them on the sheet Sales.")
    check_time_unit(table, "The workbook", in_excel=True)
    changes, remarks = forecast_changes(table, outlook)
    outcome.notices += remarks.without(Topic.CELLS_WRITTEN)
    outcome.change_skus(changes)
    _add_results(outcome, sources, table.grid, changes, today)

    if chart_data := sources.sheet(sheets.CHART_DATA):
        columns = listings.chart_columns(business, outlook)
        outcome.replace_table(sheets.CHART_DATA, chart_data, columns)
    outcome.put_date(sources, sheets.FORECAST_MADE, today)
    put_end_of_sales(outcome, sources, business)
    count = counted((outlook.demand[: len(table)] >= 0).sum(), "SKU")
    outcome.sum_up(sources, today, f"forecast {count} from {business.demand_history}.")
    return outcome


def _add_results(
    outcome: JobOutcome, sources: Sources, skus: Grid, changes: Changes, today: date
) -> None:
    """From the cells as they will be, so that the results follow in the same click."""
    notices = Notices()
    afterwards = replace(sources, skus=edited(skus, changes.all_edits()))
    table = load(afterwards, TO_FIND_LEVELS, sources.calendar(today), notices).table_as_planned
    fields = solve_table(table)
    outcome.change_skus(changes_for(table, fields, sources.settings))
    outcome.results_line = status_line(str(today), fields["status"])
    outcome.notices += [one for one in notices.of(Level.CHECK) if one not in outcome.notices]
    for note in fields["note"][fields["status"] == ERROR].tolist():
        outcome.notices.error(note)


def put_end_of_sales(outcome: JobOutcome, sources: Sources, business: Business) -> None:
    if business.sales and business.demand_history.dated:
        outcome.put_date(sources, sheets.SALES_END, business.demand_history.last_day)
