"""The sheet Order today: the cells of an order, and what the planner has made of them."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from workbook.files.edits import Edit
from workbook.loading.loader import Loaded
from workbook.orders.lines import OrderLines, new_references
from workbook.orders.sheet_columns import ORDER_COLUMNS, LineCells
from workbook.orders.todays_order import TodaysOrder
from xlsolver.basics.arrays import Dates, Floats, Ints, Texts, as_texts, no_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.words import quoted
from xlsolver.business.keys import Keys
from xlsolver.cells.grid import EPOCH, Grid
from xlsolver.cells.numbers import read_numbers

_HEADER_SEARCH_ROWS = 20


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

    def dates(self, header: str) -> Dates:
        return np.datetime64(EPOCH, "D") + self.numbers(header).astype("timedelta64[D]")

    def _address(self, index: int, header: str) -> str:
        return self.grid.address(self.rows[index], self.places[header])

    @property
    def has_unsaved_edits(self) -> bool:
        saved = self.numbers("Saved")
        untouched = np.nan_to_num(np.where(np.isnan(saved), self.numbers("Advised"), saved))
        quantity = self.numbers("Quantity")
        is_text = (self.texts("Quantity") != "") & np.isnan(quantity)
        is_edited = (np.nan_to_num(quantity) != untouched) | is_text
        has_other_lines = (self.numbers("Lines") != len(self.rows)).any()
        return bool(is_edited.any() or has_other_lines)

    def cells_of(self, order: TodaysOrder) -> tuple[list[Edit], list[Edit]]:
        """An order's values, and its formulas."""
        rows = np.arange(len(order.lines)) + self.header_row + 1
        lines = [LineCells(self.places, row, order.lines, i) for i, row in enumerate(rows.tolist())]
        values, formulas = [], []
        for header, column in ORDER_COLUMNS.items():
            place, code = self.places[header], column.number_format
            if column.values:
                values.append(Edit(place, rows, column.values(order), number_format=code))
            elif column.formula:
                cells = as_texts([column.formula(line) for line in lines])
                formulas.append(Edit(place, rows, cells, number_format=code))
        return values, formulas

    def edited_lines(self, loaded: Loaded, day: date, taken_references: set[str]) -> OrderLines:
        """The lines as they stand. A line that the planner added gets its SKU's supplier."""
        items = loaded.business.items
        quantity = self._quantities()
        item = self._items(loaded, quantity)
        references = self._references(items.text("supplier")[item], day, taken_references)
        arrival = self.dates("Arrival date")
        for index in np.flatnonzero(np.isnat(arrival)).tolist():
            arrival[index] = np.fmax.reduce(arrival[references == references[index]])
        return OrderLines(
            items=items,
            item=item,
            action=no_texts(len(item)),
            quantity=quantity,
            order_date=self.dates("Order date"),
            arrival_date=arrival,
            reason=no_texts(len(item)),
            reference=references,
        )

    def _quantities(self) -> Floats:
        column = self.grid.pick(self.places["Quantity"], self.rows)
        found = read_numbers({"quantity": column})["quantity"]
        quantity = np.nan_to_num(found.values)
        if wrong := [*found.unreadable, *np.flatnonzero(quantity < 0).tolist()]:
            raise UserError(
                f"{self._address(wrong[0], 'Quantity')}: the quantity is"
                f" {quoted(column.labels()[wrong[0]])}. Type a number, or 0 to strike the line."
            )
        return quantity

    def _items(self, loaded: Loaded, quantity: Floats) -> Ints:
        skus = self.texts("SKU")
        item = loaded.table.match(Keys(skus, self.texts("Location"))).rows
        without_cost = np.flatnonzero(np.isnan(loaded.business.items.figure("unit_cost")))
        is_wrong = (item < 0) | ((quantity > 0) & np.isin(item, without_cost))
        if wrong := np.flatnonzero(is_wrong).tolist():
            raise UserError(
                f"{self._address(wrong[0], 'SKU')}: {quoted(skus[wrong[0]])} is not on exactly one"
                " row of the SKUs sheet, with a unit cost. Mend or delete it."
            )
        return item

    def _references(self, suppliers: Texts, day: date, taken: set[str]) -> Texts:
        """A supplier's lines share one, which is new if none of them has any."""
        shown = self.texts("Reference")
        of_supplier = {name: one for name, one in zip(suppliers, shown, strict=True) if one}
        fresh = new_references(suppliers, day, taken | set(shown))
        pairs = zip(suppliers, fresh, strict=True)
        return as_texts([of_supplier.get(name, new) for name, new in pairs])
