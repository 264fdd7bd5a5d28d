"""The Summary: the whole range on one page."""

from collections import Counter
from datetime import date

import numpy as np
from openpyxl import Workbook

from workbook.report.figures import TEXTBOOK, TODAY, Figures
from workbook.sheets import charts, styling
from workbook.sheets.page import Page, shortened
from xlsolver.basics.arrays import Flags, Floats
from xlsolver.basics.words import counted, listed
from xlsolver.results import ERROR, INFEASIBLE, STATUSES

NAME = "Summary"
_WIDTHS = (44, 18, 18, 18)
_TOP_GAINERS, _CHART_ROWS = 5, 10
_KNOWN_DEMAND = (
    "These figures take demand as known. Real sales vary, so they will cost more and serve less."
    " Give demand_sd or a sales history to see by how much."
)
_COST_PARTS = {
    "Ordering": "ordering",
    "Holding": "holding",
    "Backorders": "backorders",
    "Lost sales": "lost_sales",
}


def add_summary(workbook: Workbook, figures: Figures, source: str) -> None:
    page = Page(workbook, NAME, "Order policy report", _WIDTHS, pages=1)
    page.text(f"{counted(len(figures.table), 'SKU')} from {source}, {date.today()}", styling.QUIET)
    if not figures.varies.any():
        page.text(_KNOWN_DEMAND, styling.QUIET)
    page.skip()
    if figures.counted.any():
        if figures.varies.any():
            _expected(page, figures)
        _money(page, figures)
        _operations(page, figures)
        _gains(page, figures)
    else:
        page.text("No row could be solved, so there are no totals.", styling.BOLD)
        page.skip()
    _statuses(page, figures)
    for words in _left_out(figures):
        page.text(words, styling.QUIET)
    page.end()


def _amounts(
    page: Page, figures: Figures, label: str, values: Floats, *styles: styling.Style
) -> None:
    known = values[~np.isnan(values)]
    total = known.sum() if len(known) else np.nan
    cells = label, len(known), total, total * figures.per_year
    page.line(cells, (styling.WHOLE, styling.MONEY, styling.MONEY), *styles)


def _expected(page: Page, figures: Figures) -> None:
    results, demand = figures.results, figures.items.demand[figures.varies]
    page.heading("As demand varies, under min and max", "SKUs", f"Per {figures.unit}", "Per year")
    _amounts(page, figures, "Expected profit", results["expected_profit"], styling.BOLD)
    _amounts(page, figures, "Expected cost", results["expected_cost"], styling.BOLD)
    served = np.nansum(results["expected_fill_rate"][figures.varies] * demand)
    page.line(("Expected fill rate", served / (demand.sum() or np.nan), "", ""), ("0.0%",) * 3)
    value = np.nansum(results["safety_stock"] * figures.items.unit_cost)
    page.line(("Value of the safety stock", value, "", ""), (styling.MONEY,) * 3)
    page.skip()


def _money(page: Page, figures: Figures) -> None:
    page.heading(
        "If demand were known: the best policies", "SKUs", f"Per {figures.unit}", "Per year"
    )
    _amounts(page, figures, "Profit", figures.results["profit"], styling.BOLD)
    _amounts(page, figures, "Cost, in total", figures.results["cost"], styling.BOLD)
    first, yearly = page.row, []
    for label, name in _COST_PARTS.items():
        _amounts(page, figures, label, getattr(figures.split, name))
        page.sheet.cell(page.row - 1, 1).alignment = styling.INDENTED["alignment"]
        yearly.append(np.nansum(getattr(figures.split, name)) * figures.per_year)
    labels = charts.Cells(page.sheet, 1, first, "", list(_COST_PARTS))
    costs = charts.Cells(page.sheet, 4, first, "Cost per year", yearly)
    chart = charts.bars("Where the cost arises", labels, [costs], costs.name)
    page.chart(chart, page.row + 1, page.row + _CHART_ROWS)
    page.skip(_CHART_ROWS + 2)


def _operations(page: Page, figures: Figures) -> None:
    rows, split = figures.counted, figures.split
    demand = figures.items.demand[rows]
    served = np.nansum(figures.results["fill_rate"][rows] * demand)
    stock_value = split.average_stock[rows] @ figures.items.unit_cost[rows]
    page.heading("If demand were known: orders and stock", "", "", "")
    for label, value, code in (
        ("Orders per year", split.orders[rows].sum() * figures.per_year, "#,##0.0"),
        ("Purchases per year", figures.yearly_value[rows].sum(), styling.MONEY),
        ("Average stock value", stock_value, styling.MONEY),
        ("Fill rate (units served straight from stock)", served / (demand.sum() or np.nan), "0.0%"),
    ):  # fmt: skip
        page.line((label, value, "", ""), (code,) * 3)
    page.skip()


def _gains(page: Page, figures: Figures) -> None:
    gain = figures.gain
    page.heading("Profit gained", "SKUs", f"Per {figures.unit}", "Per year")
    baselines = [name for name in (TODAY, TEXTBOOK) if (figures.baseline == name).any()]
    for name in baselines:
        _amounts(page, figures, f"Gain over {name}", gain[figures.baseline == name], styling.BOLD)
    if len(baselines) > 1:
        _amounts(page, figures, "Gain, in total", gain, styling.BOLD)
    if TEXTBOOK in baselines:
        page.text(
            "Where today's policy is not given, the comparison is the textbook EOQ, rounded to"
            " whole periods, with no stock-out, and costed by the same model.",
            styling.QUIET,
        )
    if (gain < 0).any():
        page.text(
            f"For {counted(int((gain < 0).sum()), 'SKU')} the gain is negative, because the policy"
            " compared with breaks a limit that the new one keeps.",
            styling.QUIET,
        )
    page.skip()
    top = [row for row in np.argsort(-gain, kind="stable")[:_TOP_GAINERS] if gain[row] > 0]
    if top:
        page.heading("SKUs that gain most", "Periods before", "Periods at best", "Gain per year")
        for row in top:
            best = figures.results["n"][row]
            cells = (
                shortened(figures.table.labels[row]),
                figures.baseline_n[row],
                figures.results["status"][row] if np.isnan(best) else best,
                gain[row] * figures.per_year,
            )
            page.line(cells, (styling.WHOLE, styling.WHOLE, styling.MONEY))
        page.skip()


def _statuses(page: Page, figures: Figures) -> None:
    counts = Counter(figures.results["status"].tolist())
    page.heading("Status", "SKUs", "", "")
    for status in STATUSES:
        page.line((status, counts[status], "", ""), (styling.WHOLE,) * 3)
    page.skip()


def _left_out(figures: Figures) -> list[str]:
    def named(rows: Flags) -> str:
        labels = figures.table.labels[rows].tolist()
        labels[:3] = map(shortened, labels[:3])
        return f"{counted(len(labels), 'row')} ({listed(labels, 3)})"

    status, counts = figures.results["status"], figures.counted
    kinds = {
        "All totals leave out {} with an error: see Actions.": status == ERROR,
        "All totals leave out {} whose limits clash: see Actions.": status == INFEASIBLE,
        "Profit leaves out {} with no price.": counts & np.isnan(figures.results["profit"]),
        "The gain leaves out {} with nothing to compare with.": counts & np.isnan(figures.gain),
    }
    said = [words.format(named(rows)) for words, rows in kinds.items() if rows.any()]
    return said or ["The totals hold every row."]
