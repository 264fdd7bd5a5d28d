"""Puts the report's sheets together. The command and the buttons both come here."""

from collections.abc import Sequence
from typing import BinaryIO

import numpy as np

from workbook.loading.loader import Job, Week
from workbook.report import actions_sheet, orders_sheet, policies_sheet
from workbook.report.assumptions_sheet import add_assumptions
from workbook.report.figures import Figures
from workbook.report.order_book import add_order_sheets
from workbook.report.replay_sheets import add_replay
from workbook.report.sku_page import add_sku_page
from workbook.report.summary_sheet import add_summary
from workbook.results.comparison import Comparison
from workbook.results.order_calendar import OrderPlan
from workbook.sheets import styling
from workbook.sheets.page import sheet_name
from xlsolver.basics.arrays import all_blank, blanks
from xlsolver.basics.errors import UserError
from xlsolver.inputs.declared import INPUTS, SOLVER_INPUTS, names_in
from xlsolver.replaying import LEAST_WARM_UP

REPORT_INPUTS = (*SOLVER_INPUTS, *names_in("current"))
_USUAL_PAGES = 5


def report_job(has_orders: bool) -> Job:
    return Job(tuple(INPUTS) if has_orders else (*REPORT_INPUTS, *names_in("supplier")))


def write_report(
    file: BinaryIO, week: Week, source: str, skus: Sequence[str] = (),
    plan: OrderPlan | None = None, with_today: bool = False,
) -> Figures:  # fmt: skip
    table = week.table
    if not len(table):
        raise UserError("There are no SKUs to report on. Add some to the table first.")
    figures = Figures.of(table)
    workbook = styling.new_workbook()
    chosen = table.rows_of(skus, called="--sku")
    add_summary(workbook, figures, source)
    edits = {
        actions_sheet.NAME: actions_sheet.add_actions(workbook, figures, plan),
        policies_sheet.NAME: policies_sheet.add_policies(workbook, figures),
    }
    if with_today and not all_blank(table.columns.get("on_hand", blanks(1))):
        edits |= add_order_sheets(
            workbook, week.order_today(), week.account.notices, week.sources.wording, "Order today"
        )
    if plan:
        edits[orders_sheet.NAME] = orders_sheet.add_orders(workbook, plan)
    if week.sales and week.sales.periodic.sales.shape[1] > LEAST_WARM_UP and figures.counted.any():
        edits |= add_replay(workbook, Comparison.of(table, week.sales, None, week.account), chosen)
    for row in chosen or _largest(figures):
        name = sheet_name(f"SKU {table.labels[row]}", workbook.sheetnames)
        add_sku_page(workbook, name, figures, row)
    add_assumptions(workbook, table, source, str(week.sales.periodic) if week.sales else "")
    package, parts = styling.assemble(workbook, edits)
    package.save(file, parts)
    return figures


def _largest(figures: Figures) -> list[int]:
    rows = (figures.results["n"] >= 1).nonzero()[0]
    return rows[np.argsort(-figures.yearly_value[rows], kind="stable")[:_USUAL_PAGES]].tolist()
