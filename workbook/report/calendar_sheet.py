"""Orders: the spend for each month, above the dated purchase orders."""

from dataclasses import replace

from openpyxl import Workbook

from workbook.files.edits import Edit
from workbook.results.order_calendar import OrderPlan
from workbook.sheets import charts, styling
from workbook.sheets.page import Page
from workbook.sheets.tables import add_listing, titled, width_for

NAME = "Orders"
_CHART_ROWS = 13


def add_orders(workbook: Workbook, plan: OrderPlan) -> list[Edit]:
    columns = [replace(c, header=titled(c.header)) for c in plan.columns()]
    columns[0] = replace(columns[0], header="SKU", width=30, wraps=True)
    columns[1].width = 16
    page = Page(workbook, NAME, "Purchase orders", map(width_for, columns))
    for remark in plan.remarks[:40]:
        page.text(remark, styling.QUIET)
    if not len(plan.keys):
        return []
    page.skip()
    top = page.row
    months, spend = plan.monthly_spend()
    names = [f"{month:%b %Y}" for month in months.tolist()]
    page.heading("Month ordered", "Spend")
    for name, amount in zip(names, spend, strict=True):
        page.line((name, amount), (styling.MONEY,))
    page.line(("Total", spend.sum()), (styling.MONEY,), styling.BOLD)
    labels = charts.Cells(page.sheet, 1, top + 1, "", names)
    values = charts.Cells(page.sheet, 2, top + 1, "Spend", spend.tolist())
    chart = charts.bars("Spend for each month", labels, [values], "Value ordered", upright=True)
    page.chart(chart, top, top + _CHART_ROWS, left=4)
    return add_listing(page.sheet, columns, max(page.row, top + _CHART_ROWS + 1) + 1)
