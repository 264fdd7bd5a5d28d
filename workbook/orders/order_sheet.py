"""The sheet Order today: its columns, the cells of an order, and what the planner made of them."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from workbook.files.edits import Edit
from workbook.orders.todays_order import OrderLines, TodaysOrder, new_references
from workbook.results.listings import DAY, MONEY, TEXT
from xlsolver.basics.arrays import Dates, Floats, Ints, Texts, as_texts, no_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.words import quoted, typed
from xlsolver.business.keys import Keys
from xlsolver.cells.grid import EPOCH, Grid, letters_of, serials_of
from xlsolver.cells.numbers import read_numbers
from xlsolver.inputs.declared import BREAKS
from xlsolver.tables.items.sku_table import SkuTable

# Each header's format and width. A width of 0 hides the column.
COLUMNS = {
    "Supplier": (TEXT, 22), "SKU": (TEXT, 28), "Action": (TEXT, 10), "Quantity": ("General", 10),
    "Unit cost": (MONEY, 10), "Value": (MONEY, 12), "Supplier total": (MONEY, 12),
    "Against its terms": ("General", 27), "Arrival date": (DAY, 12), "Reason": (TEXT, 100),
    "Reference": (TEXT, 16), "Location": (TEXT, 12), "Order date": (DAY, 0),
    "Advised": ("General", 0), "Saved": ("General", 0), "Minimum": (MONEY, 0),
    "Free from": (MONEY, 0), "Lines": ("General", 0),
}  # fmt: skip
FORMULA_COLUMNS = ("Unit cost", "Value", "Supplier total", "Against its terms")


@dataclass
class OrderSheet:
    grid: Grid
    header_row: int
    places: dict[str, int]
    rows: Ints

    @classmethod
    def of(cls, grid: Grid) -> "OrderSheet":
        for row, texts in grid.first_rows(20).items():
            places = {text: place for place, text in texts.items() if text in COLUMNS}
            if len(places) == len(COLUMNS):
                rows = grid.filled_rows((places["SKU"], places["Quantity"]), row)
                return cls(grid, row, places, rows)
        raise UserError(
            f"The sheet {grid.sheet} has lost one of its headers: {', '.join(COLUMNS)}. Undo that"
            " change, or type the header again."
        )

    def texts(self, header: str) -> Texts:
        return self.grid.pick(self.places[header], self.rows).labels()

    def numbers(self, header: str) -> Floats:
        return self.grid.pick(self.places[header], self.rows).numbers

    def dates(self, header: str) -> Dates:
        return np.datetime64(EPOCH, "D") + self.numbers(header).astype("timedelta64[D]")

    @property
    def has_unsaved_edits(self) -> bool:
        saved, column = self.numbers("Saved"), self.grid.pick(self.places["Quantity"], self.rows)
        kept = np.nan_to_num(np.where(np.isnan(saved), self.numbers("Advised"), saved))
        changed = (np.nan_to_num(column.numbers) != kept) | (
            column.filled() & np.isnan(column.numbers)
        )
        return bool(changed.any() or (self.numbers("Lines") != len(self.rows)).any())

    def edited(self, table: SkuTable, day: date, taken: set[str]) -> OrderLines:
        """The lines as they stand. A line that the planner added gets its SKU's supplier."""
        place = self.places["Quantity"]
        found = read_numbers({0: self.grid.pick(place, self.rows)})[0]
        quantity, skus = np.nan_to_num(found.values), self.texts("SKU")
        for index in [*found.unreadable, *np.flatnonzero(quantity < 0).tolist()]:
            raise UserError(
                f"{self.grid.address(self.rows[index], place)}: the quantity is"
                f" {quoted(self.texts('Quantity')[index])}. Type a number, or 0 to strike the line."
            )
        rows = table.match(Keys(skus, self.texts("Location"))).rows
        costs = table.columns.get("unit_cost", np.full(len(table), np.nan))
        for index in np.flatnonzero((rows < 0) | ((quantity > 0) & np.isnan(costs[rows]))).tolist():
            raise UserError(
                f"{self.grid.address(self.rows[index], self.places['SKU'])}: {quoted(skus[index])}"
                " is not on exactly one row of the SKUs sheet, with a unit cost. Mend or delete it."
            )
        suppliers, references = table.suppliers[rows], self.texts("Reference")
        known = {who: own for who, own in zip(suppliers, references, strict=True) if own}
        fresh = new_references(suppliers, day, taken | set(references))
        references = as_texts(
            [known.get(who, new) for who, new in zip(suppliers, fresh, strict=True)]
        )
        arrival = self.dates("Arrival date")
        for index in np.flatnonzero(np.isnat(arrival)).tolist():
            arrival[index] = np.fmax.reduce(arrival[references == references[index]])
        blank = no_texts(len(rows))
        return OrderLines(
            table, rows, blank, quantity, self.dates("Order date"), arrival, blank, references
        )

    def edits_for(self, order: TodaysOrder) -> list[Edit]:
        lines, table = order.lines, order.lines.table
        rows = np.arange(len(lines.row)) + self.header_row + 1
        terms = {one.name: one for one in order.today.suppliers}
        own = [terms[name] for name in lines.supplier.tolist()]
        cells = {
            "Supplier": lines.supplier,
            "SKU": table.labels[lines.row],
            "Action": lines.action,
            "Quantity": lines.quantity,
            "Arrival date": serials_of(lines.arrival_date),
            "Reason": lines.reason,
            "Reference": lines.reference,
            "Location": table.texts.get("location", no_texts(len(table)))[lines.row],
            "Order date": serials_of(lines.order_date),
            "Advised": lines.quantity,
            "Minimum": np.array([one.min_order_value for one in own]),
            "Free from": np.nan_to_num(
                [one.free_freight_value * bool(one.usual_fee) for one in own], posinf=0
            ),
            "Lines": np.full(len(rows), float(len(rows))),
        }
        formulas = [
            self._formulas(*pair, table) for pair in zip(rows.tolist(), lines.row, strict=True)
        ]
        for header, column in zip(FORMULA_COLUMNS, zip(*formulas, strict=True), strict=False):
            cells[header] = as_texts(column)
        return [
            Edit(self.places[h], rows, v, number_format=COLUMNS[h][0]) for h, v in cells.items()
        ]

    def _formulas(self, row: int, sku: int, table: SkuTable) -> tuple[str, ...]:
        """Those of FORMULA_COLUMNS, by which the totals follow an edit at once."""
        names = (
            "Quantity",
            "Unit cost",
            "Value",
            "Supplier total",
            "Reference",
            "Minimum",
            "Free from",
        )
        letters = [letters_of(self.places[name]) for name in names]
        units, cost, _, total, reference, least, free = (f"{one}{row}" for one in letters)
        price = typed(np.nan_to_num(table.columns["unit_cost"][sku]))
        for start, lower in ((table.columns.get(q), table.columns.get(c)) for q, c in BREAKS):
            if start is not None and lower is not None and start[sku] + lower[sku] > 0:
                price = f"IF(N({units})>={typed(start[sku])},{typed(lower[sku])},{price})"
        values, references = (f"{one}:{one}" for one in (letters[2], letters[4]))
        return (
            f"={price}",
            f'=IF(N({units})>0,{units}*{cost},"")',
            f"=SUMIF({references},{reference},{values})",
            f'=IF({total}=0,"",'
            f'IF({total}<{least}-0.005,FIXED({least}-{total},2)&" below the minimum",'
            f'IF({total}<{free}-0.005,FIXED({free}-{total},2)&" to free freight","ok")))',
        )
