"""Update forecast: each SKU's demand from its sales, and the results that follow from it."""

from dataclasses import replace
from datetime import date

import numpy as np

from workbook.files.edits import Changes, Edit, edited
from workbook.jobs.catching_up import catch_up
from workbook.jobs.outcome import JobOutcome
from workbook.loading import sheets
from workbook.loading.forecast_doubts import ask_about_spikes, forecast_notes, tell_of_own_figures
from workbook.loading.loader import load
from workbook.loading.purposes import TO_FIND_LEVELS, TO_FORECAST
from workbook.loading.sources import Sources
from workbook.loading.typed_demand import forecast_record, typed_demand
from workbook.results import listings
from workbook.results.estimates import check_time_unit, forecast_changes
from workbook.results.placement import protected
from workbook.results.solved_table import changes_for, status_line
from xlsolver.basics.arrays import blanks
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Level, Notices, Topic
from xlsolver.basics.words import counted, quoted_list
from xlsolver.business.business import Business
from xlsolver.cells.grid import Grid
from xlsolver.inputs.declared import INPUTS
from xlsolver.results import ERROR
from xlsolver.tables.items.sku_table import SkuTable, solve_table


def update_forecast(sources: Sources, today: date) -> JobOutcome:
    outcome = JobOutcome()
    sources = catch_up(outcome, sources, today)
    loaded = load(sources, TO_FORECAST, sources.calendar(today), outcome.notices)
    business, table, outlook = loaded.business, loaded.table, loaded.outlook
    if outlook is None:
        raise UserError("There are no sales yet. Click Import, or paste them on the sheet Sales.")
    check_time_unit(table, "The workbook", in_excel=True)
    doubts = outlook.doubts()
    ask_about_spikes(business, doubts, loaded.where_events_go, outcome.notices)
    tell_of_own_figures(business, outlook, outcome.notices)
    changes, remarks = forecast_changes(table, outlook, forecast_notes(business, outlook, doubts))
    outcome.notices += remarks.without(Topic.CELLS_WRITTEN)
    _keep_typed_demand(outcome, sources, table, changes)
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


def _keep_typed_demand(
    outcome: JobOutcome, sources: Sources, table: SkuTable, changes: Changes
) -> None:
    """Moves it out of the forecast's way, and remembers the forecast, to tell it from the next."""
    typed = typed_demand(table, sources)
    is_typed = ~np.isnan(typed)
    if is_typed.any():
        header = INPUTS["demand_override"].header
        place = next((place for place, one in table.headers.items() if one == header), None)
        if place is None or protected(table, place, table.rows[is_typed]).any():
            names = quoted_list(table.keys.names()[is_typed], 5)
            raise UserError(
                f"Nothing was changed: the Demand typed for {names} has no free cell under"
                f" {header} to go to. Add that column, or clear what was typed."
            )
        changes.edits.append(Edit(place, table.rows[is_typed], typed[is_typed]))
    written = blanks(len(table))
    for edit in changes.edits:
        if "demand" in table.sources and edit.place == table.sources["demand"].places[0]:
            written[np.searchsorted(table.rows, edit.rows)] = edit.values
    outcome.records |= forecast_record(table.keys, written)


def _add_results(
    outcome: JobOutcome, sources: Sources, skus: Grid, changes: Changes, today: date
) -> None:
    """From the cells as they will be, so that the results follow in the same click."""
    notices = Notices()
    afterwards = replace(sources, skus=edited(skus, changes.all_edits()))
    table = load(afterwards, TO_FIND_LEVELS, sources.calendar(today), notices).table_as_planned
    fields = solve_table(table)
    outcome.change_skus(changes_for(table, fields, sources.settings))
    outcome.results_line = status_line(str(today), fields)
    outcome.notices += [one for one in notices.of(Level.CHECK) if one not in outcome.notices]
    for note in fields["note"][fields["status"] == ERROR].tolist():
        outcome.notices.error(note)


def put_end_of_sales(outcome: JobOutcome, sources: Sources, business: Business) -> None:
    if business.sales and business.demand_history.dated:
        outcome.put_date(sources, sheets.SALES_END, business.demand_history.last_day)
