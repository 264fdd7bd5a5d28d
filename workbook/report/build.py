"""Puts the report's sheets together. The command and the buttons both come here."""

import re
from collections.abc import Collection, Sequence
from difflib import get_close_matches
from itertools import count
from typing import BinaryIO

import numpy as np

from workbook.report import actions_sheet, orders_sheet, policies_sheet
from workbook.report.assumptions_sheet import add_assumptions
from workbook.report.figures import Figures
from workbook.report.sku_page import add_sku_page
from workbook.report.summary_sheet import add_summary
from workbook.results.order_calendar import OrderPlan
from workbook.sheets import styling
from xlsolver.basics.arrays import as_texts
from xlsolver.basics.errors import UserError
from xlsolver.cells.labels import as_seen
from xlsolver.cells.numbers import quoted
from xlsolver.inputs.declared import SOLVER_INPUTS, names_in
from xlsolver.tables.sku_table import SkuTable

REPORT_INPUTS = (*SOLVER_INPUTS, *names_in("current"))
_USUAL_PAGES, _LONGEST_SHEET_NAME = 5, 31


def write_report(
    file: BinaryIO, table: SkuTable, source: str, skus: Sequence[str] = (),
    plan: OrderPlan | None = None,
) -> Figures:  # fmt: skip
    if not len(table):
        raise UserError("There are no SKUs to report on. Add some to the table first.")
    figures, workbook = Figures.of(table), styling.new_workbook()
    pages = _rows_of(skus, table) if skus else _largest(figures)
    add_summary(workbook, figures, source)
    edits = {
        actions_sheet.NAME: actions_sheet.add_actions(workbook, figures, plan),
        policies_sheet.NAME: policies_sheet.add_policies(workbook, figures),
    }
    if plan:
        edits[orders_sheet.NAME] = orders_sheet.add_orders(workbook, plan)
    for row in pages:
        add_sku_page(workbook, _sheet_name(table.labels[row], workbook.sheetnames), figures, row)
    add_assumptions(workbook, table, source)
    package, parts = styling.assemble(workbook, edits)
    package.save(file, parts)
    return figures


def _largest(figures: Figures) -> list[int]:
    rows = (figures.results["n"] >= 1).nonzero()[0]
    return rows[np.argsort(-figures.yearly_value[rows], kind="stable")[:_USUAL_PAGES]].tolist()


def _rows_of(skus: Sequence[str], table: SkuTable) -> list[int]:
    rows = []
    labels = as_texts(as_seen(table.labels.tolist()))
    for sku in dict.fromkeys(as_seen(skus)):
        found = (labels == sku).nonzero()[0].tolist()
        if not found:
            close = get_close_matches(sku, table.labels[:20_000].tolist(), 1)
            hint = f" Did you mean {quoted(close[0])}?" if close else ""
            raise UserError(f"--sku {sku}: the table has no such SKU.{hint}")
        rows += found
    return rows


def _sheet_name(label: str, taken: Collection[str]) -> str:
    """Short, unique whatever its case, and free of what Excel forbids or must escape."""
    name = " ".join(["SKU", *re.sub(r"[^\w.,()+-]|[^\0-\uffff]|_(?=x)", " ", label).split()])
    endings = (f" ({number})" if number > 1 else "" for number in count(1))
    names = (name[: _LONGEST_SHEET_NAME - len(end)].rstrip() + end for end in endings)
    return next(name for name in names if name.casefold() not in map(str.casefold, taken))
