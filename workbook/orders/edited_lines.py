"""The lines on Order today as the planner has left them. What the sheet shows is what counts."""

from collections.abc import Mapping
from functools import partial

import numpy as np

from workbook.loading.loader import Loaded
from workbook.orders.lines import OrderLines, new_references
from workbook.orders.order_sheet import OrderSheet
from workbook.orders.sheet_columns import HALF_A_CENT
from xlsolver.basics.arrays import Dates, Floats, Ints, Texts, as_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.words import quoted
from xlsolver.business.keys import Keys
from xlsolver.cells.dates import read_moments
from xlsolver.cells.numbers import read_numbers
from xlsolver.ordering.timing import arrival_after


def edited_lines(sheet: OrderSheet, loaded: Loaded, suppliers_of: Mapping[str, str]) -> OrderLines:
    """A blank is filled from the line's SKU. `suppliers_of` has the order numbers in use."""
    business = loaded.business
    quantity = np.nan_to_num(_numbers(sheet, "Quantity", "Type a number, or 0 to strike the line."))
    cost = _numbers(sheet, "Unit cost", "Type a number, or clear it for the SKU's own.")
    item = _items(sheet, loaded, needs_cost=(quantity > 0) & np.isnan(cost))
    usual = business.items.text("supplier")
    suppliers = _suppliers(sheet, usual, item)
    references = _references(sheet, loaded, suppliers, usual[item], suppliers_of)

    arrival = _dates(sheet, "Arrival date")
    if (undated := np.flatnonzero(np.isnat(arrival))).size:
        arrival[undated] = arrival_after(business, np.zeros(len(usual)))[item[undated]]
    lines = OrderLines(
        items=business.items,
        item=item,
        action=sheet.texts("Action"),
        quantity=quantity,
        order_date=_dates(sheet, "Order date"),
        arrival_date=arrival,
        reason=sheet.texts("Reason"),
        reference=references,
        supplier=suppliers,
        shown_cost=cost,
    )
    _refuse_typed_values(sheet, lines)
    return lines


def _numbers(sheet: OrderSheet, header: str, remedy: str) -> Floats:
    """NaN for a blank."""
    column = sheet.grid.pick(sheet.places[header], sheet.rows)
    found = read_numbers({"quantity": column})["quantity"]
    # A formula that a command wrote has no value until Excel opens the file.
    unreadable = [line for line in found.unreadable if not _is_formula(sheet, header, line)]
    if wrong := [*unreadable, *np.flatnonzero(found.values < 0).tolist()]:
        raise UserError(
            f"{sheet.address(wrong[0], header)}: the {header.lower()} is"
            f" {quoted(column.labels()[wrong[0]])}. {remedy}"
        )
    return found.values


def _is_formula(sheet: OrderSheet, header: str, line: int) -> bool:
    formulas = sheet.grid.pick(sheet.places[header], sheet.rows[line : line + 1]).formulas
    return header == "Unit cost" and formulas is not None and bool(formulas[0])


def _dates(sheet: OrderSheet, header: str) -> Dates:
    column = sheet.grid.pick(sheet.places[header], sheet.rows)
    address = partial(sheet.address, header=header)
    days = read_moments(column, None, sheet.grid.days_since_1904, address).day
    for line in np.flatnonzero(np.isnan(days) & column.filled()).tolist():
        raise UserError(
            f"{address(line)}: {quoted(column.labels()[line])} is not a date like 2027-01-04."
        )
    return days.astype("datetime64[D]")


def _items(sheet: OrderSheet, loaded: Loaded, needs_cost: np.ndarray) -> Ints:
    skus = sheet.texts("SKU")
    item = loaded.table.match(Keys(skus, sheet.texts("Location"))).rows
    without_cost = np.flatnonzero(np.isnan(loaded.business.items.figure("unit_cost")))
    is_wrong = (item < 0) | (needs_cost & np.isin(item, without_cost))
    if wrong := np.flatnonzero(is_wrong).tolist():
        raise UserError(
            f"{sheet.address(wrong[0], 'SKU')}: {quoted(skus[wrong[0]])} is not on exactly one"
            " row of the SKUs sheet, with a unit cost. Mend or delete it."
        )
    return item


def _suppliers(sheet: OrderSheet, usual: Texts, item: Ints) -> Texts:
    """`usual` is by item. A name that is typed in other capitals is the same supplier."""
    spelling = {name.casefold(): name for name in usual.tolist()}
    names = []
    for shown, own in zip(sheet.texts("Supplier"), usual[item], strict=True):
        is_own = shown.casefold() in ("", own.casefold())
        names.append(own if is_own else spelling.setdefault(shown.casefold(), shown))
    return as_texts(names)


def _references(
    sheet: OrderSheet,
    loaded: Loaded,
    suppliers: Texts,
    usual: Texts,
    suppliers_of: Mapping[str, str],
) -> Texts:
    """A supplier's lines share one. A line that is given to another supplier leaves its order."""
    shown = sheet.texts("Reference")
    owners = {one: suppliers_of[one] for one in shown if suppliers_of.get(one)}
    for reference, supplier in zip(
        shown[suppliers == usual], usual[suppliers == usual], strict=True
    ):
        owners.setdefault(reference, supplier)
    of_supplier = {supplier: one for one, supplier in reversed(owners.items()) if one}
    lacks_one = np.array([name not in of_supplier for name in suppliers], dtype=bool)
    references = as_texts([of_supplier.get(name, "") for name in suppliers])
    taken = {*suppliers_of, *shown}
    references[lacks_one] = new_references(
        suppliers[lacks_one], loaded.business.calendar.day, taken
    )
    return references


def _refuse_typed_values(sheet: OrderSheet, lines: OrderLines) -> None:
    differs = np.abs(sheet.numbers("Value") - lines.value) > HALF_A_CENT
    for line in np.flatnonzero(differs & (lines.quantity > 0)).tolist():
        raise UserError(
            f"{sheet.address(line, 'Value')}: the value is not the quantity times the unit cost,"
            f" which is {lines.value[line]:,.2f}. Clear it, and change one of those two."
        )
