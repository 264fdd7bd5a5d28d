"""Makes Open orders follow the lines that are saved."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from workbook.files.edits import Edit, edited
from workbook.jobs.importing.rows import added_below
from workbook.jobs.outcome import JobOutcome
from workbook.loading.advice import LineKey, SavedLine, SavedLines
from workbook.loading.receipts import read_received
from workbook.loading.sources import Sources
from workbook.orders.lines import OrderLines
from workbook.results import listings
from workbook.results.columns import DAY
from workbook.side_tables import OPEN_ORDERS
from xlsolver.basics.arrays import Ints, Texts, as_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.notices import Notices
from xlsolver.basics.words import quoted, rounded
from xlsolver.business.keys import Keys
from xlsolver.cells.grid import serials_of
from xlsolver.tables.items.sku_table import SkuTable
from xlsolver.tables.side.entries import Entries
from xlsolver.tables.side.open_orders import read_open_orders

_COST_DECIMALS = 6


@dataclass(frozen=True)
class KnownOrders:
    """What Open orders and Received hold."""

    open_orders: Entries
    # Each open line's index.
    line_of: dict[LineKey, int]
    open_units: dict[LineKey, float]
    # The lines of which anything has come.
    arrived: set[LineKey]
    # By order number.
    suppliers: dict[str, str]

    @classmethod
    def of(cls, sources: Sources, table: SkuTable) -> "KnownOrders":
        with sources.reading(OPEN_ORDERS):
            lines = read_open_orders(sources.sheet_entries(OPEN_ORDERS))
        tables = [(lines.entries, lines.arrived)]
        if log := read_received(sources, Notices()):
            tables.append((log.entries, log.units))
        arrived: set[LineKey] = set()
        suppliers: dict[str, str] = {}
        for entries, units in tables:
            keys = _keys_on(entries, table)
            arrived.update(keys[line] for line in np.flatnonzero(units > 0))
            suppliers |= dict(
                zip(entries.texts("reference"), entries.texts("supplier"), strict=True)
            )
        line_of = {key: line for line, key in enumerate(_keys_on(lines.entries, table))}
        open_units = {key: float(lines.quantity[line]) for key, line in line_of.items()}
        return cls(lines.entries, line_of, open_units, arrived, suppliers)

    def refuse_arrived(self, changed: Sequence[LineKey]) -> None:
        for key in self.arrived.intersection(changed):
            raise UserError(
                f"Nothing was saved: {quoted(key.sku)} on {key.reference} has arrived, and its line"
                " can no longer be changed here. Undo that, or click Order today for a new order."
            )

    def refuse_outdated(self, before: SavedLines, after: SavedLines, amended: set[str]) -> None:
        """An amended order must not repeat a line that has been changed on Open orders."""
        for key in before.keys() & after.keys() - self.arrived:
            open_units = self.open_units.get(key, 0)
            is_left = key not in self.line_of or after[key].quantity == before[key].quantity
            if key.reference in amended and is_left and after[key].quantity != open_units:
                raise UserError(
                    f"Nothing was saved: Open orders now has {rounded(open_units)} of"
                    f" {quoted(key.sku)} on {key.reference}. Type that as its quantity here, or"
                    " change the order there."
                )


def _keys(references: Texts, keys: Keys) -> list[LineKey]:
    return [LineKey(*parts) for parts in zip(references, keys.skus, keys.places(), strict=True)]


def _keys_on(entries: Entries, table: SkuTable) -> list[LineKey]:
    """With each SKU spelt as on the sheet SKUs."""
    keys = _keys(entries.texts("reference"), entries.keys)
    item: Ints = table.match(entries.keys).rows
    found = np.flatnonzero(item >= 0)
    spelt = _keys(entries.texts("reference")[found], table.keys.take(item[found]))
    for line, key in zip(found.tolist(), spelt, strict=True):
        keys[line] = key
    return keys


def lines_as_saved(lines: OrderLines) -> SavedLines:
    """A SKU that stands twice in one order is one line, which is due when all of it is."""
    saved: SavedLines = {}
    keys, costs = _keys(lines.reference, lines.items.keys.take(lines.item)), lines.unit_cost
    for line in np.flatnonzero(lines.quantity > 0).tolist():
        earlier = saved.get(keys[line], SavedLine(0, 0, ""))
        saved[keys[line]] = SavedLine(
            quantity=earlier.quantity + float(lines.quantity[line]),
            unit_cost=round(float(costs[line]), _COST_DECIMALS),
            due=max(earlier.due, str(lines.arrival_date[line])),
        )
    return saved


def enter_lines(
    outcome: JobOutcome,
    sources: Sources,
    known: KnownOrders,
    lines: OrderLines,
    before: SavedLines,
    after: SavedLines,
    changed: Sequence[LineKey],
) -> Sources:
    """A line that is on Open orders is corrected there, and any other is added.

    Returns the sources as they will then be.
    """
    entries = known.open_orders
    places = listings.sheet_places(OPEN_ORDERS, entries)
    edits, added = [], {}
    for key in changed:
        new = after.get(key, SavedLine(0, 0, ""))
        old = before.get(key, SavedLine(0, 0, ""))
        if key in known.line_of:
            row = int(entries.lines.rows[known.line_of[key]])
            if new.quantity != old.quantity:
                edits.append(Edit.cell(row, places["quantity"], float(new.quantity)))
            if new.due not in ("", old.due) and "due_date" in places:
                due = serials_of(np.array([new.due], dtype="datetime64[D]"))
                edits.append(Edit(places["due_date"], np.array([row]), due, number_format=DAY))
        elif new.quantity > old.quantity:
            # What was saved before has been cancelled, or goes by another number now.
            added[key] = new._replace(quantity=new.quantity - old.quantity)
    edits += _new_rows(added, dict(zip(lines.reference, lines.supplier, strict=True)), entries)
    outcome.write(OPEN_ORDERS, edits)
    return sources.with_sheet(OPEN_ORDERS, edited(entries.lines.grid, edits))


def _new_rows(added: SavedLines, suppliers: dict[str, str], entries: Entries) -> list[Edit]:
    cells = {
        "sku": as_texts([key.sku for key in added]),
        "location": as_texts([key.location for key in added]),
        "reference": as_texts([key.reference for key in added]),
        "supplier": as_texts([suppliers[key.reference] for key in added]),
        "quantity": np.array([line.quantity for line in added.values()]),
        "due_date": serials_of(np.array([line.due for line in added.values()], "datetime64[D]")),
    }
    return added_below(OPEN_ORDERS, entries, cells)
