"""The columns of the sheet Order today, each declared once, with what it holds."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from workbook.orders.lines import OrderLines
from workbook.orders.todays_order import TodaysOrder
from workbook.results.columns import DAY, GENERAL, MONEY, TEXT
from xlsolver.basics.arrays import Floats
from xlsolver.basics.words import typed
from xlsolver.cells.grid import letters_of, serials_of
from xlsolver.inputs.declared import BREAKS

HIDDEN = 0
"""As a width."""
# Money that differs by less is the same, once rounded to cents.
HALF_A_CENT = 0.005
_LONGEST_TEXT_IN_A_FORMULA = 255
# A total takes in so many rows below the advice.
_ROWS_TO_ADD = 200


@dataclass(frozen=True)
class LineCells:
    """Names the cells of one line, for its formulas."""

    places: Mapping[str, int]
    row: int
    last_row: int
    lines: OrderLines
    index: int

    def __getitem__(self, header: str) -> str:
        return f"{letters_of(self.places[header])}{self.row}"

    def column(self, header: str) -> str:
        letters = letters_of(self.places[header])
        return f"{letters}$1:{letters}${self.last_row + _ROWS_TO_ADD}"

    def figure(self, name: str) -> float:
        figures = self.lines.items.figures
        return float(figures[name][self.lines.item[self.index]]) if name in figures else np.nan


@dataclass(frozen=True)
class OrderColumn:
    header: str
    number_format: str
    width: float
    values: Callable[[TodaysOrder], NDArray[np.generic]] | None = None
    # In place of values, so that it follows an edit at once.
    formula: Callable[[LineCells], str] | None = None
    is_words: bool = False


def _unit_cost(line: LineCells) -> str:
    cost = typed(np.nan_to_num(line.figure("unit_cost")))
    for quantity_name, cost_name in BREAKS:
        start, lower_cost = line.figure(quantity_name), line.figure(cost_name)
        if start + lower_cost > 0:
            cost = f"IF(N({line['Quantity']})>={typed(start)},{typed(lower_cost)},{cost})"
    sku = line.lines.items.keys.skus[line.lines.item[line.index]].replace('"', '""')
    if len(sku) > _LONGEST_TEXT_IN_A_FORMULA:
        return f"={cost}"
    # Another SKU that is typed over this one must not get its cost.
    return f'=IF({line["SKU"]}&""="{sku}",{cost},"")'


def _value(line: LineCells) -> str:
    quantity, cost = line["Quantity"], line["Unit cost"]
    return f'=IF(AND(N({quantity})>0,ISNUMBER({cost})),{quantity}*{cost},"")'


def _supplier_total(line: LineCells) -> str:
    # SUMIF would take a * or a > in a supplier's name for a pattern.
    is_same = f"--({line.column('Supplier')}={line['Supplier']})"
    return f"=SUMPRODUCT({is_same},{line.column('Value')})"


def _against_terms(line: LineCells) -> str:
    total = line["Supplier total"]

    def if_short_of(header: str, words: str, otherwise: str) -> str:
        term = line[header]
        return f'IF({total}<{term}-{HALF_A_CENT},FIXED({term}-{total},2)&" {words}",{otherwise})'

    freight = if_short_of("Free from", "to free freight", '"ok"')
    return f'=IF({total}=0,"",{if_short_of("Minimum", "below the minimum", freight)})'


def _minimum(order: TodaysOrder) -> Floats:
    suppliers = order.business.suppliers
    return suppliers.minimum[suppliers.of_item[order.lines.item]]


def _free_from(order: TodaysOrder) -> Floats:
    """0 where there is no fee to waive."""
    suppliers = order.business.suppliers
    can_be_waived = (suppliers.fee > 0) & (suppliers.free_from < np.inf)
    return np.where(can_be_waived, suppliers.free_from, 0)[suppliers.of_item[order.lines.item]]


_DECLARED = (
    OrderColumn("Supplier", TEXT, 22, lambda order: order.lines.supplier),
    OrderColumn("SKU", TEXT, 28, lambda order: order.lines.sku),
    OrderColumn("Action", TEXT, 10, lambda order: order.lines.action),
    OrderColumn("Quantity", GENERAL, 10, lambda order: order.lines.quantity),
    OrderColumn("Unit cost", MONEY, 10, formula=_unit_cost),
    OrderColumn("Value", MONEY, 12, formula=_value),
    OrderColumn("Supplier total", MONEY, 12, formula=_supplier_total),
    OrderColumn("Against its terms", GENERAL, 27, formula=_against_terms, is_words=True),
    OrderColumn("Arrival date", DAY, 12, lambda order: serials_of(order.lines.arrival_date)),
    OrderColumn("Reason", TEXT, 100, lambda order: order.lines.reason),
    OrderColumn("Reference", TEXT, 16, lambda order: order.lines.reference),
    OrderColumn("Location", TEXT, 12, lambda order: order.lines.text("location")),
    OrderColumn("Order date", DAY, HIDDEN, lambda order: serials_of(order.lines.order_date)),
    # By these two, and by Lines, an edit that is not saved yet can be told.
    OrderColumn("Advised", GENERAL, HIDDEN, lambda order: order.lines.quantity),
    OrderColumn("Saved", GENERAL, HIDDEN),
    OrderColumn("Minimum", MONEY, HIDDEN, _minimum),
    OrderColumn("Free from", MONEY, HIDDEN, _free_from),
    OrderColumn(
        "Lines", GENERAL, HIDDEN, lambda order: np.full(len(order.lines), float(len(order.lines)))
    ),
)
ORDER_COLUMNS = {column.header: column for column in _DECLARED}
