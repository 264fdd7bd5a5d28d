"""Policies: every SKU with its ABC class, below a Pareto chart."""

import numpy as np
from openpyxl import Workbook

from workbook.files.edits import Edit
from workbook.report.figures import Figures
from workbook.results.columns import Listed
from workbook.sheets import charts, styling
from workbook.sheets.page import Page
from workbook.sheets.tables import add_listing, width_for
from xlsolver.analysis import ABC_SHARES
from xlsolver.basics.arrays import all_blank, blanks
from xlsolver.cells.grid import letters_of

_STEADY_LEVELS = (
    " Min and max are for a steady rate: today's order plans ahead, and may use others."
)
NAME = "Policies"
_CHART_ROWS, _PARETO_POINTS = 14, 100


def add_policies(workbook: Workbook, figures: Figures) -> list[Edit]:
    order = np.argsort(-figures.yearly_value, kind="stable")
    columns = _columns(figures)
    for column in columns:
        column.values = column.values[order]
    page = Page(workbook, NAME, "The policy of each SKU", map(width_for, columns), landscape=True)
    classes = ", ".join(f"{(figures.abc == name).sum():,} {name}" for name in "ABC")
    about_levels = _STEADY_LEVELS if figures.varies.any() else ""
    page.text(
        f"Sorted by yearly purchase value. Class A holds the first {ABC_SHARES[0]:.0%} of that"
        f" value, B goes on to {ABC_SHARES[1]:.0%}, and C is the rest: {classes}. The columns"
        f" from Order quantity on take demand as known.{about_levels}",
        styling.QUIET,
    )
    values = figures.yearly_value[order][: figures.counted.sum()]
    if values.sum() > 0:
        _pareto(page, values)
    top = page.row + 1
    edits = add_listing(page.sheet, columns, top)
    last = top + max(len(order), 1)
    status = letters_of(len(columns) - 1)
    styling.colour_statuses(page.sheet, f"{status}{top + 1}:{status}{last}")
    page.end(last)
    return edits


def _columns(figures: Figures) -> list[Listed]:
    results, unit, labels = figures.results, figures.unit, figures.table.labels
    levels = (
        ("reorder_point", "Min", styling.WHOLE),
        ("order_up_to", "Max", styling.WHOLE),
        ("safety_stock", "Safety stock", styling.WHOLE),
        ("expected_fill_rate", "Expected fill rate", "0.0%"),
        ("expected_cost", f"Expected cost per {unit}", styling.MONEY),
        ("expected_profit", f"Expected profit per {unit}", styling.MONEY),
    )
    optional = [
        Listed("Unit cost paid", results.get("unit_cost", blanks(len(labels))), styling.MONEY),
        Listed(f"Profit per {unit}", results["profit"], styling.MONEY),
        Listed(f"Gain per {unit}", figures.gain, styling.MONEY),
        Listed(f"Limit cost per {unit}", results["limit_cost"], styling.MONEY),
    ]
    return [
        Listed("SKU", labels, width=width_for(Listed("SKU", labels), 28), wraps=True),
        Listed("ABC class", figures.abc),
        Listed("Yearly purchase value", figures.yearly_value, styling.MONEY),
        *(
            Listed(title, results[name], code)
            for name, title, code in levels
            if figures.varies.any()
        ),
        Listed("Order quantity", results["quantity"], styling.MONEY),
        Listed(f"Order every ({unit}s)", results["cycle"]),
        Listed("Periods per cycle (n)", results["n"], styling.WHOLE),
        Listed("Periods out of stock (m)", results["m"], styling.WHOLE),
        Listed("Fill rate", results["fill_rate"], styling.SHARE),
        Listed(f"Cost per {unit}", results["cost"], styling.MONEY),
        *(column for column in optional if not all_blank(column.values)),
        Listed("Status", results["status"], width=14),
        Listed("Note", results["note"], width=44, wraps=True),
    ]


def _pareto(page: Page, values: np.ndarray) -> None:
    counts = np.unique(np.linspace(0, len(values), _PARETO_POINTS + 1).round().astype(np.int64))
    shares = np.append(0, np.cumsum(values))[counts] / values.sum()
    data = charts.ChartData(page.sheet, len(page.widths))
    skus, value = data.add("SKUs, largest first", counts), data.add("Share of the value", shares)
    chart = charts.curve("Pareto: how the purchase value adds up", skus, value)
    chart.x_axis.scaling.min, chart.x_axis.scaling.max = 0, len(values)
    chart.x_axis.majorUnit = 1 if len(values) <= 20 else None
    chart.y_axis.scaling.min, chart.y_axis.scaling.max, chart.y_axis.majorUnit = 0, 1, 0.2
    chart.y_axis.numFmt.formatCode = styling.SHARE
    page.chart(chart, page.row + 1, page.row + _CHART_ROWS, right=len(page.widths) - 1)
    page.skip(_CHART_ROWS + 1)
