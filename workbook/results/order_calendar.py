"""A table's order calendar, for the schedule command and the report."""

from dataclasses import dataclass, replace

import numpy as np

import xlsolver
from workbook.loading.interval import interval_words
from workbook.loading.loader import Loaded
from workbook.results.columns import MONEY, Listed, key_columns
from xlsolver.basics.arrays import Dates, Floats, Texts, add_note, no_texts
from xlsolver.basics.errors import UserError
from xlsolver.basics.units import PER_YEAR
from xlsolver.basics.words import counted, listed
from xlsolver.business.business import Business
from xlsolver.business.keys import Keys
from xlsolver.calendar import CALENDAR_INPUTS, MAX_YEARS, spend_by_month
from xlsolver.coming import ComingOrders, coming_orders
from xlsolver.cycle.policies import Fields
from xlsolver.demand.path import DemandPath
from xlsolver.inputs.paper import PaperInputs
from xlsolver.ordering.expediting import to_expedite
from xlsolver.results import DO_NOT_STOCK, ERROR, INFEASIBLE, NO_DEMAND, OK
from xlsolver.tables.items.sku_table import SkuTable, solve_table


@dataclass
class OrderPlan:
    orders: xlsolver.Orders | ComingOrders
    # Each order's SKU.
    keys: Keys
    # Each SKU's status and note, with a fault in a calendar input as an error too.
    fields: Fields
    remarks: list[str]
    suppliers: Texts | None

    def columns(self, by_supplier: bool = True) -> list[Listed]:
        """Grouped by supplier, or else by date, with each day's orders to a supplier together."""
        columns = self._columns()
        if self.suppliers is None:
            by_date = np.argsort(self.orders.order_date, kind="stable")
            return [replace(column, values=column.values[by_date]) for column in columns]
        codes = np.unique(self.suppliers, return_inverse=True)[1]
        days = self.orders.order_date
        order = np.lexsort((days, codes) if by_supplier else (codes, days))
        columns.append(Listed("supplier", self.suppliers))
        return [replace(column, values=column.values[order]) for column in columns]

    def _columns(self) -> list[Listed]:
        orders = self.orders
        whole = not (orders.quantity % 1).any()
        return [
            *key_columns(self.keys),
            Listed("order_date", orders.order_date),
            Listed("arrival_date", orders.arrival_date),
            Listed("quantity", orders.quantity, "#,##0" if whole else MONEY),
            Listed("value", orders.value, MONEY),
            Listed("note", orders.note, width=60, wraps=True),
        ]

    def monthly_spend(self) -> tuple[Dates, Floats]:
        return spend_by_month(self.orders.order_date, self.orders.value)

    def spend_columns(self) -> list[Listed]:
        months, spend = self.monthly_spend()
        return [Listed("month", months, "mmm yyyy"), Listed("spend", spend, MONEY)]


def plan_orders(loaded: Loaded, horizon: float) -> OrderPlan:
    """The orders to place in the `horizon`, in time units from the business's day."""
    if loaded.outlook:
        return _along_the_forecast(loaded, horizon)
    return _at_known_demand(loaded, horizon)


def _along_the_forecast(loaded: Loaded, horizon: float) -> OrderPlan:
    business, table = loaded.business, loaded.table
    if not 0 < horizon <= MAX_YEARS * PER_YEAR[business.time_unit]:
        raise UserError(f"horizon is {horizon:g}, but must be above 0 and at most 100 years.")
    try:
        orders, faults = coming_orders(business, loaded.outlook, horizon)
    except ValueError as error:
        raise UserError(f"{error} Give a shorter --horizon.") from None
    status = no_texts(len(table), OK)
    status[list(faults)] = ERROR
    fields = {"status": status, "note": table.with_places(no_texts(len(table)), faults)}

    remarks = [
        _headline(orders, horizon, business),
        f"They assume demand just as forecast, {interval_words(business)} between your runs, and no"
        " budget.",
    ]
    if count := int((orders.note != "").sum()):
        remarks.append(f"The note has a warning on {counted(count, 'order')}.")
    is_unordered = (status == OK) & ~np.isin(np.arange(len(table)), orders.item)
    if is_unordered.any():
        remarks.append(f"No orders: {listed(table.keys.names()[is_unordered].tolist(), 5)}.")
    suppliers = table.suppliers[orders.item] if any(table.suppliers) else None
    return OrderPlan(orders, table.keys.take(orders.item), fields, remarks, suppliers)


def _headline(orders: xlsolver.Orders | ComingOrders, horizon: float, business: Business) -> str:
    return (
        f"{counted(len(orders.value), 'order')} worth {orders.value.sum():,.2f}, to place in the"
        f" {counted(horizon, business.time_unit)} from {business.calendar.day}."
    )


def _at_known_demand(loaded: Loaded, horizon: float) -> OrderPlan:
    business = loaded.business
    start = business.calendar.day
    table = _with_open_orders(loaded)
    fields = solve_table(table, CALENDAR_INPUTS)
    rows = (fields["status"] != ERROR).nonzero()[0]
    try:
        orders = xlsolver.schedule(
            start=start, horizon=horizon, **table.inputs_on(rows, CALENDAR_INPUTS)
        )
    except ValueError as error:
        raise UserError(str(error)) from None

    doubts = table.row_doubts[rows[orders.row]]
    add_note(orders.note, doubts != "", doubts[doubts != ""])
    remarks = [_headline(orders, horizon, business)]
    if loaded.open_lines:
        late = _late_orders(business, table)
        chased = zip(table.keys.names()[late != ""], late[late != ""], strict=True)
        remarks += [f"Expedite {name}: {why}" for name, why in chased]
    elif np.any(table.columns.get("on_order", np.zeros(0)) > 0):
        remarks.append("Stock that is on order counts as available from the start.")
    if "on_hand" not in table.columns:
        remarks.append("There is no on_hand column, so every SKU starts with no stock on hand.")
    unordered = np.ones(len(table), dtype=bool)
    unordered[rows[orders.row]] = False
    for status in (ERROR, INFEASIBLE, DO_NOT_STOCK, NO_DEMAND, ""):
        found = unordered & (fields["status"] == status) if status else unordered.copy()
        if found.any():
            cause = status or "none falls due"
            remarks.append(f"No orders ({cause}): {listed(table.keys.names()[found].tolist(), 5)}.")
        unordered &= ~found
    suppliers = table.suppliers[rows[orders.row]] if any(table.suppliers) else None
    return OrderPlan(orders, table.keys.take(rows[orders.row]), fields, remarks, suppliers)


def _with_open_orders(loaded: Loaded) -> SkuTable:
    business, table = loaded.business, loaded.table
    if not loaded.open_lines:
        return table
    columns = table.columns | {"on_order": business.on_order()}
    if "on_hand" in columns:
        columns["on_hand"] = business.stock.on_hand
    return replace(table, columns=columns, faults=business.items.faults)


def _late_orders(business: Business, table: SkuTable) -> Texts:
    """For each SKU, why an open order should be expedited."""
    with np.errstate(all="ignore"):
        demand = PaperInputs.from_columns(table.columns, len(table), table.time_unit).demand
    steady = np.nan_to_num(demand)[:, None]
    path = DemandPath(steady, 0 * steady)
    on_hand = np.nan_to_num(business.stock.on_hand)
    today = business.calendar.today
    return to_expedite(business.open_orders, today, on_hand, path, table.time_unit)[0]
