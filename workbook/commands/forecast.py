"""xlsolver forecast"""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from workbook.commands import estimating
from workbook.commands.changing import carry_out_and_tell, open_workbook
from workbook.commands.messages import tell_ending, telling_the_reading
from workbook.commands.options import calendar_of
from workbook.jobs.forecast import update_forecast
from workbook.loading import loader
from workbook.loading.answers import Answers, Reading, pairs
from workbook.loading.events import where_events_go
from workbook.loading.forecast_doubts import ask_about_spikes, forecast_notes, tell_of_own_figures
from workbook.loading.purposes import TO_FORECAST
from workbook.loading.sales import read_sales
from workbook.loading.settings import FORMAT_VERSION
from workbook.loading.sku_file import SkuFile
from workbook.loading.sources import Files, Sources
from workbook.results.columns import Listed
from workbook.results.estimates import forecast_changes
from workbook.side_tables import SALES, SKUS
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import counted
from xlsolver.business.business import Business
from xlsolver.business.items import Items
from xlsolver.demand.outlook import outlook_of
from xlsolver.inputs.lead_time import LEAD_TIMES, lead_time_of
from xlsolver.tables.sales.reading import GIVEN_NAMES


def run(
    file: Path | None, files: Files, answers: Answers, today: str | None, **options: Any
) -> int:
    destination = estimating.Destination(**options)
    if plan := _planning_workbook(destination):
        if file and file.resolve() != plan.resolve():
            files = {SALES: [file], **files}
        return _update_workbook(plan, files, answers, today)
    if file is None:
        raise UserError("Name a file of sales, or with --into a workbook that holds them.")
    _pass_on_lead_time(answers)
    target = estimating.load_target(file, answers, destination, TO_FORECAST.used)
    sources = Sources.of_file(target.file, answers) if target else Sources(answers)
    sources = replace(sources, main=SALES).with_files({SALES: [file], **files})
    calendar = calendar_of(sources.settings, today)
    notices = Notices()
    with telling_the_reading(notices, SALES):
        history = read_sales(sources, notices, calendar, LEAD_TIMES)
        assert history
        if target:
            table = target.table
            business = loader.join(table, history, sources, TO_FORECAST, calendar, notices).business
        else:
            time_unit = answers[SALES].get("time-unit") or history.time_unit
            business = Business.of_items(Items.unnamed(0, {}, {}, {}), time_unit, calendar)
            business = loader.with_sales(business, history, None, sources, notices)

    unit = business.time_unit
    lead_time = _lead_time_set(answers, unit)
    outlook = outlook_of(business, lead_time)
    doubts = outlook.doubts()
    ask_about_spikes(business, doubts, where_events_go(sources), notices)
    tell_of_own_figures(business, outlook, notices)
    notes = forecast_notes(business, outlook, doubts)
    rows = np.flatnonzero(outlook.is_listed)
    columns = [
        Listed("demand", outlook.demand_before_override[rows], "#,##0.00"),
        Listed("demand_sd", outlook.demand_sd[rows], "#,##0.00"),
        Listed("pattern", outlook.pattern[rows], "0.00"),
        Listed("periods", outlook.periods[rows]),
        Listed("note", notes[rows], width=70, wraps=True),
    ]
    cover = f"the next {counted(lead_time + 1, unit)}"
    if target:
        cover = f"the lead time and one {unit}"
    basis = f"Demand is per {unit}, over {cover}, from {business.demand_history}."
    assert business.sales
    keys, book = business.sales.row_keys.take(rows), sources.exports_of(SALES)[0].book
    estimating.show(keys, columns, basis, destination.output, book, history.decimal_mark)
    if target:
        target.write(*forecast_changes(target.table, outlook, notes))
    return tell_ending(notices, SALES)


def _pass_on_lead_time(answers: Answers) -> None:
    """Here --set is about the sales, but a lead time is a SKU's."""
    given = pairs("set", answers[SALES].all("set"), (*GIVEN_NAMES, *LEAD_TIMES))
    for name in given.keys() & LEAD_TIMES:
        answers[SKUS].add("set", f"{name}={given[name]}")


def _lead_time_set(answers: Answers, time_unit: str) -> float:
    defaults = answers[SKUS].for_skus().defaults
    figures = {name: np.array([value]) for name, value in defaults.items()}
    return float(lead_time_of(figures, 1, time_unit)[0])


def _planning_workbook(destination: estimating.Destination) -> Path | None:
    """The file of --into, if it is one of today's format and is to be read as it is laid out."""
    into = destination.into
    is_plain = not (destination.output or destination.into_sheet or destination.into_columns)
    if not (into and is_plain and into.suffix.lower() == ".xlsm"):
        return None
    settings = SkuFile.open(into, Reading()).settings
    return into if settings and settings.version == FORMAT_VERSION else None


def _update_workbook(book: Path, files: Files, answers: Answers, today: str | None) -> int:
    _pass_on_lead_time(answers)
    file, sources = open_workbook(book, {}, answers)
    outcome = update_forecast(sources.with_files(files), calendar_of(sources.settings, today).day)
    return carry_out_and_tell(outcome, file, agrees=True)
