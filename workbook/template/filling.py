"""A template's content from a planner's tables, or from the made-up business."""

from dataclasses import replace
from datetime import date

import numpy as np

from workbook.loading import open_orders as supply
from workbook.loading.account import Account
from workbook.loading.answers import OPEN_ORDERS, SALES, SKUS, SUPPLIERS, Answers
from workbook.loading.loader import Job, Week
from workbook.loading.sales import FORECAST_INPUTS, read_sales
from workbook.loading.settings import Settings
from workbook.loading.sources import CHART_DATA, FORECAST_MADE, SALES_END, STOCK_COUNTED, Sources
from workbook.results import listings
from workbook.results.estimates import NOTE_HEADER
from workbook.template.content import TemplateContent
from workbook.template.example import business
from xlsolver.basics.arrays import blanks
from xlsolver.cells.grid import Grid
from xlsolver.inputs.declared import INPUTS
from xlsolver.tables.items.columns import SkuOptions
from xlsolver.tables.items.reading import read_table
from xlsolver.tables.sales.periodic import by_period

# What is missing can be typed into the template afterwards.
TEMPLATE = Job(tuple(INPUTS), required=("demand",))


def content_of(week: Week, options: SkuOptions, with_macros: bool) -> TemplateContent:
    table, sales, sources = week.table, week.sales, week.sources
    if sales:
        ahead, notes = sales.forecast_for(table)
        known = ~np.isnan(ahead["demand"]) | (table.columns["demand"] == 0)
        fitted = table.columns["pattern"] == ahead["pattern"]
        for name, rows in (*((name, known) for name in FORECAST_INPUTS), ("pattern", fitted)):
            own = table.given.get(name, blanks(len(table)))
            table.given[name] = np.where(rows, table.columns[name], own)
    content = TemplateContent.of_table(with_macros, options, table)
    if not with_macros:
        return content
    own_settings = {n: getattr(week.settings, n) for n in ("working_days", "holidays", "budget")}
    content.settings = replace(content.settings, **own_settings)
    suppliers = supply.read_suppliers(sources, table.time_unit)
    content.listings = {
        OPEN_ORDERS: listings.open_order_columns(supply.read_lines(sources, week.account)),
        SUPPLIERS: listings.supplier_columns(suppliers and suppliers[0], table.suppliers),
    }
    if "on_hand" in content.cells:
        content.dates[STOCK_COUNTED] = week.day
    if sales:
        content.texts[NOTE_HEADER] = notes
        periodic = by_period(sales.source, table.time_unit)
        content.listings[SALES] = listings.sales_columns(sales.source.keys, periodic)
        content.listings[CHART_DATA] = listings.chart_columns(table.labels, sales, ahead["demand"])
        content.dates[FORECAST_MADE] = week.day
        if periodic.dated:
            content.dates[SALES_END] = (periodic.starts[-1] - 1).item()
    return content


def example_content(options: SkuOptions, today: date) -> TemplateContent:
    """Its figures are by the week, so another time unit gets the plain examples."""
    if options.time_unit not in (None, "week"):
        return TemplateContent.of_examples(True, options)
    grids = {kind: Grid.of(rows, kind) for kind, rows in business(today).items()}
    sources, account = Sources(Answers(), sheet=grids.get), Account()
    history = read_sales(sources, account)
    table = read_table(grids[SKUS], TEMPLATE.options(options, history))
    week = Week(table, sources, Settings("week"), today, account).join(history, TEMPLATE)
    return replace(content_of(week, options, True), is_made_up=True)
