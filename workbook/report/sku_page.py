"""A SKU's own page: its policy in words, three charts, and the paper's Table 5."""

from math import isnan
from typing import Any

import numpy as np
from openpyxl import Workbook
from openpyxl.styles import Border, Side

import xlsolver
from workbook.report.figures import Figures
from workbook.sheets import charts, styling
from workbook.sheets.page import Page, shortened
from xlsolver.analysis import TABLE_5
from xlsolver.basics.words import counted, rounded
from xlsolver.inputs.declared import INPUTS
from xlsolver.results import ERROR, LEVEL_RESULTS, Policy

_WIDTHS = (10, 8, *(7, 9, 8, 8) * len(TABLE_5["pattern"]))
_MIDDLE, _CHART_ROWS, _CHANGE = len(_WIDTHS) // 2, 17, 0.2
_DIVIDED: styling.Style = {"border": Border(Side("thin", color="8C8C8C"))}

Inputs = dict[str, Any]


def policy_in_words(figures: Figures, row: int) -> str:
    results = figures.results
    if isnan(results["n"][row]):
        return f"{results['status'][row].capitalize()}. {results['note'][row]}"
    cycle, out = results["cycle"][row], results["m"][row] * figures.items.period[row]
    every = figures.unit if cycle == 1 else counted(cycle, figures.unit)
    stock = f"out of stock for the last {rounded(out)}" if out else "no stock-out is planned"
    if results["m"][row] == results["n"][row]:
        stock = "no stock is kept, and each delivery serves waiting customers"
    quantity = counted(results["quantity"][row], "unit")
    return f"If demand is known: order {quantity} every {every}; {stock}."


def add_sku_page(workbook: Workbook, name: str, figures: Figures, row: int) -> None:
    page = Page(workbook, name, shortened(figures.table.labels[row]), _WIDTHS, pages=1)
    page.text(policy_in_words(figures, row), {"font": styling.font(size=14, bold=True)})
    results = figures.results
    if figures.varies[row] and not isnan(results["order_up_to"][row]):
        low, high, safety = (rounded(results[result.field][row]) for result in LEVEL_RESULTS[:3])
        page.text(
            f"As demand varies: at {low} or below, order up to {high}. Safety stock {safety},"
            f" expected fill rate {results['expected_fill_rate'][row]:.1%}, expected cost"
            f" {results['expected_cost'][row]:,.2f} per {figures.unit}.",
            {"font": styling.font(size=14, bold=True, color=styling.GREEN)},
        )
    if isnan(results["n"][row]):
        return
    columns = figures.table.inputs_on(np.array([row]))
    unit = columns.pop("time_unit")
    inputs: Inputs = {n: c.item() for n, c in columns.items() if not isnan(c.item())}
    inputs["time_unit"] = unit
    if "demand_override" in inputs:
        inputs.pop("annual_demand", None)
        inputs["demand"] = inputs.pop("demand_override")
    measure = "profit" if "price" in inputs else "cost"
    profit = f"Profit {results['profit'][row]:,.2f}, cost" if measure == "profit" else "Cost"
    page.text(
        f"The rest of this page takes demand as known. {profit}"
        f" {results['cost'][row]:,.2f} per {unit}. Fill rate"
        f" {results['fill_rate'][row]:.0%}. Class {figures.abc[row]}. {results['note'][row]}"
    )
    page.skip()

    data, top = charts.ChartData(page.sheet, len(_WIDTHS)), page.row
    page.chart(_stock_chart(data, inputs), top, top + _CHART_ROWS - 3)
    top += _CHART_ROWS - 1
    bottom, best = top + _CHART_ROWS, xlsolver.solve(**inputs)
    page.chart(_cycle_chart(data, inputs, best, measure), top, bottom, right=_MIDDLE)
    page.chart(_tornado_chart(data, inputs, best, measure), top, bottom, left=_MIDDLE + 1)
    page.row = bottom + 2
    _table_5(page, inputs)
    page.end()


def _stock_chart(data: charts.ChartData, inputs: Inputs) -> Any:
    time, level = xlsolver.stock_curve(**inputs)
    x = data.add(f"{inputs['time_unit'].capitalize()}s", time)
    y = data.add("Units (below 0: waiting)" if level.min() < 0 else "Units in stock", level)
    chart = charts.curve("Stock over two cycles", x, y)
    chart.x_axis.scaling.min, chart.x_axis.scaling.max = 0, time[-1]
    return chart


def _cycle_chart(data: charts.ChartData, inputs: Inputs, best: Policy, measure: str) -> Any:
    policies = xlsolver.policies_by_cycle(**inputs)
    unit = inputs["time_unit"]
    x = data.add(f"{unit.capitalize()}s between orders", policies.cycle)
    y = data.add(f"{measure.capitalize()} per {unit}", getattr(policies, measure))
    name = "Best within the limits" if best.limit_cost else "Best"
    marked = data.add("Best cycle", [best.cycle]), data.add(name, [getattr(best, measure)])
    aside = ", limits aside" if best.limit_cost is not None else ""
    return charts.curve(f"{measure.capitalize()} against cycle length{aside}", x, y, marked)


def _tornado_chart(data: charts.ChartData, inputs: Inputs, best: Policy, measure: str) -> Any:
    base = getattr(best, measure)
    swings = xlsolver.tornado(_CHANGE, **inputs)
    sides = [(swing.at_low, swing.at_high) for swing in swings]
    changes = np.array([[getattr(p, measure) - base if p else np.nan for p in s] for s in sides])
    order = np.argsort(-np.abs(np.nan_to_num(changes)).sum(axis=1), kind="stable")
    names = [
        f"{INPUTS[s.name].header} ({rounded(s.low)} to {rounded(s.high)})"
        + ("" if s.at_low and s.at_high else " *")
        for s in swings
    ]
    labels = data.add("Input", np.array(names)[order])
    series = [data.add(n, changes[order, side]) for side, n in enumerate(("Lowered", "Raised"))]
    axis = f"Change in {measure} per {inputs['time_unit']}"
    if np.isnan(changes).any():
        axis += " (* one side has no policy)"
    return charts.bars(f"Each input ±{_CHANGE:.0%}, solved again", labels, series, axis)


def _table_5(page: Page, inputs: Inputs) -> None:
    over: dict[str, Any] = dict(TABLE_5)
    page.text("The best policy under other conditions", styling.SECTION)
    words = "m of every n periods are out of stock. Cost and profit are per {time_unit}."
    if "price" not in inputs or not inputs.get("backorder_cost"):
        del over["backorder_share"]
        words += " Other backorder shares need a price and a backorder cost."
    page.text(words.format(**inputs), styling.QUIET)
    table = xlsolver.sensitivity(over, **inputs)
    shares = over.get("backorder_share", [inputs.get("backorder_share", "none")])

    sheet, patterns = page.sheet, TABLE_5["pattern"]
    for place in (1, 2):
        styling.put(sheet, page.row, place, "", styling.header())
    for index, pattern in enumerate(patterns):
        left = 3 + 4 * index
        when = "early" if pattern < 1 else "late" if pattern > 1 else "evenly"
        styling.put(
            sheet,
            page.row,
            left,
            f"Pattern {pattern:g}: sells {when}",
            styling.header(horizontal="center"),
        )
        sheet.merge_cells(None, page.row, left, page.row, left + 3)
    page.skip()
    unit = f"Period ({inputs['time_unit']}s)"
    page.heading("Backorder share", unit, *("m, n", "Quantity", "Cost", "Profit") * 4, texts=0)
    shape = (len(shares), len(TABLE_5["period"]), len(patterns))
    found = {
        name: values.reshape(shape) for name, values in vars(table).items() if values is not None
    }
    codes = [
        styling.WHOLE if (np.abs(found[name]) >= 1000).any() else styling.MONEY
        for name in ("quantity", "cost", "profit")
    ]
    formats = (styling.SHARE, "General", *("@", *codes) * len(patterns))
    for i, j in np.ndindex(shape[:2]):
        cells = [shares[i], TABLE_5["period"][j]]
        for k in range(len(patterns)):
            cells += _table_cells({name: values[i, j, k] for name, values in found.items()})
        page.line(cells, formats, {"font": styling.font(size=10)})
        for place in range(1, len(_WIDTHS) + 1):
            cell = sheet.cell(page.row - 1, place)
            cell.fill = styling.fill(styling.PALE_BLUE if i % 2 else "FFFFFF")
            if place % 4 == 3:
                cell.border = cell.border + _DIVIDED["border"]


def _table_cells(policy: dict[str, Any]) -> list[Any]:
    shown = f"{policy['m']:.0f}, {policy['n']:.0f}"
    if isnan(policy["n"]):
        shown = "too long" if policy["status"] == ERROR else policy["status"]
    return [shown, policy["quantity"], policy["cost"], policy["profit"]]
