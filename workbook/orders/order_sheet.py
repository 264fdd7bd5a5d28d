"""The sheet Order today: the cells of an order."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from workbook.files.edits import Edit
from workbook.loading.memory import Memory, Records
from workbook.orders.lines import OrderLines
from workbook.orders.sheet_columns import HALF_A_CENT, ORDER_COLUMNS, LineCells
from workbook.orders.todays_order import TodaysOrder
from xlsolver.basics.arrays import Floats, Ints, Texts, as_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.labels import as_seen
from xlsolver.cells.grid import DAYS_FROM_1900_TO_1904, Grid, serials_of

_HEADER_SEARCH_ROWS = 20
_SHOWN = "shown lines"


@dataclass(frozen=True)
class OrderSheet:
    grid: Grid
    header_row: int
    # By header.
    places: dict[str, int]
    # Those that hold a line.
    rows: Ints

    @classmethod
    def of(cls, grid: Grid) -> "OrderSheet":
        for row, texts in grid.first_rows(_HEADER_SEARCH_ROWS).items():
            places = {text: place for place, text in texts.items() if text in ORDER_COLUMNS}
            if len(places) == len(ORDER_COLUMNS):
                rows = grid.filled_rows((places["SKU"], places["Quantity"]), row)
                return cls(grid, row, places, rows)
        raise UserError(
            f"The sheet {grid.sheet} has lost one of its headers: {', '.join(ORDER_COLUMNS)}. Undo"
            " that change, or type the header again."
        )

    def texts(self, header: str) -> Texts:
        return self.grid.pick(self.places[header], self.rows).labels()

    def numbers(self, header: str) -> Floats:
        return self.grid.pick(self.places[header], self.rows).numbers

    def address(self, index: int, header: str) -> str:
        return self.grid.address(self.rows[index], self.places[header])

    def has_unsaved_edits(self, memory: Memory) -> bool:
        saved = self.numbers("Saved")
        untouched = np.nan_to_num(np.where(np.isnan(saved), self.numbers("Advised"), saved))
        quantity = self.numbers("Quantity")
        is_text = (self.texts("Quantity") != "") & np.isnan(quantity)
        is_edited = (np.nan_to_num(quantity) != untouched) | is_text
        has_other_lines = (self.numbers("Lines") != len(self.rows)).any()
        return bool(is_edited.any() or has_other_lines or self._has_other_terms(memory))

    def _has_other_terms(self, memory: Memory) -> bool:
        """Whether a line's supplier, SKU, day or unit cost is not as the last job left it."""
        if (record := memory.get(_SHOWN)) is None:
            return False
        offset = DAYS_FROM_1900_TO_1904 * self.grid.days_since_1904
        terms = _terms(
            self.texts("Supplier"), self.texts("SKU"), self.numbers("Arrival date") + offset
        )
        costs: dict[str, list[float]] = defaultdict(list)
        for one, cost in zip(record["terms"], record["costs"].tolist(), strict=True):
            costs[one].append(cost)
        shown_cost = self.numbers("Unit cost")
        for line in np.flatnonzero(self.numbers("Quantity") > 0).tolist():
            is_other_cost = np.abs(np.array(costs[terms[line]]) - shown_cost[line]) > HALF_A_CENT
            if is_other_cost.all():
                return True
        return False

    def cells_of(self, order: TodaysOrder) -> tuple[list[Edit], list[Edit]]:
        """An order's values, and its formulas."""
        rows = np.arange(len(order.lines)) + self.header_row + 1
        values = [
            Edit(
                self.places[header], rows, column.values(order), number_format=column.number_format
            )
            for header, column in ORDER_COLUMNS.items()
            if column.values
        ]
        return values, self.formulas_of(order.lines, rows, np.arange(len(rows)))

    def formulas_of(self, lines: OrderLines, rows: Ints, chosen: Ints) -> list[Edit]:
        """`rows` has one for each line, and `chosen` the lines that are to get formulas."""
        last_row = int(rows.max(initial=0))
        cells = [LineCells(self.places, int(rows[i]), last_row, lines, i) for i in chosen.tolist()]
        return [
            Edit(
                self.places[header],
                rows[chosen],
                as_texts([column.formula(line) for line in cells]),
                number_format=column.number_format,
            )
            for header, column in ORDER_COLUMNS.items()
            if column.formula
        ]


def shown_record(lines: OrderLines) -> Records:
    """For a job that leaves these lines on the sheet."""
    terms = _terms(lines.supplier, lines.sku, serials_of(lines.arrival_date))
    return {_SHOWN: {"terms": terms, "costs": lines.unit_cost}}


def _terms(suppliers: Texts, skus: Texts, days: Floats) -> list[str]:
    parts = zip(as_seen(suppliers.tolist()), as_seen(skus.tolist()), days.tolist(), strict=True)
    return [f"{supplier}\n{sku}\n{day}".casefold() for supplier, sku, day in parts]
