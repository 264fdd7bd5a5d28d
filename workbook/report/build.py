"""Puts the report's sheets together. The command and the buttons both come here."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np

from workbook.loading.loader import Loaded
from workbook.loading.purposes import Purpose
from workbook.loading.sources import Sources
from workbook.orders.todays_order import TodaysOrder, todays_order
from workbook.report import actions_sheet, calendar_sheet, policies_sheet
from workbook.report.assumptions_sheet import add_assumptions
from workbook.report.figures import Figures
from workbook.report.order_summary import add_order_sheets
from workbook.report.replay_sheets import add_replay
from workbook.report.sku_page import add_sku_page
from workbook.report.summary_sheet import add_summary
from workbook.results.comparison import Comparison
from workbook.results.order_calendar import OrderPlan
from workbook.sheets import styling
from workbook.sheets.page import sheet_name
from xlsolver.basics.arrays import all_blank, blanks
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices, Wording
from xlsolver.inputs.declared import INPUTS, SOLVER_INPUTS, names_in
from xlsolver.replaying import LEAST_WARM_UP

_USUAL_PAGES = 5


def to_report(sources: Sources, has_orders: bool) -> Purpose:
    """With sales it is about a business. Without, it is about the paper's model, row by row."""
    used = (*SOLVER_INPUTS, *names_in("current", "supplier", "business"))
    return Purpose(
        tuple(INPUTS) if has_orders else used,
        reads_sales=True,
        reads_open_orders=has_orders,
        as_business=sources.has_sales,
        joins_items=sources.has_sales,
    )


@dataclass(frozen=True)
class ReportRequest:
    # The name of the file that it is about.
    source: str
    wording: Wording
    # The SKUs that get a page. By default, the largest by value.
    skus: Sequence[str] = ()
    calendar: OrderPlan | None = None
    today: TodaysOrder | None = None


def write_report(
    file: BinaryIO, loaded: Loaded, request: ReportRequest, notices: Notices
) -> Figures:
    table = loaded.table_as_planned if loaded.business.sales else loaded.table
    if not len(table):
        raise UserError("There are no SKUs to report on. Add some to the table first.")
    figures = Figures.of(table)
    workbook = styling.new_workbook()
    chosen = table.rows_of(request.skus, called="--sku")
    add_summary(workbook, figures, request.source)
    edits = {
        actions_sheet.NAME: actions_sheet.add_actions(workbook, figures, request.calendar),
        policies_sheet.NAME: policies_sheet.add_policies(workbook, figures),
    }
    if request.today:
        edits |= add_order_sheets(workbook, request.today, notices, request.wording, "Order today")
    if request.calendar:
        edits[calendar_sheet.NAME] = calendar_sheet.add_orders(workbook, request.calendar)
    sales = loaded.business.demand_history if loaded.business.sales else None
    if sales and sales.count > LEAST_WARM_UP and figures.counted.any():
        edits |= add_replay(workbook, Comparison.of(loaded, None, notices), chosen)
    for row in chosen or _largest(figures):
        name = sheet_name(f"SKU {table.labels[row]}", workbook.sheetnames)
        add_sku_page(workbook, name, figures, row)
    add_assumptions(workbook, table, request.source, str(sales) if sales else "")
    package, parts = styling.assemble(workbook, edits)
    package.save(file, parts)
    return figures


def order_to_report(loaded: Loaded, budget: float | None, notices: Notices) -> TodaysOrder | None:
    """Today's order, where any stock is given."""
    if all_blank(loaded.table.columns.get("on_hand", blanks(0))):
        return None
    return todays_order(loaded, budget, notices)


def _largest(figures: Figures) -> list[int]:
    rows = (figures.results["n"] >= 1).nonzero()[0]
    return rows[np.argsort(-figures.yearly_value[rows], kind="stable")[:_USUAL_PAGES]].tolist()
