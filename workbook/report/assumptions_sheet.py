"""Assumptions: where the figures come from, and what the model takes for granted."""

from datetime import date

from openpyxl import Workbook

from workbook.sheets import styling
from workbook.sheets.page import Page
from workbook.side_tables import SKUS
from workbook.wording import as_flag
from xlsolver import __version__
from xlsolver.basics.notices import Level
from xlsolver.basics.units import PER_YEAR
from xlsolver.tables.items.sku_table import SkuTable

NAME = "Assumptions"
_MODEL = {
    "Known demand": "The order quantity, m, n, cost and profit take demand to repeat in every"
    " period, and so keep no safety stock.",
    "Demand that varies": "Min, max and the expected figures take each period's demand to vary by"
    " demand_sd, apart from the other periods.",
    "Whole periods": "Deliveries arrive only at the start of a period, complete and on time.",
    "Stock-outs": "A fixed share of customers waits for the next delivery; the others are lost."
    " A SKU without backorder inputs plans no stock-out.",
    "Costs": "Prices and costs stay as given. A price break applies to all units of an order.",
    "SKUs stand alone": "In the policies, no two share a cost. Suppliers' terms and the budget"
    " count in today's order.",
    "Quantities": "Policies are not rounded to packs. The order calendar rounds them.",
    "Reference": "San-José, Sicilia, González-de-la-Rosa and Febles-Acosta (2021): Profit"
    " maximization in an inventory system with time-varying demand, partial backordering and"
    " discrete inventory cycle.",
}


def add_assumptions(workbook: Workbook, table: SkuTable, source: str, sales: str) -> None:
    page = Page(workbook, NAME, "Assumptions", (22, 76))
    unit = table.time_unit
    remarks = table.notices.of(Level.READING).worded(as_flag(SKUS))
    reading = [
        ("File", source),
        *[("Sheet", table.grid.sheet)] * bool(table.grid.sheet),
        *[("Demand", f"Forecast from {sales}")] * bool(sales),
        ("Time unit", f"{unit} ({PER_YEAR[unit]} in a year)"),
        ("Made", f"{date.today()} by xlsolver {__version__}"),
        *(("Remark", remark) for remark in remarks),
    ]
    defaults = [(default.name, default.describe_value()) for default in table.defaults_used]
    if not defaults:
        defaults = [("None", "")]
    for title, lines in (
        (("Source", ""), reading),
        (("Input", "Read from the column"), list(table.describe_mapping().items())),
        (("Defaults used", ""), defaults),
        (("The model", ""), list(_MODEL.items())),
    ):
        page.skip()
        page.heading(*title, texts=2)
        for line in lines:
            page.line(line)
            page.sheet.cell(page.row - 1, 1).font = styling.BOLD["font"]
