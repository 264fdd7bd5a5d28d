"""A template's content from a planner's tables, or from the made-up business."""

from dataclasses import replace
from datetime import date

import numpy as np

from workbook.loading.answers import Answers
from workbook.loading.counts import Counts, counts_record, most_common_day
from workbook.loading.forecast_doubts import forecast_notes
from workbook.loading.ledger_records import date_order_record, ledger_changes
from workbook.loading.loader import Loaded, load
from workbook.loading.memory import Records
from workbook.loading.open_orders import pack_sizes_of, read_open_lines
from workbook.loading.purposes import TO_FILL_A_WORKBOOK
from workbook.loading.settings import Settings
from workbook.loading.sheets import CHART_DATA, FORECAST_MADE, SALES_END, STOCK_COUNTED
from workbook.loading.sources import Sources
from workbook.loading.suppliers import read_suppliers
from workbook.loading.time_unit import time_unit_record
from workbook.loading.typed_demand import forecast_record
from workbook.results import listings
from workbook.results.columns import Listed
from workbook.results.estimates import NOTE_HEADER
from workbook.side_tables import EVENTS, OPEN_ORDERS, SALES, SIDE_TABLES, SKUS, SUPPLIERS
from workbook.template.content import TemplateContent
from workbook.template.example import business
from xlsolver.basics.arrays import blanks
from xlsolver.basics.notices import Notices
from xlsolver.basics.units import as_date
from xlsolver.cells.grid import Grid
from xlsolver.demand.outlook import FORECAST_INPUTS
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.ledger.blocks import Ledger
from xlsolver.tables.ledger.joining import first_ledger
from xlsolver.tables.side.events import read_events


def content_of(
    loaded: Loaded, sources: Sources, options: SkuOptions, with_macros: bool, notices: Notices
) -> TemplateContent:
    content = TemplateContent.of_table(with_macros, options, _with_forecast_as_given(loaded))
    if not with_macros:
        return content
    given = sources.settings or Settings()
    content.settings = replace(
        content.settings,
        working_days=given.working_days,
        holidays=given.holidays,
        budget=given.budget,
    )
    content.listings = _typed_tables(loaded, sources, notices)
    content.memory = _memory_of(loaded)
    today = loaded.business.calendar.day
    _add_counts(content, loaded.table, sources, loaded.business.calendar.today)
    sales, outlook = loaded.business.sales, loaded.outlook
    if sales and outlook:
        notes = forecast_notes(loaded.business, outlook, outlook.doubts())
        content.texts[NOTE_HEADER] = notes[: len(loaded.table)]
        content.listings[SALES] = listings.sales_columns(sales.keys, sales.by_series)
        content.listings[CHART_DATA] = listings.chart_columns(loaded.business, outlook)
        content.dates[FORECAST_MADE] = today
        table = loaded.table_under_forecast
        is_forecast = (~np.isnan(outlook.demand) & ~outlook.leans_on_typed)[: len(table)]
        written = np.where(is_forecast, table.columns["demand"], np.nan)
        content.memory = {**content.memory, **forecast_record(table.keys, written)}
        if sales.by_series.dated:
            content.dates[SALES_END] = sales.by_series.last_day
    return content


def _add_counts(
    content: TemplateContent, table: SkuTable, sources: Sources, today: np.datetime64
) -> None:
    """A count without a day is today's. That is not shown, so that any import may replace it."""
    counts = Counts.of(table, sources, today)
    days = np.where(np.isnat(counts.any_day) & ~np.isnan(counts.units), today, counts.any_day)
    on_start = most_common_day(days[~np.isnan(counts.units)])
    content.memory = {**content.memory, **counts_record(table.keys, counts.units, days, on_start)}
    if not np.isnat(on_start):
        content.counted_on = counts.any_day
        content.dates[STOCK_COUNTED] = as_date(on_start)


def _memory_of(loaded: Loaded) -> Records:
    business, history = loaded.business, loaded.history
    records = time_unit_record(business.time_unit)
    if history is None or not history.dated:
        return records
    ledger = history.ledger or first_ledger(history, business.time_unit, business.calendar)
    records = {**records, **ledger_changes(Ledger(), ledger)}
    return {**records, **date_order_record(history.date_order)}


def _with_forecast_as_given(loaded: Loaded) -> SkuTable:
    """The template gets the forecast in its cells, but no default and no supplier's term."""
    table, outlook = loaded.table_under_forecast, loaded.outlook
    if outlook is None:
        return table
    size = len(table)
    is_forecast = ~np.isnan(outlook.demand[:size]) | (table.columns["demand"] == 0)
    rows = dict.fromkeys(FORECAST_INPUTS, is_forecast & ~outlook.leans_on_typed[:size])
    rows["pattern"] = table.columns["pattern"] == outlook.pattern[:size]
    given = dict(table.given)
    for name, is_replaced in rows.items():
        given[name] = np.where(is_replaced, table.columns[name], given.get(name, blanks(size)))
    return replace(table, given=given)


def _typed_tables(loaded: Loaded, sources: Sources, notices: Notices) -> dict[str, list[Listed]]:
    suppliers = read_suppliers(sources, loaded.business.time_unit)
    lines = read_open_lines(sources, notices)
    pack_sizes = pack_sizes_of(lines, loaded.table) if lines else None
    tables = {
        OPEN_ORDERS: listings.open_order_columns(lines, pack_sizes),
        SUPPLIERS: listings.supplier_columns(suppliers, loaded.table.suppliers),
    }
    if events := sources.entries(EVENTS):
        with sources.reading(EVENTS):
            tables[EVENTS] = listings.side_columns(
                EVENTS, listings.event_cells(read_events(events))
            )
    for kind, table in SIDE_TABLES.items():
        if table.is_typed and kind not in tables and (entries := sources.entries(kind)):
            tables[kind] = listings.side_columns(kind, listings.cells_of(entries))
    return tables


def example_content(options: SkuOptions, today: date) -> TemplateContent:
    """Its figures are by the week, so another time unit gets the plain examples."""
    if options.time_unit not in (None, "week"):
        return TemplateContent.of_examples(True, options)
    grids = {kind: Grid.of(rows, kind) for kind, rows in business(today).items()}
    settings = Settings(defaults=dict(options.defaults), period_unit=options.period_unit)
    sources = Sources(Answers(), grids[SKUS], settings, sheet=grids.get)
    loaded = load(sources, TO_FILL_A_WORKBOOK, sources.calendar(today), Notices())
    return replace(content_of(loaded, sources, options, True, Notices()), is_made_up=True)
