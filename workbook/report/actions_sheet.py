"""Actions: what needs a person, the largest money first."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from openpyxl import Workbook

from workbook.files.edits import Edit
from workbook.report.figures import Figures
from workbook.results.columns import Listed
from workbook.results.order_calendar import OrderPlan
from workbook.sheets import styling
from workbook.sheets.page import Page
from workbook.sheets.tables import add_listing
from xlsolver.basics.arrays import as_texts
from xlsolver.basics.units import length_in
from xlsolver.basics.words import counted, rounded
from xlsolver.results import DO_NOT_STOCK, ERROR, INFEASIBLE, UNPROFITABLE

NAME = "Actions"
LONG_SHARE, LONG_WEEKS, COSTLY_SHARE = 0.5, 4, 0.05
RULES = (
    f"A stock-out is long if it takes {LONG_SHARE:.0%} of the cycle or more than {LONG_WEEKS}"
    f" weeks. Limits are costly if they cause {COSTLY_SHARE:.0%} or more of the SKU's cost."
)
_WIDTHS = (28, 18, 18, 80)


class Action(NamedTuple):
    row: int
    kind: str
    money: float
    reason: str


def add_actions(workbook: Workbook, figures: Figures, plan: OrderPlan | None) -> list[Edit]:
    page = Page(workbook, NAME, "What needs a person", _WIDTHS, landscape=True)
    actions = [*_without_an_answer(figures, plan), *_with_money(figures)]
    if not actions:
        page.text("Nothing: every SKU has a sound policy.")
        return []
    page.text(
        f"The largest money first, after the rows whose money is unknown. {RULES}", styling.QUIET
    )
    rows, kinds, amounts, reasons = zip(*actions, strict=True)
    money = np.array(amounts)
    order = np.argsort(-np.nan_to_num(money, nan=np.inf), kind="stable")
    columns = [
        Listed("SKU", figures.table.labels[np.array(rows)[order]], width=_WIDTHS[0], wraps=True),
        Listed("Issue", as_texts(kinds)[order], width=_WIDTHS[1]),
        Listed("Money per year", money[order], styling.MONEY),
        Listed("Reason", as_texts(reasons)[order], width=_WIDTHS[3], wraps=True),
    ]
    return add_listing(page.sheet, columns, page.row + 1)


def _without_an_answer(figures: Figures, plan: OrderPlan | None) -> Iterator[Action]:
    status, notes = figures.results["status"], figures.results["note"]
    for row in ((status == ERROR) | (status == INFEASIBLE)).nonzero()[0].tolist():
        yield Action(row, "Error" if status[row] == ERROR else "Limits clash", np.nan, notes[row])
    if plan:
        for row in ((plan.fields["status"] == ERROR) & figures.counted).nonzero()[0].tolist():
            yield Action(row, "Error", np.nan, f"It has no orders. {plan.fields['note'][row]}")
    for row, fault in figures.baseline_faults.items():
        yield Action(row, "Error", np.nan, f"Today's policy cannot be costed. {fault}")


def _with_money(figures: Figures) -> Iterator[Action]:
    results, items, unit, year = figures.results, figures.items, figures.unit, figures.per_year
    for row in (results["status"] == UNPROFITABLE).nonzero()[0].tolist():
        loss = -results["profit"][row] * year
        unstocked = items.lost_sale_cost[row] * items.demand[row] * year
        reason = (
            f"It loses {loss:,.2f} a year at best; not stocking it would lose {unstocked:,.2f}."
            " Review its price and costs."
        )
        yield Action(row, "Loses money", loss, reason)

    for row in (results["status"] == DO_NOT_STOCK).nonzero()[0].tolist():
        gain = figures.gain[row] * year
        saving = f" That saves {gain:,.2f} a year over {figures.baseline[row]}." * bool(gain > 0)
        reason = f"Nobody waits for it, and stocking it costs more than losing every sale.{saving}"
        yield Action(row, "Do not stock", gain, reason)

    out = results["m"] * items.period
    is_long = results["m"] >= LONG_SHARE * results["n"]
    is_long |= out > LONG_WEEKS * length_in("week", unit)
    shortage = (figures.split.backorders + figures.split.lost_sales) * year
    for row in is_long.nonzero()[0].tolist():
        reason = (
            f"It is out of stock for {rounded(out[row])} of every"
            f" {counted(results['cycle'][row], unit)}, and waiting and lost sales cost"
            f" {shortage[row]:,.2f} a year. Check that customers accept this, or set max_wait."
        )
        yield Action(row, "Long stock-out", shortage[row], reason)

    given_up = results["limit_cost"]
    for row in (
        ((given_up > 0) & (given_up >= COSTLY_SHARE * results["cost"])).nonzero()[0].tolist()
    ):
        limits = figures.limit_notes[row].removesuffix(".") or "A limit rules out a price break"
        money = given_up[row] * year
        reason = f"{limits}, which costs {money:,.2f} a year. Ask whether that can be eased."
        yield Action(row, "Costly limit", money, reason)
