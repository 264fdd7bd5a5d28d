"""The replay: its verdict, the SKUs that gain and lose most, their charts, and every SKU."""

from collections.abc import Sequence
from dataclasses import replace
from typing import BinaryIO

import numpy as np
from openpyxl import Workbook
from openpyxl.worksheet.pagebreak import Break

from workbook.files.edits import Edit
from workbook.results.comparison import GAINS, LOSSES, MEASURES, RULES, Comparison
from workbook.sheets import charts, styling
from workbook.sheets.page import Page, shortened
from workbook.sheets.tables import add_listing, titled

_LISTED, _CHARTED, _CHART_ROWS = 5, 2, 14
_TEXTBOOK = (
    "The textbook rule takes the mean and deviation of the last year, keeps safety stock for a"
    " service level of 95%, and orders the classical EOQ on top."
)


def write_replay(file: BinaryIO, found: Comparison, chosen: Sequence[int]) -> None:
    workbook = styling.new_workbook()
    package, parts = styling.assemble(workbook, add_replay(workbook, found, chosen))
    package.save(file, parts)


def add_replay(
    workbook: Workbook, found: Comparison, chosen: Sequence[int]
) -> dict[str, list[Edit]]:
    _summary(workbook, found)
    rows = chosen or [*found.most(GAINS, _CHARTED), *found.most(LOSSES, _CHARTED)]
    if rows:
        _charts(workbook, found, rows)
    sheet = styling.new_sheet(workbook, "Replay by SKU", (), landscape=True)
    columns = [replace(column, header=titled(column.header)) for column in found.columns()]
    return {sheet.title: add_listing(sheet, columns)}


def _summary(workbook: Workbook, found: Comparison) -> None:
    page = Page(workbook, "Replay", "Your own sales, replayed", (34, 16, 16, 20, 16), pages=1)
    unit, names, replay = found.business.time_unit, found.business.items.keys.names(), found.replay
    for words in found.verdict:
        page.text(words, {"font": styling.font(size=12, bold=True)})
    page.skip()
    page.heading("", f"Cost per {unit}", "Fill rate", "Mean stock value", "Order lines")
    for name, way in RULES.items():
        page.line((name, *found.totals(way)), tuple(MEASURES.values()))
    for title, sign in (("SKUs that gain most", GAINS), ("SKUs that lose most", LOSSES)):
        page.skip()
        change = f"{'Gain' if sign > 0 else 'Loss'} per {unit}"
        page.heading(title, "Our cost", "Textbook cost", change, "Our fill rate")
        for row in (rows := found.most(sign, _LISTED)):
            costs = replay.cost[row], replay.textbook_cost[row], sign * found.gain[row]
            page.line(
                (shortened(names[row]), *costs, replay.fill_rate[row]),
                (*[styling.MONEY] * 3, "0.0%"),
            )
        if not len(rows):
            page.text("None.")
    page.skip()
    page.text(found.basis, styling.QUIET)
    page.text(_TEXTBOOK, styling.QUIET)


def _charts(workbook: Workbook, found: Comparison, rows: Sequence[int]) -> None:
    page = Page(workbook, "Replay charts", "Sales, forecast and stock", (66, 66), landscape=True)
    history, replay, unit = found.sales, found.replay, found.business.time_unit
    data, starts = charts.ChartData(page.sheet, 2), history.starts[:-1].astype(str)
    labels = data.add(
        history.period, starts if history.dated else np.arange(1, len(starts) + 1).astype(str)
    )
    names = found.business.items.keys.names()
    for count, row in enumerate(rows):
        if count and not count % 2:
            page.sheet.row_breaks.append(Break(page.row - 1))
        page.text(
            f"{shortened(names[row])}: {replay.cost[row]:,.2f} per {unit} under"
            f" our advice, and {replay.textbook_cost[row]:,.2f} under the textbook rule",
            styling.SECTION,
        )
        sales = [data.add("Sales", history.units[row]), data.add("Forecast", replay.forecast[row])]
        stock = [data.add("Our advice", replay.stock[row])]
        stock.append(data.add("Textbook rule", replay.textbook_stock[row]))
        for place, chart in enumerate(
            (
                charts.lines("Sales and forecast", labels, sales, f"Units per {history.period}"),
                charts.lines("Stock", labels, stock, "Units (below 0: waiting)"),
            ),
            1,
        ):
            page.chart(chart, page.row, page.row + _CHART_ROWS - 1, place, place)
        page.skip(_CHART_ROWS + 1)
    page.end()
